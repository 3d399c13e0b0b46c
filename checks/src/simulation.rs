//! Our cores and the user's designs in a testbench.

use crate::{Error, Rtl};
use qrfec_codec::{Algorithm, Code, Decoder};
use qrfec_cosim::link::LinkBench;
use qrfec_cosim::{Interface, Mismatch, ReferenceModel, Report, Side, Stimulus, Sweep, Testbench};
use qrfec_hdl::{Core, CoreOptions, Hardware};
use qrfec_sim::Isa;

/// The encoder is linear, so a sample of this many messages is plenty.
const ENCODER_WORDS: u64 = 1 << 14;
/// By default a trace shows about so many cycles at most, so that a viewer can load it.
const TRACED_CYCLES: u64 = 100_000;

/// The hardware that a simulation runs.
pub enum Design {
    /// Hardware that qrfec has built. It is held to all that its data sheet says.
    Generated(Hardware),
    /// A user's Verilog, and the roles of its ports.
    Users(Rtl, Box<Interface>),
}

/// One side of a design, ready to run.
pub struct Simulation<'a> {
    /// The design that the side belongs to.
    pub design: &'a Design,
    /// The testbench around that side.
    pub testbench: Testbench,
}

/// Returns the software that one side of a design with these options is compared with. A decoder of
/// hard decisions uses `algorithm`, or else the fastest one.
pub fn reference_model(
    code: &Code,
    options: &CoreOptions,
    side: Side,
    algorithm: Option<Algorithm>,
) -> Result<ReferenceModel, Error> {
    let model = match (side, options.bit_true_model(code)?) {
        (Side::Encoder, _) => ReferenceModel::encoder(code),
        (Side::Decoder, Some(soft)) => ReferenceModel::soft_decoder(soft),
        (Side::Decoder, None) => {
            let algorithm = algorithm.unwrap_or(Algorithm::fastest(code));
            ReferenceModel::with_decoder(Decoder::new(code, algorithm)?)
        }
    };
    Ok(model.shaped(options.shape))
}

impl Design {
    /// Returns the hardware, if qrfec has built it.
    pub fn hardware(&self) -> Option<&Hardware> {
        if let Self::Generated(hardware) = self { Some(hardware) } else { None }
    }

    /// Says whether the design is one of our components by itself.
    pub fn is_component(&self) -> bool {
        matches!(self, Self::Generated(Hardware::Component(_)))
    }

    /// Returns the name of our hardware, or of the user's top module.
    pub fn name(&self) -> &str {
        match self {
            Self::Generated(hardware) => hardware.name(),
            Self::Users(rtl, _) => &rtl.top,
        }
    }
}

impl<'a> Simulation<'a> {
    /// A trace shows no more words than this, unless more are asked for.
    pub const DEFAULT_TRACED_WORDS: u64 = 64;

    /// Puts the side of a design that `model` is of into a testbench. A component has a reference of
    /// its own, and ignores `model`.
    pub fn new(design: &'a Design, model: ReferenceModel, isa: Isa) -> Result<Self, Error> {
        let testbench = match design {
            Design::Generated(Hardware::Cores(core)) => Testbench::of_core(core, model),
            Design::Generated(Hardware::Component(component)) => Testbench::of_component(component),
            Design::Users(rtl, interface) => Testbench::new(rtl.netlist()?, interface, model),
        };
        Ok(Self { design, testbench: testbench?.with_isa(isa)? })
    }

    /// Breaks the design on purpose. With `engine.remainder[3]=0`, that bit is stuck at 0.
    pub fn with_stuck_bit(self, stuck: &str) -> Result<Self, Error> {
        let (signal, bit, value) = parse_stuck_bit(stuck).ok_or(Error::BadStuckBit)?;
        let testbench = self.testbench.with_stuck_bit(signal, bit, value);
        Ok(Self { testbench: testbench.map_err(Error::NoSuchStuckBit)?, ..self })
    }

    /// Returns what the design is compared with.
    pub fn model(&self) -> &ReferenceModel {
        self.testbench.model()
    }

    /// Returns the longest latency that the design states, if qrfec has built it.
    pub fn latency(&self) -> Option<u64> {
        Some(match self.design.hardware()? {
            Hardware::Cores(core) => self.model().side().latency(core),
            Hardware::Component(component) => component.latency(),
        })
    }

    /// Returns how many words a trace shows by default, after a run that gave this report.
    pub fn traced_words(&self, report: &Report) -> u64 {
        let measured = report.latency.map_or(1, |(_, longest)| longest.max(1));
        let cycles_per_word = self.design.hardware().map_or(measured, Hardware::cycles_per_word);
        (TRACED_CYCLES / cycles_per_word).clamp(1, Self::DEFAULT_TRACED_WORDS)
    }

    /// If this is the decoder of one of our cores, runs the core's encoder on a sample of messages.
    pub fn run_encoder(&self, isa: Isa, seed: u64) -> Result<Option<(Self, Report)>, Error> {
        let Design::Generated(Hardware::Cores(core)) = self.design else { return Ok(None) };
        if self.model().side() == Side::Encoder {
            return Ok(None);
        }
        let encoder = Self::new(self.design, ReferenceModel::of_core(core, Side::Encoder), isa)?;
        let messages = Stimulus::sweep(Sweep::Random { words: ENCODER_WORDS, weight: Some(0) });
        let report = encoder.testbench.run_on(messages.seed(seed), 1, &|_| ())?;
        Ok(Some((encoder, report)))
    }

    /// Runs the word of a mismatch by itself, and returns its failure if that is the same. It is not
    /// if stalls or the neighbouring words matter.
    pub fn rerun_alone(&self, mismatch: &Mismatch, seed: u64) -> Result<Option<Mismatch>, Error> {
        let word = Stimulus::listed(vec![mismatch.word()], None).seed(seed).without_stress();
        let alone = self.testbench.run_on(word, 1, &|_| ())?.first;
        // A word by itself has no injected error, so its report lacks that line.
        Ok(alone.filter(|alone| {
            alone.to_string().lines().all(|line| mismatch.to_string().contains(line))
        }))
    }
}

/// Puts the link of a core into a testbench. A `stuck` bit breaks one side, as for
/// [`Simulation::with_stuck_bit`].
pub fn link_bench(core: &Core, isa: Isa, stuck: Option<(Side, &str)>) -> Result<LinkBench, Error> {
    let bench = LinkBench::new(core, isa)?;
    let Some((side, stuck)) = stuck else { return Ok(bench) };
    let (signal, bit, value) = parse_stuck_bit(stuck).ok_or(Error::BadStuckBit)?;
    bench.with_stuck_bit(side, signal, bit, value).map_err(Error::NoSuchStuckBit)
}

/// Returns the signal, the bit and its value.
fn parse_stuck_bit(text: &str) -> Option<(&str, usize, bool)> {
    let (target, value) = text.split_once('=')?;
    let (signal, bit) =
        target.strip_suffix(']').map_or(Some((target, "0")), |indexed| indexed.rsplit_once('['))?;
    let value = ["0", "1"].iter().position(|&level| level == value)? == 1;
    Some((signal, bit.parse().ok()?, value))
}
