//! Damaged and ambiguous files.

use crate::assert_mentions;
use crate::reading::{soft_words, words};

#[track_caller]
fn assert_refused(options: &str, file: &str, cause: &str) {
    let refusal = match options.contains("--soft") || options.contains("f32") {
        true => soft_words(&"golay24".parse().unwrap(), options, file).refusal(),
        false => words(24, options, file).refusal(),
    };
    assert_mentions(&refusal, &[cause]);
}

#[test]
fn a_damaged_capture_is_refused_and_never_read_short() {
    for (options, file, cause) in [
        ("", "d788g0\n0018eb\n", "line 1: 'd788g0'"),
        ("", "xxxxxx\n0018eb\n", "line 1: 'xxxxxx'"),
        ("", "d7880f oops\n0018eb\n", "line 1: 'oops'"),
        ("", "hello\n", "line 1: 'hello'"),
        ("--header no", "word\n0018eb\n", "line 1: 'word'"),
        ("--soft", "x 2 3 4 5 6 7 8 9\n", "no number"),
        ("", ",word\n0,d7880f\n1,\n", "line 3: '' in column 2 is empty"),
        ("", ",word\n0,#N/A\n", "spreadsheet"),
        ("--input-format dec", ",word\n0,\"14,125,071\"\n", "could be several values or one"),
        ("--input-format dec", "1.41251E+07\n", "rounding"),
        ("--column a", "a,b\n1,\"open\n2,3\n", "never closed"),
        ("", "00000000: d788 0f  ...\n00000010: 0018 eb  ...\n", "does not follow"),
        ("", "00000000: 41424344  DCBA\n", "little-endian"),
        ("--input-format hex-bytes", "0000000 88d7 120f\n", "hexdump -C"),
        ("--input-format hex-bytes", "d7 880", "odd number"),
        ("--input-format hex-bytes", "d7 88 0f 00", "cut short"),
        ("", "WIDTH=24;\nCONTENT BEGIN\n0:1;\n2:1;\nEND;", "not the next one"),
        ("", "WIDTH=24;\nCONTENT BEGIN\n0:1;\n", "no END"),
        (
            "",
            "memory_initialization_radix=16;\nmemory_initialization_vector=1;\n2;",
            "outside the vector",
        ),
        ("--input-format unpacked", "0101", "--input-format bits"),
        ("--input-format raw --offset 99", "abc", "before --offset"),
        ("--input-format raw --word-bytes 4", "abcd", "more than 24 bits"),
        ("--input-format f32", "abcde", "inside a value"),
        ("--offset 1", "d7880f", "--offset: it is for a stream"),
        ("--positive 1", "d7880f", "--soft"),
        ("--soft --input-format raw", "abc", "no soft values"),
        ("--input-format raw --column 1", "abc", "no rows or columns"),
    ] {
        assert_refused(options, file, cause);
    }
}

#[test]
fn no_row_is_dropped_or_added_in_silence() {
    for (options, file, cause) in [
        (
            "--column word",
            "n,word\n0,d7880f\n1,--\n",
            "line 3: '--' has the bad digit '-'; a placeholder",
        ),
        ("--column word", "word\nd7880f\n\"\"\n0018eb\n", "line 3: '' in column 1 is empty"),
        ("", "word\nd7880f\n\"\"\n0018eb\n", "line 3: this row is an empty cell"),
        ("", "word\nd7880f\n#NV\n", "line 3: '#NV' has the bad digit"),
        ("", "d7880f,--,0018eb\n", "bad digit '-'"),
        (
            "",
            "n,word\n0,d7880f\n1,00 18 eb\n",
            "line 3: '00 18 eb' in column 2 holds several values",
        ),
        (
            "--input-format dec",
            "n,word\n0,1\n1,14,125,071\n",
            "line 3: this row has 4 cells where the table has 2",
        ),
        ("", "frame,valid\nd7880f,1\n0018eb,1\n", "--column frame"),
        ("", "frame,crc\nd7880f,1d0f\n0018eb,84c0\n", "--column frame"),
        (
            "--column w --where v",
            "w,v\nd7880f,yes\n",
            "line 2: 'yes' in column 2 is neither 0 nor 1",
        ),
        ("--column w", "a/w,b/w\nd7880f,0018eb\n", "several columns are called 'w'"),
        ("--where v", "radix=16;\ncoefdata=1;", "is no table"),
        ("", "radix=16;\ncoefdata=1,\n,2;", "line 3: a value is missing"),
        (
            "",
            "radix=16;\ncoefdata=1;\ncoefdata=2;",
            "line 3: 'coefdata=2' stands outside the vector",
        ),
        (
            "",
            "DEPTH=1;\nDATA_RADX=UNS;\nCONTENT BEGIN 0:10; END;",
            "line 2: 'data_radx = uns' is out of place",
        ),
        ("", "DEPTH=1; CONTENT BEGIN 0:1; 1:2; END;", "past the DEPTH"),
        ("", "WIDTH=8; CONTENT BEGIN 0:100; END;", "does not fit the 8 bits"),
        ("", "WIDTH=8; DATA_RADIX=UNS; CONTENT BEGIN 0:-1; END;", "bad digit '-'"),
        ("", "@0 1\n@2 3\n", "line 2: this address is not the next one, 0x1"),
        ("", "[1, 2, ..., 9]", "values are left out"),
        ("", "ans =\n\n 1.0e+07 *\n\n 1.4125\n", "line 3: these values are scaled"),
        ("", "00000000: 04030201     0605                    ......\n", "little-endian"),
        (
            "--input-format hex-bytes",
            "spi-1: A5\nuart-1: 41\n",
            "line 2: the annotations are of several kinds",
        ),
        (
            "--column w",
            "n,w[23:0]\nRadix - UNSIGNED,HEX\n0,d7880f\n1,0018",
            "line 4: '0018' is shorter",
        ),
        ("", "$timescale 1ns $end\n", "--clock"),
        ("--clock clk", "d7880f\n", "no VCD or FST trace"),
    ] {
        assert_refused(options, file, cause);
    }
}

#[test]
fn the_stump_of_a_value_is_no_word() {
    for file in ["radix=16;\ncoefdata=\nd7880f,\nd78", "w = [\n0xd7880f,\n0xd78"] {
        let outcome = words(24, "", file);
        assert_eq!(outcome.items, [0xd7880f]);
        assert_mentions(&outcome.refusal(), &["cut short"]);
    }
}
