//! One of the first values of a text, and how it is written.

use crate::words::contents::Contents;
use crate::words::number::{BareDigits, bit};
use crate::words::text::{Cell, Request};
use qrfec_codec::Word;

pub(super) struct Value {
    pub cell: Cell,
    pub word: Option<Word>,
    /// The number of digits, if the value is written in hex.
    pub digits: Option<usize>,
    /// The number of bits that it needs, or that its leading zeros say are meant.
    pub bits: usize,
}

impl Value {
    pub fn new(cell: &Cell, request: &Request) -> Self {
        let (text, bare) = (&cell.text[..], cell.notation.bare(request.given_radix()));
        let given = if bare.is_hex() { BareDigits::Radix(16) } else { bare };
        let word =
            cell.word(Contents::words_of(128), Some(given)).ok().or(bit(text).map(Word::from));
        let hex = text.split_once(['x', 'X', 'h']).map(|parts| parts.1);
        let hex = hex.or(Some(text).filter(|_| bare.is_hex() && !text.contains('.')));
        let digits = hex
            .filter(|hex| !hex.is_empty())
            .map(|hex| hex.bytes().filter(u8::is_ascii_hexdigit).count());
        let needed = (Word::BITS - word.unwrap_or(0).leading_zeros()) as usize;
        let padded = digits.filter(|&digits| digits > needed.div_ceil(4).max(1));
        Self { cell: cell.clone(), word, digits, bits: padded.map_or(needed, |digits| 4 * digits) }
    }
}
