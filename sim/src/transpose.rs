//! Between one value for each of 64 lanes, and one word of 64 lanes for each bit.

/// Makes one step of a transposition: the high bits of each block of `a` change places with the low
/// ones of `b`.
#[inline(always)]
pub(crate) fn swap_corners(size: usize, a: &mut u64, b: &mut u64) {
    let difference = (*a >> size ^ *b) & low_halves(size);
    *a ^= difference << size;
    *b ^= difference;
}

/// Returns the low `size` bits of each block of twice as many.
#[inline(always)]
pub(crate) fn low_halves(size: usize) -> u64 {
    u64::MAX / ((1 << size) + 1)
}

/// Transposes each of the N×N squares that lie side by side in `rows`.
#[inline(always)]
fn squares<const N: usize>(rows: &mut [u64; N]) {
    #[inline(always)]
    fn swap_blocks<const SIZE: usize>(rows: &mut [u64]) {
        for block in rows.chunks_exact_mut(2 * SIZE) {
            let (upper, lower) = block.split_at_mut(SIZE);
            upper.iter_mut().zip(lower).for_each(|(a, b)| swap_corners(SIZE, a, b));
        }
    }
    swap_blocks::<32>(rows);
    swap_blocks::<16>(rows);
    swap_blocks::<8>(rows);
    swap_blocks::<4>(rows);
    swap_blocks::<2>(rows);
    swap_blocks::<1>(rows);
}

/// Hands `plane` each of the low `width` bits of the values, as a word of lanes.
#[inline]
pub(crate) fn to_planes(values: &[u64; 64], width: usize, plane: impl FnMut(usize, u64)) {
    #[inline(always)]
    fn narrow<const N: usize>(values: &[u64; 64], width: usize, mut plane: impl FnMut(usize, u64)) {
        let mut rows = [0; N];
        for (square, lanes) in values.as_chunks::<N>().0.iter().enumerate() {
            rows.iter_mut()
                .zip(lanes)
                .for_each(|(row, value)| *row |= (value & u64::MAX >> (64 - N)) << (square * N));
        }
        squares(&mut rows);
        rows.iter().take(width).enumerate().for_each(|(bit, &row)| plane(bit, row));
    }
    match width {
        ..=8 => narrow::<8>(values, width, plane),
        9..=16 => narrow::<16>(values, width, plane),
        17..=32 => narrow::<32>(values, width, plane),
        _ => narrow::<64>(values, width, plane),
    }
}

/// Returns the values whose bit i, for each i below `width`, comes from `plane(i)`.
#[inline]
pub(crate) fn from_planes(values: &mut [u64; 64], width: usize, plane: impl Fn(usize) -> u64) {
    #[inline(always)]
    fn narrow<const N: usize>(values: &mut [u64; 64], width: usize, plane: impl Fn(usize) -> u64) {
        let mut rows = [0; N];
        rows.iter_mut().take(width).enumerate().for_each(|(bit, row)| *row = plane(bit));
        squares(&mut rows);
        for (square, lanes) in values.as_chunks_mut::<N>().0.iter_mut().enumerate() {
            lanes
                .iter_mut()
                .zip(&rows)
                .for_each(|(value, row)| *value = row >> (square * N) & u64::MAX >> (64 - N));
        }
    }
    match width {
        ..=8 => narrow::<8>(values, width, plane),
        9..=16 => narrow::<16>(values, width, plane),
        17..=32 => narrow::<32>(values, width, plane),
        _ => narrow::<64>(values, width, plane),
    }
}
