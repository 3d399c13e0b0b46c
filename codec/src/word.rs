//! Words as integers.

/// A codeword, received word or error pattern: in a plain code, bit i is the coefficient of x^i.
pub type Word = u128;

/// A message of up to 64 bits.
pub type Message = u64;

/// Returns the lowest `bits` bits set, for `bits` up to 128.
#[inline]
pub fn mask(bits: usize) -> Word {
    if bits >= 128 { Word::MAX } else { (1 << bits) - 1 }
}

/// Returns the positions of the ones, lowest first.
#[inline]
pub fn positions(mut word: Word) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        (word != 0).then(|| {
            let lowest = word.trailing_zeros() as usize;
            word &= word - 1;
            lowest
        })
    })
}

/// Returns the word with ones at these positions.
pub fn from_positions(ones: impl IntoIterator<Item = usize>) -> Word {
    ones.into_iter().fold(0, |word, position| word | 1 << position)
}

/// Bit i of the result is bit `places[i]` of the word.
pub fn gather(word: Word, places: &[usize]) -> Word {
    from_positions((0..places.len()).filter(|&i| word >> places[i] & 1 == 1))
}

/// Bit i of the word becomes bit `places[i]`.
pub fn scatter(word: Word, places: &[usize]) -> Word {
    from_positions(positions(word).map(|i| places[i]))
}

/// Returns the word that the signs of soft values spell, highest bit first. A negative value is a one.
pub fn hard_decisions<T: Copy + Into<f64>>(values: &[T]) -> Word {
    values.iter().fold(0, |word, &value| word << 1 | Word::from(value.into() < 0.0))
}

/// Lower case, and padded to the digits that `width` bits need.
pub fn hex(value: impl Into<Word>, width: usize) -> String {
    format!("{:01$x}", value.into(), width.div_ceil(4))
}
