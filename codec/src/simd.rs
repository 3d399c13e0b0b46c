//! The decoders' kernels, and the choice of instructions at run time.
#![allow(unsafe_code)]

use crate::word::positions;

/// Eight candidates, tested at once.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(crate) struct Row(pub [u32; 8]);

/// An instruction set that this processor is known to have.
pub(crate) trait Isa: Copy {
    /// Returns the OR of `value ^ candidate` over those candidates, in `rows` and in `more`, where
    /// it has at most `limit` ones.
    fn lightest<'a>(
        self,
        rows: &'a [Row],
        more: impl Iterator<Item = &'a Row>,
        value: u32,
        limit: u32,
    ) -> u32;

    /// Returns the bits of `value` that `mask` selects, moved down side by side.
    fn gather(self, value: u64, mask: u64) -> u64;

    /// Returns the sum of the values whose indices are in `set`. N is a multiple of eight, up to 64.
    #[inline(always)]
    fn sum<const N: usize>(self, values: &[u32; N], set: u64) -> u32 {
        positions(set.into()).map(|index| values[index]).sum()
    }

    /// Returns the greatest of those values, or zero.
    #[inline(always)]
    fn max<const N: usize>(self, values: &[u32; N], set: u64) -> u32 {
        positions(set.into()).map(|index| values[index]).fold(0, u32::max)
    }
}

/// Work that is compiled once for each instruction set. `run` must be `#[inline(always)]`.
pub(crate) trait Kernel {
    type Output;

    fn run(self, isa: impl Isa) -> Self::Output;
}

#[inline]
pub(crate) fn dispatch<K: Kernel>(kernel: K) -> K::Output {
    #[cfg(target_arch = "x86_64")]
    if let Some(isa) = x86::Avx2::detect() {
        return isa.run(kernel);
    }
    kernel.run(Portable)
}

#[derive(Clone, Copy)]
pub(crate) struct Portable;

