//! The cores and their blocks, to place in a rust-hdl design of your own.
//!
//! Each has typed ports. Its widths are parameters of its type, which `new` checks against the
//! code. It passes `check_all`, prints through `generate_verilog`, and runs in rust-hdl's
//! `Simulation` and in `qrfec-sim`. In a `Simulation`, `update()` evaluates the very statements
//! that are printed, and registers start at zero. In Verilog they have no power-up value, so give
//! `rst` a cycle first.
//!
//! `examples/link.rs` is a whole design. The field of a length has M bits, and its known syndromes
//! take KNOWN:
//!
//! | n | 7 | 17 | 23 | 31 | 41 | 47 | 71 | 73 | 79 | 89 | 97 | 103 | 113 | 127 |
//! |---|---|---|---|---|---|---|---|---|---|---|---|---|---|---|
//! | M | 3 | 8 | 11 | 5 | 20 | 23 | 35 | 9 | 39 | 11 | 48 | 51 | 28 | 7 |
//! | KNOWN | 3 | 8 | 11 | 15 | 20 | 23 | 35 | 36 | 39 | 44 | 48 | 51 | 56 | 63 |

mod algebraic;
mod cores;
mod pins;

pub use algebraic::{
    ChienSearch, DivisionDatapath, GfMultiplier, SyndromeEvaluator, SyndromeSolver,
};
pub use cores::{Decoder, Encoder};
