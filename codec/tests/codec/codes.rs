use crate::{both_generators, code, seeded};
use proptest::prelude::*;
use qrfec_codec::bits::{Patterns, mask};
use qrfec_codec::plan::Spectrum;
use qrfec_codec::{Algorithm, Code, Decoder, Error};

#[test]
fn each_generator_has_the_quadratic_residues_as_its_roots() {
    for code in Code::lengths().flat_map(both_generators) {
        let spectrum = Spectrum::new(code.cyclic());
        let roots = (0..code.n()).filter(|&i| spectrum.evaluate(code.generator().into(), i) == 0);
        assert!(roots.eq(code.cyclic().residues()), "{code}");
        assert_eq!(code.generator().ilog2() as usize, code.n() - code.k());
    }
}

#[test]
fn the_short_codes_have_their_stated_distance() {
    for code in [7, 17, 23, 31, 41]
        .into_iter()
        .flat_map(both_generators)
        .flat_map(|c| [c.clone(), c.extended()])
    {
        let lightest = (1..1 << code.k()).map(|message| code.encode(message).count_ones()).min();
        assert_eq!(lightest, Some(code.d() as u32));
    }
}

/// The last two lists are the generator matrices of libm17 and MMDVMHost; see docs/reference/codes.md.
#[test]
fn the_published_codewords_come_out() {
    let golay_rows =
        [0x8eb, 0x93e, 0xa97, 0xdc6, 0x367, 0x6cd, 0xd99, 0x3da, 0x7b4, 0xf68, 0x63b, 0xc75];
    let golay: Vec<(u64, u128)> =
        (0..12).map(|bit| (1 << bit, 0x1000 << bit | golay_rows[bit])).collect();
    for (name, pairs) in [
        ("17", &[(0x155, 0x155e7)][..]),
        ("dmr-qr16", &[(0x01, 0x0273), (0x02, 0x04e5), (0x04, 0x09c9), (0x7f, 0xfe5b)]),
        ("golay24", &[(0xd78, 0xd7880f)]),
        ("golay24", &golay),
        ("dmr-golay20", &golay[..8]),
    ] {
        for &(message, codeword) in pairs {
            assert_eq!(code(name).encode(message), codeword, "{name}");
        }
    }
}

#[test]
fn a_code_is_named_by_length_triple_or_preset() {
    assert_eq!(code("41,21,9"), code("41"));
    assert_eq!(code("dmr-golay20"), code("23").extended().shortened(4).unwrap());
    assert_eq!(code("24"), code("golay24"));
    assert_eq!(code("[48, 24, 12]"), code("47").extended());
    for bad in ["", "0", "25", "48,24,11", "41,21,7", "41,21", "137", "golay", "-7"] {
        assert_eq!(bad.parse::<Code>(), Err(Error::UnknownCode(bad.into())));
    }
    assert_eq!(code("7").shortened(4), Err(Error::ShortenedAway(4, 4)));
    assert!(code("23").with_generator(0xb).unwrap_err().to_string().contains("0xc75 or 0xae3"));
}

#[test]
fn the_tables_have_the_papers_size() {
    // 184,806 entries of two 32-bit words, and the 6 KB that encode.
    assert_eq!(
        Decoder::new(&code("47"), Algorithm::Ltd).unwrap().table_bytes(),
        8 * 184_806 + 6144
    );
    assert!(Decoder::fastest(&code("47")).table_bytes() < 32_000);
    assert_eq!(Patterns::new(41, 4).count(), 112_792);
    assert_eq!(Patterns::total(71, 5), 14_051_256);
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_codeword_is_its_message_above_a_multiple_of_g(message: u64) {
        for code in Code::lengths().flat_map(both_generators) {
            let mut word = code.encode(message);
            prop_assert_eq!(word >> (code.n() - code.k()), u128::from(message) & mask(code.k()));
            prop_assert_eq!(code.clone().extended().encode(message), word << 1 | u128::from(word.count_ones() % 2));
            while let Some(shift) = word.checked_ilog2().and_then(|degree| degree.checked_sub(code.generator().ilog2())) {
                word ^= u128::from(code.generator()) << shift;
            }
            prop_assert_eq!(word, 0);
        }
    }

    #[test]
    fn patterns_start_anywhere_in_their_order(n in 3..=128usize, rank in 0..9000u64) {
        let walked = Patterns::new(n, 3).skip(rank as usize).take(3);
        prop_assert!(walked.eq(Patterns::starting_at(n, 3, rank).take(3)));
    }
}

#[test]
fn a_triple_names_each_code_that_extension_and_shortening_reach() {
    assert_eq!("18,6,8".parse(), Code::new(23).unwrap().extended().shortened(6));
    assert_eq!("(20,8,8)".parse::<Code>(), "dmr-golay20".parse());
    for whole in
        Code::lengths().flat_map(Code::new).flat_map(|plain| [plain.clone().extended(), plain])
    {
        for code in (0..whole.k()).flat_map(|bits| whole.clone().shortened(bits)) {
            assert_eq!(code.to_string().parse(), Ok(code));
        }
    }
    for triple in [
        "18,6,7",
        "18,6,6",
        "25,13,8",
        "12,0,8",
        "6,18,8",
        "15,5,7",
        "18,6",
        "18446744073709551615,0,1",
    ] {
        assert!(triple.parse::<Code>().is_err(), "{triple}");
    }
}
