//! `--frame`, from each command and in each language, and from one end of a link to the other.

use crate::c::{CORTEX_M0, SANITIZED, WARNINGS};
use crate::{assert_same_memory, package};
use qrfec_codec::frame::{FrameFormat, FrameReceiver};
use qrfec_cosim::channel::Channel;
use qrfec_testing::{Depth, Samples, Scratch, assert_mentions, at_both_depths, select};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;
use std::io::{BufRead, BufReader, Read, Write};

const GOLAY: &str = "--code golay24 --frame 3";

fn format(options: &str) -> FrameFormat {
    let (code, options) = select(options);
    options.frames.format(&code).unwrap().unwrap()
}

fn digits(bits: impl IntoIterator<Item = u8>) -> String {
    bits.into_iter().map(|bit| char::from(b'0' + bit)).collect()
}

#[test]
fn the_stored_frames_are_made_and_read_as_they_were() {
    let scratch = Scratch::new();
    let stored = scratch.run("grep -v '^#' $ROOT/tests/data/released/frames.txt");
    assert_eq!(stored.lines().count(), 5);
    for line in stored.lines() {
        let [options, payload, frame] = Vec::from_iter(line.split(" | "))[..] else {
            panic!("{line}")
        };
        assert_eq!(
            scratch.run(&format!("echo {payload} | qrfec encode {options}")),
            format!("{frame}\n")
        );
        assert_eq!(
            scratch.run(&format!("echo {frame} | qrfec decode {options}")),
            format!("{payload} 0\n")
        );
    }
}

#[test]
fn payloads_pass_through_every_format_of_a_stream() {
    // These frames have 179 bits, so none but the first starts on a byte.
    let (scratch, options) = (Scratch::new(), "--code 23 --frame 3");
    scratch.write("in.hex", "c0ffee\n000000\n313233\n");
    let lines = "c0ffee 0\n000000 0\n313233 0\n";
    for (written, read) in [("bits", "bits"), ("raw", "raw"), ("hex", "hex"), ("hex", "hex-bytes")]
    {
        let script = format!(
            "qrfec encode {options} --output-format {written} in.hex | qrfec decode {options} --input-format {read}"
        );
        assert_eq!(scratch.run(&script), lines);
    }
    let bits = Vec::from_iter(
        scratch
            .run(&format!("qrfec encode {options} in.hex | tr -d '\\n'"))
            .bytes()
            .map(|digit| digit - b'0'),
    );
    let spellings: [(&str, [&[u8]; 2]); 9] = [
        ("--input-format unpacked", [&[0], &[1]]),
        ("--soft", [b"0.9 ", b"-1.1 "]),
        ("--soft-bits 4", [b"-8\n", b"7\n"]),
        ("--input-format i8 --soft-bits 3 --soft-scale 0.02", [&[100], &[156]]),
        ("--input-format u8", [&[3], &[250]]),
        ("--input-format i16", [&900i16.to_le_bytes(), &(-900i16).to_le_bytes()]),
        ("--input-format u16", [&[0, 1], &[0, 255]]),
        ("--input-format f32", [&1f32.to_le_bytes(), &(-1f32).to_le_bytes()]),
        ("--input-format cf32", [&[0, 0, 0, 64, 0, 0, 0, 0], &[0, 0, 0, 192, 0, 0, 0, 0]]),
    ];
    for (reading, symbols) in spellings {
        scratch.write(
            "stream",
            Vec::from_iter(bits.iter().flat_map(|&bit| symbols[usize::from(bit)]).copied()),
        );
        let printed = scratch.run(&format!("qrfec decode {options} {reading} stream 2>&1"));
        assert_eq!(printed, format!("{lines}frames: 3 good, 0 dropped\n"), "{reading}");
    }
    let raw = format!(
        "printf abcdef | qrfec encode {options} --input-format raw | qrfec decode {options} --output-format raw"
    );
    assert_eq!(scratch.run(&raw), "abcdef");
}

#[test]
fn decode_says_what_to_check_if_it_gets_no_frame() {
    let printed = |options: &str| {
        Scratch::new()
            .run(&format!("echo c0ffee | qrfec encode {GOLAY} | qrfec decode {options} 2>&1"))
    };
    assert_mentions(
        &printed(&format!("{GOLAY} --sync 1acffc1d")),
        &["check --sync", "0 good, 0 dropped"],
    );
    assert_mentions(
        &printed(&format!("{GOLAY} --crc 16")),
        &["--frame and --crc", "0 good, 1 dropped"],
    );
    assert_mentions(&printed("--code golay24 --frame 9"), &["0 good, 1 dropped"]);
}

