//! Error rates, `identify` and `explain`. These tests start no process.

mod ber;
mod explain;
mod frames;
mod identify;

fn code(name: &str) -> qrfec_codec::Code {
    name.parse().unwrap()
}
