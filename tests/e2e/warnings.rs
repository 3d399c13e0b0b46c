//! Input that may not have been meant as it is read. It is refused if it shows a second reading, and
//! draws a warning if right data can look the same.

use crate::{Scratch, assert_mentions};

/// Standard output and standard error of a script that succeeds.
fn run(script: &str) -> (String, String) {
    let output = Scratch::new().feed(script, b"");
    assert!(output.status.success(), "{script}");
    [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap()).into()
}

#[test]
fn input_with_a_second_reading_is_refused_until_an_option_settles_it() {
    for (input, command, cause, option) in [
        ("echo 12 34 56 78 9a bc", "decode --code golay24", "one byte", "--input-format hex-bytes"),
        ("printf '%s\\n' 1 0 0 1 1 1 0", "decode --code 7", "0 or 1", "--input-format bits"),
        ("printf '%s\\n' 1 0 0 1", "encode --code 7", "0 or 1", "--input-format bits"),
        ("echo d7880f 1230ac abc23c 7ff38a", "decode --code 71", "more than 24 bits", "--as-is"),
        ("printf '%s\\n' 8,4e 9,31 10,0b 11,7f", "decode --code 7", "like a table", "--column 2"),
        (
            "printf '%s\\n' 0 d7880f 1230ac 0018eb",
            "decode --code golay24",
            "a header",
            "--header yes",
        ),
        (
            "echo d7880e | qrfec decode --code golay24",
            "encode --code golay24",
            "decode",
            "--column 1",
        ),
    ] {
        let script = format!("{input} | qrfec {command}");
        assert_mentions(&Scratch::new().fail(2, &format!("{script} > out")), &[cause, option]);
        run(&format!("{script} {option}"));
    }
}

#[test]
fn what_right_data_can_show_too_keeps_its_result_and_draws_one_warning() {
    for (input, command, lines, warning, option) in [
        (
            "echo 6379 10558 19095 36294",
            "decode --code golay24",
            4,
            "decimal",
            "--input-format dec",
        ),
        ("seq 100 110", "encode --code golay24", 11, "decimal", "--input-format dec"),
        ("seq 10 20", "encode --code golay24", 11, "decimal", "--input-format dec"),
        (
            "echo 7 0 1 6 5 6 0",
            "decode --code 7 --soft",
            1,
            "no soft value is negative",
            "--unsigned 7",
        ),
    ] {
        let (output, warned) = run(&format!("{input} | qrfec {command}"));
        assert_eq!(
            (output.lines().count(), warned.lines().count()),
            (lines, 1),
            "{input}: {warned}"
        );
        assert_mentions(&warned, &["warning: ", warning, option]);
        assert_eq!(run(&format!("{input} | qrfec {command} {option}")).1, "", "{input}");
    }
}

#[test]
fn the_output_of_decode_goes_into_encode_by_its_first_column() {
    let through = "echo d7880e d78800 | qrfec decode --code golay24 | qrfec encode --code golay24";
    assert_eq!(run(&format!("{through} --column 1")), ("d7880f\nd7880f\n".into(), String::new()));
    assert_mentions(&Scratch::new().fail(2, through), &["--column 1"]);
}

#[test]
fn words_of_another_layout_point_to_identify() {
    let file = "$ROOT/tests/data/satellite_lengths.hex";
    for command in ["decode --code golay24", "sim --code golay24 --input"] {
        let warned = run(&format!("qrfec {command} {file}")).1;
        assert_eq!(warned.lines().count(), 1, "{warned}");
        assert_mentions(&warned, &["of 133 words are uncorrectable", "qrfec identify"]);
    }
    let endless = "yes d78800 | qrfec decode --code golay24 | head -100000 > out || true";
    assert_eq!(run(endless).1.matches("qrfec identify").count(), 1);
}

#[test]
fn noise_draws_a_warning_from_the_perfect_codes_too() {
    let noise = "for i in $(seq 20); do echo $i | sha256sum | cut -c -46; done | head -c 940";
    for (code, bytes) in [("golay23", 460), ("hamming7", 455), ("golay24", 459)] {
        let input = format!("{noise} | xxd -r -p > noise; head -c {bytes} noise");
        let warned = run(&format!("{input} | qrfec decode --code {code} --input-format raw")).1;
        assert_mentions(&warned, &["warning", "qrfec identify"]);
    }
}

#[test]
fn clean_files_draw_no_warning() {
    for script in [
        "qrfec decode --code gomspace $ROOT/tests/data/satellite_lengths.hex",
        "echo d78800 | qrfec decode --code golay24",
        "echo 1 2 3 | qrfec encode --code 127",
        "echo 0 0 0 0 0 0 0 0 | qrfec decode --code 41",
        "printf '%x\\n' $(seq 0 4095) | qrfec encode --code golay24 | qrfec decode --code golay24",
        "printf '%03x\\n' $(seq 0 9) | qrfec encode --code golay24",
        "printf '%x\\n' $(seq 0 15) | qrfec encode --code 7 | qrfec decode --code 7",
        "printf '%x %x %x %x\\n' $(seq 0 15) | qrfec encode --code 7",
        "printf '%06x\\n' 1 2 4 8 16 32 | qrfec decode --code golay24",
        "echo 16 27 31 45 53 62 74 | qrfec decode --code 7",
    ] {
        assert_eq!(run(script).1, "", "{script}");
    }
}