#[test]
fn decode_answers_a_live_pipe_with_no_line_ends_and_gives_its_counts_at_ctrl_c() {
    let (scratch, format) = (Scratch::new(), format(GOLAY));
    let mut child = scratch
        .command(&format!("exec env --default-signal qrfec decode {GOLAY}"))
        .spawn()
        .unwrap();
    let (mut input, mut output) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for byte in 1..=2 {
        let bits = [format.with_wrong_crc(&[0; 3], 0), format.encode(&[byte; 3]).unwrap()].concat();
        input.write_all(digits(bits).as_bytes()).unwrap();
        assert_eq!(output.next().unwrap().unwrap(), format!("{} 0", format!("0{byte}").repeat(3)));
    }
    scratch.run(&format!("kill -INT {}", child.id()));
    let mut messages = String::new();
    child.stderr.take().unwrap().read_to_string(&mut messages).unwrap();
    assert_eq!(
        (child.wait().unwrap().code(), &messages[..]),
        (Some(130), "frames: 2 good, 2 dropped\n")
    );
}

fn decode_needs_no_more_memory_for_a_longer_stream(depth: Depth) {
    let scratch = Scratch::new();
    scratch.run(&format!("echo c0ffee | qrfec encode {GOLAY} > frame"));
    let peak = |frames: u64| {
        scratch.peak_memory(
            &format!("{{ yes $(cat frame) || true; }} | head -n {frames} | tr -d '\\n' |"),
            &format!("qrfec decode {GOLAY}"),
        )
    };
    assert_same_memory(peak, [2_000, depth.pick(15_000, 500_000)], "frames");
}

#[test]
fn ber_counts_frames_and_plots_and_merges_them() {
    let (scratch, ber) = (
        Scratch::new(),
        format!(
            "qrfec ber {GOLAY} --hard --soft-bits 4 --fade 8 --ebn0 4 --max-words 1024 --word-errors 2000"
        ),
    );
    let whole = scratch.json(&format!("{ber} --plot loss.svg"));
    let [hard, soft] = [0, 1].map(|curve| &whole["points"][curve]);
    assert_eq!(
        (&hard["frames"], &hard["wrong"], &soft["wrong"]),
        (&1024.into(), &0.into(), &0.into())
    );
    assert!(
        soft["lost"].as_u64() > Some(0) && soft["lost"].as_u64() < hard["lost"].as_u64(),
        "{whole}"
    );
    assert_mentions(&scratch.read("loss.svg"), &["Share of 3-byte frames lost"]);
    scratch.run(&format!("for part in 1 2; do {ber} --shard $part/2 --json; done > shards.json"));
    assert_eq!(scratch.json("qrfec ber --merge shards.json")["points"], whole["points"]);
    assert_mentions(&scratch.run("qrfec ber --merge shards.json"), &["share lost", "wrong"]);
    let mixed = "qrfec ber --code 7 --ebn0 0 --json | qrfec ber --merge shards.json -";
    assert_mentions(&scratch.fail(2, mixed), &["differ in --frame"]);
}

#[test]
fn choose_lists_links_that_keep_up_and_their_options_generate() {
    let scratch = Scratch::new();
    let best = |options: &str| {
        scratch.json(&format!("qrfec choose --frame 8 {options}"))["cores"][0].clone()
    };
    let (slow, fast) =
        (best("--symbol-rate 9600"), best("--symbol-rate 4M --target up5k --clock 24"));
    assert!(
        slow["ebn0_db"].as_f64() < fast["ebn0_db"].as_f64() && slow["n"].as_u64() > Some(71),
        "{slow} {fast}"
    );
    let report =
        scratch.json(&format!("qrfec generate {} --out link", fast["options"].as_str().unwrap()));
    assert!(
        report["cycles_per_symbol"].as_u64() <= Some(6)
            && report["frame_symbols"] == fast["frame_symbols"],
        "{report}"
    );
    assert_mentions(
        &scratch.run("qrfec choose --frame 8 --symbol-rate 1e9"),
        &["No core fits", "misses: symbol rate"],
    );
}

