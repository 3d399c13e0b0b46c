//! The sequence that is XORed onto a body, so that no payload gives long runs of equal symbols.
//!
//! It is that of x^8 + x^7 + x^5 + x^3 + 1 from all ones. A *state* is its next eight bits, the first
//! one highest.
//!
//! ```
//! use qrfec_codec::frame::scrambler::{START, advanced};
//!
//! assert_eq!([0, 8, 16, 24, 32].map(|bits| advanced(START, bits)), [0xff, 0x48, 0x0e, 0xc0, 0x9a]);
//! ```

/// The state at the start of each body.
pub const START: u8 = 0xff;
/// The sequence repeats after so many bits.
pub const PERIOD: usize = 255;
/// The bits of a state whose sum is the bit that follows them.
pub const TAPS: u8 = 0b1001_0101;

/// Returns the state so many bits later. It is a linear function of `state`.
pub fn advanced(state: u8, bits: usize) -> u8 {
    (0..bits % PERIOD).fold(state, |state, _| state << 1 | (state & TAPS).count_ones() as u8 & 1)
}

/// Returns the endless sequence, a bit in each item.
pub fn sequence() -> impl Iterator<Item = u8> {
    std::iter::successors(Some(START), |&state| Some(advanced(state, 1))).map(|state| state >> 7)
}
