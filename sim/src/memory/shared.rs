//! Lanes that run in step read and write the same few addresses. Their words can then stay
//! bit-sliced, and need no transposition.

use crate::engine::GROUPS;

/// A bit for each lane.
pub(super) type Plane = [u64; GROUPS];

/// With more addresses than this, transposing is quicker.
const MAX_ADDRESSES: usize = 8;

/// The addresses of an access, each with the lanes that have it.
#[derive(Clone, Default)]
pub(super) struct Addresses {
    list: [(usize, Plane); MAX_ADDRESSES],
    count: usize,
}

impl Addresses {
    /// Groups the lanes by their address. It returns false if they have too many different ones.
    #[inline(always)]
    pub fn find(&mut self, mut lanes: Plane, address: &[Plane]) -> bool {
        self.count = 0;
        while let Some(group) = lanes.iter().position(|&group| group != 0) {
            let Some(slot) = self.list.get_mut(self.count) else { return false };
            let (lane, mut value, mut others) = (lanes[group].trailing_zeros(), 0, [0; GROUPS]);
            for plane in address.iter().rev() {
                let bit = plane[group] >> lane & 1;
                value = value << 1 | bit as usize;
                (0..GROUPS).for_each(|at| others[at] |= plane[at] ^ bit.wrapping_neg());
            }
            *slot = (value, std::array::from_fn(|at| lanes[at] & !others[at]));
            (0..GROUPS).for_each(|at| lanes[at] &= others[at]);
            self.count += 1;
        }
        true
    }

    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = (usize, Plane)> {
        self.list[..self.count].iter().copied()
    }
}

/// Gives these lanes of `plane` their bits of `new`.
#[inline(always)]
pub(super) fn blend(plane: &mut Plane, new: Plane, lanes: Plane) {
    let old = *plane;
    *plane = std::array::from_fn(|at| old[at] ^ (old[at] ^ new[at]) & lanes[at]);
}
