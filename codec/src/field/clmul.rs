//! Field multiplication with the carry-less multiply instruction.
#![allow(unsafe_code)]

use super::Products;
use std::arch::x86_64::*;

/// Made only by `detect`, so a value proves that the instruction is present.
#[derive(Clone, Copy, Debug)]
pub(super) struct Multiplier {
    /// 64 − m. A factor shifted up by this splits its product at the 64-bit boundary: the high
    /// half is what overflows x^m.
    alignment: u32,
    aligned_tail: u64,
    /// Whether it has the instruction on 256 bits too.
    is_wide: bool,
}

impl Multiplier {
    pub fn detect(m: usize, tail: u64) -> Option<Self> {
        let alignment = 64 - m as u32;
        let is_wide = is_x86_feature_detected!("vpclmulqdq") && is_x86_feature_detected!("avx2");
        is_x86_feature_detected!("pclmulqdq").then_some(Self {
            alignment,
            aligned_tail: tail << alignment,
            is_wide,
        })
    }

    #[inline]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        #[target_feature(enable = "pclmulqdq")]
        fn kernel(this: &Multiplier, a: u64, b: u64) -> u64 {
            this.reduce(times(a << this.alignment, b))
        }
        // SAFETY: `self` proves that the processor has pclmulqdq.
        unsafe { kernel(self, a, b) }
    }

    #[inline]
    pub fn add_scaled(&self, sums: &mut [u64], factor: u64, terms: &[u64]) {
        #[target_feature(enable = "pclmulqdq")]
        fn kernel(this: Multiplier, sums: &mut [u64], factor: u64, terms: &[u64]) {
            for (sum, &term) in sums.iter_mut().zip(terms) {
                *sum ^= this.reduce(times(factor << this.alignment, term));
            }
        }
        // SAFETY: as above.
        unsafe { kernel(*self, sums, factor, terms) }
    }

    pub fn divide(&self, dividend: &mut [u64], divisor: &[u64], inverse: u64) {
        #[target_feature(enable = "pclmulqdq")]
        fn kernel(this: Multiplier, dividend: &mut [u64], divisor: &[u64], inverse: u64) {
            let mut sums: Vec<__m128i> = dividend
                .iter()
                .map(|term| _mm_cvtsi64_si128((term << this.alignment) as i64))
                .collect();
            for place in (0..dividend.len()).rev() {
                dividend[place] = this.reduce(sums[place]);
                let Some(power) = place.checked_sub(divisor.len()).filter(|_| dividend[place] != 0)
                else {
                    continue;
                };
                dividend[place] = this.reduce(times(inverse << this.alignment, dividend[place]));
                let factor = dividend[place] << this.alignment;
                for (sum, &term) in sums[power..].iter_mut().zip(divisor) {
                    *sum = _mm_xor_si128(*sum, times(factor, term));
                }
            }
        }
        // SAFETY: as above.
        unsafe { kernel(*self, dividend, divisor, inverse) }
    }

    pub fn combine(&self, sums: &mut [u64], factors: [u64; 3], other: &[u64]) {
        #[target_feature(enable = "pclmulqdq")]
        fn kernel(this: Multiplier, sums: &mut [u64], [a, b, c]: [u64; 3], other: &[u64]) {
            for (sum, pair) in sums.iter_mut().zip(other.windows(2)) {
                let others = _mm_xor_si128(times(b, pair[0]), times(c, pair[1]));
                *sum = this.reduce(_mm_xor_si128(times(a, *sum), others));
            }
        }
        let factors = factors.map(|factor| factor << self.alignment);
        // SAFETY: as above, and `is_wide` proves the features of the wide kernel.
        unsafe {
            let done = if self.is_wide { self.combine_fours(sums, factors, other) } else { 0 };
            kernel(*self, &mut sums[done..], factors, &other[done..]);
        }
    }

    /// Returns how many it has done.
    #[target_feature(enable = "avx2,vpclmulqdq")]
    fn combine_fours(&self, sums: &mut [u64], factors: [u64; 3], other: &[u64]) -> usize {
        let load = |four: &[u64]| {
            _mm256_setr_epi64x(four[0] as i64, four[1] as i64, four[2] as i64, four[3] as i64)
        };
        let spread = |value: u64| _mm256_set1_epi64x(value as i64);
        let ([a, b, c], tail) = (
            [spread(factors[0]), spread(factors[1]), spread(factors[2])],
            spread(self.aligned_tail),
        );
        let xor = |a, b, c| _mm256_xor_si256(_mm256_xor_si256(a, b), c);
        let mut done = 0;
        for (sums, five) in sums.as_chunks_mut::<4>().0.iter_mut().zip(other.windows(5).step_by(4))
        {
            let (x, y, z) = (load(sums), load(five), load(&five[1..]));
            let even = xor(
                _mm256_clmulepi64_epi128(x, a, 0),
                _mm256_clmulepi64_epi128(y, b, 0),
                _mm256_clmulepi64_epi128(z, c, 0),
            );
            let odd = xor(
                _mm256_clmulepi64_epi128(x, a, 1),
                _mm256_clmulepi64_epi128(y, b, 1),
                _mm256_clmulepi64_epi128(z, c, 1),
            );
            let reduce = |sum| {
                let first_fold = _mm256_clmulepi64_epi128(sum, tail, 1);
                xor(sum, first_fold, _mm256_clmulepi64_epi128(first_fold, tail, 1))
            };
            let four = _mm256_srlv_epi64(
                _mm256_unpacklo_epi64(reduce(even), reduce(odd)),
                spread(self.alignment.into()),
            );
            // SAFETY: `sums` is 32 bytes, and this store needs no alignment.
            unsafe { _mm256_storeu_si256(sums.as_mut_ptr().cast(), four) };
            done += 4;
        }
        done
    }

    pub fn evaluate(&self, products: &Products, inputs: &[u64]) -> Vec<u64> {
        #[target_feature(enable = "pclmulqdq")]
        fn kernel(this: Multiplier, products: &Products, factors: &[u64; 256]) -> Vec<u64> {
            products.run(
                #[inline(always)]
                |terms, values| {
                    let mut sum = _mm_setzero_si128();
                    for term in terms {
                        sum = _mm_xor_si128(
                            sum,
                            times(factors[usize::from(term.factor)], values[term.value as usize]),
                        );
                    }
                    this.reduce(sum)
                },
            )
        }
        let mut factors = [0; 256];
        factors
            .iter_mut()
            .zip([&1].into_iter().chain(inputs))
            .for_each(|(factor, input)| *factor = input << self.alignment);
        // SAFETY: as above.
        unsafe { kernel(*self, products, &factors) }
    }

    /// Reduces a sum of products that each have one aligned factor. Two folds are enough, as no
    /// tail has a degree above m/2.
    #[inline]
    #[target_feature(enable = "pclmulqdq")]
    fn reduce(&self, sum: __m128i) -> u64 {
        let tail = _mm_cvtsi64_si128(self.aligned_tail as i64);
        let first_fold = _mm_clmulepi64_si128(sum, tail, 1);
        let second_fold = _mm_clmulepi64_si128(first_fold, tail, 1);
        _mm_cvtsi128_si64(_mm_xor_si128(_mm_xor_si128(sum, first_fold), second_fold)) as u64
            >> self.alignment
    }
}

#[inline]
#[target_feature(enable = "pclmulqdq")]
fn times(a: u64, b: u64) -> __m128i {
    _mm_clmulepi64_si128(_mm_cvtsi64_si128(a as i64), _mm_cvtsi64_si128(b as i64), 0)
}
