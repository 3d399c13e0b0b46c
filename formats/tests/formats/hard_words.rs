//! Lists of hard words, as people really save them.

use crate::reading::words;
use crate::{assert_mentions, utf16};
use qrfec_codec::Word;

const WORDS: [Word; 3] = [0xd7880e, 0x0018eb, 0x800c75];

#[test]
fn every_way_to_save_hex_reads_like_a_clean_file() {
    let mut files: Vec<Vec<u8>> = [
        "d7880e\n0018eb\n800c75",
        "\u{feff}D7880E\r\n\r\n  0x18EB \t\r\n0X800C75\r\n\u{1a}",
        "d7880e\r18eb\r800c75\r",
        "24'hd7_880e\n'b1_1000_1110_1011\u{a0}\n24'd8391797\n",
        "# capture\nd7880e // one error\n/* two\nlines */ 0018eb /* ; */ 800c75 # größer\n",
        "\"d7880e\",\"0018eb\";800c75,,\n",
        "#include <stdint.h>\nstatic const uint32_t words[3] = {\n    0x00d7880eu, 0x000018ebUL,\n    0b100000000000110001110101,\n};\n",
        "uint32_t words[] =\n{ 0xd7880e, 0x18eb, 0x800c75 };",
        "words = [d7880e,\n18eb, 800c75]",
        "@0 d7880e 0018eb\n@00000002\n800c75\n",
    ]
    .map(Vec::from)
    .into();
    files.push(b"d7880e # gr\xf6\xdfer \x95\x5c\n0018eb\n800c75\n".to_vec());
    let text = "\u{feff}d7880e // 上\r\n0018eb\r\n800c75\r\n";
    files.extend([utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)]);
    for file in files {
        assert_eq!(words(24, "", &file).clean(), WORDS, "{}", String::from_utf8_lossy(&file));
    }
}

#[test]
fn what_could_be_binary_is_never_guessed() {
    for file in
        ["110101111000100000001110", "000000000000000000000001", "0b101", &"1 0 ".repeat(12)]
    {
        let outcome = words(24, "", file);
        assert_eq!(outcome.items, []);
        assert_mentions(&outcome.refusal(), &["could be", "--input-format"]);
    }
    assert_eq!(words(24, "--input-format hex", "000000000000000000000001").clean(), [1]);
    // This is how qrfec itself prints that word, so it is hex.
    assert_eq!(words(24, "", "0b1010").clean(), [0x0b1010]);
}

#[test]
fn a_bad_word_gets_its_file_line_and_cause_after_the_good_ones() {
    for (bad, cause) in [
        ("d788g0", "bad digit 'g'"),
        ("1d7880e", "too wide"),
        (&"f".repeat(40), "too wide"),
        ("-1", "bad digit '-'"),
        ("+1", "bad digit '+'"),
        ("0x", "no digits"),
        ("8'hd78", "overflows"),
        ("24'hxx", "bad digit 'x'"),
        ("@7 0", "not the next one"),
        ("/* open", "never ends"),
        (&"0".repeat(300), "limit of 256"),
        ("\0", "no UTF-8"),
    ] {
        let outcome = words(24, "", format!("d7880e\r\n\r\n0018eb 800c75 {bad}\r\n"));
        assert_eq!(
            outcome.items,
            WORDS[..if ["\0", "@7 0"].contains(&bad) { 1 } else { 3 }],
            "{bad}"
        );
        assert_mentions(&outcome.refusal(), &["capture.txt, line 3", cause]);
    }
}

#[test]
fn far_into_a_file_every_spelling_still_reads_and_an_error_has_its_line() {
    let odd: [(&str, &[Word]); 6] = [
        ("0xD7880E", &[0xd7880e]),
        ("18eb", &[0x18eb]),
        ("/* d7880f\nd7880f\n*/ 800c75", &[0x800c75]),
        ("0b1100011101011", &[0x18eb]),
        ("d7880f d7880e # two", &[0xd7880f, 0xd7880e]),
        ("24'h0", &[0]),
    ];
    let file = odd.map(|(line, _)| "d7880f\n".repeat(9000) + line + "\n").concat();
    let expected = odd.map(|(_, words)| [&[0xd7880f; 9000], words].concat()).concat();
    for ending in ["\n", "\r\n", "\r"] {
        for (bad, cause) in
            [("1d7880f", "too wide"), ("d7880g", "bad digit"), ("0b11", "could be hex or binary")]
        {
            let outcome = words(24, "", (file.clone() + bad + "\n").replace('\n', ending));
            assert!(outcome.items == expected, "{bad}");
            assert_mentions(
                &outcome.refusal(),
                &[&format!("line {}:", file.lines().count() + 1), cause],
            );
        }
    }
}

#[test]
fn a_bad_item_in_a_batch_loses_none_of_the_words_before_it() {
    let unpacked = [vec![0; 7 * 3000], vec![2; 7]].concat();
    let stored = [vec![0; 3000], vec![0x80, 0]].concat();
    for (options, file, place) in
        [("unpacked", unpacked, "byte 21000"), ("raw --word-bytes 1", stored, "word 3001")]
    {
        let outcome = words(7, &format!("--input-format {options}"), file);
        assert!(outcome.items == [0; 3000], "{options}");
        assert_mentions(&outcome.refusal(), &[place]);
    }
}

#[test]
fn a_declared_radix_holds_whatever_the_options_say() {
    for file in [
        "memory_initialization_radix=10;\nmemory_initialization_vector=8,9,10,11,12,13,14,15;\n",
        "radix=10; coefdata=8 9 10 11\n12 13 14 15;",
        "% 16 % DATA_RADIX=OCT; CONTENT BEGIN 0 : 10 11 12 13 14 15 16 17; END;",
    ] {
        for format in ["", "--input-format hex", "--input-format dec"] {
            assert_eq!(words(12, format, file).items, Vec::from_iter(8..16), "{file}");
        }
    }
}

#[test]
fn a_mif_with_fewer_words_than_its_depth_draws_a_warning() {
    let outcome = words(24, "", "DEPTH=4; CONTENT BEGIN 0:d7880f; END;");
    assert_mentions(&outcome.warning.unwrap(), &["lists only 1 words"]);
}
