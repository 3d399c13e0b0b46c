//! The formats that take other programs to write, and the limits on memory.

use crate::assert_same_memory;
use crate::word_files::decode;
use qrfec_testing::{Depth, Scratch, assert_mentions, at_both_depths};

#[test]
fn a_trace_from_a_simulator_is_a_table_in_vcd_and_in_fst() {
    let scratch = Scratch::new();
    scratch.run(
        "printf '%x\\n' $(seq 5 97 4095) | qrfec encode --code golay24 > words
        qrfec sim --code golay24 --input words --vcd t.vcd; vcd2fst t.vcd t.fst; gzip -k t.vcd",
    );
    let expected = scratch.run("qrfec decode --code golay24 words");
    for trace in ["t.vcd", "t.fst", "t.vcd.gz", "- < t.vcd"] {
        let options = "--clock clk --column s_axis_tdata --where s_axis_tvalid --where s_axis_tready --where rst=0";
        assert_eq!(
            scratch.run(&format!("qrfec decode --code golay24 {options} {trace} 2>&1")),
            expected
        );
    }
    assert_mentions(
        &scratch.fail(2, "qrfec decode --code golay24 t.fst"),
        &["is a trace", "--clock"],
    );
    assert_mentions(
        &scratch.fail(2, "qrfec decode --code golay24 --clock clk t.vcd"),
        &["--column"],
    );
    let unknown = "$timescale 1ns $end $var wire 1 ! c $end $var wire 24 # w $end $enddefinitions $end #0 0! bx1 # #5 1!\n";
    assert_mentions(&decode("--code golay24 --clock c", unknown).2, &["at 5 ns", "unknown"]);
}

#[test]
fn identify_refuses_a_table_of_100000_columns() {
    let scratch = Scratch::new();
    let row = |cell: fn(usize) -> String| Vec::from_iter((0..100_000).map(cell)).join(",") + "\n";
    let values = row(|column| format!("{:x}", column * 7919 % 4096));
    for top in [row(|column| format!("col{column}")), values.clone()] {
        scratch.write("wide.csv", top + &values);
        assert_mentions(&scratch.fail(2, "qrfec identify wide.csv"), &["limit of 4096 columns"]);
    }
}

#[test]
fn a_json_file_holds_one_array_of_decimal_numbers_or_of_rows() {
    let scratch = Scratch::new();
    let script = |value: &str| {
        format!(
            "python3 -c \"import json; print(json.dumps({value}, indent=2))\" > m.json; qrfec encode --code 7 m.json"
        )
    };
    for value in ["[9, 10]", "['9', '0xa']", "[[1, 0, 0, 1], [True, False, True, False]]"] {
        assert_eq!(scratch.run(&script(value)), "4e\n53\n", "{value}");
    }
    assert_mentions(&scratch.fail(2, &script("{'words': [9]}")), &["line 1", "jq"]);
}

#[test]
fn identify_finds_the_transfers_of_a_handshake_and_the_bytes_of_sigrok() {
    let (scratch, code) = (Scratch::new(), "golay24".parse::<qrfec_codec::Code>().unwrap());
    let words = Vec::from_iter((5..4096).step_by(197).map(|message| code.encode(message)));
    let rows =
        String::from_iter(words.iter().map(|word| format!("{word:06x},1,0\n{word:06x},1,1\n")));
    scratch.write("ila", format!("tdata,tvalid,tready\n{rows}"));
    let bytes = words.iter().flat_map(|word| word.to_be_bytes().into_iter().skip(13));
    scratch.write("sigrok", String::from_iter(bytes.map(|byte| format!("spi-1: {byte:02X}\n"))));
    for (file, reading) in [
        ("ila", "--column tdata --where tvalid --where tready"),
        ("sigrok", "--input-format hex-bytes"),
    ] {
        let best = &scratch.json(&format!("qrfec identify {file}"))["candidates"][0];
        assert_eq!(
            (&best["options"], &best["clean"]),
            (&format!("--code golay24 {reading}").into(), &words.len().into())
        );
    }
}

