//! Error rates, `identify` and `explain`. These tests start no process.

mod ber;
mod explain;
mod identify;
