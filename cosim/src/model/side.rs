//! The two sides of a core.

use qrfec_hdl::Core;
use std::fmt;

/// An encoder, or a decoder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// Messages in, and codewords out.
    Encoder,
    /// Received words go in, and messages come out.
    Decoder,
}
impl Side {
    /// Returns the longest latency of this side of a core, in cycles.
    pub fn latency(self, core: &Core) -> u64 {
        if self == Self::Encoder { core.encoder_latency() } else { core.latency() }
    }

    /// Returns the most cycles from one word to the next, on this side of a core.
    pub fn cycles_per_word(self, core: &Core) -> u64 {
        if self == Self::Encoder { core.encoder_cycles_per_word() } else { core.cycles_per_word() }
    }

    /// Returns whether every word takes as long.
    pub fn has_fixed_latency(self, core: &Core) -> bool {
        self == Self::Encoder || core.has_fixed_latency()
    }
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Self::Encoder { "encoder" } else { "decoder" })
    }
}
