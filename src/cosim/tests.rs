//! Convoys against the driver of single lanes, on the same cycles.

use super::log::Log;
use super::{Bench, Block, Reference, Stimulus, Sweep, Tally, coverage};
use crate::hardware::Side;
use indicatif::ProgressBar;
use qrfec_codec::{Code, Emit};
use qrfec_hdl::{Architecture, Core, Parallel, Shape};
use qrfec_sim::{Isa, Simulator};

const WORDS: u64 = 4096;
const RANDOM: Sweep = Sweep::Random { words: 2 * WORDS, weight: None };

fn bench(code: &Code, emit: Emit, side: Side, isa: Isa) -> Bench {
    let mut shape = Shape::default();
    shape.emit = emit;
    Bench::new(&Core::shaped(code, Architecture::Trap, Parallel::Full, shape).unwrap(), side, isa)
        .unwrap()
}

/// The second block of a sweep.
fn both_ways(
    bench: &Bench,
    code: &Code,
    sweep: Sweep,
    reference: &Reference,
) -> (Option<Tally>, Tally) {
    let plan = Stimulus::sweep(code, sweep, 0..2 * WORDS, 1, WORDS)
        .only_block(Some(1))
        .next_block()
        .unwrap()
        .unwrap();
    let (simulator, block) = (&mut bench.simulator.clone(), &mut Block::default());
    let quick = bench.pass_in_convoys(simulator, &plan, reference, block, &mut None).unwrap();
    plan.fill(0..plan.words(), block, bench.duty, reference);
    (quick, bench.run_block(simulator, block, &mut Log::default(), &ProgressBar::hidden()).unwrap())
}

#[test]
fn convoys_run_the_very_cycles_of_the_driver() {
    for (name, emit, side, sweep) in [
        ("golay24", Emit::Message, Side::Decoder, RANDOM),
        ("gomspace", Emit::Message, Side::Decoder, Sweep::AllWords),
        ("42", Emit::Codeword, Side::Decoder, RANDOM),
        ("32", Emit::Error, Side::Encoder, RANDOM),
    ] {
        let code: Code = name.parse().unwrap();
        for isa in Isa::available() {
            let (quick, slow) =
                both_ways(&bench(&code, emit, side, isa), &code, sweep, &Reference::fastest(&code));
            let facts = |tally: Tally| (tally.words, tally.mismatches, tally.cycles, tally.latency);
            assert_eq!(quick.map(facts), Some(facts(slow)), "{name}");
        }
    }
}

#[test]
fn convoys_pass_a_faulty_core_only_if_the_driver_does() {
    let code: Code = "dmr-qr16".parse().unwrap();
    let (mut bench, reference) =
        (bench(&code, Emit::Message, Side::Decoder, Isa::best()), Reference::fastest(&code));
    let (faults, mut detected) = (bench.netlist.faults(), 0);
    for &fault in &faults {
        bench.simulator = Simulator::new(&bench.netlist.with_stuck(fault), Isa::best()).unwrap();
        let (quick, slow) = both_ways(&bench, &code, RANDOM, &reference);
        assert!(quick.is_none() || slow.mismatches == 0, "{}", bench.netlist.describe(fault));
        detected += usize::from(slow.mismatches > 0);
    }
    // Stalling alike hides none of the faults that free lanes find.
    let sound = self::bench(&code, Emit::Message, Side::Decoder, Isa::best());
    let free =
        coverage::measure(&sound, &code, &reference, WORDS, 1, &ProgressBar::hidden()).unwrap();
    assert_eq!(detected, free.faults - free.survivors.len());
}

#[test]
fn convoys_give_up_if_hardware_and_reference_agree_against_the_injected_error() {
    let code: Code = "23".parse().unwrap();
    let other = code.clone().with_generator(code.generators()[1]).unwrap();
    for emit in [Emit::Message, Emit::Error] {
        let bench = bench(&other, emit, Side::Decoder, Isa::best());
        let (quick, slow) = both_ways(&bench, &code, RANDOM, &Reference::fastest(&other));
        assert!(quick.is_none() && slow.mismatches > 0);
    }
}
