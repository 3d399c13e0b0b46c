#![doc = include_str!("../README.md")]

mod cores;
mod depth;
mod samples;
mod scratch;
mod soft_stream;
mod verilated;

pub use cores::{
    EVERY_KIND, MODULES, SHAPES, both_generators, core, fault_coverage, kasami_lengths, patterns,
    select,
};
pub use depth::Depth;
pub use samples::Samples;
pub use scratch::{EXAMPLE_PORTS, ROOT, Scratch};
pub use soft_stream::{StreamedWord, stream};
pub use verilated::Verilated;

/// Asserts that `text` has each of the phrases.
#[track_caller]
pub fn assert_mentions(text: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(text.contains(phrase), "no `{phrase}` in:\n{text}");
    }
}
