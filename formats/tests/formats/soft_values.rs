//! Soft values, as people really save them.

use crate::assert_mentions;
use crate::reading::{Outcome, soft_words};
use qrfec_codec::{Code, SoftDecoder};

/// The zero word, with two weak errors.
const SOFT_ROW: [&str; 7] = ["-0.4", "3", "2.5", "-0.2", "4", "3.5", "2"];

fn read(options: &str, file: &str) -> Outcome<Vec<f32>> {
    soft_words(&Code::new(7).unwrap(), options, file)
}

/// Returns the message and the count of errors of the one word in a clean file.
#[track_caller]
fn answer(options: &str, file: &str) -> (u64, u8) {
    let [row] = &read(options, file).clean()[..] else { panic!("not one word in {file}") };
    let decoded = SoftDecoder::new(&Code::new(7).unwrap()).decode(row).unwrap();
    (decoded.message, decoded.errors.unwrap())
}

#[test]
fn every_way_to_save_soft_values_reads_like_a_clean_file() {
    let with_commas = SOFT_ROW.map(|value| value.replace('.', ","));
    for (options, file) in [
        ("", SOFT_ROW.join(" ")),
        ("", SOFT_ROW.join(",") + ",\r\n,,,\r\n"),
        ("", format!("\u{feff}sep=;\nb6;b5;b4;b3;b2;b1;b0\n{}", SOFT_ROW.join(";"))),
        (
            "",
            format!(
                "# run 3\nllr 6\tllr 5\tllr 4\tllr 3\tllr 2\tllr 1\tllr 0\n{}",
                SOFT_ROW.join("\t")
            ),
        ),
        ("", "[-4e-1, +3E0, inf, −.2, Infinity, \"3.5\", 2.]".into()),
        ("", format!(",a,b,c,d,e,f,g\n,{}\nsep=,\n", SOFT_ROW.join(","))),
        ("--header yes", format!("0,1,2,3,4,5,6\n{}", SOFT_ROW.join(","))),
        ("--decimal-comma", with_commas.join(";")),
        ("--decimal-comma", format!("\"{}\"", with_commas.join("\",\""))),
    ] {
        assert_eq!(answer(&format!("--soft {options}"), &file), (0, 2), "{file}");
    }
}

#[test]
fn a_bad_or_ambiguous_row_gets_its_file_line_and_cause() {
    for (bad, cause) in [
        ("1 2 3 4 5 6", "found 6 values"),
        ("1 2 3 4 5 6 7 8", "found 8 values"),
        ("1 2 3 NaN 5 6 7", "is NaN"),
        ("1 2 3 x 5 6 7", "no number"),
        ("a b c d e f g", "no number"),
        ("1,2,3,,5,6,7", "missing"),
        ("1,(2.5),3,4,5,6,7", "minus sign"),
        ("#DIV/0!,2,3,4,5,6,7", "spreadsheet"),
        ("-0,4;3;2,5;-0,2;4;3,5;2", "--decimal-comma"),
        ("1,5;2,5;3,5;4", "--decimal-comma"),
        ("-0,4,3,2,5,-0,2,4,3,5,2", "--decimal-comma"),
    ] {
        let outcome = read("--soft", &format!("{}\n{bad}\n", SOFT_ROW.join(" ")));
        assert_eq!(outcome.items, [SOFT_ROW.map(|value| value.parse::<f32>().unwrap())], "{bad}");
        assert_mentions(&outcome.refusal(), &["capture.txt, line 2", cause]);
    }
    assert_mentions(&read("--soft", "time,llr\n0,(0.5)\n").refusal(), &["minus sign"]);
    assert_mentions(&read("--soft", "0,1,2,3,4,5,6\n").refusal(), &["--header"]);
    assert_eq!(read("--soft --header no", "0,1,2,3,4,5,6\n").items, [[0., 1., 2., 3., 4., 5., 6.]]);
}

