//! Reverses the order of bits and of bytes.

use qrfec_codec::Word;

/// Returns the low `width` bits of a word in reverse order. `width` is from 1 to 128.
pub fn reversed(word: Word, width: usize) -> Word {
    word.reverse_bits() >> (128 - width)
}

/// Returns the low `bytes` bytes of a word in reverse order. `bytes` is from 1 to 16.
pub fn swapped(word: Word, bytes: usize) -> Word {
    word.swap_bytes() >> (128 - 8 * bytes)
}
