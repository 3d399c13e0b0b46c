//! Error rates of BPSK on a channel with additive white Gaussian noise.

mod frames;
mod interval;
mod limit;
mod link;
mod measure;
mod merge;
pub mod plot;
mod point;
mod row;
pub mod threshold;

pub use interval::Rate;
pub use limit::normal_approximation;
pub use link::{CurveName, Link};
pub use measure::{Goal, Progress};
pub use merge::{Merged, merge};
pub use point::Point;
pub use row::Row;
