//! Word files through the command. The tests of `qrfec-formats` have the ways to spell them.

use crate::assert_same_memory;
use qrfec_testing::{Depth, Scratch, assert_mentions, at_both_depths};

/// Returns the exit status, standard output and standard error of `qrfec decode` on a file.
pub fn decode(options: &str, file: impl AsRef<[u8]>) -> (i32, String, String) {
    let scratch = Scratch::new();
    scratch.write("capture.txt", file);
    let output = scratch.feed(&format!("qrfec decode {options} capture.txt"), b"");
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn an_error_ends_the_answers_with_its_place_and_exit_status_2() {
    for (options, file, answers, place) in [
        ("--code golay24", "d7880e\n0018eb d788g0\n", "d78 1\n001 0\n", "line 2: 'd788g0'"),
        ("--code 7 --soft", "-0.4 3 2.5 -0.2 4 3.5 2\n1 2 3\n", "0 2\n", "line 2: found 3 values"),
    ] {
        let (status, printed, error) = decode(options, file);
        assert_eq!((status, &printed[..]), (2, answers));
        assert_mentions(&error, &["error: capture.txt", place]);
    }
}

#[test]
fn bit_strings_go_in_and_out_in_either_order() {
    let scratch = Scratch::new();
    assert_eq!(
        scratch.run("echo 0001 | qrfec encode --code 7 --input-format bits --output-format bits"),
        "0001011\n"
    );
    assert_eq!(
        scratch.run(
            "echo 1,0,0,0 | qrfec encode --code 7 --input-format bits-lsb --output-format bits-lsb"
        ),
        "1101000\n"
    );
    assert_eq!(scratch.run("echo 0001 010 7\\'b1011 | qrfec decode --code 7 --input-format bits --output-format bits-lsb"), "1000 1\n1000 0\n");
}

#[test]
fn an_endless_line_is_refused_under_a_cap_on_memory() {
    for options in ["", "--soft"] {
        let script = format!(
            "ulimit -v 200000; timeout 60 qrfec decode --code 7 {options} < <(tr '\\0' 1 < /dev/zero)"
        );
        assert_mentions(&Scratch::new().fail(2, &script), &["line 1", "limit of 1048576 bytes"]);
    }
}

fn ten_times_the_words_take_the_same_memory(depth: Depth) {
    let peak = |words: u64| {
        Scratch::new().peak_memory(
            &format!("head -n {words} < <(yes d7880e) |"),
            "qrfec decode --code golay24",
        )
    };
    assert_same_memory(peak, depth.pick([100_000, 1_000_000], [1_000_000, 10_000_000]), "hex");
}

#[test]
fn raw_bytes_have_the_documented_layout() {
    let scratch = Scratch::new();
    // The byte d7, a one and three zeros make the message d78.
    assert_eq!(
        scratch
            .run("printf '\\xd7' | qrfec encode --code golay24 --input-format raw --bit-padding"),
        "d7880f\n"
    );
    assert_eq!(
        scratch.run("echo 1 1 | qrfec encode --code 7 --output-format raw | od -An -tx1"),
        " 16 2c\n"
    );
    assert_eq!(
        scratch.run("echo d78808 | qrfec decode --code golay24 --output-format raw --bit-padding | od -An -tx1"),
        " d7\n"
    );
    assert_mentions(
        &scratch.run(
            "echo d78800 | qrfec decode --code golay24 --output-format raw --no-padding 2>&1 > out",
        ),
        &["uncorrectable words"],
    );
    assert_mentions(
        &scratch.fail(2, "printf abcd | qrfec decode --code golay24 --input-format raw"),
        &["cut short"],
    );
}

#[test]
fn the_files_of_the_first_release_read_whole_and_are_written_the_same() {
    let scratch = Scratch::new();
    for format in ["hex", "bits", "bits-lsb", "raw"] {
        let script = format!(
            "cd $ROOT/tests/data/released/07dbfa9
            qrfec decode --code 41 --input-format {format} --output-format raw --bit-padding words.{format} 2>&1 | cmp - message.bin
            qrfec encode --code 41 --input-format raw --output-format {format} --bit-padding message.bin | cmp - words.{format}"
        );
        scratch.run(&script);
    }
    let unsettled = "qrfec decode --code 41 --output-format raw $ROOT/tests/data/released/07dbfa9/words.hex > out";
    assert_mentions(&scratch.fail(2, unsettled), &["--no-padding", "--bit-padding"]);
}

#[test]
fn no_padding_keeps_a_last_byte_that_looks_like_padding() {
    let scratch = Scratch::new();
    let both = "--code golay24 --input-format raw --output-format raw";
    scratch.write("three", b"\xd7\x81\x80");
    assert_eq!(
        scratch.run("qrfec encode --code golay24 --input-format raw --no-padding three"),
        "d7880f\n18046e\n"
    );
    scratch.run(&format!("qrfec encode {both} --no-padding three | qrfec decode {both} --no-padding 2>&1 | cmp - three"));
    // One message and a half: the zeros that fill a byte are no message, and other bits are.
    assert_eq!(
        scratch.run(
            "printf '\\xd7\\x80' | qrfec encode --code golay24 --input-format raw --no-padding"
        ),
        "d7880f\n"
    );
    assert_eq!(
        scratch.run(
            "printf '\\xd7\\x88' | qrfec encode --code golay24 --input-format raw --no-padding"
        ),
        "d7880f\n800c75\n"
    );
    let foreign = format!("qrfec encode {both} --no-padding three | qrfec decode {both} > out");
    assert_mentions(&scratch.fail(2, &foreign), &["--no-padding", "--bit-padding"]);
    let warned = scratch
        .run("echo d7880f 0018eb | qrfec decode --code golay24 --output-format raw 2>&1 > out");
    assert_mentions(&warned, &["cut short", "--no-padding"]);
}

at_both_depths! {
    verify_files:
    ten_times_the_words_take_the_same_memory,
}
