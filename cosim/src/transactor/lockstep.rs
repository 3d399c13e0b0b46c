//! The quick way through a design whose handshake does not depend on its data. The 64 lanes of a
//! group stall alike and move as one, so their words can stay bit-sliced from end to end. An input
//! or a result is then a set of 64 words, and one lane of each group, its leader, stands for all.

use super::pins::{Pins, STATUS_BITS};
use super::{Planes, Transactions, Transactor, is_last, last_flags};
use crate::lanes::GROUPS;
use crate::model::Transfer;
use crate::{Failure, Handshake, Lanes};
use qrfec_codec::Word;
use qrfec_codec::bits::positions;

/// Lane g of group g, so that each group has another pattern of stalls.
#[inline(always)]
pub(crate) fn leaders() -> Lanes {
    Lanes(std::array::from_fn(|group| 1 << group))
}

/// Returns all lanes of each group that has any.
#[inline(always)]
fn whole_groups(mut lanes: Lanes) -> Lanes {
    lanes.0.iter_mut().for_each(|group| *group = u64::from(*group != 0).wrapping_neg());
    lanes
}

pub(crate) struct Lockstep<'a> {
    planes: &'a Planes,
    transactions: Transactions,
    changed: Lanes,
}

impl<'a> Lockstep<'a> {
    pub fn new(planes: &'a Planes) -> Self {
        Self { planes, transactions: Transactions::single(planes.sets()), changed: Lanes::NONE }
    }

    /// Returns the lanes of a group that do not show a set's results.
    #[inline(always)]
    fn wrong_lanes(&self, pins: &Pins, group: usize, set: usize) -> u64 {
        let ((rows, undefined), comparison, group) = (pins.rows(), pins.comparison, group % GROUPS);
        let (expected, end) = (self.planes.results.of(set), rows.len() - 1);
        // The lanes in which the flag differs, the count, and the data.
        let [mut flag, mut count, mut data] = [0; 3];
        for (lanes, bits) in
            [(&mut flag, 0..1), (&mut count, 1..STATUS_BITS), (&mut data, STATUS_BITS..end)]
        {
            for (row, due) in rows[bits.clone()].iter().zip(&expected[bits.clone()]) {
                *lanes |= row[group] ^ due[set % GROUPS];
            }
            undefined
                .into_iter()
                .flat_map(|rows| &rows[bits.clone()])
                .for_each(|row| *lanes |= row[group]);
        }
        let last =
            rows[end][group] ^ last_flags(set) | undefined.map_or(0, |rows| rows[end][group]);
        let only_if = |counts: bool, lanes: u64| if counts { lanes } else { 0 };
        let uncorrectable = only_if(!comparison.is_strict, expected[0][set % GROUPS]);
        (data | only_if(comparison.status_mask > 1, count)) & !uncorrectable
            | only_if(comparison.status_mask & 1 == 1, flag)
            | only_if(comparison.has_last, last)
    }
}

impl Transactor for Lockstep<'_> {
    const LANES_IN_STEP: usize = 64;

    #[inline(always)]
    fn transactions(&self) -> &Transactions {
        &self.transactions
    }

    #[inline(always)]
    fn drive(&mut self, pins: &mut Pins, offers: &[(usize, usize)], ports: &Handshake) {
        pins.drive(whole_groups(ports.in_valid), whole_groups(ports.out_ready & leaders()));
        let mut last = Lanes::read(pins.simulator, pins.last);
        let rows = pins.simulator.planes_mut(pins.data).as_chunks_mut::<GROUPS>().0;
        for &(lane, set) in offers {
            let group = lane / 64 % GROUPS;
            rows.iter_mut()
                .zip(self.planes.inputs.of(set))
                .for_each(|(row, new)| row[group] = new[set % GROUPS]);
            last.0[group] = last_flags(set);
        }
        last.write(pins.simulator, pins.last);
    }

    #[inline(always)]
    fn sample(&mut self, pins: &mut Pins, ports: &mut Handshake) -> bool {
        pins.sample(ports);
        (self.changed, ports.changed) = (ports.changed, whole_groups(ports.changed));
        let out_of_step = |lanes| whole_groups(lanes) ^ lanes;
        ports.is_reset
            || (out_of_step(ports.in_ready) | out_of_step(ports.out_valid) | ports.undefined)
                .is_empty()
    }

    #[inline(always)]
    fn shows(&self, pins: &Pins, lane: usize, set: usize) -> bool {
        self.wrong_lanes(pins, lane / 64, set) == 0
    }

    #[inline(always)]
    fn compared_words(&self, pins: &Pins, set: usize) -> u64 {
        match pins.comparison.covers_all() {
            true => 64,
            false => self.planes.results.of(set)[0][set % GROUPS].count_zeros().into(),
        }
    }

    fn suspects(&self, pins: &Pins, lane: usize, set: usize, failure: Failure) -> Vec<usize> {
        let (group, changed) = (lane / 64, self.changed.0[lane / 64]);
        let lanes = match failure {
            Failure::Changed if changed != 0 => changed,
            _ if failure.is_in_the_result() => self.wrong_lanes(pins, group, set),
            _ => u64::MAX,
        };
        positions(lanes.into()).map(|place| 64 * group + place).collect()
    }

    fn expected(&self, lane: usize, set: usize) -> (usize, Word, Transfer) {
        let (place, Planes { inputs, results, .. }) = (64 * set + lane % 64, self.planes);
        let (data, status) = (results.word(place, STATUS_BITS), results.word(place, 0) as u8);
        (place, inputs.word(place, 0), Transfer { data, status, is_last: is_last(place) })
    }
}
