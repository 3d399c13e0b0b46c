//! A list of stages that is longer than any core's, with modules next to each other.

use super::gather::{self, Rest};
use super::ports::{PortSpec, Ports};
use super::side::Side;
use super::stage::Stage;
use super::top::Top;
use super::{pipeline, scatter};
use crate::recovery::Recovery;
use crate::testing::Rig;
use crate::{Shape, Width};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;

const WORDS: Side = Side { noun: "word", word_bits: 16, width: None };

/// Returns a stage that adds one to each word, in one cycle.
fn incrementer() -> Stage<'static> {
    pipeline::stage(1, true, |m, input, advance| {
        (m.stage("incremented", &input.data.plus(1), advance), None)
    })
}

/// Returns a top that takes bytes, adds one to each pair, sends the sums as bits, and gathers those.
fn long_top() -> Top {
    let [bits, bytes] = [Width::Bit, Width::Byte].map(|width| Side { width: Some(width), ..WORDS });
    let spec = PortSpec {
        kind: "long",
        input: bytes,
        output: WORDS,
        count_bits: None,
        is_pipeline: false,
    };
    let ports = Ports::new(spec, &Shape::default()).unwrap();
    let mut regather = gather::stage("inner", bits, Rest::IsData);
    if let Some(super::Hardware::Module { name, .. }) = &mut regather.hardware {
        *name = "regather";
    }
    let to_bits = scatter::stage("inner", bits, None);
    Top::new(
        &ports,
        vec![ports.input_stage(), incrementer(), to_bits, regather, ports.output_stage()],
    )
}

#[test]
fn latencies_add_up_the_slowest_stage_sets_the_pace_and_the_chain_gets_a_watchdog() {
    let top = long_top();
    assert_eq!((top.timing.latency, top.timing.cycles_per_word), (4, 16));
    assert!(matches!(top.recovery, Recovery::Watchdog(_)));
}

#[test]
fn a_long_list_of_stages_passes_every_word_under_stalls() {
    let (mut rig, mut random) = (Rig::new(&long_top().module), SplitMix64::seed_from_u64(1));
    let words: Vec<u16> = (0..50).map(|_| random.random()).collect();
    let mut bytes = words.iter().flat_map(|word| word.to_be_bytes()).peekable();
    let mut results = Vec::new();
    rig.run(0, &[("s_axis_tvalid", 0), ("s_axis_tlast", 0)]);
    rig.pulse("rst");
    for _ in 0..3000 {
        let (byte, is_ready) = (bytes.peek().copied(), random.random::<bool>());
        rig.run(
            1,
            &[
                ("s_axis_tdata", byte.unwrap_or(0).into()),
                ("s_axis_tvalid", byte.is_some().into()),
                ("m_axis_tready", is_ready.into()),
            ],
        );
        bytes.next_if(|_| rig.get("s_axis_tready") == 1);
        if is_ready && rig.get("m_axis_tvalid") == 1 {
            results.push(rig.get("m_axis_tdata") as u16);
        }
    }
    assert_eq!(results, Vec::from_iter(words.iter().map(|word| word.wrapping_add(1))));
}
