//! How fast a receiver takes symbols, and how many it must be able to hold.

use qrfec_codec::frame::FrameFormat;

/// The finder takes so many cycles to look at a symbol.
const SCAN_CYCLES: u64 = 2;
/// A bound on the cycles that a frame spends in the registers and the states of the stages.
const HANDOVER_CYCLES: u64 = 16;
/// Random symbols have more false sync words than the pace allows for in fewer than this share of
/// their stretches.
const MAX_OVERLOAD_CHANCE: f64 = 1e-4;

/// The symbol rate that a receiver keeps up with.
///
/// It decodes a body for every sync word, true or false. So its pace allows for frames back to back,
/// each as slow as can be, and for some false sync words beside them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pace {
    /// If the symbols come no faster than this and the sink is ready, `s_axis_tready` stays high.
    pub cycles_per_symbol: u64,
    /// That holds while no stretch of [`STRETCH`](Self::STRETCH) frames has more false sync words than this.
    pub false_syncs: u64,
    /// The most cycles that a sync word costs, from its body's last symbol to its payload's last byte.
    pub cycles_per_frame: u64,
    /// The symbols that the receiver's RAM holds, which is a power of two.
    pub buffered_symbols: u64,
}

impl Pace {
    /// The false sync words are counted in stretches that are as long as so many frames.
    pub const STRETCH: u64 = 3;
    /// The receiver stops taking symbols when its RAM has room for only so many, which is a power of
    /// two. That room holds those in the correlator's pipeline, and one that comes as `s_axis_tready` falls.
    pub(super) const RESERVED_SYMBOLS: u64 = 16;

    /// Returns the pace around a decoder that takes so many cycles from word to word, at this latency.
    pub fn new(format: &FrameFormat, cycles_per_word: u64, latency: u64) -> Self {
        let code = format.code();
        let [n, k, words, bytes, length, body] = [
            code.n(),
            code.k(),
            format.words(),
            format.payload_bytes(),
            format.length(),
            format.body_length(),
        ]
        .map(|count| count as u64);
        // The first word is fed, each further one follows at the decoder's pace, and the last is checked.
        let decoding = n + (words - 1) * (cycles_per_word.max(n) + 1) + latency + k;
        let cycles_per_frame = decoding + bytes + HANDOVER_CYCLES;

        let stretch = Self::STRETCH * length;
        let false_syncs = likely_bound(stretch as f64 * format.sync().false_rate());
        let cycles_per_symbol =
            SCAN_CYCLES + ((Self::STRETCH + false_syncs) * cycles_per_frame).div_ceil(stretch);
        // The longest wait is that of a frame behind all those false sync words.
        let waiting = ((1 + false_syncs) * cycles_per_frame).div_ceil(cycles_per_symbol);
        let buffered_symbols =
            (body + waiting + SCAN_CYCLES + Self::RESERVED_SYMBOLS).next_power_of_two();
        Self { cycles_per_symbol, false_syncs, cycles_per_frame, buffered_symbols }
    }
}

/// Returns a count, of at least one, that a Poisson variable with this mean hardly ever exceeds.
fn likely_bound(mean: f64) -> u64 {
    // The terms are kept as logarithms, since the first underflows for a high mean.
    let (mut count, mut term, mut at_most) = (0, -mean, (-mean).exp());
    while count == 0 || 1.0 - at_most > MAX_OVERLOAD_CHANCE {
        count += 1;
        term += (mean / count as f64).ln();
        at_most += term.exp();
    }
    count
}
