//! Compiles a plain Rust kernel a second time, for wider vectors.
#![allow(unsafe_code)]

use crate::Isa;

impl Isa {
    /// Returns whether kernels may use it: it was not turned down, and the processor has it.
    #[inline]
    pub(crate) fn has_avx2(self) -> bool {
        #[cfg(target_arch = "x86_64")]
        return self != Self::Portable && is_x86_feature_detected!("avx2");
        #[cfg(not(target_arch = "x86_64"))]
        false
    }

    /// Runs `kernel` as [`vectorized`](Self::vectorized) does, but with AVX-512 if that was asked
    /// for.
    #[inline(always)]
    pub fn widely_vectorized<Output>(self, kernel: impl FnOnce() -> Output) -> Output {
        #[cfg(target_arch = "x86_64")]
        if self == Self::Avx512 && is_x86_feature_detected!("avx512f") {
            #[target_feature(enable = "avx512f")]
            fn with_features<Output>(kernel: impl FnOnce() -> Output) -> Output {
                kernel()
            }
            // SAFETY: the processor has just been found to have this feature.
            return unsafe { with_features(kernel) };
        }
        self.vectorized(kernel)
    }

    /// Runs `kernel` with AVX2 if that is possible, and else as it is. It must be `#[inline(always)]` with all that it calls.
    #[inline(always)]
    pub fn vectorized<Output>(self, kernel: impl FnOnce() -> Output) -> Output {
        #[cfg(target_arch = "x86_64")]
        if self.has_avx2() && is_x86_feature_detected!("bmi2") && is_x86_feature_detected!("popcnt")
        {
            #[target_feature(enable = "avx2,bmi2,popcnt")]
            fn with_features<Output>(kernel: impl FnOnce() -> Output) -> Output {
                kernel()
            }
            // SAFETY: the processor has just been found to have these features.
            return unsafe { with_features(kernel) };
        }
        kernel()
    }
}
