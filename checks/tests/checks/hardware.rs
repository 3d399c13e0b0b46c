//! Every kind of core gives the contract's answer.

use crate::simulate;
use qrfec_codec::bits::{from_positions, mask};
use qrfec_codec::{Code, Word};
use qrfec_cosim::{ReferenceModel, Stimulus, Sweep, Testbench};
use qrfec_hdl::{Architecture, Core};
use qrfec_sim::{Isa, Netlist, Simulator};
use qrfec_testing::{Depth, EVERY_KIND, at_both_depths, both_generators};
use rust_hdl_core::block::Block;

/// Returns `m_axis_tdata` and `m_axis_tuser` for each input, straight from the ports.
fn answers(block: &dyn Block, inputs: &[Word], latency: u64) -> Vec<(Word, Word)> {
    let mut sim = Simulator::new(&Netlist::from_block("top", block).unwrap(), Isa::best()).unwrap();
    let [reset, valid, data, done, out] =
        ["rst", "s_axis_tvalid", "s_axis_tdata", "m_axis_tvalid", "m_axis_tdata"]
            .map(|name| sim.port(name).unwrap());
    inputs.iter().enumerate().for_each(|(lane, &input)| sim.set(data, lane, input));
    for pulsed in [reset, valid] {
        sim.planes_mut(pulsed).fill(u64::MAX);
        sim.step();
        sim.planes_mut(pulsed).fill(0);
        // The core is ready one cycle after its reset.
        (pulsed == reset).then(|| sim.step());
    }
    let is_done = |_| {
        sim.step();
        (0..inputs.len()).all(|lane| sim.get(done, lane) == 1)
    };
    assert!((0..latency).any(is_done));
    (0..inputs.len())
        .map(|lane| {
            (sim.get(out, lane), sim.port("m_axis_tuser").map_or(0, |user| sim.get(user, lane)))
        })
        .collect()
}

fn cores(code: &Code, degrees: &[&str]) -> Vec<Core> {
    let of = |architecture| {
        degrees
            .iter()
            .filter_map(move |degree| Core::new(code, architecture, degree.parse().unwrap()).ok())
    };
    Architecture::all().flat_map(of).collect()
}

fn all_inputs_of_lengths_7_and_17_get_the_contracts_answer(depth: Depth) {
    for kind in EVERY_KIND {
        for code in both_generators(7).into_iter().chain(depth.first(0, both_generators(17))) {
            simulate::all_inputs(&format!("{code} {kind}"));
        }
    }
}

fn all_inputs_of_the_radio_presets_get_the_contracts_answer(depth: Depth) {
    for kind in EVERY_KIND {
        simulate::all_inputs(&format!("--code dmr-qr16 {kind}"));
    }
    for degree in depth.first(0, ["1", "4", "full"]) {
        simulate::all_inputs(&format!("--code dmr-golay20 --arch trap --parallel {degree}"));
    }
    simulate::all_inputs("--code golay24");
}

fn every_core_corrects_every_pattern_of_lengths_23_and_31(depth: Depth) {
    for kind in EVERY_KIND {
        for code in depth.one_in(3, [23, 31].into_iter().flat_map(both_generators)) {
            simulate::every_pattern(&format!("{code} {kind}"));
        }
    }
}

fn every_core_gives_the_contracts_answer_for_every_syndrome_of_length_31(depth: Depth) {
    for code in depth.first(1, both_generators(31)) {
        for kind in depth.first(7, EVERY_KIND) {
            simulate::every_syndrome(&format!("{code} {kind}"));
        }
    }
}

fn the_euclid_and_trap_cores_correct_every_pattern_of_length_41(depth: Depth) {
    for kind in depth.first(1, ["--arch trap", "--arch euclid", "--arch trap --parallel full"]) {
        assert_eq!(simulate::every_pattern(&format!("--code 41 {kind}")).report.words, 112_792);
    }
}

/// Such a core takes millions of cycles for a word that it cannot correct.
fn is_slow(core: &Core) -> bool {
    core.architecture() != Architecture::Trap && core.latency() > 1_000_000
}

