//! The proofs that the covers of `kasami` are complete, and tests of the proof itself.

use crate::{assert_corrects, both_generators, code, seeded};
use proptest::prelude::*;
use qrfec_codec::bits::Patterns;
use qrfec_codec::plan::{Cover, Cyclic, Kasami};
use qrfec_codec::search::{prove_cover, search_cover};
use qrfec_codec::{Algorithm, Code, Decoder, Word};

fn codes(lengths: &[usize]) -> impl Iterator<Item = Code> {
    lengths.iter().flat_map(|&n| both_generators(n))
}

/// Returns the pass of each window that traps a pattern. It is written another way than the decoder
/// has it: the polynomial must be the very errors in the message.
fn trapping_windows(code: &Cyclic, cover: &Cover, error: Word) -> Vec<usize> {
    let powers = code.powers(cover.multiplier);
    let places = (0..cover.passes).flat_map(|pass| (0..code.n).map(move |places| (pass, places)));
    let trap = |(pass, places): (usize, usize)| {
        let moved = code.permute(error, powers[pass], places);
        let address = cover.address(code.remainder(moved));
        (cover.polynomials[address] == code.message_part(moved)).then_some(pass)
    };
    places.filter_map(trap).collect()
}

#[track_caller]
fn assert_names_a_missed_pattern(code: &Cyclic, cover: &Cover) {
    let missed = prove_cover(code, cover).expect_err("a pattern is missed");
    assert!(missed.count_ones() as usize <= code.t && missed >> code.n == 0);
    assert_eq!(trapping_windows(code, cover, missed), [0; 0]);
}

fn prove(lengths: &[usize]) {
    for code in codes(lengths) {
        let (plain, cover) = (code.cyclic(), Cover::stored(code.cyclic()));
        assert!(plain.residues().contains(&cover.multiplier));
        let hardest =
            prove_cover(plain, &cover).unwrap_or_else(|e| panic!("{plain:?} misses {e:#x}"));
        assert!(!hardest.is_empty(), "{plain:?} needs fewer passes");
        println!(
            "{plain:?}: {} passes trap every pattern of up to {} errors",
            cover.passes, plain.t
        );
    }
}

#[test]
fn the_short_covers_are_complete_for_both_generators() {
    prove(&[41, 47, 71, 73]);
}

#[test]
fn only_the_last_pass_traps_the_hardest_patterns() {
    for code in codes(&Vec::from_iter(Code::lengths().filter(|&n| n >= Cover::SHORTEST))) {
        let (plain, cover) = (code.cyclic(), Cover::stored(code.cyclic()));
        assert!(!cover.hardest.is_empty());
        for &error in &cover.hardest {
            assert_eq!(error.count_ones() as usize, code.t());
            assert_eq!(
                trapping_windows(plain, &cover, error)[0],
                cover.passes - 1,
                "{plain:?}, {error:#x}"
            );
        }
        let rotations = |error| (0..plain.n).map(move |places| plain.permute(error, 1, places));
        let decoder = Decoder::new(&code, Algorithm::Kasami).unwrap();
        assert_corrects(&code, &decoder, cover.hardest.into_iter().flat_map(rotations));
    }
}

fn assert_the_proof_fails_without_the_last_pass(lengths: &[usize]) {
    for code in codes(lengths) {
        let stored = Cover::stored(code.cyclic());
        assert_names_a_missed_pattern(
            code.cyclic(),
            &Cover { passes: stored.passes - 1, ..stored },
        );
    }
}

/// Many entries are spare, as other windows trap their patterns too.
fn assert_the_proof_fails_without_an_entry_for_a_pair_of_errors(codes: impl Iterator<Item = Code>) {
    for code in codes {
        let (plain, stored) = (code.cyclic(), Cover::stored(code.cyclic()));
        let without = |address: usize| {
            let mut cover = stored.clone();
            cover.polynomials[address] = 0;
            cover
        };
        let pairs = (0..256).filter(|&address| stored.polynomials[address].count_ones() == 2);
        let failing = pairs.map(without).find(|cover| prove_cover(plain, cover).is_err());
        assert_names_a_missed_pattern(plain, &failing.expect("some entry is needed"));
    }
}

#[test]
fn the_proof_fails_on_a_short_cover_that_lacks_a_part() {
    assert_the_proof_fails_without_the_last_pass(&[47, 73]);
    assert_the_proof_fails_without_an_entry_for_a_pair_of_errors(codes(&[71]).take(1));
}

fn assert_search_finds_the_stored_covers(lengths: &[usize]) {
    // The other generator of a length 8m − 1 has the mirror image of the first one's cover.
    let is_searched = |code: &Code| code.n() % 8 == 1 || code.generator() == code.generators()[0];
    for code in codes(lengths).filter(is_searched) {
        let stored = Cover::stored(code.cyclic());
        let Cover { multiplier, passes, ref address_bits, .. } = stored;
        assert_eq!(
            search_cover(code.cyclic(), address_bits.len(), multiplier, passes),
            Some(stored)
        );
    }
}

#[test]
fn the_search_finds_the_stored_covers_of_length_41() {
    assert_search_finds_the_stored_covers(&[41]);
}

proptest! {
    #![proptest_config(seeded(60))]

    /// Entries are lost at random: those of no error and of single errors too, on which the proof's
    /// short cut rests.
    #[test]
    fn the_proof_agrees_with_decoding_every_pattern(
        lost in prop::collection::vec(prop_oneof![1 => Just(0), 9 => 0..128usize], 0..12),
        passes in 1..=2usize,
    ) {
        let code = code("41");
        let (plain, mut cover) = (code.cyclic(), Cover { passes, ..Cover::stored(code.cyclic()) });
        lost.into_iter().for_each(|address| cover.polynomials[address] = 0b11);
        let decoder = Kasami::new(plain, &cover);
        if Patterns::new(41, 4).all(|error| decoder.first_hit(error).is_some()) {
            prop_assert!(prove_cover(plain, &cover).is_ok());
        } else {
            assert_names_a_missed_pattern(plain, &cover);
        }
    }
}

mod verify_covers {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn the_long_covers_are_complete_for_both_generators() {
        prove(&[79, 89, 97, 103, 113, 127]);
    }

    #[test]
    #[ignore = "long"]
    fn the_proof_fails_on_a_long_cover_that_lacks_a_part() {
        assert_the_proof_fails_without_the_last_pass(&[79, 113]);
        assert_the_proof_fails_without_an_entry_for_a_pair_of_errors(codes(&[71, 73, 79]));
    }

    #[test]
    #[ignore = "long"]
    fn the_search_finds_the_stored_covers_of_up_to_eight_errors() {
        assert_search_finds_the_stored_covers(&[47, 71, 73, 79, 89, 97, 113]);
    }
}

mod verify_cover_103 {
    #[test]
    #[ignore = "long"]
    fn the_search_finds_the_stored_cover() {
        super::assert_search_finds_the_stored_covers(&[103]);
    }
}

mod verify_cover_127 {
    #[test]
    #[ignore = "long"]
    fn the_search_finds_the_stored_cover() {
        super::assert_search_finds_the_stored_covers(&[127]);
    }
}
