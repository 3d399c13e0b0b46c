//! Each command as users type it: its options, its reports and its refusals.

use crate::simulate;
use qrfec_testing::{Scratch, assert_mentions};
use serde_json::json;
use std::io::{BufRead, BufReader, Write};

#[test]
fn encode_and_decode_print_padded_lower_case_hex() {
    let scratch = Scratch::new();
    assert_eq!(scratch.run("echo 1 D78 | qrfec encode --code golay24"), "0018eb\nd7880f\n");
    assert_eq!(
        scratch.run("echo 1 | qrfec encode --code 17 --generator 0x139 --extended --shorten 2 -"),
        "0273\n"
    );
    assert_eq!(
        scratch.run("echo d7880e d78808 d78800 | qrfec decode --code 23,12,7 --extended"),
        "d78 1\nd78 3\nd78 uncorrectable\n"
    );
    let widest = "echo ffffffffffffffff | qrfec encode --code 127 --extended | tee word | qrfec decode --code 127 --extended; cat word";
    assert_eq!(scratch.run(widest), format!("{} 0\n{}\n", "f".repeat(16), "f".repeat(32)));
}

#[test]
fn codes_shows_what_serves_each_length() {
    let scratch = Scratch::new();
    let listing = scratch.json("qrfec codes");
    assert_eq!(listing["codes"].as_array().unwrap().len(), 14);
    assert_eq!(
        listing["codes"][5]["architectures"],
        json!(["euclid", "gao", "ltd", "trap", "kasami"])
    );
    assert_eq!(
        listing["codes"][13]["algorithms"],
        json!(["euclid", "gao", "bm", "trap", "kasami"])
    );
    assert_mentions(&scratch.run("qrfec codes"), &["(41,21,9)", "0x1b4e5b 0x17ce7d", "dmr-qr16"]);
}

