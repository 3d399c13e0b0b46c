//! A cycle-accurate, bit-sliced simulator for rust-hdl blocks.
//!
//! A block is lowered to a [`Netlist`] of gates, registers and memories, and compiled to a
//! [`Simulator`] that runs hundreds of copies of it, called lanes, side by side. A [`Trace`]
//! writes one lane as a VCD file.
//!
//! Your own block runs if it has one clock, unsigned signals, and no hand-written Verilog but that
//! of rust-hdl's `DFF` and `SyncROM`:
//!
//! ```
//! use qrfec_sim::{Isa, Netlist, Simulator};
//! use rust_hdl::prelude::*;
//!
//! #[derive(LogicBlock, Default)]
//! struct Accumulator {
//!     pub clock: Signal<In, Clock>,
//!     pub addend: Signal<In, Bits<16>>,
//!     pub sum: Signal<Out, Bits<16>>,
//!     total: DFF<Bits<16>>,
//! }
//!
//! impl Logic for Accumulator {
//!     #[hdl_gen]
//!     fn update(&mut self) {
//!         dff_setup!(self, clock, total);
//!         self.total.d.next = self.total.q.val() + self.addend.val();
//!         self.sum.next = self.total.q.val();
//!     }
//! }
//!
//! let netlist = Netlist::from_block("accumulator", &Accumulator::default())?;
//! let mut simulator = Simulator::new(&netlist, Isa::best())?;
//! let (addend, sum) = (simulator.port("addend")?, simulator.port("sum")?);
//! for lane in 0..simulator.lanes() {
//!     simulator.set(addend, lane, lane as u128);
//! }
//! for _ in 0..11 {
//!     simulator.step();
//! }
//! // Outputs show the cycle that has just ended: ten additions.
//! assert_eq!(simulator.get(sum, 200), 2000);
//! # Ok::<(), qrfec_sim::Error>(())
//! ```

mod engine;
mod error;
mod faults;
mod gates;
mod isa;
mod lower;
mod memory;
mod miter;
mod netlist;
mod port;
mod program;
mod simulator;
mod square;
mod trace;
mod transpose;
mod vectorized;
mod waveform;

pub use error::Error;
#[doc(hidden)]
pub use faults::Fault;
pub use isa::Isa;
pub use netlist::Netlist;
pub use port::Port;
pub use simulator::{Simulator, each_lane};
#[doc(hidden)]
pub use square::{LANES, Square};
pub use trace::Trace;
pub use waveform::{Declaration, Waveform};
