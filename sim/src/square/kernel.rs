//! Transposes the squares of all groups at once.
#![allow(unsafe_code)]

use super::element::Element;
use crate::Isa;
use crate::engine::GROUPS;
use crate::transpose::swap_corners;

/// Made only by `new`, so `has_avx2` is a proof.
#[derive(Clone, Copy)]
pub(super) struct Kernel {
    has_avx2: bool,
}

impl Kernel {
    pub fn new(isa: Isa) -> Self {
        Self { has_avx2: isa.has_avx2() }
    }

    /// There is a row for each bit of an `E`, and they are aligned to a cache line.
    #[inline]
    pub fn transpose<E: Element>(self, rows: &mut [[u64; GROUPS]]) {
        if self.has_avx2 {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: `has_avx2` proves the feature.
            return unsafe { in_avx2::<E>(rows) };
        }
        network::<E, u64, GROUPS>(rows, swap_corners);
    }

    #[inline]
    pub fn blend(self, planes: &mut [[u64; GROUPS]], new: &[[u64; GROUPS]], lanes: [u64; GROUPS]) {
        if self.has_avx2 {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: as above.
            return unsafe { blend_in_avx2(planes, new, lanes) };
        }
        for (plane, new) in planes.iter_mut().zip(new) {
            (0..GROUPS)
                .for_each(|group| plane[group] ^= (plane[group] ^ new[group]) & lanes[group]);
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn blend_in_avx2(planes: &mut [[u64; GROUPS]], new: &[[u64; GROUPS]], lanes: [u64; GROUPS]) {
    use std::arch::x86_64::*;
    for (plane, new) in planes.iter_mut().zip(new) {
        let [old, new, lanes] = bytemuck::cast::<_, [[__m256i; 2]; 3]>([*plane, *new, lanes]);
        let half = |i: usize| {
            _mm256_or_si256(
                _mm256_and_si256(lanes[i], new[i]),
                _mm256_andnot_si256(lanes[i], old[i]),
            )
        };
        *plane = bytemuck::cast([half(0), half(1)]);
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn in_avx2<E: Element>(rows: &mut [[u64; GROUPS]]) {
    use std::arch::x86_64::*;
    network::<E, __m256i, { GROUPS / 4 }>(bytemuck::cast_slice_mut(rows), |size, a, b| {
        let (shift, low) = (
            _mm_cvtsi32_si128(size as i32),
            _mm256_set1_epi64x(crate::transpose::low_halves(size) as i64),
        );
        let difference = _mm256_and_si256(_mm256_xor_si256(_mm256_srl_epi64(*a, shift), *b), low);
        *a = _mm256_xor_si256(*a, _mm256_sll_epi64(difference, shift));
        *b = _mm256_xor_si256(*b, difference);
    });
}

/// Two or three stages at a time, on rows that stay in registers.
#[inline(always)]
fn network<E: Element, Part: Copy, const PARTS: usize>(
    rows: &mut [[Part; PARTS]],
    swap: impl Fn(usize, &mut Part, &mut Part) + Copy,
) {
    #[inline(always)]
    fn stages<const APART: usize, const ROWS: usize, Part: Copy, const PARTS: usize>(
        rows: &mut [[Part; PARTS]],
        swap: impl Fn(usize, &mut Part, &mut Part),
    ) {
        for block in rows.chunks_exact_mut(APART * ROWS) {
            for (first, part) in (0..APART * PARTS).map(|index| (index / PARTS, index % PARTS)) {
                let mut held = [block[first][part]; 8];
                (1..ROWS).for_each(|row| held[row] = block[first + row * APART][part]);
                // Spelled out, since loops here are not unrolled.
                let [a, b, c, d, e, f, g, h] = &mut held;
                if ROWS > 4 {
                    swap(4 * APART, a, e);
                    swap(4 * APART, b, f);
                    swap(4 * APART, c, g);
                    swap(4 * APART, d, h);
                }
                if ROWS > 2 {
                    swap(2 * APART, a, c);
                    swap(2 * APART, b, d);
                    swap(2 * APART, e, g);
                    swap(2 * APART, f, h);
                }
                swap(APART, a, b);
                swap(APART, c, d);
                swap(APART, e, f);
                swap(APART, g, h);
                (0..ROWS).for_each(|row| block[first + row * APART][part] = held[row]);
            }
        }
    }
    let rows = &mut rows[..E::BITS];
    match E::BITS {
        16 => stages::<8, 2, _, _>(rows, swap),
        32 => stages::<8, 4, _, _>(rows, swap),
        _ => stages::<8, 8, _, _>(rows, swap),
    }
    stages::<1, 8, _, _>(rows, swap);
}