/// The codeword 4e, with its last bit weak and wrong.
#[test]
fn soft_values_in_hex_or_binary_are_twos_complement() {
    let column = |radix: &str, [one, zero, weak]: [&str; 3]| {
        let rows =
            [one, zero, zero, one, one, one, weak].map(|value| format!("0,{value}\n")).concat();
        format!("Sample in Buffer,llr[3:0]\nRadix - UNSIGNED,{radix}\n{rows}")
    };
    for (options, file) in [
        ("--soft-bits 4 --column llr", column("HEX", ["c", "4", "f"])),
        ("--soft --column llr", column("BINARY", ["1001", "0111", "1111"])),
        ("--soft --column llr", column("SIGNED", ["-4", "4", "-1"])),
        ("--soft --column llr --unsigned 15", column("HEX", ["e", "1", "8"])),
        ("--soft-bits 4", "radix=16;\ncoefdata=9,7,7,9\n9,9,f;".into()),
        ("--soft-bits 5", "radix=16;\ncoefdata=18,8,8,18,18,18,1f;".into()),
        ("--soft", "radix=16;\ncoefdata=90,70,70,90,90,90,ff;".into()),
        ("--soft", "WIDTH=6; CONTENT BEGIN 0 : 30 10 10; [3..5] : 30; 6 : 3f; END;".into()),
    ] {
        assert_eq!(answer(options, &file), (9, 1), "{file}");
    }
    assert_mentions(
        &read("--soft", "radix=16;\ncoefdata=fc,c;").refusal(),
        &["sign bit is unknown"],
    );
}

/// The last value is wrong, and is the weakest only if its unit is heeded.
#[test]
fn soft_values_may_be_voltages() {
    let values = ["-1.5 V", "1V", "900 mV", "-1 V", "-1.1 V", "-800mV", "-9000 µV"];
    let rows = |row: &dyn Fn(usize, &str) -> String| {
        String::from_iter(values.iter().enumerate().map(|(time, value)| row(time, value)))
    };
    for file in [
        rows(&|_, value| format!("A0: {value} DC\n")),
        format!("Time [s],Channel 0\n{}", rows(&|time, value| format!("0.{time},{value}\n"))),
    ] {
        assert_eq!(answer("--soft", &file), (9, 1), "{file}");
    }
}

/// Only a list's later lines can take its fast path, and a comment keeps a line from it.
#[test]
fn a_line_far_down_a_list_reads_as_it_does_with_a_comment_behind_it() {
    let lines = [
        "1 -2 3e1 +.5 5. -6E-2 7",
        " 1\t2  3 4 5 6 7 ",
        "1,2,3,4,5,6,7",
        "1, 2, 3, 4, 5, 6, 7",
        "1,2,3,4,5,6,7,",
        "1,2 3,4 5,6 7",
        "1,2, 3,4, 5,6, 7",
        "1,,2,3,4,5,6,7",
        "1 2 3 4 5 6",
        "1 2 3 4 5 6 7 8",
        "1 2 3 4 5 6-7",
        "1 2 3 4 5 6 --7",
        "1 2 3 4 5 6 e",
        "1 2 3 4 5 6 0x7",
        "1 2 3 4 5 6 1e999",
        "1 2 3 4 5 6 7\r",
        "",
        "7",
        &format!("1 2 3 4 5 6 0.{}", "1".repeat(300)),
    ];
    for options in ["--soft", "--soft --offset 3", "--soft --decimal-comma"] {
        for line in lines {
            let before = "-1 3 2 -1 4 3 2\n".repeat(200);
            let [plain, commented] = ["", " # checked"].map(|comment| {
                let (line, ending) = line.split_at(line.trim_end_matches('\r').len());
                let outcome = read(options, &format!("{before}{line}{comment}{ending}\n{before}"));
                (outcome.items, outcome.error.map(|error| error.to_string()))
            });
            assert!(plain == commented && plain.0.len() >= 199, "{options}: {line}: {:?}", plain.1);
        }
    }
}
