//! Ordinary files that a reader could take for other words. Each gives its own, or a refusal that names
//! the option which settles it.

use crate::assert_mentions;
use crate::reading::{messages, words};
use qrfec_codec::Word;

const EIGHT: [Word; 8] =
    [0xd7880f, 0x0018eb, 0x800c75, 0x1230ac, 0xabc23c, 0xffffff, 0x456b6c, 0x9e1ba4];
const TWO: [Word; 2] = [0xd7880f, 0xabc23c];

fn each(spell: impl Fn(usize, Word) -> String) -> String {
    EIGHT.iter().enumerate().map(|(index, &word)| spell(index, word)).collect()
}

fn lines() -> String {
    each(|_, word| format!("{word:06x}\n"))
}

#[test]
fn a_file_with_two_readings_is_refused_until_the_option_that_it_names_is_given() {
    let bytes =
        each(|_, word| format!("{:02x} {:02x} {:02x} ", word >> 16, word >> 8 & 255, word & 255));
    let transfers = each(|_, word| format!("000000,0\n{word:06x},1\n"));
    for (options, file, line, cure) in [
        (
            "",
            "# time,word\n".to_owned() + &each(|at, word| format!("{},{word:06x}\n", 10 * at)),
            2,
            "--column 2",
        ),
        ("", each(|at, word| format!("{},{word:06x}\n", 1000 + 10 * at)), 1, "--column 2"),
        ("", each(|at, word| format!("{} {word:06x}\n", 300_000 + 7 * at * at)), 1, "--column 2"),
        ("", each(|at, word| format!("{word:06x};{}\n", at % 2)), 1, "--column 1"),
        ("", each(|at, word| format!("0.{at}5,{word:06x}\n")), 1, "--column 2"),
        ("--input-format dec", each(|at, word| format!("{at},{word}\n")), 1, "--column 2"),
        (
            "--input-format dec",
            "0\n".to_owned() + &each(|_, word| format!("{word}\n")),
            1,
            "--header yes",
        ),
        ("", "FEC\n".to_owned() + &lines(), 1, "--header yes"),
        ("", "Sync d7880f\n".to_owned() + &lines(), 1, "--header yes"),
        ("", bytes, 1, "--input-format hex-bytes"),
        (
            "",
            each(|_, word| format!("{word:024b}").replace('0', "0\n").replace('1', "1\n")),
            1,
            "--input-format bits",
        ),
        ("--column data", format!("data,valid\n{transfers}"), 2, "--where valid"),
    ] {
        let refused = words(24, options, &file);
        assert_eq!(refused.items, [], "{file}");
        assert_mentions(&refused.refusal(), &[&format!("line {line}:"), cure]);
        assert_eq!(words(24, &format!("{options} {cure}"), &file).clean(), EIGHT, "{file}");
    }
}

#[test]
fn as_is_reads_what_only_looks_like_something_else() {
    for (options, file, expected) in [
        ("", "0 d7880f\n1 abc23c\n", &[0, 0xd7880f, 1, 0xabc23c][..]),
        ("", "12 34 56 78\n", &[0x12, 0x34, 0x56, 0x78]),
        ("--input-format dec", "14,125,071\n", &[14, 125, 71]),
        ("--column data", "data,valid\nd7880f,0\nabc23c,1\n", &TWO),
        ("", "a = [0xd7880f]\nb = [0xabc23c]\n", &TWO),
        ("", "00000000: 0018eb00 18eb  ......\n", &[0x18eb, 0x18eb]),
        (
            "--input-format raw",
            "d7880f d7880e 0f3c",
            &[0x643738, 0x383066, 0x206437, 0x383830, 0x652030, 0x663363],
        ),
    ] {
        assert_mentions(&words(24, options, file).refusal(), &["--as-is"]);
        assert_eq!(words(24, &format!("{options} --as-is"), file).clean(), expected);
    }
}

#[test]
fn a_damaged_first_row_is_no_title() {
    let rest = &lines()[7..];
    for (top, line) in [
        ("word\nNA\nNA\n", 2),
        ("word\nno signal\n", 2),
        ("Oxd7880f\n", 1),
        ("d788g0\n", 1),
        ("gd880f\n", 1),
        ("rx d7880f\n", 1),
        ("rx=18eb\n", 1),
    ] {
        let refused = words(24, "", format!("{top}{rest}"));
        assert_eq!(refused.items, [], "{top}");
        assert_mentions(&refused.refusal(), &[&format!("line {line}:")]);
    }
    assert_mentions(&messages(12, "", "sync: d78\n001\n800\n").refusal(), &["line 1: 'sync: d78'"]);
    for top in [
        "Bench run 4\n",
        "Captured on 5 January 2026\n",
        "Exported 2026-01-05 12:30\n\nword\n",
        "ch1\n",
        "Run 100000\ndata\n",
    ] {
        assert_eq!(words(24, "", format!("{top}{}", lines())).clean(), EIGHT, "{top}");
    }
}

