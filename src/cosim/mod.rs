//! Co-simulation: the cores against the reference software, and against the errors injected.

mod bench;
mod block;
mod convoy;
mod courier;
pub mod coverage;
mod driver;
mod injector;
mod lanes;
mod log;
mod player;
mod ports;
mod random_words;
mod recorder;
mod reference;
mod save_file;
mod stimulus;
mod tally;
#[cfg(test)]
mod tests;
mod trace_file;
mod undetectable;
mod waves;

pub use bench::Bench;
pub use block::{Block, Mismatch};
pub use reference::Reference;
pub use stimulus::{Capture, Captured, Stimulus, Sweep};
pub use tally::Tally;
pub use undetectable::Prover;
pub use waves::Waves;
