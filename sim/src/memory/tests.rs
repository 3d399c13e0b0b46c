//! A RAM against an array for each lane, while the lanes fall in and out of step.

use super::{Memory, Plane};
use crate::engine::GROUPS;
use crate::{Isa, LANES, Port};
use rand::{Rng, RngExt, SeedableRng};

const WORDS: usize = 13;

fn get(slots: &[Plane], port: Port, lane: usize) -> u64 {
    slots[port.slots()]
        .iter()
        .rev()
        .fold(0, |all, plane| all << 1 | plane[lane / 64] >> (lane % 64) & 1)
}

#[test]
fn a_ram_keeps_its_words_in_both_forms() {
    for (isa, width) in Isa::available().flat_map(|isa| [9, 20, 51].map(|width| (isa, width))) {
        let access = |first| {
            [(0, 1), (1, 4), (5, width)].map(|(slot, width)| Port { slot: first + slot, width })
        };
        let (read, write) = (access(0), access(5 + width));
        let mut memory = Memory::new(read, Some(write), &[0; WORDS], isa);
        let mut slots = vec![[0; GROUPS]; 2 * (5 + width)];
        let mut random = rand_xoshiro::SplitMix64::seed_from_u64(1);
        let (mut words, mut outputs, mut sliced_cycles) =
            (vec![[0; WORDS]; LANES], vec![0; LANES], 0);
        for cycle in 0..600 {
            let is_in_step = cycle % 300 < 250;
            for port in [read[0], read[1], write[0], write[1], write[2]] {
                slots[port.slots()]
                    .iter_mut()
                    .for_each(|plane| plane.fill_with(|| random.next_u64()));
            }
            // In step, the lanes differ in the lowest bit of an address alone.
            for port in [read[1], write[1]].into_iter().filter(|_| is_in_step) {
                slots[port.bits(1, 3).slots()]
                    .fill_with(|| [random.random_range(0..2u64).wrapping_neg(); GROUPS]);
            }
            for (lane, (words, output)) in words.iter_mut().zip(&mut outputs).enumerate() {
                let [reads, from, _] = read.map(|port| get(&slots, port, lane));
                let [writes, to, data] = write.map(|port| get(&slots, port, lane));
                *output = if reads == 1 {
                    words.get(from as usize).copied().unwrap_or(0)
                } else {
                    *output
                };
                words
                    .get_mut(to as usize)
                    .into_iter()
                    .filter(|_| writes == 1)
                    .for_each(|word| *word = data);
            }
            memory.clock(&mut slots);
            assert!(
                (0..LANES).all(|lane| get(&slots, read[2], lane) == outputs[lane]),
                "{isa}, cycle {cycle}"
            );
            sliced_cycles += usize::from(with_type!(&memory, typed => typed.is_sliced));
        }
        assert!((200..300).contains(&sliced_cycles));
    }
}