/// On each word, the driver also holds the core to its stated latency.
fn every_long_core_passes_a_sample_with_the_other_generator_extended_and_shortened(depth: Depth) {
    for plain in depth.first(1, Code::lengths().filter(|&n| n >= 41)).map(|n| Code::new(n).unwrap())
    {
        let code = plain
            .clone()
            .with_generator(plain.generators()[1])
            .unwrap()
            .extended()
            .shortened(plain.n() % 3)
            .unwrap();
        let trap = ["4", "full"]
            .map(|degree| Core::new(&code, Architecture::Trap, degree.parse().unwrap()).unwrap());
        for core in cores(&code, &["1"]).iter().chain(&trap) {
            let sweep = Sweep::Random { words: 200, weight: is_slow(core).then_some(7) };
            let testbench = Testbench::of_core(core, ReferenceModel::decoder(&code)).unwrap();
            let report = testbench.run(Stimulus::sweep(sweep)).unwrap();
            assert_eq!((report.words, report.mismatches), (200, 0), "{core:?}");
        }
    }
}

fn the_stated_latency_is_reached_by_trap_and_lookup_cores(depth: Depth) {
    for kind in EVERY_KIND.iter().filter(|kind| !kind.contains("euclid") && !kind.contains("gao")) {
        let outcome =
            simulate::all_inputs(&format!("--code {} {kind}", depth.pick("17 --shorten 4", "17")));
        assert_eq!(outcome.longest_latency(), outcome.stated_latency, "{kind}");
    }
}

#[test]
fn the_standards_vectors_and_the_known_traps_come_out_of_every_core() {
    for (name, codewords, received) in [
        (
            "golay24",
            &[0x0018eb, 0x00293e, 0x800c75, 0xd7880f][..],
            &[(0xd7880e, (0xd78, 2)), (0xd78808, (0xd78, 6)), (0xd78800, (0xd78, 1))][..],
        ),
        ("dmr-qr16", &[0x0273, 0x04e5, 0x09c9, 0xfe5b], &[]),
        ("dmr-golay20", &[0x018eb, 0x803da], &[(0x00c75, (0, 1))]),
    ] {
        let code: Code = name.parse().unwrap();
        let messages: Vec<Word> =
            codewords.iter().map(|word| word >> (code.n() - code.k())).collect();
        let clean = codewords.iter().zip(&messages).map(|(&word, &message)| (word, (message, 0)));
        let (words, expected): (Vec<Word>, Vec<_>) = clean.chain(received.iter().copied()).unzip();
        for core in cores(&code, &["1", "3", "full"]) {
            assert!(
                answers(core.encoder(), &messages, 1)
                    .iter()
                    .map(|answer| answer.0)
                    .eq(codewords.iter().copied())
            );
            assert_eq!(answers(core.decoder(), &words, core.latency()), expected, "{core:?}");
        }
    }
}

fn parity_errors_the_overall_parity_bit_and_unsent_bits_are_judged_rightly_at_every_length(
    depth: Depth,
) {
    for full in depth.first(3, Code::lengths()).map(|n| Code::new(n).unwrap().extended()) {
        let (code, t) = (full.clone().shortened(1).unwrap(), full.t());
        let words =
            [mask(t) << 1, mask(t), mask(t + 1), full.encode(1 << code.k()) & mask(code.n())];
        for core in cores(&code, &["1", "2"]).into_iter().filter(|core| !is_slow(core)) {
            assert_eq!(
                answers(core.decoder(), &words, core.latency()),
                [(0, 2 * t as Word), (0, 2 * t as Word), (0, 1), (0, 1)],
                "{core:?}"
            );
        }
    }
}

/// The pattern has S1 = 0, and a zero cofactor.
#[test]
fn a_degenerate_pattern_of_length_31_is_corrected() {
    let code = Code::new(31).unwrap();
    let errors = [from_positions([11, 13, 20])];
    for core in cores(&code, &["1"]) {
        assert_eq!(answers(core.decoder(), &errors, core.latency()), [(0, 6)], "{core:?}");
    }
}

at_both_depths! {
    verify_simulation:
    the_euclid_and_trap_cores_correct_every_pattern_of_length_41,
    all_inputs_of_lengths_7_and_17_get_the_contracts_answer,
    all_inputs_of_the_radio_presets_get_the_contracts_answer,
    every_core_corrects_every_pattern_of_lengths_23_and_31,
    every_core_gives_the_contracts_answer_for_every_syndrome_of_length_31,
    every_long_core_passes_a_sample_with_the_other_generator_extended_and_shortened,
    the_stated_latency_is_reached_by_trap_and_lookup_cores,
    parity_errors_the_overall_parity_bit_and_unsent_bits_are_judged_rightly_at_every_length,
}
