//! A stage of a top: hardware that takes one stream and gives another, with its timing.

use crate::recovery::Recovery;
use qrfec_circuit::{Instance, Module, Wire};

/// One step on the way from a top's input to its output.
pub(crate) struct Stage<'a> {
    /// The stage's circuit, or `None` if the stream passes straight through.
    pub hardware: Option<Hardware<'a>>,
    pub timing: Timing,
    /// A bound on the words that are inside it at once, from which the watchdog's limit follows.
    pub max_words: usize,
    /// How the stage gets idle again after an upset, or `None` if it needs a watchdog.
    pub recovery: Option<Recovery>,
}

impl Stage<'_> {
    /// An iterative engine works on one word, and its result or the next word may wait beside it.
    pub const MAX_WORDS_IN_AN_ENGINE: usize = 2;
}

/// Returns the stage that has hardware, if there is just one such.
pub(super) fn only_with_hardware<'s, 'a>(stages: &'s [Stage<'a>]) -> Option<&'s Stage<'a>> {
    let mut found = stages.iter().filter(|stage| stage.hardware.is_some());
    found.next().filter(|_| found.next().is_none())
}

/// How fast a stage or a whole top is when nothing stalls it.
#[derive(Clone, Copy)]
pub(crate) struct Timing {
    /// The most cycles from a word's last transfer in to its first transfer out.
    pub latency: usize,
    /// The most cycles from taking a word to taking the next.
    pub cycles_per_word: usize,
    /// Whether every word takes the whole latency.
    pub is_steady: bool,
}

impl Timing {
    /// Returns the timing of stages that follow each other. The slowest sets the pace.
    pub fn of_all(stages: &[Stage]) -> Self {
        let timings = || stages.iter().map(|stage| stage.timing);
        Self {
            latency: timings().map(|timing| timing.latency).sum(),
            cycles_per_word: timings().map(|timing| timing.cycles_per_word).max().unwrap_or(1),
            is_steady: timings().all(|timing| timing.is_steady),
        }
    }
}

/// The circuit of a stage.
pub(crate) enum Hardware<'a> {
    /// A module with the inputs `rst`, `in_data`, `in_valid`, `in_last` and `out_ready`, and the
    /// outputs `in_ready`, `out_data`, `out_valid` and `out_last`. It may have `in_user` and
    /// `out_user` too. Any other input is driven by the output of that name on another stage.
    Module {
        /// The name of its instance.
        name: &'static str,
        module: Module,
        /// Returns the signal which says that the instance is ready, and holds no word.
        is_idle: fn(&Instance) -> Wire,
    },
    /// Logic in the top itself. Its neighbours must be modules or the top's ports, since it needs
    /// their outputs before it can be built.
    Inline(Build<'a>),
}

/// Adds a stage's logic to a top.
pub(crate) type Build<'a> = Box<dyn FnOnce(&mut Module, &StageInputs) -> StageOutputs + 'a>;

/// The signals of a stream that run from its source to its sink.
#[derive(Clone)]
pub(crate) struct Stream {
    pub data: Wire,
    /// Behind a decoder this is the word's status. Before one, it says that `tlast` has cut the word
    /// short.
    pub user: Option<Wire>,
    pub last: Wire,
    pub valid: Wire,
}

/// The signals that drive a stage, or a whole chain of them.
pub(crate) struct StageInputs {
    pub reset: Wire,
    pub stream: Stream,
    /// Whether the next stage takes a transfer. On plain ports that is a constant one.
    pub sink_ready: Wire,
}

/// The signals that a stage drives, or a whole chain of them.
pub(crate) struct StageOutputs {
    /// Whether the stage takes a transfer.
    pub ready: Wire,
    pub stream: Stream,
    /// Whether the stage is ready, and holds no word.
    pub is_idle: Wire,
}
