//! Captures as other tools write them.

use crate::assert_same_memory;
use crate::word_files::decode;
use qrfec_testing::{Depth, Scratch, assert_mentions, at_both_depths};

const MESSAGES: [u64; 16] = [
    0xd78, 0x123, 0xabc, 0x001, 0x7ff, 0x1e5, 0x0f0, 0x180, 0x9e3, 0x779, 0xb97, 0xf4a, 0x7c1,
    0x5f3, 0x9cc, 0x602,
];

/// Returns each file that tests/clients/captures.py makes of these values: name, whether soft,
/// options.
fn captures(scratch: &Scratch, width: usize, values: &str) -> Vec<(String, bool, String)> {
    scratch.write("values", values);
    let listing = scratch.run(&format!(
        "$ROOT/.venv/bin/python -B $ROOT/tests/clients/captures.py {width} < values"
    ));
    let file = |line: &str| {
        let [name, kind, options] = line.splitn(3, ' ').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        (name.to_owned(), kind == "soft", options.to_owned())
    };
    assert!(listing.lines().count() > 50);
    listing.lines().map(file).collect()
}

/// Returns a code, and hex messages for it, its codewords and their answers.
fn sample(name: &str) -> (qrfec_codec::Code, [String; 3]) {
    let code: qrfec_codec::Code = name.parse().unwrap();
    let messages = MESSAGES.map(|m| {
        if code.k() == 12 { m } else { m.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - code.k()) }
    });
    let lines =
        |line: &dyn Fn(u64) -> String| messages.map(|message| line(message) + "\n").concat();
    let message = |message| qrfec_formats::words::hex(message, code.k());
    let texts = [
        lines(&message),
        lines(&|m| qrfec_formats::words::hex(code.encode(m), code.n())),
        lines(&|m| message(m) + " 0"),
    ];
    (code, texts)
}

fn every_kind_of_capture_decodes_with_no_warning_at_any_width(depth: Depth) {
    for name in depth.first(1, ["golay24", "7", "dmr-qr16", "41", "127"]) {
        let (scratch, (code, [_, words, answers])) = (Scratch::new(), sample(name));
        for (file, _, options) in captures(&scratch, code.n(), &words) {
            let printed =
                scratch.run(&format!("qrfec decode --code {name} {options} {file} 2>&1 || true"));
            assert_eq!(printed, answers, "{name}: {file}");
        }
    }
}

fn every_kind_of_capture_holds_messages_too(depth: Depth) {
    for name in depth.first(1, ["golay24", "47"]) {
        let (scratch, (code, [messages, words, _])) = (Scratch::new(), sample(name));
        for (file, _, options) in
            captures(&scratch, code.k(), &messages).into_iter().filter(|file| !file.1)
        {
            let printed =
                scratch.run(&format!("qrfec encode --code {name} {options} < {file} 2>&1 || true"));
            assert_eq!(printed, words, "{name}: {file}");
        }
    }
}

fn every_kind_of_capture_runs_through_the_hardware(depth: Depth) {
    let (scratch, (_, [_, words, _])) = (Scratch::new(), sample("golay24"));
    for (file, _, options) in depth.one_in(12, captures(&scratch, 24, &words)) {
        let printed =
            scratch.run(&format!("qrfec sim --code golay24 {options} --input {file} 2>&1"));
        assert!(
            printed.contains(" 16 decoded") && !printed.contains("warning"),
            "{file}: {printed}"
        );
    }
}

fn identify_finds_how_to_read_every_kind_of_capture(depth: Depth) {
    let (scratch, (_, [_, words, answers])) = (Scratch::new(), sample("golay24"));
    for (file, _, options) in depth.one_in(25, captures(&scratch, 24, &words)) {
        // What it is not told: the sign of a float, an odd container, and soft values in one column.
        let hints = [
            "--input-format f32 --positive 1",
            "--input-format raw --word-bytes 16",
            "--input-format u8",
            "--input-format u16",
            "--soft --column llr",
        ];
        let hint = hints.into_iter().find(|hint| options.contains(hint)).unwrap_or("");
        let found = &scratch.json(&format!("qrfec identify {hint} {file}"))["candidates"][0];
        assert_eq!(
            (&found["code_options"], &found["clean"]),
            (&"--code golay24".into(), &16.into()),
            "{file}"
        );
        let options = found["options"].as_str().unwrap();
        assert_eq!(scratch.run(&format!("qrfec decode {options} {file} 2>&1")), answers, "{file}");
    }
}

