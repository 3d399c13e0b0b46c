//! Numbers as sets of bit positions.

/// Returns the number whose lowest `bits` bits are ones.
pub(crate) fn mask(bits: usize) -> u128 {
    if bits >= u128::BITS as usize { u128::MAX } else { (1 << bits) - 1 }
}

/// Returns the positions of the ones, lowest first.
pub(crate) fn positions(mut value: u128) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (value != 0).then(|| value.trailing_zeros() as usize)?;
        value &= value - 1;
        Some(lowest)
    })
}

/// Returns the number that has ones at these positions.
pub(crate) fn from_positions(ones: impl IntoIterator<Item = usize>) -> u128 {
    ones.into_iter().fold(0, |value, position| value | 1 << position)
}
