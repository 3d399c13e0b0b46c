use crate::Isa;

/// Why a block could not be simulated.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The block (first) uses something (second) that the simulator does not model.
    #[error("{0} uses {1}, which the simulator does not support")]
    Unsupported(String, String),
    /// No signal has this name.
    #[error("there is no signal named '{0}'")]
    UnknownSignal(String),
    /// The signal depends on itself with no register between.
    #[error("{0} is undriven, a latch, or part of a logic loop; assign it on every path")]
    Loop(String),
    /// Not all registers share one clock that comes straight from an input.
    #[error("the registers must all be clocked by one input of the top block")]
    Clocks,
    /// A design from Yosys has something that cannot be simulated. The text names it and its line.
    #[error("{0}")]
    Refused(String),
    /// A design from Yosys has an instance of a module that it does not define.
    #[error("{lines}: the module {name} is missing; add the file that defines it")]
    MissingModule {
        /// The name of the module.
        name: String,
        /// Where the instance is, as `file:line`.
        lines: String,
    },
    /// This machine cannot run the instruction set.
    #[error("this machine cannot run {0} code; use {best}", best = Isa::best())]
    IsaUnavailable(Isa),
    /// The text names no instruction set.
    #[error("'{0}' is no instruction set; use portable, avx2 or avx512")]
    UnknownIsa(String),
}