#[test]
fn bad_usage_exits_2_with_the_cause_and_the_fix_and_writes_nothing() {
    let scratch = Scratch::new();
    for (command, phrases) in [
        ("encode --code 19", &["no supported QR code", "7, 17, 23"][..]),
        ("encode --code 41,21,7", &["41,21,9"]),
        ("encode --code 23 --generator 1234", &["0xc75", "0xae3"]),
        ("encode --code 7 --shorten 4", &["less than 4"]),
        ("encode --code dmr-qr16 --shorten 1", &["already"]),
        ("decode --code 7 missing.hex", &["cannot open missing.hex"]),
        ("decode --code 7 .", &["is a folder"]),
        ("decode --code 7 --algorithm viterbi", &["euclid, gao, bm"]),
        ("decode --code 127 --algorithm ltd", &["entries", "trap"]),
        ("explain --code 7 --errors 7", &["0 to 6"]),
        ("explain --code 7 --errors 1,1", &["twice"]),
        ("explain --code 7 --word 80", &["too wide"]),
        ("sim --code 7 --errors 7", &["0 to 6"]),
        ("sim --code 7 --errors 1 --word 3", &["--errors", "--word"]),
        ("sim --code 7 --errors 1 --encoder", &["--errors", "--encoder"]),
        ("sim --code 7 --random 9 --message 3", &["--message", "--random"]),
        ("decode --code 23 --algorithm kasami", &["starts at length 41", "coset"]),
        ("generate --code 31 --arch kasami --out d", &["starts at length 41", "use trap"]),
        ("generate --code 7 --arch bm --out d", &["--arch", "no architecture"]),
        ("generate --code 7 --name 'a;b' --out d", &["no Verilog identifier"]),
        ("generate --code 7 --lang vhdl --name a_ --out d", &["VHDL identifier"]),
        ("generate --code 7 --frame 0 --out d", &["from 1 to 256"]),
        ("generate --code 7 --frame 1 --emit error --out d", &["with --frame, leave out"]),
        ("generate --code 17 --frame 1 --module chien --out d", &["leave out", "--frame"]),
        ("encode --code 7 --frame 257", &["from 1 to 256"]),
        ("encode --code 7 --crc 16", &["--frame"]),
        ("encode --code 7 --frame 1 --crc 8", &["use 16 or 32"]),
        ("encode --code 7 --frame 1 --output-format bits-lsb", &["highest bit first"]),
        ("decode --code 7 --frame 1 --sync 1acffc1g", &["1 to 32 hex digits"]),
        ("decode --code 7 --frame 1 --emit error", &["leave out --emit"]),
        ("sim --code 7 --frame 1 --exhaustive", &["cannot be used with"]),
        ("sim --code 7 --frame 2 --word 01", &["--frame says 2 bytes"]),
        ("ber --code 7 --frame 1 --ebn0 3 --fade 135", &["--fade up to 134"]),
        ("choose --frame 257", &["from 1 to 256"]),
        ("generate --code 23 --order 2 --out d", &["--soft-bits"]),
        ("generate --code 7 --mask 80 --out d", &["--mask", "too wide"]),
        ("generate --code 7 --matrix 0b,16,27,45 --out d", &["cannot be used with"]),
        ("generate --matrix missing.txt --out d", &["cannot open missing.txt"]),
        ("decode --code golay24 --max-errors 4", &["from 0 to 3"]),
        ("decode --code golay24 --max-errors 2 --soft", &["for hard decisions"]),
        ("decode --code 48 --min-confidence 6", &["--min-confidence is for soft values"]),
        ("decode --code 48 --soft --candidates 9", &["--soft-bits"]),
        ("decode --code 48 --soft --min-confidence -1", &["from 0 to 64"]),
        ("generate --code 48 --soft-bits 4 --min-confidence -1 --out d", &["from 0 to 64"]),
        ("ber --code 48 --ebn0 1 --order 1", &["pass --soft"]),
        ("ber --code 48 --ebn0 1 --limit", &["--plot"]),
        ("explain --code 48 --soft-bits 4 --word 1,2", &["48 numbers"]),
        ("decode --code 7 --soft-bits 4 --soft-scale 0", &["above 0"]),
        ("ber --code golay24 --max-errors 2 --soft --ebn0 1", &["for hard decisions"]),
        ("choose --clock 0", &["above 0"]),
        ("choose --min-mbit nan", &["not negative"]),
        ("choose --max-cells 0", &["whole number from 1"]),
        ("choose --data-bits 0", &["1 to 64 bits"]),
        ("choose --data-bits 65", &["1 to 64 bits"]),
        ("identify", &["no words"]),
        ("synth --code 17 --module chien --encoder --target ice40", &["cannot be used with"]),
        ("sim --code 17 --module chien --reference bm --random 9", &["cannot be used with"]),
        ("sim --code 17 --module chien --word 0", &["none of these words reaches"]),
        ("sim --code 23 --random 5 --ebn0 3", &["--soft-bits"]),
        ("sim --code 7 --soft-bits 4 --word 1,2,3,4,5,6,8", &["7 values"]),
        ("sim --code 7 --soft-bits 4 --random 5 --soft-scale 2", &["--ebn0"]),
        ("sim --code 7", &["--exhaustive"]),
        ("sim --code 7 --random 5 --weight 8", &["7 at most"]),
        ("sim --code 7 --random 5 --shard 3/2", &["from 1 to N"]),
        ("sim --code 7 --random 5 --vcd no/such/folder.vcd", &["cannot write"]),
        ("sim --code 7 --random 5 --stuck nothing=1", &["no signal named"]),
        ("sim --code 7 --input /dev/null --vcd empty.vcd", &["no words"]),
        ("sim --code 127 --exhaustive", &["19,157,492,735,104 words", "--shard", "--random"]),
        ("sim --code 127 --all-words", &["2^127"]),
        ("ber --code 7 --ebn0 5:1:0", &["FROM:STEP:TO"]),
        ("ber --code 7 --ebn0 0:0:1", &["positive STEP"]),
        ("ber --code 7 --ebn0 nan", &["-100 to 100"]),
        ("ber --code 7 --ebn0 1 --plot rates.png", &[".svg"]),
    ] {
        assert_mentions(&scratch.fail(2, &format!("qrfec {command}")), phrases);
        assert_eq!(scratch.run("ls -A"), "", "{command}");
    }
}

#[test]
fn every_subcommand_shows_an_example_above_its_options() {
    let overview = Scratch::new().run("qrfec --help");
    let listing = overview.split_once("Commands:\n").unwrap().1.split_once("  help").unwrap().0;
    let commands =
        Vec::from_iter(listing.lines().filter_map(|line| line.split_whitespace().next()));
    assert_eq!(commands.len(), 13);
    for command in commands {
        let help = Scratch::new().run(&format!("qrfec {command} --help"));
        let examples = help.split_once("Usage:").unwrap().0.split_once("Example").unwrap().1;
        assert_mentions(examples, &[&format!("qrfec {command}")]);
    }
}

