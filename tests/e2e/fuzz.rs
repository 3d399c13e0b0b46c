//! The readers on arbitrary and on damaged files. `PROPTEST_CASES` makes a longer run.

use crate::word_files::utf16;
use clap::ValueEnum;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use qrfec::words::{
    Contents, Format, Header, OutputFormat, Reading, SoftReader, SoftReading, Source, Verdicts,
    WordReader, WordWriter, parse_count, parse_value, read_matrix,
};
use qrfec_codec::Code;
use std::io::Cursor;

/// A short file of each kind.
const SEEDS: [&[u8]; 14] = [
    b"Run 4\n\nword\nd7880f\n16#1230ac# x\"ABC23C\"\n",
    b",0\n0,d7880f\n1,\"1230ac\"\n",
    b"a,w[23:0],b\nRadix - HEX,BINARY,HEX\n1,101,\"b\nc\"\n",
    b"; c\nmemory_initialization_radix=2;\nmemory_initialization_vector=\n101,\n1;\n",
    b"WIDTH=8; % c %\nDATA_RADIX=UNS;\nCONTENT BEGIN\n[0..3] : 1 2;\n4 : 9\n8; -- c\nEND;\n",
    b"00000000: d788 0f12  ....\n00000004: 30  0\n",
    b"00000000  00 00 00  |...|\n*\n00000009  01  |.|\n0000000a\n",
    b"00000000: 11010111 10001000  ..\n",
    b"uint8_t w[3] = {\n 010, 0x2u, 30 };\nunsigned int w_len = 3;\n",
    b"array([[1., 0., 1., 1.],\n [True, False, 0, 1.0e+00]], dtype=float32)\n",
    b"sep=;\n;a;b;c;d\n0;-0,5;1;2e3;inf\n",
    b"1\n0\n1\n1\n",
    b"\x93NUMPY\x01\x00\x3a\x00{'descr': '<u2', 'fortran_order': True, 'shape': (2, 4), }\x01\0\0\0\x01\0\0\0\x01\0\0\0\x01\0\0\0",
    b"1000101\n0100111\n0010110\n0001011\n",
];

const PIECES: &str = "(0x|0b|'[hbd]|[0-9a-f_]{1,9}|[01]{7}|[-+.,;:e @=\\[\\](){}\"#%*|\t\r\n]|//|/\\*|\\*/|--|\\.\\.|inf|nan|word|\u{feff}|é|∞)";

/// Arbitrary bytes, pieces of syntax, or a good file with a few edits.
fn noise() -> impl Strategy<Value = Vec<u8>> {
    let text = || prop::collection::vec(PIECES, 0..40).prop_map(|pieces| pieces.concat());
    let edit = (any::<prop::sample::Index>(), 0..4usize, prop::option::of(PIECES));
    let damaged = (prop::sample::select(&SEEDS[..]), prop::collection::vec(edit, 0..4)).prop_map(
        |(seed, edits)| {
            edits.into_iter().fold(seed.to_vec(), |mut file, (at, removed, inserted)| {
                let at = at.index(file.len() + 1);
                file.splice(
                    at..(at + removed).min(file.len()),
                    inserted.unwrap_or_default().bytes(),
                );
                file
            })
        },
    );
    prop_oneof![
        1 => any::<Vec<u8>>(),
        2 => text().prop_map(String::into_bytes),
        1 => text().prop_map(|text| utf16(&text, u16::to_le_bytes)),
        8 => damaged,
    ]
}

fn readings() -> impl Strategy<Value = Reading> {
    let seldom =
        |values: Vec<&'static str>| prop::option::weighted(0.15, prop::sample::select(values));
    (
        seldom(vec!["1", "2", "w", "word"]),
        seldom(vec!["yes", "no"]),
        prop::option::weighted(0.15, 0..20u64),
        prop::bool::weighted(0.1),
    )
        .prop_map(|(column, header, offset, little_endian)| Reading {
            column: column.map(String::from),
            header: header.map(|header| Header::from_str(header, true).unwrap()),
            offset,
            little_endian,
            ..Reading::default()
        })
}

fn source(bytes: &[u8]) -> Source {
    Source::new("bytes", Cursor::new(bytes.to_vec()))
}