#[test]
fn a_capture_that_cannot_say_what_it_is_draws_the_option_that_it_needs() {
    let (scratch, (_, [_, words, _])) = (Scratch::new(), sample("golay24"));
    captures(&scratch, 24, &words);
    for (file, advice) in [
        ("flat.txt", &["error", "--input-format bits"][..]),
        ("header.csv", &["error", "--header yes"]),
        ("spaced.txt", &["error", "--input-format hex-bytes"]),
        ("xxd-i-nwords.txt", &["error", "--input-format hex-bytes"]),
        ("soft_unsigned.txt --soft", &["warning", "--unsigned 255"]),
        ("unpacked.u8 --input-format raw", &["error", "--input-format unpacked"]),
        ("bits.npy --input-format raw --offset 0", &["error", "npy"]),
        ("packed.bin", &["error", "--input-format raw", "--no-padding"]),
        ("unpacked.u8", &["error", "--input-format unpacked"]),
        ("soft.f32", &["error", "--soft --input-format f32", "--positive 1"]),
        ("soft.f32 --soft", &["error", "--input-format f32", "--positive 1"]),
        ("decimal.txt", &["error", "--input-format dec"]),
        ("floats.txt", &["error", "--input-format dec"]),
        ("matrix.txt", &["error", "--input-format bits"]),
        ("wrapped.txt --input-format bits", &["error", "--offset"]),
        ("xxd-p.txt", &["error", "--input-format hex-bytes"]),
        ("ila_HEX.csv", &["error", "--column u/rx_word"]),
        ("ila_HEX.csv --column data", &["error", "no column 'data'", "rx_valid"]),
        ("soft_f8.npy", &["error", "--soft"]),
        ("soft_flat.txt", &["error", "--soft"]),
        ("soft_german.csv --soft", &["error", "--decimal-comma"]),
    ] {
        let printed =
            scratch.run(&format!("qrfec decode --code golay24 {file} 2>&1 > out || true"));
        assert_eq!(printed.lines().count(), 1, "{file}: {printed}");
        assert_mentions(&printed, advice);
    }
}

#[test]
fn repeats_in_a_dump_or_a_mif_are_spelled_out() {
    let scratch = Scratch::new();
    scratch
        .run("(printf '\\xd7\\x88\\x0f'; head -c 300 /dev/zero; printf '\\x00\\x18\\xeb') > words");
    let expected = format!("d78 0\n{}001 0\n", "000 0\n".repeat(100));
    for dump in ["hexdump -C", "xxd -a", "od -tx1z"] {
        assert_eq!(
            scratch.run(&format!("{dump} words | tee dump | qrfec decode --code golay24")),
            expected
        );
        assert_mentions(&scratch.read("dump"), &["*"]);
    }
    let mif = "depth = 102; content begin 0 : d7880f; [1..64] : 0; 65: 18eb; end;";
    assert_eq!(decode("--code golay24", mif).1, expected);
}

fn a_damaged_or_unsuitable_numpy_file_is_refused(depth: Depth) {
    let scratch = Scratch::new();
    for (array, then, cause) in depth.one_in(
        3,
        [
            ("[1, 2]", "truncate -s -8 a.npy", "cut short"),
            ("[1, 2]", "cat a.npy a.npy > b; mv b a.npy", "goes on"),
            ("[1, 2]", "gzip a.npy; mv a.npy.gz a.npy", "zcat"),
            ("[1, -2]", "", "element 1"),
            ("[[1, 2]]", "", "--column"),
            ("['d7880f']", "", "astype"),
            ("np.zeros(1, 'i4,i4')", "", "records"),
        ],
    ) {
        let script = format!(
            "$ROOT/.venv/bin/python -c \"import numpy as np; np.save('a', {array})\"\n{then}\nqrfec decode --code golay24 a.npy"
        );
        assert_mentions(&scratch.fail(2, &script), &[cause]);
    }
}

fn each_kind_of_capture_streams_in_constant_memory(depth: Depth) {
    let npy = "printf '\\x93NUMPY\\1\\0\\x46\\0%-70s' \"{'descr': '<u4', 'fortran_order': False, 'shape': ($((n / 4)),), }\"";
    for (maker, options) in depth.first(
        1,
        [
            ("head -c $n /dev/zero".to_owned(), "--input-format f32"),
            ("head -c $n /dev/zero | xxd".into(), ""),
            ("head -c $n /dev/zero | xxd -p | tr -d '\\n'".into(), "--input-format hex-bytes"),
            ("head -c $n /dev/zero | tr '\\0' 0".into(), "--input-format bits"),
            ("(echo ,word; head -n $((n / 4)) < <(yes 1,d7880f))".into(), ""),
            (format!("({npy}; head -c $n /dev/zero)"), ""),
        ],
    ) {
        let peak = |bytes: u64| {
            Scratch::new().peak_memory(
                &format!("n={bytes}; {maker} |"),
                &format!("qrfec decode --code golay24 {options}"),
            )
        };
        assert_same_memory(peak, depth.pick([96_000, 2_400_000], [2_400_000, 9_600_000]), &maker);
    }
}

at_both_depths! {
    verify_files:
    every_kind_of_capture_decodes_with_no_warning_at_any_width,
    every_kind_of_capture_holds_messages_too,
    every_kind_of_capture_runs_through_the_hardware,
    identify_finds_how_to_read_every_kind_of_capture,
    a_damaged_or_unsuitable_numpy_file_is_refused,
    each_kind_of_capture_streams_in_constant_memory,
}
