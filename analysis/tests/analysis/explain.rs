//! `explain` against the values of the papers, with their misprints corrected.

use qrfec_analysis::Error;
use qrfec_analysis::explain::{Explanation, SoftExplanation};
use qrfec_codec::Algorithm::{self, Bm, Coset, Euclid, Gao, Kasami, Ltd, Table, Trap};
use qrfec_codec::{Decoder, Message, QuantizedDecoder};
use qrfec_testing::assert_mentions;

fn decoder(code: &str, algorithm: Algorithm) -> Decoder {
    Decoder::new(&code.parse().unwrap(), algorithm).unwrap()
}

fn explain(code: &str, algorithm: Algorithm, message: Message, errors: &[usize]) -> String {
    Explanation::of_errors(&decoder(code, algorithm), message, errors).unwrap().to_string()
}

#[track_caller]
fn assert_in_order(text: &str, phrases: &[&str]) {
    phrases.iter().fold(text, |rest, phrase| {
        assert_mentions(rest, &[phrase]);
        rest.split_once(phrase).unwrap().1
    });
}

// These are the errors in the examples of the two papers on the code of length 41.
const EUCLID_PAPER: &[usize] = &[1, 7, 23, 36];
const GAO_PAPER: &[usize] = &[0, 2, 10, 30];
const EUCLID_LOCATOR: &str = "1 + α^822540 x + α^426775 x^2 + α^940185 x^3 + α^664950 x^4\n";
const GAO_LOCATOR: &str = "1 + α^22533 x + α^863025 x^2 + α^30717 x^3 + α^25575 x^4\n";

#[test]
fn euclid_reproduces_its_paper() {
    assert_in_order(
        &explain("41", Euclid, 0, EUCLID_PAPER),
        &[
            "0x1b4e5b",
            "1 + x^3 + x^20; β = α^25575",
            "S1 = α^822540",
            "S3 = α^370470",
            "gcd of degree 23: 1 + α^822540 x + α^1006152 x^2",
            "α^204704 x^16",
            "α^741675 x^23",
            "I = {0,1,2}, J = {0,1,8}",
            "| S2   S3   S10 |",
            "S3 = α^280675",
            "gcd of degree 24",
            "I = {0,31,39,40}, J = {0,1,2,5}",
            "S3 = α^461996",
            "gcd of degree 17",
            "α^430768 x^3",
            "I = {0,2,8,9,20}, J = {0,1,23,31,37}",
            "S3 = α^739576",
            "gcd of degree 4",
            EUCLID_LOCATOR,
            "roots β^-1, β^-7, β^-23, β^-36",
            "corrected word: 00000000000",
            "result: 000000 4",
        ],
    );
    assert_in_order(
        &explain("41", Euclid, 0, GAO_PAPER),
        &[
            "S1 = α^22533",
            "α^67599",
            "degree 17",
            "α^313583",
            "degree 20",
            "α^4281\n",
            "degree 21",
            "α^1036507",
            "degree 4",
            GAO_LOCATOR,
        ],
    );
    assert_in_order(&explain("17", Euclid, 0, &[1, 14]), &["S3 = α^6\n", "gcd of degree 5"]);
}

#[test]
fn the_steps_behind_a_failed_early_test_are_marked_as_skipped() {
    assert_in_order(
        &explain("41", Euclid, 0, EUCLID_PAPER),
        &[
            "early test",
            "so the hypothesis is wrong",
            "\n  skipped: division, in degrees: 41 by 40",
            "\n  skipped: gcd of degree 23",
            "\nhypothesis v = 4",
            "= 0, so the hypothesis stands\n  division, in degrees: 41 by 40 leaves 39",
            "37 by 4 leaves zero\n    quotient: ",
            " x^33\n  gcd of degree 4",
        ],
    );
}

/// For one error at position 0, T = x + … + x^6, and x^7 + 1 = (x + 1)·T + x + 1.
#[test]
fn each_division_has_the_quotient_that_one_finds_by_hand() {
    assert_in_order(
        &explain("7", Euclid, 0, &[0]),
        &[
            "7 by 6 leaves 1\n    quotient: 1 + x\n",
            "6 by 1 leaves zero\n    quotient: x + x^3 + x^5\n",
        ],
    );
}

