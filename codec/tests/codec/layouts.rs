//! Codes from matrices. Codewords are always summed from the rows here, never asked of `Code`.

use crate::{all_decoders, both_generators, code, sample};
use qrfec_codec::bits::{from_positions, mask, positions};
use qrfec_codec::plan::Wiring;
use qrfec_codec::{Code, Decoded, Decoder, Error, SoftDecoder, Word};
use rand::seq::SliceRandom;
use rand::{Rng, RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;

fn sum(rows: &[Word], message: u64) -> Word {
    positions(message.into()).fold(0, |word, bit| word ^ rows[rows.len() - 1 - bit])
}

fn moved(rows: &[Word], place: impl Fn(usize) -> usize) -> Vec<Word> {
    rows.iter().map(|&row| from_positions(positions(row).map(&place))).collect()
}

fn shuffled(code: &Code, random: &mut SplitMix64) -> Vec<Word> {
    let mut order: Vec<usize> = (0..code.n()).collect();
    order.shuffle(random);
    moved(&code.matrix(), |i| order[i])
}

/// Another basis of the same code.
fn mixed(mut rows: Vec<Word>, random: &mut SplitMix64) -> Vec<Word> {
    for _ in 0..8 * rows.len() {
        let [to, from] = [(); 2].map(|()| random.random_range(0..rows.len()));
        rows[to] ^= if to == from { 0 } else { rows[from] };
    }
    rows
}

#[track_caller]
fn assert_decodes(n: usize, rows: &[Word], t: usize, random: &mut SplitMix64) {
    let pattern = Word::from(random.next_u64()) & mask(n);
    let code = Code::from_matrix(n, rows).unwrap_or_else(|error| panic!("{rows:x?}: {error}"));
    let code = code.with_mask(pattern).unwrap();
    assert_eq!((code.n(), code.k(), code.t(), &code.matrix()[..]), (n, rows.len(), t, rows));
    let decoder = Decoder::fastest(&code);
    for error in (0..=t).flat_map(|weight| sample(&code, weight, 3)) {
        let message = random.next_u64() & mask(rows.len()) as u64;
        assert_eq!(code.encode(message), sum(rows, message) ^ pattern);
        assert_eq!(
            decoder.decode(sum(rows, message) ^ pattern ^ error),
            Decoded { message, errors: Some(error.count_ones() as u8) }
        );
    }
}

/// The values of the programs that docs/reference/layouts.md names.
#[test]
fn each_preset_gives_the_codewords_of_its_system() {
    for (name, triple, pairs) in [
        ("gomspace", "(24,12,8)", [(0xe39, 0x5a8e39), (0x564, 0xa6d564)]),
        ("ale-a", "(24,12,8)", [(0x001, 0x0015c7), (0xd78, 0xd78299)]),
        ("ale-b", "(24,12,8)", [(0x001, 0x001a38), (0xd78, 0xd78d66)]),
        ("dcs", "(23,12,7)", [(0x813, 0x763813), (0x815, 0x6b7815)]),
        ("textbook7", "(7,4,3)", [(1, 0x69), (9, 0x19)]),
        ("textbook8", "(8,4,4)", [(1, 0xd2), (9, 0x33)]),
        ("teletext", "(8,4,4)", [(1, 0x02), (9, 0xc7)]),
        ("lora7", "(7,4,3)", [(1, 0x45), (9, 0x4e)]),
        ("lora8", "(8,4,4)", [(1, 0x8b), (9, 0x9c)]),
        ("il2p", "(7,4,3)", [(1, 0x71), (9, 0x49)]),
    ] {
        let code = code(name);
        assert_eq!((&code.to_string()[..], code.options()), (triple, format!("--code {name}")));
        for (message, codeword) in pairs {
            assert_eq!(code.encode(message), codeword, "{name}");
            for decoder in all_decoders(&code) {
                assert_eq!(decoder.decode(codeword ^ 4), Decoded { message, errors: Some(1) });
            }
        }
    }
}

#[test]
fn any_order_of_the_bits_is_found_up_to_48() {
    let random = &mut SplitMix64::seed_from_u64(1);
    for plain in [7, 17, 23, 31, 41, 47].into_iter().flat_map(both_generators) {
        for code in [plain.clone(), plain.extended()] {
            assert_decodes(code.n(), &shuffled(&code, random), code.t(), random);
            assert_decodes(code.n(), &mixed(shuffled(&code, random), random), code.t(), random);
        }
    }
}

#[test]
fn any_order_of_a_shortened_code_is_found_up_to_24_bits() {
    let random = &mut SplitMix64::seed_from_u64(2);
    for plain in [7, 17, 23, 31, 41, 47].into_iter().flat_map(both_generators) {
        for full in [plain.clone(), plain.extended()] {
            let shortened = (1..full.k()).map(|bits| full.clone().shortened(bits).unwrap());
            for code in shortened.filter(|code| code.n() <= 24) {
                assert_decodes(code.n(), &mixed(shuffled(&code, random), random), code.t(), random);
            }
        }
    }
}

/// Six positions of the Golay code lie in an octad or do not, which gives two (18,6,8) codes.
#[test]
fn a_code_shortened_at_other_positions_than_the_top_is_found() {
    let random = &mut SplitMix64::seed_from_u64(3);
    for (name, bits) in [("golay24", 6), ("gomspace", 7), ("17", 3), ("32", 9)] {
        for _ in 0..8 {
            let full = code(name);
            let mut rows = full.matrix();
            rows.shuffle(random);
            let short = Code::from_matrix(full.n(), &rows).unwrap().shortened(bits).unwrap();
            assert_decodes(short.n(), &shuffled(&short, random), full.t(), random);
        }
    }
}

#[test]
fn the_cyclic_forms_are_found_at_every_length() {
    let random = &mut SplitMix64::seed_from_u64(4);
    for plain in Code::lengths().filter(|&n| n > 24).flat_map(both_generators) {
        for code in [plain.clone(), plain.clone().shortened(3).unwrap()] {
            let (n, t, turn) = (code.n(), code.t(), random.random_range(1..code.n()));
            let turned = moved(&code.matrix(), |i| (n - 1 - i + turn) % n);
            let parity = |row: Word| Word::from(row.count_ones() % 2);
            let multiples = (0..code.k()).map(|shift| Word::from(code.generator()) << shift);
            assert_decodes(n, &Vec::from_iter(multiples), t, random);
            assert_decodes(n, &turned, t, random);
            for place in [|row, bit, _| row << 1 | bit, |row, bit, n| bit << n | row] {
                let place: fn(Word, Word, usize) -> Word = place;
                let rows = turned.iter().map(|&row| place(row, parity(row), n));
                assert_decodes(n + 1, &Vec::from_iter(rows), t, random);
            }
        }
    }
}

#[test]
fn all_inputs_of_a_layout_get_the_nearest_codeword_or_the_documented_message() {
    let random = &mut SplitMix64::seed_from_u64(5);
    for name in ["8", "dmr-qr16"] {
        let (n, k, t) = (code(name).n(), code(name).k(), code(name).t());
        let rows = mixed(shuffled(&code(name), random), random);
        let code = Code::from_matrix(n, &rows).unwrap().with_mask(0x5a).unwrap();
        let codewords: Vec<Word> = (0..1 << k).map(|message| sum(&rows, message) ^ 0x5a).collect();
        let read = Wiring::of(&code).received_message;
        let read = from_positions((0..n).filter(|&bit| read[bit] != 0));
        assert_eq!(read.count_ones() as usize, k);
        let words: Vec<Word> = (0..1 << n).collect();
        let expected = words.iter().map(|word| {
            let near = codewords.iter().position(|c| (c ^ word).count_ones() as usize <= t);
            let agreeing = || codewords.iter().position(|c| (c ^ word) & read == 0).unwrap();
            Decoded {
                message: near.unwrap_or_else(agreeing) as u64,
                errors: near.map(|message| (codewords[message] ^ word).count_ones() as u8),
            }
        });
        let expected: Vec<Decoded> = expected.collect();
        for decoder in all_decoders(&code) {
            let mut results = vec![Decoded::default(); words.len()];
            decoder.decode_batch(&words, &mut results);
            assert!(results == expected, "{decoder:?}");
        }
    }
}

#[test]
fn an_uncorrectable_word_of_a_systematic_layout_keeps_its_message_bits() {
    for (name, word, message) in [("gomspace", 0x5a8e39 ^ 0x0f, 0xe36), ("teletext", 0xc7 ^ 3, 8)] {
        assert_eq!(Decoder::fastest(&code(name)).decode(word), Decoded { message, errors: None });
    }
}

#[test]
fn soft_values_are_decoded_through_a_layout_and_its_mask() {
    // Four weak errors in d78d66: one more than hard decisions can correct.
    let ratio = |bit: usize| {
        let symbol = 1.0 - 2.0 * (0xd78d66 >> bit & 1) as f32;
        if bit.is_multiple_of(6) { -0.1 * symbol } else { symbol }
    };
    let ratios: Vec<f32> = (0..24).rev().map(ratio).collect();
    let decoded = SoftDecoder::new(&code("ale-b")).decode(&ratios).unwrap();
    assert_eq!(decoded, Decoded { message: 0xd78, errors: Some(4) });
}

#[test]
fn a_permutation_keeps_the_message_on_wires_where_it_can() {
    let random = &mut SplitMix64::seed_from_u64(6);
    let sums = |code: &Code| {
        let columns = Wiring::of(code).corrected_message;
        let taps = |bit: usize| columns.iter().filter(|&&column| column >> bit & 1 == 1).count();
        (0..code.k()).filter(|&bit| taps(bit) > 1).count()
    };
    for ours in ["7", "18", "golay24", "dmr-golay20", "41", "48"].map(code) {
        assert_eq!(sums(&Code::from_matrix(ours.n(), &shuffled(&ours, random)).unwrap()), 0);
    }
    // Its parity part has a row of weight 11, and ours has none.
    assert_eq!(sums(&code("gomspace")), 1);
}

#[test]
fn our_own_matrix_gives_our_own_code() {
    for plain in Code::lengths().flat_map(both_generators) {
        for code in [plain.clone(), plain.extended().shortened(2).unwrap()] {
            assert_eq!(Code::from_matrix(code.n(), &code.matrix()), Ok(code));
        }
    }
}

#[test]
fn extension_shortening_and_masks_compose_with_a_layout() {
    assert_eq!(code("textbook7").extended().matrix(), code("textbook8").matrix());
    assert_eq!(code("ale-a").with_mask(0xfff), Ok(code("ale-b")));
    assert_eq!(code("ale-b").with_mask(0xfff), Ok(code("ale-a")));
    assert_eq!(code("ale-b").shortened(4).unwrap().encode(1), 0x01a38);
    // The message is the low 12 bits, so the parity bits move down.
    assert_eq!(code("gomspace").shortened(1).unwrap().encode(0x564), 0xa6d << 11 | 0x564);
    assert_eq!(code("7").with_mask(0x41).unwrap().extended().shortened(1).unwrap().mask(), 2);
    let multiples = Code::from_matrix(7, &[0x58, 0x2c, 0x16, 0x0b]).unwrap();
    assert_eq!(multiples.shortened(3), Err(Error::NotSystematic));
    let other = code("dcs").generators().into_iter().find(|&g| g != code("dcs").generator());
    assert_eq!(code("dcs").with_generator(other.unwrap()), Err(Error::GeneratorOfLayout));
}

#[test]
fn a_bad_matrix_is_refused_with_its_row_or_its_parameters() {
    let multiples = |g: Word, k: usize| Vec::from_iter((0..k).map(|shift| g << shift));
    let other = |n, k, d| Err(Error::OtherCode { n, k, d, is_exact: true });
    // Hamming (15,11), BCH (15,7), BCH (31,16), which has our parameters, and BCH (63,45).
    assert_eq!(Code::from_matrix(15, &multiples(0x13, 11)), other(15, 11, 3));
    assert_eq!(Code::from_matrix(15, &multiples(0x1d1, 7)), other(15, 7, 5));
    assert_eq!(Code::from_matrix(31, &multiples(0x8faf, 16)), other(31, 16, 7));
    assert_eq!(Code::from_matrix(63, &multiples(0x782cf, 45)), other(63, 45, 7));
    let mut rows = code("golay24").matrix();
    rows[3] ^= 1;
    assert_eq!(Code::from_matrix(24, &rows), other(24, 12, 7));

    assert_eq!(Code::from_matrix(7, &[0x45, 0x27, 0x62]), Err(Error::DependentRow { row: 2 }));
    assert_eq!(Code::from_matrix(7, &[0x45, 0xa7]), Err(Error::RowTooWide { row: 1, n: 7 }));
    assert_eq!(Code::from_matrix(129, &[1]), Err(Error::MatrixSize { n: 129, k: 1 }));
    assert_eq!(Code::from_matrix(7, &[]), Err(Error::MatrixSize { n: 7, k: 0 }));
    assert_eq!(code("7").with_mask(0x80), Err(Error::MaskTooWide { mask: 0x80, n: 7 }));

    let rows = shuffled(&code("127"), &mut SplitMix64::seed_from_u64(7));
    let refusal = Code::from_matrix(127, &rows).unwrap_err().to_string();
    assert!(refusal.contains("(127,64,at most ") && refusal.contains("cyclic order"), "{refusal}");
}