#[test]
fn sim_traces_the_sync_the_words_and_the_crc_and_a_mismatch_can_be_replayed() {
    let scratch = Scratch::new();
    let report = scratch.json(&format!("qrfec sim {GOLAY} --word c0ffee --ebn0 20 --vcd link.vcd"));
    assert_eq!((&report["good"], &report["mismatches"]), (&1.into(), &0.into()));
    let trace = Samples::read(&scratch.path("link.vcd"));
    let values_when = |signal: &str, condition: &str| {
        let [values, conditions] =
            [signal, condition].map(|name| trace.values(&format!("qr24_receiver.{name}")));
        Vec::from_iter(
            values
                .into_iter()
                .zip(conditions)
                .skip(1)
                .filter(|pair| pair.1 == Some(1))
                .flat_map(|pair| pair.0),
        )
    };
    assert_eq!(values_when("verifier.in_data", "verifier.takes")[..2], [0xc0f, 0xfee]);
    assert_eq!(values_when("verifier.is_good", "verifier.has_verdict"), [1]);
    let sync = trace.texts("explain.sync_word").pop().unwrap();
    assert!(
        ["034776c7272895b0, 0 wrong bits", "fcb88938d8d76a4f, inverted, 0 wrong bits"]
            .contains(&&sync[..]),
        "{sync}"
    );
    assert_eq!(trace.texts("explain.crc_is").pop().unwrap(), "right");
    assert_mentions(
        &scratch.read("link.gtkw"),
        &["-sync", "sync_word", "-words", "word_index", "-CRC", "crc_reg"],
    );

    let failure =
        scratch.fail(1, &format!("qrfec sim {GOLAY} --random 40 --stuck verifier.total[1]=0"));
    assert_mentions(&failure, &["mismatch in the receiver", "tuser", "qr24_mismatch_1.vcd"]);
    let [cause, replay] = ["  cycle", "  replay"]
        .map(|label| failure.lines().find_map(|line| line.strip_prefix(label)).unwrap());
    assert_mentions(&scratch.fail(1, replay), &[cause]);
}

fn a_package_passes_its_lint_its_testbenches_and_its_proofs(depth: Depth) {
    let links = [
        "--code 7 --frame 1 --crc 16",
        "--code 8 --soft-bits 3 --frame 2 --sync 1acffc1d --lang vhdl --reset active-low",
        "--code golay24 --soft-bits 4 --frame 8",
        "--code gomspace --frame 256 --lang vhdl",
        "--code 7 --shorten 3 --frame 1 --sync b --latency 0",
        "--code 17 --arch euclid --frame 3 --sync 0123456789abcdef5555333311110000",
        "--code 48 --soft-bits 4 --min-confidence 4 --frame 5 --lang vhdl",
        "--code 104 --soft-bits 4 --frame 8",
        "--code 127 --frame 8",
    ];
    for options in depth.first(2, links) {
        let printed = package(options).run("make -s lint sim formal-handshake 2>&1");
        assert_mentions(
            &printed,
            &[
                "frames through the receiver",
                "proved: core_transmitter_handshake",
                "proved: core_receiver_handshake",
            ],
        );
    }
}

fn a_broken_link_fails_its_testbench_or_its_proof(depth: Depth) {
    let verilog = [
        ("verifier.v", "wire passes = crc_reg == CRC_RESIDUE", "wire passes = 1'b1", "sim"),
        (
            "verifier.v",
            "wire moves = !offers_reg || out_ready",
            "wire moves = 1'b1",
            "formal-handshake",
        ),
        ("finder.v", "assign dropped = drops_reg", "assign dropped = 1'b0", "sim"),
        ("finder.v", " ^ correlator_is_inverted", "", "sim"),
        (
            "sync_correlator.v",
            "_inverse = ",
            "_inverse = wrong_bits_reg > 50; wire unused = ",
            "sim",
        ),
        ("sync_correlator.v", "_it_is = ", "_it_is = wrong_bits_reg < 16; wire unused = ", "sim"),
        ("sealer.v", "assign out_last = is_last", "assign out_last = 1'b0", "sim"),
        (
            "interleaver.v",
            "wire moves = !offers_reg || out_ready",
            "wire moves = 1'b1",
            "formal-handshake",
        ),
    ];
    let vhdl = [("finder.vhd", "dropped <= drops_reg", "dropped <= '0'", "sim")];
    for (lang, faults) in depth.first(1, [("verilog", &verilog[..]), ("vhdl", &vhdl)]) {
        let scratch = package(&format!("--code 7 --frame 2 --lang {lang}"));
        for (file, from, to, target) in depth.first(3, faults) {
            let path = format!("rtl/core_{file}");
            let whole = scratch.read(&path);
            scratch.tamper(&path, from, to);
            assert_mentions(&scratch.fail(2, &format!("make -s {target}")), &["FAIL"]);
            scratch.write(&path, whole);
        }
    }
}

