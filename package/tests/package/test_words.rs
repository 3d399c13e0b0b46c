//! The words that the tests of a package decode.

use crate::package;
use qrfec_codec::bits::mask;
use qrfec_codec::{Code, Decoder, Word};
use qrfec_package::{Lang, Package};
use qrfec_testing::{Depth, at_both_depths, core, fault_coverage};
use std::collections::BTreeSet;

/// Returns the words in a Verilog testbench's text: those of its usual run, and the slow ones.
fn listed_words(package: &Package) -> [Vec<Word>; 2] {
    let text = &package.files.iter().find(|file| file.0.starts_with("tb/")).unwrap().1;
    let list =
        text.split_once("// The decoder.").unwrap().1.split_once("// The encoder.").unwrap().0;
    let (usual, slow) = list.split_once("slow words").unwrap_or((list, ""));
    let word = |rest: &str| Word::from_str_radix(rest.split_once(',').unwrap().0, 16).unwrap();
    [usual, slow].map(|lines| lines.split("'h").skip(1).map(word).collect())
}

#[track_caller]
fn assert_has_every_kind_of_word(code: &Code, words: &[Word], what: &str) {
    let decoder = Decoder::fastest(code);
    let answers = Vec::from_iter(words.iter().map(|&word| (word, decoder.decode(word))));
    let corrected = answers.iter().filter(|(_, answer)| answer.errors.is_some());
    let errors = corrected.fold(0, |all, (word, answer)| all | word ^ code.encode(answer.message));
    assert_eq!(errors, mask(code.n()), "{what}: an error in each position");
    let counts = BTreeSet::from_iter(answers.iter().map(|(_, answer)| answer.errors));
    let is_perfect = [(7, 4, 1), (23, 12, 3)].contains(&(code.n(), code.k(), code.t()));
    assert_eq!(counts.len(), code.t() + 1 + usize::from(!is_perfect), "{what}: each count");
    assert!(words.contains(&0) && words.contains(&mask(code.n())), "{what}");
}

fn every_testbench_has_an_error_in_each_position_each_count_and_both_extremes(depth: Depth) {
    for options in depth.first(
        6,
        [
            "--code 7",
            "--code gomspace --arch trap",
            "--code dmr-qr16 --arch ltd",
            "--code golay24 --max-errors 1 --interface plain",
            "--code 41 --arch euclid",
            "--code 47 --arch ltd",
            "--code 79 --arch gao",
            "--code 103 --arch euclid",
            "--code 127 --arch trap",
            "--code 127 --extended --arch kasami --fixed-latency",
        ],
    ) {
        let core = core(options);
        let package = package(options, Lang::Verilog);
        let [usual, slow] = listed_words(&package);
        assert_has_every_kind_of_word(core.code(), &[&usual[..], &slow].concat(), options);
        let says_so =
            package.file("README.md").unwrap().contains(&format!("the other {} words", slow.len()));
        assert!(
            says_so != slow.is_empty() && (slow.is_empty() || core.cycles_per_word() > 5000),
            "{options}"
        );
    }
    for code in ["7", "ale-b", "41", "48"] {
        let package = package(&format!("--code {code} --name codec"), Lang::C);
        let rows = package
            .file("test/codec_test.c")
            .unwrap()
            .lines()
            .filter(|line| line.starts_with("    {0x"));
        let received = |row: &str| {
            Word::from_str_radix(row.split(", 0x").nth(2).unwrap().trim_end_matches(['u', 'l']), 16)
                .unwrap()
        };
        assert_has_every_kind_of_word(
            &code.parse().unwrap(),
            &Vec::from_iter(rows.map(received)),
            code,
        );
    }
}

/// Faults that no test could detect count as missed here, so the true share is no lower.
fn the_words_of_the_testbench_detect_95_percent_of_stuck_at_faults(depth: Depth) {
    for options in depth.first(
        2,
        ["--code 7", "--code golay24", "--code 41", "--code 47", "--code 41 --arch euclid"],
    ) {
        let core = core(options);
        let [words, _] = listed_words(&package(options, Lang::Verilog));
        let (count, coverage) = (words.len(), fault_coverage(&core, words));
        let detected = coverage.faults - coverage.survivors.len();
        println!("{options}: {count} words detect {detected} of {} faults", coverage.faults);
        assert!(100 * detected >= 95 * coverage.faults, "{options}");
    }
}

at_both_depths! {
    verify_faults:
    every_testbench_has_an_error_in_each_position_each_count_and_both_extremes,
    the_words_of_the_testbench_detect_95_percent_of_stuck_at_faults,
}