#[test]
fn the_options_of_sim_are_grouped_by_their_job() {
    let help = Scratch::new().run("qrfec sim --help");
    for (heading, option) in [
        ("The code", "--matrix"),
        ("The core", "--arch"),
        ("Your own Verilog", "--port"),
        ("The words", "--random"),
        ("How to read", "--input-format"),
        ("Traces", "--vcd"),
        ("The run", "--isa"),
    ] {
        let group = help.split_once(&format!("\n{heading}")).unwrap().1.lines().skip(1);
        let mut lines = group.take_while(|line| !line.starts_with(char::is_alphabetic));
        assert!(lines.any(|line| line.trim_start().starts_with(option)), "{heading}: {help}");
    }
}

#[test]
fn bash_completes_the_options() {
    let script = "source <(qrfec completions bash); COMP_WORDS=(qrfec sim --exh) COMP_CWORD=2; _qrfec qrfec --exh sim; echo $COMPREPLY";
    assert_eq!(Scratch::new().run(script), "--exhaustive\n");
}

#[test]
fn a_closed_pipe_ends_quietly_and_a_full_disk_does_not() {
    let scratch = Scratch::new();
    let script = "qrfec encode --code 7 < <(yes 1) 2> errors | head -1; qrfec explain --code 127 --algorithm gao --errors 1,9,40,77 2>> errors | head -c 0; cat errors";
    assert_eq!(scratch.run(script), "0b\n");
    assert_mentions(&scratch.fail(2, "echo 1 | qrfec encode --code 7 > /dev/full"), &["No space"]);
}

