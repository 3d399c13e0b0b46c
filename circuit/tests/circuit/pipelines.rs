//! Pipelines against the logic that they hold.

use crate::rig::Rig;
use qrfec_circuit::{Module, StageCount, TooFewStages, Wire, concat};
use qrfec_sim::{Isa, Netlist, Simulator};
use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

/// Builds four levels of LUTs that narrow from 16 bits to one and widen again, and then perhaps a
/// ROM. Returns the pipeline with its number of stages.
fn hourglass(stages: StageCount, has_rom: bool) -> Result<(Module, usize), TooFewStages> {
    let mut m = Module::new("hourglass", "");
    let (advance, word) = (m.input("advance", 1), m.input("word", 16));
    let pipeline = m.pipelined(stages, &advance, |m| {
        let fours = m.wire("fours", &concat(word.elements(4).iter().map(Wire::parity)));
        let all = m.wire("all", &fours.parity());
        let low = m.wire("low", &word.bits(0..3));
        let wide = m.wire("wide", &concat((0..8).map(|value| &all ^ low.is(value))));
        let mut result = m.wire("result", &concat((0..5).map(|i| wide.bits(i..i + 4).parity())));
        if has_rom {
            let rom = Module::rom("squares", "", 10, (0..32).map(|i| i * i).collect());
            result = m
                .place("rom", rom, &[("enable", &Wire::flag(true)), ("address", &result)])
                .output("data");
        }
        vec![result]
    })?;
    m.output("out", &pipeline.outputs[0]);
    Ok((m.finish(), pipeline.stages))
}

#[test]
fn any_number_of_stages_gives_the_same_results_under_stalls() {
    let mut random = SplitMix64::seed_from_u64(1);
    for (count, has_rom) in (0..9).flat_map(|count| [(count, false), (count + 1, true)]) {
        let (module, stages) = hourglass(StageCount::Exactly(count), has_rom).unwrap();
        let (mut rig, mut results) = (Rig::new(&module), Vec::new());
        for _ in 0..200 {
            let (word, advance) = (random.next_u64() & 0xffff, random.next_u64() & 1);
            rig.step(&[("word", word.into()), ("advance", advance.into())]);
            let result =
                (0..5).map(|i| u64::from((i..i + 4).contains(&(word & 7))) << i).sum::<u64>();
            results.push(if has_rom { result * result } else { result });
            assert!(results.len() <= count || rig.get("out") == results[results.len() - 1 - count]);
            results.truncate(results.len() - 1 + advance as usize);
        }
        assert_eq!(stages, count);
    }
    assert_eq!(hourglass(StageCount::Exactly(0), true).err(), Some(TooFewStages { needed: 1 }));
}

#[test]
fn stages_are_balanced_and_spare_ones_lie_at_the_narrowest_cut() {
    let registers = |stages| {
        let (module, _) = hourglass(StageCount::Exactly(stages), false).unwrap();
        let netlist = Netlist::from_block("top", &module).unwrap();
        let simulator = Simulator::with_all_signals(&netlist, Isa::best()).unwrap();
        let width = |name: &str| simulator.port(name).unwrap().width();
        Vec::from_iter(netlist.registers().map(|name| (name.to_string(), width(name))))
    };
    assert_eq!(
        registers(2),
        [("all_reg".into(), 1), ("low_reg".into(), 3), ("result_reg".into(), 5)]
    );
    let bits = |stages| registers(stages).iter().map(|(_, width)| width).sum::<usize>();
    assert_eq!(bits(30) - bits(20), 10 * (1 + 3));
}
