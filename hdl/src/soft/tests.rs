//! Tests each component of the soft cores against the plainest software that does its job.

use super::weigher::Weigher;
use super::{feeder, weakest};
use crate::testing::Rig;
use qrfec_codec::bits::mask;
use rand::{Rng, RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;
use std::collections::VecDeque;

#[test]
fn the_feeder_gives_magnitudes_and_positions_and_fills_a_cut_word() {
    for bits in 2..=8 {
        let (mut rig, max) = (Rig::new(&feeder::feeder(5, bits, None)), (1i32 << (bits - 1)) - 1);
        rig.pulse("rst");
        rig.run(1, &[("in_valid", 0), ("ready", 1)]);
        for (index, value) in (-max - 1..=max).enumerate() {
            let is_last = value == max;
            rig.run(
                1,
                &[
                    ("in_valid", 1),
                    ("in_value", value as u128 & mask(bits)),
                    ("in_last", is_last.into()),
                ],
            );
            rig.run(1, &[("in_valid", 0)]);
            let found = ["valid", "magnitude", "position"].map(|name| rig.get(name));
            assert_eq!(found, [1, value.abs().min(max) as u64, 4 - index as u64 % 5]);
        }
        // The last word is cut short, as no power of two is a multiple of five.
        for position in (0..rig.get("position")).rev() {
            rig.run(1, &[]);
            assert_eq!(
                ["valid", "value", "position", "ending"].map(|name| rig.get(name)),
                [1, 0, position, 3]
            );
        }
        rig.run(1, &[]);
        assert_eq!(["valid", "is_final", "in_ready"].map(|name| rig.get(name)), [0, 1, 1]);
    }
}

#[test]
fn the_sorter_keeps_what_a_stable_sort_puts_first() {
    let mut random = SplitMix64::seed_from_u64(1);
    for (places, bits) in [(1, 1), (5, 3), (7, 7)] {
        let mut rig = Rig::new(&weakest::sorter(places, bits, 4));
        for _ in 0..200 {
            let mut word: Vec<(u128, u64)> =
                (0..10).map(|at| (u128::from(random.next_u64()) & mask(bits), at)).collect();
            for &(magnitude, at) in &word {
                rig.run(
                    1,
                    &[
                        ("enable", 1),
                        ("is_first", (at == 0).into()),
                        ("magnitude", magnitude),
                        ("position", at.into()),
                    ],
                );
            }
            rig.run(2, &[("enable", 0), ("magnitude", 0)]);
            word.sort();
            (0..places)
                .for_each(|place| assert_eq!(rig.get(&format!("weakest_{place}")), word[place].1));
        }
    }
}

#[test]
fn the_weigher_sums_and_counts_on_every_clock() {
    let mut random = SplitMix64::seed_from_u64(1);
    for (positions, bits) in [(24, 3), (17, 7), (23, 1)] {
        let (module, stages) =
            Weigher { positions, magnitude_bits: bits, tag_bits: Some(16), counts: true }.module();
        let (mut rig, mut due) = (Rig::new(&module), VecDeque::new());
        for tag in 0..300 {
            // The first input is all ones, which gives the greatest sum.
            let [pattern, magnitudes] =
                [(); 2].map(|()| if tag == 0 { u128::MAX } else { random.random() });
            let selected = (0..positions).filter(|&at| pattern >> at & 1 == 1);
            let terms: Vec<u64> =
                selected.map(|at| (magnitudes >> (at * bits) & mask(bits)) as u64).collect();
            due.push_back([
                terms.iter().sum(),
                terms.iter().filter(|&&term| term > 0).count() as u64,
                tag,
            ]);
            rig.run(1, &[("pattern", pattern), ("magnitudes", magnitudes), ("tag", tag.into())]);
            if due.len() > stages {
                assert_eq!(
                    Some(["cost", "count", "cost_tag"].map(|name| rig.get(name))),
                    due.pop_front()
                );
            }
        }
    }
}
