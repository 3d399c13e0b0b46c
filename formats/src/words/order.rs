//! Orders of bits and bytes.

use qrfec_codec::Word;

/// With its bits in the other order.
pub fn reversed(word: Word, width: usize) -> Word {
    word.reverse_bits() >> (128 - width)
}

/// With its bytes in the other order.
pub fn swapped(word: Word, bytes: usize) -> Word {
    word.swap_bytes() >> (128 - 8 * bytes)
}
