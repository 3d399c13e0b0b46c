//! Kasami's error trapping: a ROM picks the one covering polynomial that a window is tested with.

mod latency;
mod rom;
mod serial;
mod sweep;
mod weight_test;

use crate::Parallel;
use crate::engine::Decoding;
use qrfec_codec::plan::{Cover, Cyclic};

/// Each window has a ROM of its own, and more than this many fit few devices.
pub(crate) const MAX_WINDOWS: usize = 16;

pub(crate) fn decoding(code: &Cyclic, parallel: Parallel) -> Decoding<'_> {
    let cover = Cover::stored(code);
    Decoding::Iterative(match parallel.at_most(MAX_WINDOWS) {
        1 => serial::engine(code, &cover),
        windows => sweep::engine(code, &cover, windows),
    })
}
