use crate::{all_decoders, assert_corrects, code, sample};
use qrfec_codec::bits::from_positions;
use qrfec_codec::plan::{Entry, IndexSets, Spectrum};
use qrfec_codec::search::search_index_sets;
use qrfec_codec::{Algorithm, Code, Decoder, Step, Word};

fn steps(code: &Code, error: Word) -> Vec<Step> {
    let mut steps = Vec::new();
    _ = Decoder::new(code, Algorithm::Euclid).unwrap().observe(error, &mut |step| steps.push(step));
    let hypothesis =
        steps.iter().position(|step| *step == Step::Hypothesis(error.count_ones() as usize));
    steps.split_off(hypothesis.unwrap())
}

fn has_vanishing_determinant(code: &Code, error: Word) -> bool {
    steps(code, error)
        .iter()
        .any(|step| matches!(step, Step::Determinant { value, .. } if value.degree().is_none()))
}

#[test]
fn every_stored_matrix_uses_only_syndromes_at_hand() {
    for code in Code::lengths().map(|n| Code::new(n).unwrap()) {
        let (plain, sets) = (code.cyclic(), IndexSets::stored(code.n()));
        assert_eq!(sets.most_errors(), code.t().min(7));
        for v in 1..=sets.most_errors() {
            let mut at_hand = 1 | from_positions(plain.residues());
            for unknown in sets.unknowns(v) {
                for equation in &unknown.equations {
                    assert_eq!([equation.rows.len(), equation.columns.len()], [v + 1; 2]);
                    let is_missing = |entry: &Entry| matches!(entry, Entry::Known(index) if at_hand >> index & 1 == 0);
                    assert!(
                        !equation.rows_by_degree().iter().flatten().any(is_missing),
                        "{code}, v = {v}"
                    );
                }
                at_hand |= from_positions(
                    plain.powers(2).iter().map(|power| unknown.index * power % code.n()),
                );
            }
            assert_eq!(at_hand.count_ones() as usize, code.n());
        }
    }
}

#[test]
fn the_determinants_give_the_true_syndromes_without_shift_search() {
    for code in Code::lengths().map(|n| Code::new(n).unwrap()) {
        let spectrum = Spectrum::new(code.cyclic());
        for error in (1..=code.t().min(7)).flat_map(|weight| sample(&code, weight, 3)) {
            let truth =
                Step::Syndromes((0..code.n()).map(|i| spectrum.evaluate(error, i)).collect());
            let steps = steps(&code, error);
            assert!(
                steps.contains(&truth) && !steps.contains(&Step::Degenerate),
                "{code}, {error:#x}"
            );
        }
    }
}

#[test]
fn the_search_finds_the_stored_sets_up_to_length_47() {
    for n in Code::lengths().filter(|&n| n <= 47) {
        assert_eq!(search_index_sets(Code::new(n).unwrap().cyclic()), IndexSets::stored(n));
    }
}

/// Checks that each pattern is as special as claimed, and that every algorithm corrects it.
fn assert_special_cases(cases: &[(&str, &[usize])], is_special: impl Fn(&Code, Word) -> bool) {
    for &(name, errors) in cases {
        let (code, error) = (code(name), from_positions(errors.iter().copied()));
        assert!(is_special(&code, error), "{name}: {errors:?}");
        all_decoders(&code).iter().for_each(|decoder| _ = assert_corrects(&code, decoder, [error]));
    }
}

#[test]
fn errors_with_a_zero_first_syndrome_are_corrected() {
    assert_special_cases(
        &[
            ("31", &[11, 13, 20]),
            ("73", &[3, 13, 26, 51, 56, 65]),
            ("89", &[12, 22, 26, 34, 68, 69]),
            ("127", &[17, 79, 94]),
        ],
        |code, error| Spectrum::new(code.cyclic()).evaluate(error, 1) == 0,
    );
}

#[test]
fn a_zero_cofactor_falls_to_the_next_matrix() {
    assert_special_cases(
        &[
            ("31", &[11, 13, 20]),
            ("73", &[0, 1, 11, 35, 50]),
            ("89", &[1, 18, 29, 81]),
            ("127", &[42, 57, 70]),
        ],
        has_vanishing_determinant,
    );
}

#[test]
fn a_pattern_that_two_determinants_leave_open_takes_a_third_and_no_shift_search() {
    assert_special_cases(&[("89", &[7, 15, 25, 50, 55, 71])], |code, error| {
        let steps = steps(code, error);
        let is_for_s3 = |step: &&Step| matches!(step, Step::Determinant { unknown: 3, .. });
        steps.iter().filter(is_for_s3).count() == 3 && !steps.contains(&Step::Degenerate)
    });
}

#[test]
fn the_early_test_rejects_the_papers_wrong_hypotheses_and_no_right_one() {
    let tests = |code: &Code, error| {
        let mut passes = Vec::new();
        _ = Decoder::new(code, Algorithm::Gao).unwrap().observe(error, &mut |step| {
            if let Step::EarlyTest { value, .. } = step {
                passes.push(value == 0);
            }
        });
        passes
    };
    assert_eq!(tests(&code("41"), from_positions([1, 7, 23, 36])), [false, false, false, true]);
    for code in ["17", "47", "79", "113"].map(code) {
        let errors = (1..=code.t()).flat_map(|weight| sample(&code, weight, 5));
        errors.into_iter().for_each(|error| assert_eq!(tests(&code, error).last(), Some(&true)));
    }
}

mod verify_proofs {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn the_search_finds_the_stored_sets_above_length_47() {
        for n in Code::lengths().filter(|&n| n > 47) {
            assert_eq!(search_index_sets(Code::new(n).unwrap().cyclic()), IndexSets::stored(n));
        }
    }
}
