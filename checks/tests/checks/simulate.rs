//! Runs words through the hardware of some options, as `qrfec sim` does. Each function asserts that
//! all of them ran, on both sides, with no mismatch.

use qrfec_checks::{Design, Simulation, reference_model};
use qrfec_codec::{Algorithm, Word};
use qrfec_cosim::{Report, Side, Stimulus, Sweep};
use qrfec_sim::Isa;
use qrfec_testing::{patterns, select};

/// `qrfec sim` has this seed by default.
const SEED: u64 = 1;

pub struct Outcome {
    pub report: Report,
    pub stated_latency: u64,
}

impl Outcome {
    pub fn shortest_latency(&self) -> u64 {
        self.report.latency.unwrap().0
    }

    pub fn longest_latency(&self) -> u64 {
        self.report.latency.unwrap().1
    }

    /// The stalls of the testbench add up to ten cycles to each word.
    pub fn mean_cycles(&self) -> u64 {
        self.report.cycles / self.report.words
    }
}

#[track_caller]
pub fn against(
    reference: Option<Algorithm>,
    options: &str,
    stimulus: Stimulus,
    words: u64,
) -> Outcome {
    let (code, selected) = select(options);
    let design = Design::Generated(selected.build(&code).unwrap());
    let model = reference_model(&code, &selected, Side::Decoder, reference).unwrap();
    let simulation = Simulation::new(&design, model, Isa::best()).unwrap();
    let report = simulation.testbench.run(stimulus.seed(SEED)).unwrap();
    let first = report.first.as_ref().map(ToString::to_string).unwrap_or_default();
    assert_eq!((report.words, report.mismatches), (words, 0), "{options}\n{first}");

    let encoder = simulation.run_encoder(Isa::best(), SEED).unwrap();
    assert_eq!(
        encoder.map(|(_, report)| report.mismatches),
        (!design.is_component()).then_some(0),
        "{options}"
    );
    let stated_latency = simulation.latency().unwrap();
    assert!(report.latency.is_none_or(|(_, longest)| longest <= stated_latency), "{options}");
    Outcome { report, stated_latency }
}

#[track_caller]
fn sweep(options: &str, sweep: Sweep, words: u64) -> Outcome {
    against(None, options, Stimulus::sweep(sweep), words)
}

#[track_caller]
pub fn all_inputs(options: &str) -> Outcome {
    sweep(options, Sweep::AllWords, 1 << select(options).0.n())
}

#[track_caller]
pub fn every_pattern(options: &str) -> Outcome {
    sweep(options, Sweep::Correctable, patterns(&select(options).0))
}

/// The words have 0 to t + 1 errors in turn.
#[track_caller]
pub fn random(options: &str, words: u64) -> Outcome {
    sweep(options, Sweep::Random { words, weight: None }, words)
}

#[track_caller]
pub fn of_weight(options: &str, weight: usize, words: u64) -> Outcome {
    sweep(options, Sweep::Random { words, weight: Some(weight) }, words)
}

#[track_caller]
pub fn noisy(options: &str, ebn0_db: f64, words: u64) -> Outcome {
    let (code, selected) = select(options);
    let scale = selected.bit_true_model(&code).unwrap().unwrap().clean_magnitude();
    sweep(options, Sweep::Noisy { words, ebn0_db, scale }, words)
}

pub fn list(words: &[Word]) -> Stimulus {
    Stimulus::listed(words.iter().map(|&word| (word, Vec::new())).collect(), None)
}

#[track_caller]
pub fn listed(options: &str, words: &[Word]) -> Outcome {
    against(None, options, list(words), words.len() as u64)
}

/// The parity bits alone reach every syndrome of a plain code, the uncorrectable ones too.
#[track_caller]
pub fn every_syndrome(options: &str) -> Outcome {
    let code = select(options).0;
    listed(options, &Vec::from_iter(0..1 << (code.n() - code.k())))
}
