//! Co-simulation: the cores against the reference software, and against the errors injected.

mod bench;
mod block;
pub mod coverage;
mod driver;
mod log;
mod player;
mod recorder;
mod save_file;
mod stimulus;
mod tally;
mod trace_file;
mod waves;

pub use bench::Bench;
pub use block::{Block, Mismatch, Side};
pub use stimulus::{Capture, Shard, Stimulus, Sweep};
pub use tally::Tally;
pub use waves::Waves;
