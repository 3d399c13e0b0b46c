//! What passes between the parts of a top.

use crate::Width;
use crate::circuit::Wire;

/// One transfer, without its handshake.
#[derive(Clone)]
pub(super) struct Beat {
    pub data: Wire,
    /// The verdict on a word that comes out. For one that goes in, that `tlast` has cut it short.
    pub user: Option<Wire>,
    pub last: Wire,
}

/// What a core is given.
pub(super) struct Intake {
    pub reset: Wire,
    pub beat: Beat,
    pub valid: Wire,
    pub sink_ready: Wire,
    /// The cycles that narrow ports add to its latency.
    pub outer_cycles: usize,
}

/// What it makes of that.
pub(super) struct Outlet {
    pub ready: Wire,
    pub beat: Beat,
    pub valid: Wire,
    /// The most cycles from a word to its result.
    pub latency: usize,
    /// Every word takes as many.
    pub is_steady: bool,
    pub is_pipeline: bool,
}

/// One side of a top: its words, and the width of its transfers if they are not words.
#[derive(Clone, Copy)]
pub(super) struct Side {
    pub noun: &'static str,
    pub word_bits: usize,
    pub width: Option<Width>,
}

impl Side {
    pub fn transfer_bits(self) -> usize {
        self.width.map_or(self.word_bits, Width::bits)
    }

    pub fn is_narrow(self) -> bool {
        self.transfer_bits() != self.word_bits
    }

    pub fn unit_name(self) -> String {
        match self.units()[0] {
            1 => "bits".into(),
            bits => format!("units of {bits} bits"),
        }
    }

    /// The most bits that divide both a word and a transfer, and how many such units each has.
    pub fn units(self) -> [usize; 3] {
        let unit = self.transfer_bits().min(1 << self.word_bits.trailing_zeros());
        [unit, self.word_bits / unit, self.transfer_bits() / unit]
    }
}