fn strong_soft_values_that_fit_no_codeword_draw_a_warning_and_noisy_ones_do_not(depth: Depth) {
    let scratch = Scratch::new();
    let make = |code: &str, noise: f64, array: &str| {
        scratch.run(&format!(
            "printf '%x\\n' $(seq 5 41 4095) | qrfec encode --code {code} --output-format bits | $ROOT/.venv/bin/python -c \"
import sys, numpy as np
x = 1.0 - 2.0 * np.array([int(bit) for bit in sys.stdin.read() if bit in '01'])
x += np.random.default_rng(1).normal(0, {noise}, x.shape)
({array}).tofile('soft')\""
        ))
    };
    let warning = |options: &str| scratch.run(&format!("qrfec decode {options} soft 2>&1 > out"));
    for (code, other) in depth.first(
        1,
        [
            ("golay24", "gomspace"),
            ("golay23", "23 --generator ae3"),
            ("48", "48 --generator f76e31"),
        ],
    ) {
        make(code, 0.15, "x.astype('<f4')");
        assert_eq!(warning(&format!("--code {code} --input-format f32")), "");
        let printed = warning(&format!("--code {other} --input-format f32"));
        assert_mentions(&printed, &["do not fit", "format", "sign", "offset", "layout"]);
        for noise in depth.first(1, [0.6, 0.4, 1.0]) {
            make(code, noise, "x.astype('<f4')");
            assert_eq!(
                warning(&format!("--code {code} --input-format f32")),
                "",
                "{code}, {noise}"
            );
        }
    }
    make("golay24", 0.15, "x.astype('<c8')");
    let refusal = |format| {
        scratch.fail(2, &format!("qrfec decode --code 24 --input-format {format} soft > out"))
    };
    assert_mentions(&refusal("f32"), &["cf32", "--as-is"]);
    make("golay24", 0.15, "(4000 * x).astype('<i2')");
    assert_mentions(&refusal("i8"), &["i16", "--as-is"]);
}

fn what_passes_a_limit_is_refused_under_a_cap_on_memory(depth: Depth) {
    for (endless, options, phrase) in depth.first(
        2,
        [
            ("echo 'WIDTH=8; CONTENT BEGIN [0..ffffff] :'; yes 1", "", "limit of 65536"),
            ("echo 'WIDTH=8; CONTENT BEGIN [0..1000000] : 1;'; yes ''", "", "up to 16777216"),
            ("echo @0; head -70000 < <(yes 1); yes @0 1", "", "limit of 65536"),
            ("echo 'a,b'; echo '1,\"'; yes", "--column a", "never closed"),
            ("echo Groups:; seq 1e9 | sed 's/$/ =, b, hex/'", "--column a", "limit of 4096"),
            ("yes title", "", "line 1"),
        ],
    ) {
        let script = format!(
            "ulimit -v 400000; timeout 60 qrfec decode --code 7 {options} < <({endless}) > out"
        );
        assert_mentions(&Scratch::new().fail(2, &script), &[phrase]);
    }
    let script = "ulimit -v 400000; timeout 60 qrfec explain --errors 1 --matrix <(yes 1 0)";
    assert_mentions(&Scratch::new().fail(2, script), &["limit of 1048576"]);
}

fn memory_files_and_traces_stream_in_constant_memory(depth: Depth) {
    let vcd = "$var wire 1 ! c $end $var wire 24 # w $end $enddefinitions $end b0 #";
    for (maker, options) in depth.first(1, [
        ("(echo 'radix=16; coefdata='; head -n $n < <(yes d7880f,); echo ';')".to_owned(), ""),
        ("(echo 'WIDTH=24; ADDRESS_RADIX=UNS; CONTENT BEGIN'; seq 0 $n | sed 's/$/:0;/'; echo END)".into(), ""),
        ("(echo @0; head -n $n < <(yes d7880f))".into(), ""),
        (format!("(echo '{vcd}'; seq $n | sed 's/.*/#&0 0! #&5 1!/')"), "--clock c"),
    ]) {
        let peak = |words: u64| {
            Scratch::new().peak_memory(&format!("n={words}; {maker} |"), &format!("qrfec decode --code golay24 {options}"))
        };
        assert_same_memory(peak, depth.pick([10_000, 150_000], [300_000, 900_000]), &maker);
    }
}

at_both_depths! {
    verify_files:
    what_passes_a_limit_is_refused_under_a_cap_on_memory,
    strong_soft_values_that_fit_no_codeword_draw_a_warning_and_noisy_ones_do_not,
    memory_files_and_traces_stream_in_constant_memory,
}
