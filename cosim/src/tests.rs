//! Lanes in lockstep against lanes that each go their own way.

use crate::run::Observer;
use crate::spread::Spread;
use crate::stimulus::Batch;
use crate::{ReferenceModel, Side, Stimulus, Sweep, Testbench, coverage};
use qrfec_codec::{Code, Emit};
use qrfec_hdl::{Architecture, Core, Parallel, Shape};
use qrfec_sim::{Isa, Simulator};
use std::collections::BTreeSet;

const WORDS: u64 = 4096;
const RANDOM: Sweep = Sweep::Random { words: WORDS, weight: None };

fn testbench(code: &Code, emit: Emit, side: Side) -> Testbench {
    let mut shape = Shape::default();
    shape.emit = emit;
    let core = Core::shaped(code, Architecture::Trap, Parallel::Full, shape).unwrap();
    Testbench::of_core(&core, ReferenceModel::of_core(&core, side)).unwrap()
}

/// Returns the words that fail in lockstep, unless it falls out of step, and those that fail lane
/// by lane.
fn failed_words(testbench: &Testbench, sweep: Sweep) -> (Option<BTreeSet<usize>>, BTreeSet<usize>) {
    let plan = Stimulus::part_of(sweep, 0..WORDS).next_plan(|_| WORDS).unwrap().unwrap();
    let (simulator, mut planes) = (&mut testbench.simulator.clone(), testbench.planes());
    assert!(planes.load_plan(&plan, &testbench.model, &mut Batch::default()));
    let (batch, silent) = (plan.batch(&testbench.model), || Observer::Progress(&|_| ()));
    let quick = testbench.in_lockstep(simulator, &planes, 1, silent()).unwrap();
    let (slow, _) = testbench.lane_by_lane(simulator, &batch, Spread::AllLanes, silent()).unwrap();
    (quick.map(|outcome| outcome.failed_words), slow.failed_words)
}

#[test]
fn both_ways_blame_the_same_words() {
    for (name, emit, side, sweep) in [
        ("golay24", Emit::Message, Side::Decoder, RANDOM),
        ("gomspace", Emit::Message, Side::Decoder, Sweep::AllWords),
        ("42", Emit::Codeword, Side::Decoder, RANDOM),
        ("32", Emit::Error, Side::Encoder, RANDOM),
    ] {
        for isa in Isa::available() {
            let sound = testbench(&name.parse().unwrap(), emit, side).with_isa(isa).unwrap();
            assert_eq!(
                failed_words(&sound, sweep),
                (Some(BTreeSet::new()), BTreeSet::new()),
                "{name}"
            );
            let (quick, slow) =
                failed_words(&sound.with_stuck_bit("s_axis_tdata", 3, true).unwrap(), sweep);
            assert!(slow.len() > 1000 && quick == Some(slow), "{name}");
        }
    }
}

#[test]
fn stalling_alike_hides_none_of_the_faults_that_free_lanes_find() {
    let mut testbench = testbench(&"dmr-qr16".parse().unwrap(), Emit::Message, Side::Decoder);
    let stimulus = Stimulus::part_of(RANDOM, 0..WORDS).seed(1);
    let free = coverage::measure(&testbench, (stimulus, WORDS), &|_| (), |_| ()).unwrap();
    for fault in testbench.netlist.faults() {
        testbench.simulator =
            Simulator::new(&testbench.netlist.with_stuck(fault), Isa::best()).unwrap();
        // A run that falls out of step is made again lane by lane.
        let (quick, slow) = failed_words(&testbench, RANDOM);
        let is_detected = !quick.unwrap_or(slow).is_empty();
        assert_eq!(
            is_detected,
            !free.survivors.contains(&fault),
            "{}",
            testbench.netlist.describe(fault)
        );
    }
}

#[test]
fn a_design_fails_if_it_agrees_with_the_model_against_the_injected_error() {
    let code: Code = "23".parse().unwrap();
    let other = code.clone().with_generator(code.generators()[1]).unwrap();
    let testbench = testbench(&other, Emit::Message, Side::Decoder);
    let mut batch =
        Stimulus::sweep(RANDOM).preview(WORDS, &ReferenceModel::decoder(&code)).unwrap();
    batch.decode(&testbench.model);
    let (simulator, observer) = (&mut testbench.simulator.clone(), Observer::Progress(&|_| ()));
    let report = testbench.run_batch(simulator, &batch, Spread::AllLanes, observer).unwrap();
    assert!(report.first.unwrap().to_string().contains("injected"));
}