#[test]
fn each_line_is_answered_before_the_next_arrives() {
    let scratch = Scratch::new();
    let mut child = scratch.command("timeout 60 qrfec decode --code golay24").spawn().unwrap();
    let (mut input, mut output) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for (word, answer) in [("d7880e\r\n", "d78 1"), ("0\n# more to come\n18e", "000 0")] {
        input.write_all(word.as_bytes()).unwrap();
        assert_eq!(output.next().unwrap().unwrap(), answer);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn what_has_one_plain_meaning_is_taken() {
    let scratch = Scratch::new();
    for (given, usual) in [
        ("encode --code 24 <<< d78", "encode --code golay24 <<< d78"),
        ("encode --code 48 <<< 1", "encode --code 47 --extended <<< 1"),
        ("encode --code 48,24,12 --extended <<< 1", "encode --code 47 --extended <<< 1"),
        ("encode --code DMR_QR16 <<< 1", "encode --code dmr-qr16 <<< 1"),
        ("encode --code 7 <<< '(1,0,1,1)'", "encode --code 7 <<< b"),
        ("decode --code 7 <<< '[1, 0, 0, 1, 1, 1, 1]'", "decode --code 7 <<< 4f"),
        ("decode --code 7 --input-format bits <<< '(1,0,0,1,1,1,1)'", "decode --code 7 <<< 4f"),
        ("explain --code 7 --word '(1,0,0,1,1,1,1)'", "explain --code 7 --word 4f"),
        ("explain --code 17 --errors '{1, 14}'", "explain --code 17 --errors 1,14"),
        ("ber --code 7 --ebn0 0:2", "ber --code 7 --ebn0 0:1:2"),
        ("ber --code 7 --ebn0 9dB --max-words 2.5k", "ber --code 7 --ebn0 9 --max-words 2500"),
        ("ber --code 7 --ebn0 0 --word-errors 1,000", "ber --code 7 --ebn0 0 --word-errors 1000"),
        ("faults --code 7 --random 1e2", "faults --code 7 --random 100"),
    ] {
        assert_eq!(
            scratch.run(&format!("qrfec {given}")),
            scratch.run(&format!("qrfec {usual}")),
            "{given}"
        );
    }
    simulate(&scratch, "--code 7 --random 1e6", 1_000_000);
    for count in ["0", "1.5", "1,5", "1e30", "-1", "inf"] {
        assert_mentions(
            &scratch.fail(2, &format!("qrfec sim --code 7 --random={count}")),
            &["whole number from 1"],
        );
    }
}

#[test]
fn without_arch_it_picks_a_core_and_says_which() {
    let scratch = Scratch::new();
    assert_mentions(
        &scratch.run("qrfec generate --code 41 --out a"),
        &["--arch trap --parallel full", "every clock"],
    );
    assert_mentions(
        &scratch.run("qrfec generate --code 71 --out b"),
        &["--arch kasami --parallel 1"],
    );
    assert_mentions(
        &scratch.run("qrfec generate --code 73 --parallel full --out c"),
        &["a word every 48 cycles"],
    );
}

#[test]
fn a_degree_that_the_core_cannot_use_draws_a_hint() {
    let hint =
        |options: &str| Scratch::new().run(&format!("qrfec generate {options} --out . 2>&1 > log"));
    assert_mentions(&hint("--code golay24 --parallel 1000"), &["--parallel 23", "--parallel full"]);
    assert_eq!(
        hint("--code golay24 --parallel 4") + &hint("--code 17 --arch gao --parallel 1000"),
        ""
    );
}

#[test]
fn explain_wraps_to_the_width_of_a_terminal_and_loses_nothing() {
    let (scratch, command) =
        (Scratch::new(), "qrfec explain --code 41 --algorithm euclid --errors 1,7,23,36");
    let whole = scratch.run(&format!("unset COLUMNS; {command}"));
    let widest = |text: &str| text.lines().map(|line| line.chars().count()).max().unwrap();
    assert!(widest(&whole) > 400);
    for (columns, script) in [
        (80, format!("COLUMNS=80 {command}")),
        (100, format!("unset COLUMNS; script -qec 'stty cols 100 rows 24; {command}' typescript")),
    ] {
        let wrapped = scratch.run(&script);
        assert!((columns - 5..=columns).contains(&widest(&wrapped)), "{wrapped}");
        assert!(wrapped.split_whitespace().eq(whole.split_whitespace()), "{wrapped}");
    }
}

#[test]
fn decode_and_explain_flag_what_lies_beyond_the_limit() {
    let scratch = Scratch::new();
    // The codeword d7880f, with 0 to 4 errors.
    let words = "printf '%s\\n' d7880f d7880e d7880c d78808 d78800";
    let decoded = |limit: usize| {
        scratch.run(&format!("{words} | qrfec decode --code golay24 --max-errors {limit}"))
    };
    assert_eq!(
        decoded(1),
        "d78 0\nd78 1\nd78 uncorrectable\nd78 uncorrectable\nd78 uncorrectable\n"
    );
    assert_eq!(decoded(3), scratch.run(&format!("{words} | qrfec decode --code golay24")));
    let explained =
        scratch.run("qrfec explain --code 41 --algorithm euclid --errors 1,7,23 --max-errors 2");
    assert_mentions(&explained, &["v = 2", "no codeword lies within distance 2"]);
    assert!(!explained.contains("v = 3"), "{explained}");
}

#[test]
fn decode_emits_the_codeword_and_the_error() {
    let decode = |options: &str| {
        Scratch::new().run(&format!(
            "printf 'd7880f\\n57880c\\nd78800\\n' | qrfec decode --code golay24 {options}"
        ))
    };
    assert_eq!(decode("--emit codeword"), "d7880f 0\nd7880f 3\nd78800 uncorrectable\n");
    assert_eq!(decode("--emit error"), "000000 0\n800003 3\n000000 uncorrectable\n");
    assert_eq!(decode("--emit codeword --output-format raw | xxd -p"), "d7880fd7880fd78800\n");
    let soft = "echo '-0.4 3 2.5 -0.2 4 3.5 2' | qrfec decode --code 7 --soft --emit error --output-format bits";
    assert_eq!(Scratch::new().run(soft), "1001000 2\n");
}

#[test]
fn decode_and_the_core_give_the_same_answers_on_a_capture() {
    let scratch = Scratch::new();
    // The codeword d7880f with four weak errors, as whole numbers and as samples.
    let word = "1 1 -1 1 4 -4 -4 -4 -4 4 4 4 -4 4 4 4 4 4 4 4 -4 -4 -4 -8";
    let samples: Vec<String> =
        word.split(' ').map(|value| (value.parse::<f32>().unwrap() * 0.3).to_string()).collect();
    scratch.write("capture", format!("{word}\n{}\n", samples.join(" ")));
    let options = "--code golay24 --soft-bits 4";
    assert_eq!(scratch.run(&format!("qrfec decode {options} --soft capture")), "d78 4\nd78 4\n");
    assert_eq!(
        scratch.run(&format!("qrfec decode {options} --emit error capture")),
        "f00000 4\nf00000 4\n"
    );
    // So small a factor erases the weak values.
    assert_eq!(
        scratch.run(&format!("qrfec decode {options} --soft-scale 0.45 capture")),
        "d78 0\nd78 0\n"
    );
    assert_eq!(scratch.json(&format!("qrfec sim {options} --input capture"))["words"], 2);
    assert_mentions(
        &scratch.run(&format!("qrfec sim {options} --word '{word}' 2>&1")),
        &["agree: d78 4"],
    );
}

#[test]
fn the_satellites_words_go_from_the_capture_through_the_hardware() {
    let scratch = Scratch::new();
    let file = "$ROOT/tests/data/satellite_lengths.hex";
    let report = scratch.json(&format!("qrfec identify {file}"));
    let is_other_order =
        |other: &serde_json::Value| other["description"].to_string().contains("the same codewords");
    let others = &report["candidates"].as_array().unwrap()[1..];
    assert!(!others.is_empty() && others.iter().all(is_other_order));
    let best = &report["candidates"][0];
    assert_eq!((&best["options"], &best["uncorrectable"]), (&"--code gomspace".into(), &0.into()));
    assert_mentions(&report["notes"].to_string(), &["only part of the code"]);
    scratch.run("qrfec generate --code gomspace --out core; make -C core sim");
    let simulated = scratch.json(&format!("qrfec sim --code gomspace --input {file} --vcd t.vcd"));
    assert_eq!((&simulated["words"], &simulated["mismatches"]), (&133.into(), &0.into()));
    // CZ02 sent the same field 14 times, and some arrived damaged.
    let lengths = scratch
        .run(&format!("grep -A2 cz02 {file} | qrfec decode --code gomspace | sort | uniq -c"));
    assert_eq!(
        lengths.split_whitespace().collect::<Vec<_>>().join(" "),
        "10 679 0 2 679 1 2 679 2"
    );
}

#[test]
fn an_endless_stream_is_judged_by_its_start() {
    let script = "ulimit -v 500000; qrfec identify < <(yes $(printf '%x ' $(seq 1 97 4095) | qrfec encode --code ale-b))";
    assert_mentions(&Scratch::new().run(script), &["--code ale-b", "Only the first"]);
}

const GOMSPACE: &str =
    "8ed800,1db400,3b5200,769100,ed1080,da3040,b47020,68f010,d1d008,a3b004,477002,ffe001";

#[test]
fn every_command_takes_a_matrix_and_a_mask() {
    let (scratch, code) = (Scratch::new(), format!("--matrix {GOMSPACE} --mask 00f00f"));
    let run = |command: &str| scratch.run(&format!("qrfec {command} {code}"));
    assert_eq!(run("encode <<< e39"), "5a7e36\n");
    assert_eq!(run("decode --algorithm euclid <<< 1a7e37"), "e39 2\n");
    let ratios: String = (0..24).rev().map(|bit| ["1 ", "-1 "][0x1a7e37 >> bit & 1]).collect();
    assert_eq!(run(&format!("decode --soft <<< '{ratios}'")), "e39 2\n");
    assert_mentions(
        &run("explain --message e39 --errors 0,22"),
        &["sent: 5a7e36", "errors at: [0, 22]", "result: e39 2"],
    );
    assert_mentions(&run("sim --exhaustive"), &["2,325 decoded", "mismatches   0"]);
    assert_mentions(&run("faults --random 64"), &["detected"]);
    assert_mentions(&run("generate --out core"), &["qr24_decoder"]);
    let rate = |code: &str, kind: &str| {
        let report = scratch.json(&format!("qrfec ber {code} {kind} --ebn0 2 --word-errors 3000"));
        report["points"][0]["wer"].as_f64().unwrap()
    };
    for kind in ["--hard", "--soft"] {
        assert!((rate(&code, kind) / rate("--code golay24", kind) - 1.0).abs() < 0.1);
    }
}

#[test]
fn every_way_to_write_a_matrix_gives_the_same_code() {
    let scratch = Scratch::new();
    for file in [
        "0b\n16\n27\n45\n",
        "\u{feff}# LoRa\r\n0xB 0x16\r\n0x27 0x45 // the lowest bit\r\n",
        "const uint8_t g[4] = {11, 22, 39, 69};",
        "0001011\n0010110\n0100111\n1000101",
        "000 1011\n001 0110\n010 0111\n100 0101",
        "0001011 0010110 0100111 1000101",
        "0b0001011, 0b0010110,\n0b0100111, 0b1000101",
        "0;0;0;1;0;1;1\n0;0;1;0;1;1;0\n0;1;0;0;1;1;1\n1;0;0;0;1;0;1\n",
        "G = [0 0 0 1 0 1 1; 0 0 1 0 1 1 0; 0 1 0 0 1 1 1; 1 0 0 0 1 0 1];",
        "[[0. 0. 0. 1. 0. 1. 1.]\n [0. 0. 1. 0. 1. 1. 0.] [0 1 0 0 1 1 1], [1,0,0,0,1,0,1]]",
    ] {
        scratch.write("g.txt", file);
        assert_eq!(scratch.run("echo 1 9 | qrfec encode --matrix g.txt"), "45\n4e\n", "{file}");
    }
    assert_eq!(
        scratch.run("echo 9 | qrfec encode --matrix 0b,16,27,45 --extended --mask 0x0f"),
        "93\n"
    );
}

#[test]
fn a_bad_matrix_is_refused_with_its_line_or_its_parameters() {
    let scratch = Scratch::new();
    for (file, phrases) in [
        (
            "# g\n0001011\n001011\n0100111\n1000101",
            &["g.txt, line 3", "6 bits", "others have 7"][..],
        ),
        ("0b\n16\n\n1d\n45", &["g.txt, line 4", "dependent"]),
        ("0b\n16\n2\n45", &["g.txt, line 3", "1 digits", "(7,4,1)"]),
        ("0b\n1g\n27\n45", &["g.txt, line 2", "'1g'"]),
        ("0001011\n0010120\n0100111\n1000101", &["g.txt, line 2", "zeros and ones"]),
        ("13 26 4c 98 130 260 4c0 980 1300 2600 4c00", &["(15,11,3)", "parity-check"]),
        ("", &["0 rows"]),
        (&"1 0 1\n".repeat(9000), &["up to 128 by 128"]),
    ] {
        scratch.write("g.txt", file);
        assert_mentions(&scratch.fail(2, "qrfec generate --matrix g.txt --out d"), phrases);
    }
    assert_eq!(scratch.run("ls"), "g.txt\n");
}

#[test]
fn identify_takes_known_messages() {
    let script = "printf '%x\\n' $(seq 3 7 4095) | tee sent | qrfec encode --code dcs --mask 5a5 > words; qrfec identify words --messages sent";
    let report = Scratch::new().json(script);
    assert_eq!(
        (&report["candidates"][0]["options"], &report["pairs_needed"]),
        (&json!("--code dcs --mask 0005a5"), &json!(0))
    );
}

#[test]
fn choose_prints_the_cores_that_fit_or_the_nearest() {
    let scratch = Scratch::new();
    let best = &scratch.json("qrfec choose --max-cells 350 --min-mbit 20")["cores"][0];
    let options = best["options"].as_str().unwrap();
    assert!(
        best["t"] == 5
            && best["logic_cells"].as_u64() <= Some(350)
            && best["mbit_per_second"].as_f64() >= Some(20.0)
    );
    assert_mentions(
        &scratch.run("qrfec choose --max-cells 350 --min-mbit 20"),
        &[options, "Mbit/s"],
    );
    let sheet = scratch.run(&format!("qrfec generate {options} --out .; cat README.md"));
    assert_mentions(&sheet, &[&format!("{} logic cells", best["logic_cells"])]);

    let first = |options: &str| scratch.json(&format!("qrfec choose {options}"))["cores"][0].take();
    assert_eq!(
        first("--data-bits 32 --errors 6 --hard --max-cells 450")["estimated_from"],
        "--code 79 --arch kasami --parallel 1"
    );
    assert_eq!(first("--soft --max-cells 300")["soft_bits"], 4);
    let clocked = first("--clock 160 --max-brams 0");
    assert!(clocked["fmax_mhz"].as_f64() >= Some(160.0) && clocked["brams"] == 0);
    assert_mentions(&scratch.run("qrfec choose --data-bits 32"), &["  ~", "~ is estimated"]);
    let longest = scratch.run("qrfec choose --data-bits 64");
    assert!(!longest.contains('~') && longest.lines().nth(1).unwrap().contains("is the mean"));
    let longest = first("--soft --min-mbit 5");
    assert!(
        longest["n"] == 128
            && longest["is_mean"] == true
            && longest["worst_mbit_per_second"].as_f64() < Some(1.0)
    );
    assert_mentions(
        &scratch.run("qrfec choose --max-cells 10"),
        &["No core fits", "--code 7", "misses: cells"],
    );
    assert_eq!(scratch.json("qrfec choose --errors 10")["nearest"][0]["misses"], json!(["errors"]));
}