impl Isa for Portable {
    #[inline(always)]
    fn lightest<'a>(
        self,
        rows: &'a [Row],
        more: impl Iterator<Item = &'a Row>,
        value: u32,
        limit: u32,
    ) -> u32 {
        let sums = rows.iter().chain(more).flat_map(|row| row.0).map(|candidate| value ^ candidate);
        sums.fold(0, |found, sum| found | if sum.count_ones() <= limit { sum } else { 0 })
    }

    #[inline(always)]
    fn gather(self, value: u64, mut mask: u64) -> u64 {
        let (mut gathered, mut place) = (0, 0);
        while mask != 0 {
            gathered |= (value >> mask.trailing_zeros() & 1) << place;
            (mask, place) = (mask & (mask - 1), place + 1);
        }
        gathered
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use super::{Isa, Kernel, Row};
    use std::arch::x86_64::*;
    use std::sync::LazyLock;

    /// Made only by `detect`, so a value proves that the features are present.
    #[derive(Clone, Copy)]
    pub struct Avx2(());

    impl Avx2 {
        #[inline]
        pub fn detect() -> Option<Self> {
            static IS_PRESENT: LazyLock<bool> = LazyLock::new(|| {
                is_x86_feature_detected!("avx2")
                    && is_x86_feature_detected!("bmi1")
                    && is_x86_feature_detected!("bmi2")
                    && is_x86_feature_detected!("popcnt")
            });
            IS_PRESENT.then_some(Self(()))
        }

        #[inline]
        pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
            #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
            fn with_features<K: Kernel>(kernel: K, isa: Avx2) -> K::Output {
                kernel.run(isa)
            }
            // SAFETY: `self` proves that the processor has these features.
            unsafe { with_features(kernel, self) }
        }
    }

    /// Joins the values whose indices are in a set, with an intrinsic for which zero is neutral.
    macro_rules! join_set {
        ($join:ident, $values:expr, $set:expr) => {
            // SAFETY: the caller's `self` proves AVX2. Each load reads one whole array of eight values.
            unsafe {
                let bits = _mm256_setr_epi32(1, 2, 4, 8, 16, 32, 64, 128);
                let mut joined = _mm256_setzero_si256();
                for (eight, members) in $values.as_chunks::<8>().0.iter().zip($set.to_le_bytes()) {
                    let members = _mm256_and_si256(_mm256_set1_epi32(members.into()), bits);
                    let eight = _mm256_loadu_si256(eight.as_ptr().cast());
                    joined = $join(joined, _mm256_and_si256(eight, _mm256_cmpeq_epi32(members, bits)));
                }
                joined = $join(joined, _mm256_permute2x128_si256(joined, joined, 1));
                joined = $join(joined, _mm256_shuffle_epi32(joined, 0b1110));
                _mm256_cvtsi256_si32($join(joined, _mm256_shuffle_epi32(joined, 1))) as u32
            }
        };
    }

    impl Isa for Avx2 {
        #[inline(always)]
        fn lightest<'a>(
            self,
            rows: &'a [Row],
            more: impl Iterator<Item = &'a Row>,
            value: u32,
            limit: u32,
        ) -> u32 {
            // SAFETY: `self` proves AVX2. Each load reads one whole `Row`, which is 32-byte aligned.
            unsafe {
                let ones_in_nibble = _mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4);
                let ones_in_nibble = _mm256_broadcastsi128_si256(ones_in_nibble);
                let nibble = _mm256_set1_epi8(0x0f);
                let value = _mm256_set1_epi32(value as i32);
                // Multiplying by 0x01010101 sums the four byte counts into the top byte.
                let (bytes, too_many) = (0x0101_0101, (limit as i32 + 1) << 24);
                let (bytes, too_many) = (_mm256_set1_epi32(bytes), _mm256_set1_epi32(too_many));
                let mut found = _mm256_setzero_si256();
                // Not a closure: one that is not inlined lacks AVX2, and calls each intrinsic.
                macro_rules! test {
                    ($row:ident) => {
                        let sum =
                            _mm256_xor_si256(value, _mm256_load_si256($row.0.as_ptr().cast()));
                        let low = _mm256_and_si256(sum, nibble);
                        let high = _mm256_and_si256(_mm256_srli_epi16(sum, 4), nibble);
                        let ones = _mm256_add_epi8(
                            _mm256_shuffle_epi8(ones_in_nibble, low),
                            _mm256_shuffle_epi8(ones_in_nibble, high),
                        );
                        let light = _mm256_cmpgt_epi32(too_many, _mm256_mullo_epi32(ones, bytes));
                        found = _mm256_or_si256(found, _mm256_and_si256(light, sum));
                    };
                }
                for row in rows {
                    test!(row);
                }
                for row in more {
                    test!(row);
                }
                let (low, high) =
                    (_mm256_castsi256_si128(found), _mm256_extracti128_si256(found, 1));
                let four = _mm_or_si128(low, high);
                let two = _mm_cvtsi128_si64(_mm_or_si128(four, _mm_unpackhi_epi64(four, four)));
                (two | two >> 32) as u32
            }
        }

        #[inline(always)]
        fn gather(self, value: u64, mask: u64) -> u64 {
            // SAFETY: `self` proves BMI2.
            unsafe { _pext_u64(value, mask) }
        }

        #[inline(always)]
        fn sum<const N: usize>(self, values: &[u32; N], set: u64) -> u32 {
            join_set!(_mm256_add_epi32, values, set)
        }

        #[inline(always)]
        fn max<const N: usize>(self, values: &[u32; N], set: u64) -> u32 {
            join_set!(_mm256_max_epu32, values, set)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};

    struct SumAndMax([u32; 64], u64);

    impl Kernel for SumAndMax {
        type Output = (u32, u32);

        #[inline(always)]
        fn run(self, isa: impl Isa) -> (u32, u32) {
            (isa.sum(&self.0, self.1), isa.max(&self.0, self.1))
        }
    }

    #[test]
    fn the_instructions_change_neither_the_sum_nor_the_maximum_of_a_set() {
        let mut random = rand_xoshiro::SplitMix64::seed_from_u64(1);
        for size in (0..=64).cycle().take(650) {
            let values = std::array::from_fn(|_| random.random_range(0..1 << 26));
            let set = (0..size).fold(0, |set, _| set | 1 << random.random_range(0..64));
            assert_eq!(dispatch(SumAndMax(values, set)), SumAndMax(values, set).run(Portable));
        }
    }
}
