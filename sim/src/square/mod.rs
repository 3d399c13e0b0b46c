//! Between the planes of a signal and its value in every lane.

mod element;
mod kernel;

pub use element::Element;

use crate::Isa;
use crate::engine::GROUPS;
use std::marker::PhantomData;

/// The lanes of a simulator.
pub const LANES: usize = 64 * GROUPS;

/// A value for each lane of all groups, which are transposed side by side in vectors.
///
/// The elements are not in the order of the lanes: see [`place_of`](Self::place_of).
#[derive(Clone)]
#[repr(C, align(64))]
pub struct Square<E>([[u64; GROUPS]; 64], kernel::Kernel, PhantomData<E>);

impl<E: Element> Square<E> {
    /// Returns a square of zeros.
    pub fn new(isa: Isa) -> Self {
        Self([[0; GROUPS]; 64], kernel::Kernel::new(isa), PhantomData)
    }

    /// Returns which element is a lane's.
    #[inline(always)]
    pub fn place_of(lane: usize) -> usize {
        let in_word = if cfg!(target_endian = "big") { 64 / E::BITS - 1 } else { 0 };
        lane % E::BITS * (LANES / E::BITS) + ((lane / E::BITS) ^ in_word)
    }

    /// Returns the value of each lane.
    #[inline(always)]
    pub fn elements(&self) -> &[E; LANES] {
        bytemuck::cast_slice(self.0.as_flattened())
            .first_chunk()
            .expect("there is room for the widest")
    }

    /// Returns the value of each lane, to write them.
    #[inline(always)]
    pub fn elements_mut(&mut self) -> &mut [E; LANES] {
        bytemuck::cast_slice_mut(self.0.as_flattened_mut())
            .first_chunk_mut()
            .expect("there is room for the widest")
    }

    /// Takes its values from these planes, and those `above` them, as far as they fit.
    #[inline(always)]
    pub fn load(&mut self, planes: &[[u64; GROUPS]], above: &[[u64; GROUPS]]) {
        let mut rest = &mut self.0[..E::BITS];
        for planes in [planes, above] {
            let rows;
            (rows, rest) = rest.split_at_mut(planes.len().min(rest.len()));
            rows.copy_from_slice(&planes[..rows.len()]);
        }
        rest.fill([0; GROUPS]);
        self.planes();
    }

    /// Gives some lanes of `planes` its values, which it loses.
    #[inline(always)]
    pub fn blend_into(&mut self, planes: &mut [[u64; GROUPS]], lanes: [u64; GROUPS]) {
        let kernel = self.1;
        kernel.blend(planes, self.planes(), lanes);
    }

    /// Turns the values into their planes, lowest bit first.
    #[inline(always)]
    pub fn planes(&mut self) -> &[[u64; GROUPS]] {
        self.1.transpose::<E>(&mut self.0[..E::BITS]);
        &self.0[..E::BITS]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{Rng, SeedableRng};

    fn check<E: Element>(isa: Isa) {
        let mut random = rand_xoshiro::SplitMix64::seed_from_u64(1);
        let values = [(); LANES].map(|()| random.next_u64());
        let mut square = Square::<E>::new(isa);
        (0..LANES).for_each(|lane| {
            square.elements_mut()[Square::<E>::place_of(lane)] = E::truncated(values[lane])
        });
        for (bit, plane) in square.planes().iter().enumerate() {
            assert!(
                (0..LANES)
                    .all(|lane| plane[lane / 64] >> (lane % 64) & 1 == values[lane] >> bit & 1),
                "{isa}"
            );
        }
    }

    #[test]
    fn every_kernel_puts_each_bit_in_its_lane() {
        for isa in Isa::available() {
            check::<u16>(isa);
            check::<u32>(isa);
            check::<u64>(isa);
        }
    }
}
