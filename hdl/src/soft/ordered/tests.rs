//! Tests the blocks of the `osd` core that stand by themselves, against the plainest software.

use super::buckets::{START_CYCLES, bucket_sorter};
use super::patterns::{cycles_after_runs, pattern_generator};
use super::tournament::tournament;
use crate::testing::Rig;
use qrfec_codec::bits::{Patterns, mask, positions};
use qrfec_codec::plan::SearchPlan;
use qrfec_codec::{Code, SoftOptions};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;
use std::collections::BTreeSet;

#[test]
fn the_sorter_gives_rising_magnitudes_and_the_newest_first_whatever_the_gaps() {
    let mut random = SplitMix64::seed_from_u64(1);
    for (bits, items) in [(1, 16), (3, 16), (3, 1), (7, 9)] {
        let mut rig = Rig::new(&bucket_sorter(4, bits));
        for has_gaps in [false, true].repeat(20) {
            let magnitudes =
                Vec::from_iter((0..items).map(|_| random.random_range(0..1u64 << bits)));
            rig.run(2, &[("clear", 1), ("inserts", 0), ("is_complete", 0)]);
            for (item, &magnitude) in magnitudes.iter().enumerate() {
                let inputs = [("item", item as u128), ("magnitude", magnitude.into())];
                rig.run(1, &[[("clear", 0), ("inserts", 1)], inputs].concat());
                rig.run(usize::from(has_gaps && random.random()), &[("inserts", 0)]);
            }
            let (mut sorted, mut cycles) = (Vec::new(), 0);
            while cycles == 0 || rig.get("is_exhausted") == 0 {
                let takes = !has_gaps || random.random();
                rig.run(1, &[("is_complete", 1), ("takes", takes.into())]);
                let is_taken = takes && rig.get("valid") == 1;
                sorted.extend(
                    is_taken.then(|| (rig.get("sorted_magnitude"), rig.get("sorted_item"))),
                );
                cycles += usize::from(takes || cycles == 0);
                assert!(cycles <= START_CYCLES + (1 << bits) + items);
            }
            let mut expected =
                Vec::from_iter((0..items).rev().map(|item| (magnitudes[item], item as u64)));
            expected.sort_by_key(|pair| pair.0);
            assert_eq!(sorted, expected);
        }
    }
}

#[test]
fn the_tournament_finds_the_first_of_the_strongest_candidates() {
    let mut random = SplitMix64::seed_from_u64(1);
    for (rows, bits) in [(15, 7), (21, 3), (64, 2)] {
        let (module, stages) = tournament(rows, bits);
        let mut rig = Rig::new(&module);
        for _ in 0..300 {
            let [weights, some, others]: [u128; 3] = random.random();
            let candidates = some & others & mask(rows);
            rig.run(
                stages + 1,
                &[("candidates", candidates), ("weights", weights & mask(rows * bits))],
            );
            let weight = |row: usize| (weights >> (row * bits) & mask(bits)) as u64;
            let greatest = positions(candidates).map(weight).max().unwrap_or(0);
            assert_eq!(rig.get("weight"), greatest);
            let first = positions(candidates).find(|&row| greatest > 0 && weight(row) == greatest);
            assert!(first.is_none_or(|row| rig.get("row") == row as u64));
        }
    }
}

#[test]
fn the_pattern_generator_gives_each_set_once_with_the_lighter_rounds_first_and_in_time() {
    let lists = [(15, None, None), (0, None, Some(900)), (9, Some(4), None), (0, Some(1), None)];
    for (shortening, order, candidates) in lists {
        let mut options = SoftOptions::default();
        (options.order, options.candidates) = (order, candidates);
        let code = Code::new(31).unwrap().shortened(shortening).unwrap();
        let list = SearchPlan::new(&code, &options).unwrap().flips;
        let weight = |set: u128| positions(set).map(|rank| rank + list.offset).sum::<usize>();
        let round_of = |set: u128| {
            weight(set)
                .checked_sub(list.offset)
                .filter(|_| set != 0)
                .map_or(0, |weight| weight / list.window + 1)
        };

        let most_cycles = cycles_after_runs(&list).pop().unwrap();
        let mut rig = Rig::new(&pattern_generator(&list));
        rig.run(3, &[("runs", 0)]);
        let (mut tried, mut stack, mut round, mut cycles) = (BTreeSet::new(), 0u128, 0, 0);
        while tried.len() <= list.sets {
            rig.run(1, &[("runs", 1)]);
            let set = stack ^ (1 << rig.get("index") >> 1);
            round += rig.get("starts_round") as usize;
            if rig.get("weighs") == 1 {
                assert!(tried.insert(set) && round_of(set) == round, "{set:b} in round {round}");
            } else if rig.get("pushes") | rig.get("pops") == 1 {
                stack = set;
            }
            cycles += 1;
            assert!(cycles <= most_cycles);
        }
        let is_due = |&set: &u128| round_of(set) < round || order.is_some();
        assert!(
            Patterns::new(list.ranks, list.max_flips)
                .filter(is_due)
                .all(|set| tried.contains(&set))
        );
    }
}