/// Makes the C of a link, and a program `filter` that sends or receives with it.
fn built_in_c(options: &str) -> Scratch {
    let scratch = Scratch::new();
    let symbols = scratch.run(&format!(
        "qrfec generate {options} --lang c --name codec --out . >&2
        cc -std=c99 {WARNINGS} {SANITIZED} -c codec.c; cc {SANITIZED} -I. $ROOT/tests/clients/frames_filter.c codec.o -o filter
        cc -std=c99 {WARNINGS} {SANITIZED} test/*.c codec.o; ./a.out >&2; c++ -x c++ {WARNINGS} -c codec.c
        {CORTEX_M0} {WARNINGS} -Os -c codec.c; arm-none-eabi-nm -P codec.o | sed '/ [Ttr] /d; /^memcpy U/d'"
    ));
    assert_eq!(symbols, "", "{options}");
    scratch
}

fn c_sends_and_receives_as_the_software_does(depth: Depth) {
    let links = [
        "--code 23 --frame 3 --sync 1acffc1d --crc 16",
        "--code 7 --arch coset --frame 1 --sync b",
        "--code 7 --shorten 3 --frame 256",
        "--code gomspace --frame 40 --sync 0123456789abcdef5555333311110000",
        "--code 48 --arch kasami --max-errors 3 --frame 7 --sync 123456789",
        "--code 79 --shorten 15 --frame 9",
        "--code 71 --arch trap --frame 2",
        "--code 104 --frame 8",
        "--code 127 --frame 256",
        "--code 128 --mask 1 --frame 4",
    ];
    for options in depth.first(1, links) {
        let (scratch, format, mut random) =
            (built_in_c(options), format(options), SplitMix64::seed_from_u64(1));
        let payloads =
            Vec::from_iter((0..40 * format.payload_bytes()).map(|_| random.random::<u8>()));
        let (sent, mut samples) = (scratch.feed("./filter send", &payloads).stdout, Vec::new());
        assert_eq!(sent.len(), 40 * format.length().div_ceil(8));
        for (packed, payload) in
            sent.chunks(format.length().div_ceil(8)).zip(payloads.chunks(format.payload_bytes()))
        {
            let (bits, channel) = (
                unpacked(packed, format.length()),
                Channel::new(format.code(), random.random_range(3.0..12.0)),
            );
            assert_eq!(bits, format.encode(payload).unwrap(), "{options}");
            let length = if random.random_bool(0.2) {
                random.random_range(0..bits.len())
            } else {
                bits.len()
            };
            channel.add_noise(random.random_range(0..3), &mut random, &mut samples);
            channel.send_frame(&bits[..length], random.random(), 0..0, &mut random, &mut samples);
        }
        let lines =
            FrameReceiver::hard(&format).push(&samples).into_iter().map(|frame| {
                match frame.payload {
                    Some(payload) => format!(
                        "{} {}\n",
                        String::from_iter(payload.bytes.iter().map(|byte| format!("{byte:02x}"))),
                        payload.corrected
                    ),
                    None => "dropped\n".into(),
                }
            });
        let received = scratch.feed(
            "./filter receive",
            digits(samples.iter().map(|&sample| u8::from(sample < 0.0))).as_bytes(),
        );
        let expected = String::from_iter(lines);
        assert!(expected.contains("dropped") && expected.contains(' '), "{options}");
        assert_eq!(String::from_utf8(received.stdout).unwrap(), expected, "{options}");
    }
}

fn unpacked(bytes: &[u8], bits: usize) -> Vec<u8> {
    (0..bits).map(|place| bytes[place / 8] >> (7 - place % 8) & 1).collect()
}

#[test]
fn the_simulated_receiver_takes_the_frames_of_c_through_noise() {
    let (options, mut random) = ("--code 104 --frame 8", SplitMix64::seed_from_u64(1));
    let (scratch, format, mut samples) = (built_in_c(options), format(options), Vec::new());
    let channel = Channel::new(format.code(), 3.5);
    for frame in scratch
        .feed("./filter send", b"from C, through noise...")
        .stdout
        .chunks(format.length() / 8)
    {
        channel.add_noise(50, &mut random, &mut samples);
        channel.send_frame(
            &unpacked(frame, format.length()),
            random.random(),
            0..0,
            &mut random,
            &mut samples,
        );
    }
    scratch
        .write("air.f32", Vec::from_iter(samples.iter().flat_map(|sample| sample.to_le_bytes())));
    scratch.run(&format!(
        "qrfec sim {options} --soft-bits 4 --input air.f32 --input-format f32 --vcd air.vcd"
    ));
    let trace = Samples::read(&scratch.path("air.vcd"));
    let [data, valid, ready] = ["data", "valid", "ready"]
        .map(|name| trace.values(&format!("qr104_receiver.m_axis_t{name}")));
    let given = (1..data.len()).filter(|&cycle| valid[cycle] == Some(1) && ready[cycle] == Some(1));
    assert_eq!(
        Vec::from_iter(given.map(|cycle| data[cycle].unwrap() as u8)),
        b"from C, through noise..."
    );
}

at_both_depths! {
    verify_link_packages:
    decode_needs_no_more_memory_for_a_longer_stream,
    a_package_passes_its_lint_its_testbenches_and_its_proofs,
    a_broken_link_fails_its_testbench_or_its_proof,
    c_sends_and_receives_as_the_software_does,
}