#[test]
fn a_short_last_value_is_a_stump_if_nothing_ends_it() {
    let coe = "memory_initialization_radix=16;\nmemory_initialization_vector=\nd7880f,\n";
    for (options, start, end) in [
        ("", "d7880f\n", "\n"),
        ("", coe, ";"),
        ("--column word", "n,word\n0,d7880f\n1,", "\n"),
        ("", "@0 d7880f\n", "\n"),
    ] {
        assert_mentions(
            &words(24, options, format!("{start}abc2")).refusal(),
            &["'abc2'", "cut short"],
        );
        assert_eq!(words(24, options, format!("{start}abc2{end}")).clean(), [0xd7880f, 0xabc2]);
        assert_eq!(words(24, options, format!("{start}abc23c")).clean(), TWO);
    }
    assert_mentions(&words(24, "", format!("{coe}abc2\n")).refusal(), &["cut short"]);
    assert_eq!(words(24, "", format!("{coe}abc23c\n")).clean(), TWO);
}

#[test]
fn an_array_is_read_as_its_language_reads_it() {
    for file in [
        format!("const W: [u32; 8] = [{}];", each(|_, word| format!("{word:#08x}_u32, "))),
        format!("[{}]", each(|_, word| format!("'{word:#x}', "))),
        format!(
            "#ifndef W_H\n#define W_H\nconst unsigned w[] =\n{{\n{}}};\nconst unsigned w_len = 8;\n#endif\n",
            each(|_, word| format!("  {word:#08X},\n"))
        ),
        format!("8-element Vector{{Int64}}:\n{}", each(|_, word| format!(" {word}\n"))),
    ] {
        assert_eq!(words(24, "", &file).clean(), EIGHT, "{file}");
    }
    assert_eq!(messages(12, "", "[\n  100,\n  200,\n  300\n]\n").clean(), [100, 200, 300]);
    let gdb = "$2 = std::vector of length 3, capacity 4 = {0x4e, 0x4f, 0x0b}\n";
    assert_eq!(words(7, "", gdb).clean(), [0x4e, 0x4f, 0x0b]);
    for (file, cause) in [
        ("unsigned w[] = {\n#if 0\n0x000000,\n#endif\n0xd7880f};\n", "line 2: the preprocessor"),
        ("let w = [0xd7880f; 8];\n", "repeat"),
        ("['100', '200']\n", "--input-format hex or dec"),
        ("w = [0xd7880f] * 8\n", "outside the array"),
        ("w = [100, 2 00, 300]\n", "commas stand between only some"),
        ("{\"words\": [100, 200]}\n", "line 1"),
    ] {
        let refused = words(24, "", file);
        assert_eq!(refused.items, [], "{file}");
        assert_mentions(&refused.refusal(), &[cause]);
    }
}

#[test]
fn a_separator_of_thousands_splits_no_word() {
    for file in ["word\n\"14,125,071\"\n\"6,379\"\n", "14,125,071\n6,379\n"] {
        let refused = words(24, "--input-format dec", file);
        assert_eq!(refused.items, []);
        assert_mentions(&refused.refusal(), &["'14,125,071' could be several values or one"]);
    }
    assert_eq!(messages(12, "--input-format dec", "100,200,300\n").clean(), [100, 200, 300]);
}

#[test]
fn right_data_that_is_small_or_regular_is_read() {
    let counter = |count: Word, spell: fn(Word) -> String| String::from_iter((0..count).map(spell));
    for (width, file) in [
        (12, counter(4096, |value| format!("{value:x}\n"))),
        (
            12,
            counter(256, |value| {
                format!("{value:03x}{}", if value % 16 == 15 { '\n' } else { ' ' })
            }),
        ),
        (
            4,
            counter(64, |value| {
                format!("{:x}{}", value % 16, if value % 4 == 3 { '\n' } else { ' ' })
            }),
        ),
        (64, counter(40, |value| format!("{value:x}\n"))),
        (12, "d78 1 800\n123\nabc fff\n".into()),
    ] {
        assert_eq!(messages(width, "", &file).clean().len(), file.split_whitespace().count());
    }
}
