//! The patterns that take an algebraic decoder off its usual path.

use crate::{all_decoders, assert_corrects, sample};
use qrfec_codec::bits::Patterns;
use qrfec_codec::plan::{Attempt, IndexSets};
use qrfec_codec::search::{Rarity, find_rare_patterns};
use qrfec_codec::{Algorithm, Code, Decoder, Step, Word};

/// Returns each pattern of a length, and what is rare about it.
fn stored(n: usize) -> Vec<(Word, String)> {
    let lines = include_str!("../data/rare_patterns.txt").lines();
    let of_length = lines.filter_map(|line| line.strip_prefix(&format!("{n} "))?.split_once(' '));
    of_length.map(|(hex, rarity)| (Word::from_str_radix(hex, 16).unwrap(), rarity.into())).collect()
}

/// The search tries every orbit, so this also proves that the equations solve every pattern.
fn assert_search_finds_the_stored_patterns(n: usize) {
    let found = find_rare_patterns(Code::new(n).unwrap().cyclic(), IndexSets::stored(n));
    assert!(!found.keys().any(|rarity| matches!(rarity, Rarity::Unsolved { .. })), "{found:?}");
    assert_eq!(
        Vec::from_iter(found.iter().map(|(why, &error)| (error, why.to_string()))),
        stored(n)
    );
}

#[test]
fn the_equations_solve_every_pattern_up_to_length_47() {
    Code::lengths().filter(|&n| n <= 47).for_each(assert_search_finds_the_stored_patterns);
}

#[test]
fn each_stored_pattern_is_as_rare_as_it_says() {
    for code in Code::lengths().map(|n| Code::new(n).unwrap()) {
        let decoder = Decoder::new(&code, Algorithm::Euclid).unwrap();
        for (error, rarity) in stored(code.n()) {
            let (v, mut steps) = (rarity[4..5].parse().unwrap(), Vec::new());
            _ = decoder.observe(error, &mut |step| steps.push(step));
            let of_hypothesis =
                steps.iter().skip_while(|step| **step != Step::Hypothesis(v)).skip(1);
            let of_hypothesis = Vec::from_iter(
                of_hypothesis.take_while(|step| !matches!(step, Step::Hypothesis(_))),
            );
            let is_for_it = |unknown: &usize| rarity.ends_with(&format!(" S{unknown}"));
            let determinants = of_hypothesis.iter().filter_map(|step| match step {
                Step::Determinant { unknown, value, .. } if is_for_it(unknown) => Some(value),
                _ => None,
            });
            let is_so = if rarity.contains("vanishing") {
                determinants.into_iter().any(|value| value.degree().is_none())
            } else if rarity.contains("takes") {
                rarity.contains(&format!("takes {} ", determinants.count()))
            } else {
                error.count_ones() as usize != v
                    && of_hypothesis
                        .iter()
                        .any(|step| matches!(step, Step::EarlyTest { value: 0, .. }))
            };
            assert!(is_so, "{code}, {error:#x}: {rarity}");
        }
    }
}

#[test]
fn every_algorithm_decodes_the_rare_patterns() {
    for code in Code::lengths().map(|n| Code::new(n).unwrap()) {
        let errors = stored(code.n()).into_iter().map(|row| row.0);
        let (light, heavy): (Vec<Word>, Vec<Word>) =
            errors.partition(|error| error.count_ones() as usize <= code.t());
        let trap = Decoder::new(&code, Algorithm::Trap).unwrap();
        for decoder in all_decoders(&code) {
            assert_corrects(&code, &decoder, light.iter().copied());
            heavy.iter().for_each(|&word| assert_eq!(decoder.decode(word), trap.decode(word)));
        }
    }
}

#[test]
fn some_attempt_suits_every_pattern() {
    for code in [89, 103, 127].map(|n| Code::new(n).unwrap()) {
        let attempts = Attempt::all(code.cyclic());
        // Errors that crowd at the top, or lie evenly apart, leave the fewest attempts.
        let crowded = Patterns::new(12, code.t()).map(|error| error << (code.n() - 12));
        let spread =
            (1..=code.n() / code.t()).map(|gap| (0..code.t()).map(|i| 1 << (i * gap)).sum());
        let random = (1..=code.t()).flat_map(|weight| sample(&code, weight, 2000));
        for error in crowded.chain(spread).chain(random).filter(|&error| error != 0) {
            assert!(attempts.iter().any(|attempt| attempt.suits(error)), "{code}, {error:#x}");
        }
    }
}

mod verify_equations {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn the_equations_solve_every_pattern_of_up_to_seven_errors_from_length_71_to_113() {
        Code::lengths()
            .filter(|n| (71..=113).contains(n))
            .for_each(assert_search_finds_the_stored_patterns);
    }
}

mod verify_equations_127 {
    #[test]
    #[ignore = "long"]
    fn the_equations_solve_every_pattern_of_up_to_seven_errors() {
        super::assert_search_finds_the_stored_patterns(127);
    }
}
