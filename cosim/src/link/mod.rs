//! Checks a simulated transmitter and receiver of frames against the software.
//!
//! A [`Script`] lists what goes into a top and what must come out. A [`LinkBench`] plays the scripts of
//! one [`Run`] in each lane of the simulator. [`RandomFrames`] sends frames from the transmitter, through
//! a channel, to the receiver.
//!
//! ```
//! use qrfec_cosim::link::{LinkBench, RandomFrames};
//! use qrfec_hdl::CoreOptions;
//!
//! let core = "--frame 2".parse::<CoreOptions>()?.core(&"golay24".parse()?)?;
//! let bench = LinkBench::new(&core, qrfec_sim::Isa::best())?;
//! let report = bench.send(&RandomFrames::new(20, 1), &|_| ());
//! assert!(report.mismatches.is_empty() && report.good > 0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bench;
mod lane;
mod random;
mod report;
mod script;

pub use bench::{LinkBench, top_name};
pub use lane::{Pacing, Run};
pub use random::RandomFrames;
pub use report::{LinkMismatch, LinkReport};
pub use script::{DueTransfer, ReceiverModel, Script};
