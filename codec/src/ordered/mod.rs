//! Ordered statistics decoding (OSD), as the `osd` core does it.
//!
//! The n − k positions of a *basis* are left to the parity checks, and the others are trusted. First
//! the weak positions are exchanged into the basis. Then sets of the trusted ones are flipped, the
//! likeliest sets first. The work ends as soon as an answer is plain.

mod flips;
mod plan;
mod ranking;
mod search;
mod tableau;

pub use flips::FlipList;
pub use plan::SearchPlan;
pub use search::Work;
pub(crate) use search::cheapest_error;