/// A range of a MIF or a `*` of a dump can stand for millions of words.
fn read_all(bytes: &[u8], contents: Contents, reading: &Reading) -> anyhow::Result<Vec<u128>> {
    let mut reader = WordReader::new(source(bytes), contents, reading)?;
    let words = std::iter::from_fn(|| reader.read().transpose()).take(2000).collect();
    reader.doubt(Verdicts::default());
    words
}

proptest! {
    #![proptest_config(Config {
        cases: std::env::var("PROPTEST_CASES").map_or(4000, |cases| cases.parse().unwrap()),
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn any_file_gives_words_that_fit_or_an_error_with_a_place(
        bytes in noise(), reading in readings(), width in prop::sample::select(vec![1, 4, 7, 24, 128]), flag: bool,
    ) {
        for format in Format::value_variants().iter().copied().map(Some).chain([None]) {
            let reading = Reading { format, ..reading.clone() };
            match read_all(&bytes, Contents { width, are_messages: flag }, &reading) {
                Ok(words) => prop_assert!(words.iter().all(|word| word.leading_zeros() as usize >= 128 - width)),
                Err(error) => prop_assert!(error.to_string().contains("bytes") || error.to_string().contains("--"), "{}", error),
            }
        }
        let soft = SoftReading { is_on: true, decimal_comma: flag, ..SoftReading::default() };
        if let Ok(mut reader) = SoftReader::new(source(&bytes), 4, &Reading { soft, ..reading }) {
            for _ in 0..500 {
                let Ok(Some(row)) = reader.read() else { break };
                prop_assert!(row.len() == 4 && !row.iter().any(|ratio| ratio.is_nan()));
            }
        }
    }

    #[test]
    fn any_argument_gives_a_value_in_range_or_an_error(bytes in noise()) {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, &bytes).unwrap();
        if let Ok(code) = read_matrix(file.path()) {
            prop_assert!(code.matrix().iter().all(|row| row.count_ones() as usize >= code.d()));
        }
        let text = String::from_utf8_lossy(&bytes[..bytes.len().min(12)]);
        prop_assert!(parse_value(&text, Contents::words_of(7)).unwrap_or(0) < 128);
        let count = parse_count::<1, 99>(&text);
        prop_assert!((1..100).contains(&count.unwrap_or(1)));
    }

    #[test]
    fn any_file_makes_the_raw_round_trip(
        bytes in prop::collection::vec(prop_oneof![Just(0u8), Just(0x80), any::<u8>()], 0..40),
        n in prop::sample::select(vec![7, 17, 23, 41, 127]),
        shortening in 0..4usize,
    ) {
        let code = Code::new(n).unwrap().shortened(shortening).unwrap();
        let (messages, words, mut sent, mut back) = (Contents::messages(&code), Contents::words(&code), Vec::new(), Vec::new());
        let mut writer = WordWriter::new(&mut sent, words, OutputFormat::Raw, false);
        read_all(&bytes, messages, &Format::Raw.into()).unwrap().iter().for_each(|&m| writer.codewords([code.encode(m as u64)].into_iter()).unwrap());
        writer.finish().unwrap();
        let (mut writer, decoder) = (WordWriter::new(&mut back, messages, OutputFormat::Raw, false), qrfec_codec::Decoder::fastest(&code));
        read_all(&sent, words, &Format::Raw.into()).unwrap().iter().map(|&word| decoder.decode(word ^ 1)).for_each(|one| writer.decoded([(one.message.into(), one.errors)].into_iter()).unwrap());
        prop_assert_eq!(writer.finish().unwrap(), Vec::<String>::new());
        prop_assert_eq!(back, bytes);
    }
}

#[test]
fn each_seed_is_a_good_file() {
    for seed in SEEDS {
        let soft = SoftReading { is_on: true, decimal_comma: true, ..SoftReading::default() };
        let readings = [
            (24, Reading::default()),
            (8, Reading::default()),
            (4, Reading::default()),
            (24, Reading { column: Some("2".into()), ..Reading::default() }),
            (4, Reading { soft, ..Reading::default() }),
            (7, Format::Bits.into()),
        ];
        let reads = |(width, reading): &(usize, Reading)| {
            read_all(seed, Contents::words_of(*width), reading).is_ok_and(|words| !words.is_empty())
        };
        assert!(readings.iter().any(reads), "{}", String::from_utf8_lossy(seed));
    }
}
