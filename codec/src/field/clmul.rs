//! Field multiplication with the carry-less multiply instruction.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

/// Made only by `detect`, so a value proves that the instruction is present.
#[derive(Clone, Copy, Debug)]
pub(super) struct Multiplier {
    /// 64 − m. A factor shifted up by this splits its product at the 64-bit boundary: the high
    /// half is what overflows x^m.
    alignment: u32,
    aligned_tail: u64,
}

impl Multiplier {
    pub fn detect(m: usize, tail: u64) -> Option<Self> {
        let alignment = 64 - m as u32;
        is_x86_feature_detected!("pclmulqdq")
            .then_some(Self { alignment, aligned_tail: tail << alignment })
    }

    #[inline]
    pub fn add_scaled(&self, sums: &mut [u64], factor: u64, terms: &[u64]) {
        // SAFETY: `self` proves that the processor has pclmulqdq.
        unsafe { self.kernel(sums, factor, terms) }
    }

    #[target_feature(enable = "pclmulqdq")]
    fn kernel(&self, sums: &mut [u64], factor: u64, terms: &[u64]) {
        let factor = _mm_cvtsi64_si128((factor << self.alignment) as i64);
        let tail = _mm_cvtsi64_si128(self.aligned_tail as i64);
        for (sum, &term) in sums.iter_mut().zip(terms) {
            // Two folds are enough, as no tail has a degree above m/2.
            let product = _mm_clmulepi64_si128(factor, _mm_cvtsi64_si128(term as i64), 0);
            let first_fold = _mm_clmulepi64_si128(product, tail, 1);
            let second_fold = _mm_clmulepi64_si128(first_fold, tail, 1);
            let reduced = _mm_xor_si128(_mm_xor_si128(product, first_fold), second_fold);
            *sum ^= _mm_cvtsi128_si64(reduced) as u64 >> self.alignment;
        }
    }
}
