//! Tests each component of the soft cores against the plainest software that does its job.

use super::ordered::{eliminator, patterns};
use super::weigher::Weigher;
use super::{feeder, weakest};
use crate::testing::Rig;
use qrfec_circuit::bits_for;
use qrfec_codec::bits::{Patterns, eliminate, from_positions, mask};
use rand::{Rng, RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;
use std::collections::{BTreeSet, VecDeque};

#[test]
fn the_feeder_gives_magnitudes_and_positions_and_fills_a_cut_word() {
    for bits in 2..=8 {
        let (mut rig, max) = (Rig::new(&feeder::feeder(5, bits)), (1i32 << (bits - 1)) - 1);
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
    for (positions, at_once, bits) in [(24, 24, 3), (17, 17, 7), (23, 5, 1), (9, 1, 4)] {
        let weigher =
            Weigher { positions, at_once, magnitude_bits: bits, tag_bits: 16, counts: true };
        let ((module, stages), chunks) = (weigher.module(), weigher.chunks());
        let (mut rig, mut due) = (Rig::new(&module), VecDeque::new());
        for tag in 0..300 {
            // The first input is all ones, which gives the greatest sum.
            let [pattern, magnitudes] =
                [(); 2].map(|()| if tag == 0 { u128::MAX } else { random.random() });
            let chunk = tag as usize % chunks;
            let selected = (chunk * at_once..positions.min((chunk + 1) * at_once))
                .filter(|&at| pattern >> at & 1 == 1);
            let terms: Vec<u64> =
                selected.map(|at| (magnitudes >> (at * bits) & mask(bits)) as u64).collect();
            due.push_back([
                terms.iter().sum(),
                terms.iter().filter(|&&term| term > 0).count() as u64,
                tag,
            ]);
            rig.run(0, &[("chunk", chunk as u128)][..usize::from(chunks > 1)]);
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

#[test]
fn the_pattern_generator_tries_each_set_once_and_keeps_a_sum_in_step() {
    for (k, order) in [(1, 2), (5, 0), (6, 1), (7, 2), (8, 3), (9, 4), (3, 4)] {
        let ((module, steps), bits) = (patterns::pattern_generator(k, order), bits_for(k));
        let (mut rig, mut tried, mut stacked) = (Rig::new(&module), BTreeSet::new(), 0);
        rig.pulse("restart");
        for step in 1..=steps {
            rig.run(1, &[("steps", 1)]);
            let indices = (0..order.max(1))
                .map(|place| rig.get("flips") as usize >> (place * bits) & mask(bits) as usize);
            let sets: Vec<u128> = indices.map(|index| 1 << index >> 1).collect();
            let trial = stacked ^ sets[0];
            if rig.get("leaves") == 1 {
                assert!(tried.contains(&trial));
            } else {
                assert!(trial == sets.iter().sum() && tried.insert(trial));
            }
            stacked = if rig.get("commits") == 1 { trial } else { stacked };
            assert_eq!(rig.get("is_last") == 1, step == steps, "{k} {order}");
        }
        assert_eq!(tried, Patterns::new(k, order.min(k)).collect());
    }
}

#[test]
fn the_eliminator_makes_the_least_reliable_independent_columns_pivots() {
    let (n, rows, bits, mut random) = (16, 9, 2, SplitMix64::seed_from_u64(1));
    let (module, cycles) = eliminator::eliminator(n, rows, bits);
    let mut rig = Rig::new(&module);
    for _ in 0..50 {
        let mut entries: Vec<u64> =
            (0..n).map(|_| random.next_u64() & mask(rows + bits + 1) as u64).collect();
        // The first columns make sure of the rank.
        (0..rows).for_each(|row| entries[row] = entries[row] >> row << row | 1 << row);
        let row = |entries: &[u64], row: usize| {
            from_positions((0..n).filter(|&at| entries[at] >> row & 1 == 1))
        };
        let magnitude = |entry: u64| entry >> rows & mask(bits) as u64;
        let mut ranking: Vec<usize> = (0..n).rev().collect();
        ranking.sort_by_key(|&at| magnitude(entries[at]));
        let expected =
            eliminate(&Vec::from_iter((0..rows).map(|index| row(&entries, index))), ranking);

        rig.run(n, &[("clear", 1), ("is_valid", 0)]);
        let position = |cycle: usize| n - 1 - cycle % n;
        for cycle in 0..=cycles {
            let inputs =
                [("entry", entries[position(cycle)].into()), ("position", position(cycle) as u128)];
            rig.run(1, &[[("clear", 0), ("is_valid", 1)], inputs].concat());
            cycle
                .checked_sub(eliminator::STAGES)
                .into_iter()
                .for_each(|then| entries[position(then)] = rig.get("updated"));
            assert_eq!(rig.get("done") == 1, cycle == cycles);
        }
        for index in 0..rows {
            let found =
                expected.iter().find(|basis| basis.codeword == row(&entries, index)).unwrap();
            assert_eq!(rig.get("weights") >> (index * bits) & 3, magnitude(entries[found.pivot]));
        }
        let pivots = from_positions((0..n).filter(|&at| entries[at] >> (rows + bits + 1) == 1));
        assert_eq!(pivots, from_positions(expected.iter().map(|basis| basis.pivot)));
    }
}