#[test]
fn gao_reproduces_its_papers() {
    assert_in_order(
        &explain("17", Gao, 0x155, &[1, 14]),
        &[
            "0x1d7",
            "0x11d",
            "β = α^15",
            "sent: 155e7",
            "remainder mod g: 0x4d",
            "S1 = α^87",
            "S3 = α^6\n",
            "(13, 1)",
            "(12, 4)",
            "W = 1 + α^227 x^3 + α^110 x^4\n",
            "no roots",
            "I = {0,1,15}, J = {0,1,2}",
            "S3 = α^244",
            "σ = 1 + α^87 x + α^225 x^2\n",
            "result: 155 2",
        ],
    );
    assert_in_order(
        &explain("41", Gao, 0, GAO_PAPER),
        &[
            "S3 = α^67599",
            "(30, 10)",
            "no roots",
            "S3 = α^1036507",
            "α^5142 x^40",
            &format!("P = {GAO_LOCATOR}    W = {GAO_LOCATOR}"),
            "β^-0, β^-2, β^-10, β^-30",
        ],
    );
}

#[test]
fn every_other_algorithm_shows_its_own_steps() {
    assert_in_order(
        &explain("41", Bm, 0, EUCLID_PAPER),
        &["α^739576", "discrepancy", EUCLID_LOCATOR],
    );
    assert_in_order(
        &explain("41", Table, 0, EUCLID_PAPER),
        &["is in the table, with the message error 0x10008"],
    );
    assert_in_order(
        &explain("41", Ltd, 0, EUCLID_PAPER),
        &["not in the table", "flips {23}", "message error 0x10000"],
    );
    assert_in_order(
        &explain("41", Trap, 0, EUCLID_PAPER),
        &["message half", "trapped, with the error 0x82", "[1, 7, 23, 36]"],
    );
    assert_in_order(
        &explain("71", Trap, 0, &[0, 14, 28, 42, 56]),
        &["rotated by 0", "traps the errors", "[0, 14, 28, 42, 56]"],
    );
    // Bit 70 is the top one of the message's 36, and the first window traps it.
    assert_in_order(
        &explain("71", Kasami, 0, &[0, 70]),
        &[
            "decoded by kasami",
            "rotated by 0",
            "covering polynomial x^35 ",
            "now at {0,70}",
            "[0, 70]",
        ],
    );
    assert_in_order(
        &Explanation::of_word(&decoder("79", Kasami), 0xfffe).to_string(),
        &["positions times 64", "uncorrectable"],
    );
    assert_in_order(
        &Explanation::of_word(&decoder("golay24", Coset), 0xd78800).to_string(),
        &["decoded by coset", "result: d78 uncorrectable"],
    );
}

#[test]
fn above_the_linear_range_it_shows_polynomials_and_above_m_23_hex_beside_the_powers() {
    assert_in_order(
        &explain("71", Euclid, 0, &[0, 1, 5, 30, 70]),
        &["S1 = 0x", " = α^", "v = 5", "S7^2", "gcd of degree 5"],
    );
}

#[test]
fn an_error_outside_the_word_or_twice_in_one_place_is_refused() {
    let decoder = decoder("7", Euclid);
    let refusal = |errors| Explanation::of_errors(&decoder, 0, errors).err();
    assert!(matches!(refusal(&[7]), Some(Error::NoSuchBit { position: 7, last: 6 })));
    assert!(matches!(refusal(&[6, 1, 1]), Some(Error::RepeatedPosition(1))));
}

fn explain_soft(code: &str, values: &[i8]) -> String {
    let decoder = QuantizedDecoder::new(&code.parse().unwrap(), 4).unwrap();
    SoftExplanation::new(&decoder, values, None).unwrap().to_string()
}

#[test]
fn a_soft_word_shows_its_order_its_exchanges_its_candidates_and_why_the_search_stopped() {
    // The zero word has a weak error at position 40, and a strong one at 47.
    let mut values = [4; 48];
    (values[0], values[7], values[47]) = (-5, -1, 7);
    let steps = [
        "magnitude 1: {40}",
        "magnitude 5: {47}",
        "magnitude 7: {0}",
        "exchange 1: position 40 (magnitude 1) enters the basis",
        "sets of the others are flipped",
        "flips {47}, errors at {40,47}, cost 6, confidence 14.6 bits, the best so far",
        "stopped: the best candidate is plain",
        "result: 000000 2",
    ];
    assert_in_order(&explain_soft("48", &values), &steps);
    let erased = explain_soft("128", &[0; 128]);
    assert_in_order(&erased, &["more, and none is cheaper", "stopped: no candidates are left"]);
    assert!(erased.lines().count() < 80);
    assert_in_order(
        &explain_soft("golay24", &values[..24]),
        &["candidate 16", "errors at: [16, 23]"],
    );
}
