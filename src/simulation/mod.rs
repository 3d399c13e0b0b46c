//! Our cores and the user's designs in a testbench, and what is done with one.

pub mod faults;
mod rtl;
mod undetectable;
mod waves;

pub use rtl::Rtl;
pub use waves::Waves;

use crate::hardware::{Hardware, Identity};
use anyhow::{Context, Result, ensure};
use indicatif::HumanCount;
use qrfec_cosim::{Interface, Mismatch, ReferenceModel, Report, Side, Stimulus, Sweep, Testbench};
use qrfec_sim::Isa;

/// The encoder is linear, so a sample of messages is plenty.
const ENCODER_WORDS: u64 = 1 << 14;
/// Keeps the trace of a slow core to a size that a viewer can load.
const TRACED_CYCLES: u64 = 100_000;
const MAX_SECONDS: f64 = 86_400.0;

/// What is simulated.
pub enum Design {
    Own(Hardware),
    Users(Rtl, Interface),
}

/// One side of a design, ready to run.
pub struct Simulation<'a> {
    pub design: &'a Design,
    pub testbench: Testbench,
}

impl Design {
    pub fn own(&self) -> Option<&Hardware> {
        if let Self::Own(hardware) = self { Some(hardware) } else { None }
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Own(hardware) => hardware.name(),
            Self::Users(rtl, _) => &rtl.top,
        }
    }
}

impl<'a> Simulation<'a> {
    /// A component by itself has a reference of its own, and ignores `model`.
    pub fn new(design: &'a Design, model: ReferenceModel, isa: Isa) -> Result<Self> {
        let testbench = match design {
            Design::Own(Hardware::Cores(core)) => Testbench::of_core(core, model),
            Design::Own(Hardware::Component(component)) => Testbench::of_component(component),
            Design::Users(rtl, interface) => Testbench::new(rtl.netlist()?, interface, model),
        };
        Ok(Self { design, testbench: testbench?.with_isa(isa)? })
    }

    /// Breaks the design, as `engine.remainder[3]=0` says.
    pub fn with_stuck_bit(self, stuck: &str) -> Result<Self> {
        let parts = stuck.split_once('=').and_then(|(target, value)| {
            let (signal, bit) =
                target.strip_suffix(']').map_or(Some((target, "0")), |own| own.rsplit_once('['))?;
            Some((
                signal,
                bit.parse().ok()?,
                ["0", "1"].iter().position(|&level| level == value)? == 1,
            ))
        });
        let (signal, bit, value) = parts.context("--stuck takes the form engine.remainder[3]=0")?;
        let testbench = self.testbench.with_stuck_bit(signal, bit, value);
        let testbench =
            testbench.context("--stuck takes a name as a trace shows it, without the top's own")?;
        Ok(Self { testbench, ..self })
    }

    pub fn model(&self) -> &ReferenceModel {
        self.testbench.model()
    }

    pub fn identity(&self) -> Identity {
        let users = || Identity::of_users_design(self.design.name(), self.model());
        self.design.own().map_or_else(users, Hardware::identity)
    }

    /// The word for it in a report.
    pub fn noun(&self) -> String {
        match self.design {
            Design::Own(Hardware::Component(_)) => "module".into(),
            _ => self.model().side().to_string(),
        }
    }

    /// The most cycles that our own hardware states.
    pub fn latency(&self) -> Option<u64> {
        Some(match self.design.own()? {
            Hardware::Cores(core) => self.model().side().latency(core),
            component => component.latency(),
        })
    }

    /// How many words a trace shows by default.
    pub fn traced_words(&self, report: &Report) -> u64 {
        let measured = report.latency.map_or(1, |(_, most)| most.max(1));
        (TRACED_CYCLES / self.design.own().map_or(measured, Hardware::cycles_per_word)).clamp(1, 64)
    }

    pub fn refuse_days(&self, words: u64) -> Result<()> {
        let seconds = self.testbench.guess_seconds(words);
        ensure!(
            seconds <= MAX_SECONDS,
            "this sweep has {} words, which would take about {} days of processor time. Sample it with \
             --random N, or spread it with --shard I/N under GNU parallel or a Slurm job array",
            HumanCount(words),
            HumanCount((seconds / 86_400.0).ceil() as u64)
        );
        Ok(())
    }

    /// Beside our own decoder, its encoder is run on a sample.
    pub fn run_encoder(&self, isa: Isa, seed: u64) -> Result<Option<(Self, Report)>> {
        let Design::Own(Hardware::Cores(core)) = self.design else { return Ok(None) };
        if self.model().side() == Side::Encoder {
            return Ok(None);
        }
        let encoder = Self::new(self.design, ReferenceModel::of_core(core, Side::Encoder), isa)?;
        let messages = Stimulus::sweep(Sweep::Random { words: ENCODER_WORDS, weight: Some(0) });
        let report = encoder.testbench.run_on(messages.seed(seed), 1, &|_| ())?;
        Ok(Some((encoder, report)))
    }

    /// The same failure of a mismatch's word by itself. There is none if stalls or its neighbours matter.
    pub fn alone(&self, mismatch: &Mismatch, seed: u64) -> Result<Option<Mismatch>> {
        let word = Stimulus::listed(vec![mismatch.origin().1], None).seed(seed);
        let alone = self.testbench.run_on(word, 1, &|_| ())?.first;
        // A word by itself has no injected error, so its report lacks that line.
        Ok(alone.filter(|alone| {
            alone.to_string().lines().all(|line| mismatch.to_string().contains(line))
        }))
    }
}
