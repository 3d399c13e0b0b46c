//! Transmitters and receivers of frames in the simulator.

use qrfec_codec::frame::FrameFormat;
use qrfec_cosim::Side;
use qrfec_cosim::link::{LinkBench, LinkReport, Pacing, RandomFrames, Run, Script};
use qrfec_hdl::{Core, Pace};
use qrfec_sim::{Isa, Netlist, Simulator};
use qrfec_testing::{Depth, EVERY_KIND, at_both_depths, core};
use rand::{Rng, RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;

fn bench(options: &str) -> (Core, LinkBench) {
    let core = core(&format!("--code {options}"));
    let bench = LinkBench::new(&core, Isa::best()).unwrap();
    (core, bench)
}

#[track_caller]
fn assert_passed(report: &LinkReport, options: &str) {
    assert_eq!(report.mismatches.first().map(|mismatch| &mismatch.failure), None, "{options}");
}

fn play(bench: &LinkBench, side: Side, pacing: Pacing, scripts: Vec<Script>) -> LinkReport {
    let run = |(number, script)| Run { number, seed: number, pacing, scripts: vec![script] };
    bench.play(side, &Vec::from_iter((0..).zip(scripts).map(run)))
}

/// Returns the values of a frame in which each symbol has this magnitude.
fn clean(format: &FrameFormat, byte: u8, magnitude: i8) -> Vec<i8> {
    let bits = format.encode(&vec![byte; format.payload_bytes()]).unwrap();
    bits.iter().map(|&bit| if bit == 0 { magnitude } else { -magnitude }).collect()
}

fn both_tops_agree_with_the_software_through_gaps_stalls_troubles_and_resets(depth: Depth) {
    let telling = [
        "golay24 --frame 3",
        "gomspace --soft-bits 4 --frame 8 --reset active-low",
        "7 --shorten 3 --arch table --frame 1 --crc 16 --sync b",
        "8 --soft-bits 2 --frame 2 --sync eb90",
        "32 --soft-bits 3 --min-confidence 2 --frame 33 --sync 1acffc1d",
    ];
    let more = [
        "golay24 --frame 256 --latency 0",
        "golay24 --frame 5 --max-errors 1 --mask 123456 --sync 0123456789abcdef5555333311110000",
        "golay24 --soft-bits 8 --parallel 1 --frame 1 --crc 16",
        "7 --shorten 3 --frame 256",
        "47 --arch kasami --fixed-latency --frame 28",
        "48 --soft-bits 4 --fixed-latency --frame 8",
        "104 --soft-bits 4 --frame 8",
        "128 --frame 4",
        "128 --soft-bits 4 --frame 60",
        "127 --shorten 63 --frame 2 --crc 16",
    ];
    let kinds = EVERY_KIND.iter().map(|kind| format!("17 {kind} --frame 4"));
    for options in depth
        .first(telling.len(), telling.iter().chain(&more).map(|&text| text.into()).chain(kinds))
    {
        let count = depth.pick(100, 1000);
        let report = bench(&options).1.send(&RandomFrames::new(count, 1), &|_| ());
        assert_passed(&report, &options);
        assert_eq!((report.frames, report.resets), (count, count / 8 * 2), "{options}");
        assert!(
            report.good > 0 && report.dropped > 0 && report.lost < count,
            "{options}: {report:?}"
        );
        assert!(report.wrong == 0 || options.contains("--crc 16"), "{options}");
    }
}

#[test]
fn a_stuck_bit_in_each_stage_is_found() {
    let faults = [
        (Side::Encoder, "sealer.crc", 5),
        (Side::Encoder, "interleaver.offset", 3),
        (Side::Encoder, "interleaver.is_last", 0),
        (Side::Decoder, "finder.correlator.is_inverted", 0),
        (Side::Decoder, "finder.drops", 0),
        (Side::Decoder, "finder.offers", 0),
        (Side::Decoder, "verifier.total", 2),
    ];
    for (side, signal, bit) in faults {
        let broken = bench("7 --frame 2").1.with_stuck_bit(side, signal, bit, false).unwrap();
        let report = broken.send(&RandomFrames::new(60, 1), &|_| ());
        assert_eq!(report.mismatches.first().map(|mismatch| mismatch.side), Some(side), "{signal}");
    }
    let trusting =
        bench("7 --frame 2").1.with_stuck_bit(Side::Decoder, "verifier.passes", 0, true).unwrap();
    assert!(!trusting.send(&RandomFrames::new(60, 1), &|_| ()).mismatches.is_empty());
}

/// With a fixed latency, every word takes the worst case. Any other core gets bodies of noise.
fn a_receiver_keeps_its_stated_pace_on_noise_and_on_the_slowest_frames_back_to_back(depth: Depth) {
    let cores = [
        "golay24 --frame 8",
        "golay24 --soft-bits 4 --frame 1 --crc 16",
        "32 --soft-bits 4 --fixed-latency --frame 4",
        "47 --arch kasami --frame 8",
        "golay24 --arch trap --fixed-latency --frame 256",
        "17 --arch euclid --fixed-latency --frame 2",
        "104 --soft-bits 4 --frame 8",
        "104 --soft-bits 4 --frame 8 --fixed-latency",
        "128 --fixed-latency --frame 4",
    ];
    for options in depth.first(3, cores) {
        let ((core, bench), mut random) = (bench(options), SplitMix64::seed_from_u64(1));
        let (format, pace) = (bench.model().format(), core.link().unwrap().pace());
        let (length, sync) = (format.length(), clean(format, 0, 3)[..64].to_vec());
        let mut noise =
            |count| Vec::from_iter((0..count).map(|_| [-2, -1, 1, 2][random.random_range(0..4)]));
        let frames = depth.pick(15, 30);
        let good = Vec::from_iter((0..frames as u8).flat_map(|byte| clean(format, byte, 2)));
        let bad =
            Vec::from_iter((0..frames).flat_map(|_| [sync.clone(), noise(length - 64)].concat()));
        // Each stretch also gets all the false sync words that the pace allows for.
        let mut crowded = bad.clone();
        for stretch in crowded.chunks_mut(Pace::STRETCH as usize * length).filter(|_| length >= 128)
        {
            (1..=pace.false_syncs as usize)
                .for_each(|place| stretch[64 * place..][..64].copy_from_slice(&sync));
        }
        let scripts = Vec::from(
            [noise(frames * length), good, bad, crowded]
                .map(|values| bench.model().script(&values)),
        );
        let report =
            play(&bench, Side::Decoder, Pacing::Steady(pace.cycles_per_symbol), scripts.clone());
        assert_passed(&report, options);
        assert!(report.good == frames as u64 && report.dropped >= 2 * frames as u64, "{options}");

        let hurried =
            play(&bench, Side::Decoder, Pacing::Steady(pace.cycles_per_symbol / 2), scripts);
        let lags =
            hurried.mismatches.iter().any(|found| found.failure.contains("does not keep up"));
        assert!(lags, "{options}");
    }
}

#[test]
fn the_receiver_of_104_bits_needs_at_most_128_cycles_for_a_symbol() {
    assert!(
        core("--code 104 --soft-bits 4 --frame 8").link().unwrap().pace().cycles_per_symbol <= 128
    );
}

#[test]
fn the_transmitter_sends_frames_back_to_back_with_a_bit_on_every_clock() {
    for options in ["7 --frame 30", "golay24 --frame 1 --crc 16", "47 --arch kasami --frame 8"] {
        let bench = bench(options).1;
        let format = bench.model().format();
        let payloads = Vec::from_iter((0..5).map(|byte| vec![byte; format.payload_bytes()]));
        let script = Script::of_transmitter(format, &payloads).unwrap();
        assert_passed(&play(&bench, Side::Encoder, Pacing::Gapless, vec![script]), options);
    }
}

#[test]
fn a_sync_word_in_a_body_and_a_count_above_127_come_out_as_in_the_software() {
    let usual = FrameFormat::new(&"golay24".parse().unwrap(), 70).unwrap();
    let inner = clean(&usual, 1, 1)[200..264]
        .iter()
        .fold(0u64, |word, &value| word << 1 | u64::from(value < 0));
    let bench = bench(&format!("golay24 --frame 70 --sync {inner:016x}")).1;
    let mut values = clean(bench.model().format(), 1, 1).repeat(3);
    values[400..550].iter_mut().for_each(|value| *value = -*value);
    let script = bench.model().script(&values);
    assert_eq!((script.outputs[0].transfer.status, script.outputs.len()), (2 * 127, 3 * 70));
    let report = play(&bench, Side::Decoder, Pacing::Random, vec![script]);
    assert_passed(&report, "");
    assert_eq!((report.good, report.dropped), (3, 0));
}

fn a_receiver_gets_frames_again_from_any_state_with_no_reset(depth: Depth) {
    for options in depth.first(
        2,
        [
            "7 --frame 1",
            "8 --soft-bits 3 --frame 1",
            "32 --soft-bits 4 --frame 2",
            "41 --arch kasami --frame 3",
        ],
    ) {
        let (core, mut random) = (core(&format!("--code {options}")), SplitMix64::seed_from_u64(1));
        let link = core.link().unwrap();
        let mut sim =
            Simulator::new(&Netlist::from_block("top", link.receiver()).unwrap(), Isa::best())
                .unwrap();
        sim.power_up(|| random.next_u64());
        let [reset, value, valid, ready, data, offers, sink_ready] = [
            "rst",
            "s_axis_tdata",
            "s_axis_tvalid",
            "s_axis_tready",
            "m_axis_tdata",
            "m_axis_tvalid",
            "m_axis_tready",
        ]
        .map(|name| sim.port(name).unwrap());
        sim.planes_mut(reset).fill(0);
        sim.planes_mut(sink_ready).fill(u64::MAX);
        let script = LinkBench::new(&core, Isa::best()).unwrap().model().script(&clean(
            link.format(),
            0xa5,
            2,
        ));
        let period = link.pace().cycles_per_symbol as usize;

        // The source never waits, and the last of its frames must arrive in every lane.
        let (frames, mut latest) = (depth.pick(30, 60), vec![0; sim.lanes()]);
        let frame_cycles = period * script.inputs.len();
        for cycle in 0..frames * frame_cycles {
            let symbol = script.inputs[cycle / period % script.inputs.len()];
            let planes = sim.planes_mut(value);
            let groups = planes.len() / 8;
            planes
                .chunks_mut(groups)
                .zip(0..)
                .for_each(|(plane, bit)| plane.fill(u64::from(symbol >> bit & 1).wrapping_neg()));
            sim.planes_mut(valid).fill(u64::from(cycle % period == 0).wrapping_neg());
            sim.step();
            for (lane, bytes) in
                latest.iter_mut().enumerate().filter(|_| cycle >= (frames - 1) * frame_cycles)
            {
                assert_eq!(sim.get(ready, lane), 1, "{options}");
                *bytes += usize::from(sim.get(offers, lane) == 1 && sim.get(data, lane) == 0xa5);
            }
        }
        assert_eq!(latest, vec![link.format().payload_bytes(); sim.lanes()], "{options}");
    }
}

at_both_depths! {
    verify_links:
    both_tops_agree_with_the_software_through_gaps_stalls_troubles_and_resets,
    a_receiver_keeps_its_stated_pace_on_noise_and_on_the_slowest_frames_back_to_back,
    a_receiver_gets_frames_again_from_any_state_with_no_reset,
}
