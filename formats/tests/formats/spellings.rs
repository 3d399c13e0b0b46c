//! Each grammar gives its words in every legal spelling, and when damaged those words or a refusal.

use crate::seeded;
use crate::writers::{Damage, GRAMMARS, Grammar, Writer};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, TestCaseResult};
use qrfec_formats::Error;

/// What a damaged file may have in the place of a value.
const JUNK: [&str; 8] = ["#N/A", "#WERT!", "NA", "?", "xx", "12g4", "1.5.", "-"];

fn assert_legal_files_are_read(cases: u32) {
    proptest!(config(cases), |(seed: u64)| {
        for grammar in &GRAMMARS {
            let mut writer = Writer::new(seed);
            let file = writer.saved(grammar);
            let read = writer.read(grammar, file.clone()).map_err(|error| error.to_string());
            prop_assert_eq!(read, Ok(writer.words), "{}:\n{}", grammar.name, shown(&file));
        }
    });
}

fn assert_damaged_files_are_never_misread(cases: u32) {
    let (junk, typos) = (select(&JUNK[..]), select(&['g', 'O', '?', '#'][..]));
    let columns = select(&[(0, 1), (1, 1), (1000, 10), (35, 250)][..]);
    proptest!(config(cases), |(seed: u64, place: Index, junk in junk, typo in typos, (first, step) in columns)| {
        let word = place.index(Writer::new(seed).words.len());
        for grammar in &GRAMMARS {
            let mut damages = vec![Damage::Junk(word, junk), Damage::Typo(word, typo)];
            if grammar.has_rows {
                damages.extend([Damage::StrayColumn(first, step), Damage::Junk(word, "--,")]);
            }
            // A list may have more words in one line, and an empty line is a lost one.
            if grammar.has_rows && !["plain", "bytes"].contains(&grammar.name) {
                damages.push(Damage::StrayCell(word));
            }
            if ["csv", "ila", "signaltap", "saleae", "sigrok"].contains(&grammar.name) {
                damages.extend([Damage::Junk(word, ""), Damage::Junk(word, "--")]);
            }
            for damage in damages {
                let mut writer = Writer::new(seed);
                writer.damage = damage;
                let file = writer.saved(grammar);
                assert_right_or_refused(&writer, grammar, file, false)?;
            }
            let mut writer = Writer::new(seed);
            let whole = (grammar.write)(&mut writer).into_bytes();
            if grammar.shows_stumps {
                let cut = whole.len() / 2 + place.index(whole.len() / 2);
                assert_right_or_refused(&writer, grammar, whole[..cut].to_vec(), true)?;
            }
        }
    });
}

/// A file that `is_cut` may have lost its last lines, and be legal.
fn assert_right_or_refused(
    writer: &Writer,
    grammar: &Grammar,
    file: Vec<u8>,
    is_cut: bool,
) -> TestCaseResult {
    let read = writer.read(grammar, file.clone());
    let is_fine = match &read {
        // The addresses of readmem come in any order, so a lost line may be any.
        Ok(words) if is_cut && grammar.name == "readmem" => {
            words.iter().all(|word| writer.words.contains(word) || *word == 0)
        }
        // Nothing shows that the only value of a list or a table is a stump.
        Ok(words) if is_cut && words.len() == 1 && grammar.has_rows => true,
        Ok(words) => *words == writer.words || is_cut && writer.words.starts_with(words),
        Err(error) => {
            error.to_string().starts_with("file")
                && matches!(error, Error::BadInput(_) | Error::BadOption(_))
        }
    };
    prop_assert!(is_fine, "{}, {:?}: {:x?}\n{}", grammar.name, writer.damage, read, shown(&file));
    Ok(())
}

/// A seed cannot be shrunk to a simpler one.
fn config(cases: u32) -> Config {
    Config { max_shrink_iters: 0, ..seeded(cases) }
}

/// Returns a file as text, with the zeros of UTF-16 left out.
fn shown(file: &[u8]) -> String {
    String::from_utf8_lossy(file).replace('\0', "")
}

#[test]
fn every_legal_spelling_of_each_format_gives_its_words() {
    assert_legal_files_are_read(50);
}

#[test]
fn a_damaged_file_gives_the_right_words_or_a_refusal() {
    assert_damaged_files_are_never_misread(25);
}

mod verify_files {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn many_more_files_give_the_right_words_or_if_damaged_a_refusal() {
        assert_legal_files_are_read(5000);
        assert_damaged_files_are_never_misread(5000);
    }
}
