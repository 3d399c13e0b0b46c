//! Co-simulation: the cores against the reference software, and against the errors injected.

mod bench;
mod block;
mod courier;
pub mod coverage;
mod driver;
mod lanes;
mod log;
mod player;
mod ports;
mod recorder;
mod save_file;
mod stimulus;
mod tally;
mod trace_file;
mod undetectable;
mod waves;

pub use bench::Bench;
pub use block::{Block, Mismatch};
pub use stimulus::{Capture, Shard, Stimulus, Sweep};
pub use tally::Tally;
pub use undetectable::Prover;
pub use waves::Waves;
