//! Finding the layout of some words.

use crate::code;
use qrfec_analysis::Error;
use qrfec_analysis::identify::{Candidate, Findings, identify};
use qrfec_codec::bits::{mask, scatter};
use qrfec_codec::{Code, Decoder, Message, Word};
use qrfec_formats::words::{Contents, Format, Reading, Source, WordReader, hex, reversed, swapped};
use qrfec_testing::{Depth, assert_mentions, at_both_depths, select};
use rand::seq::SliceRandom;
use rand::{Rng, RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;
use std::io::Cursor;

/// Returns random messages within `used`, and their codewords, with a bit flipped in every tenth.
fn traffic(code: &Code, count: usize, used: u64) -> (Vec<u64>, Vec<Word>) {
    let mut random = SplitMix64::seed_from_u64(count as u64);
    let word = |index| {
        let message = random.next_u64() & mask(code.k()) as u64 & used;
        (
            message,
            code.encode(message) ^ Word::from(index % 10 == 9) << random.random_range(0..code.n()),
        )
    };
    (0..count).map(word).unzip()
}

fn listed(words: impl IntoIterator<Item = Word>, width: usize) -> String {
    words.into_iter().map(|word| hex(word, width) + "\n").collect()
}

fn source(file: &[u8]) -> Source {
    Source::new("capture", Cursor::new(file.to_vec()))
}

struct Found {
    file: Vec<u8>,
    findings: Findings,
}

impl Found {
    fn of(file: impl Into<Vec<u8>>) -> Self {
        Self::with_messages(file.into(), None)
    }

    fn with_messages(file: Vec<u8>, messages: Option<&[Message]>) -> Self {
        Self { findings: identify(source(&file), &Reading::default(), messages).unwrap(), file }
    }

    fn candidates(&self) -> &[Candidate] {
        &self.findings.candidates
    }

    /// Decodes with the code that a candidate's options name, which must give its counts. Returns the
    /// messages.
    fn messages(&self, candidate: &Candidate) -> Vec<Message> {
        let code = select(&candidate.code_options).0;
        let mut reader =
            WordReader::new(source(&self.file), Contents::words(&code), &candidate.reading)
                .unwrap();
        let decoder = Decoder::fastest(&code);
        let answers = Vec::from_iter(
            std::iter::from_fn(|| reader.read().unwrap()).map(|word| decoder.decode(word)),
        );
        let count = |errors| answers.iter().filter(|answer| answer.errors == errors).count() as u64;
        assert_eq!(
            (candidate.verdicts.clean, candidate.verdicts.uncorrectable),
            (count(Some(0)), count(None))
        );
        answers.iter().map(|answer| answer.message).collect()
    }

    /// The best candidate leaves only the flipped bits, and some candidate gives the messages.
    #[track_caller]
    fn assert_gives(&self, messages: &[Message]) {
        self.assert_explains(messages.len() as u64);
        assert!(
            self.candidates().iter().any(|candidate| self.messages(candidate) == messages),
            "{}",
            self.report()
        );
    }

    #[track_caller]
    fn assert_explains(&self, words: u64) {
        let best = self.candidates().first().unwrap_or_else(|| panic!("{}", self.report()));
        assert_eq!(
            (best.verdicts.clean, best.verdicts.corrected),
            (words - words / 10, words / 10),
            "{}",
            self.report()
        );
        self.messages(best);
    }

    fn notes(&self) -> String {
        self.findings.notes.join("\n")
    }

    fn report(&self) -> String {
        format!(
            "{:?}\n{}",
            Vec::from_iter(self.candidates().iter().map(Candidate::options)),
            self.notes()
        )
    }
}

fn every_preset_and_length_is_named(depth: Depth) {
    let lengths = ["17", "18 --generator", "31", "42", "47", "72", "73", "89 --generator", "128"];
    for name in depth.one_in(3, Code::presets().chain(lengths)) {
        let plain = code(name.trim_end_matches(" --generator"));
        let code = if name.contains(' ') {
            plain.clone().with_generator(plain.generators()[1]).unwrap()
        } else {
            plain
        };
        let (messages, words) = traffic(&code, 100, !0);
        let found = Found::of(listed(words, code.n()));
        found.assert_gives(&messages);
        let is_named = |candidate: &Candidate| candidate.options() == format!("--code {name}");
        assert!(
            lengths.contains(&name) || found.candidates().iter().any(is_named),
            "{}",
            found.report()
        );
    }
}

fn either_order_of_bits_and_bytes_inversion_and_shortening_are_found(depth: Depth) {
    for code in depth.first(
        2,
        [code("gomspace"), code("dmr-golay20"), code("47").shortened(9).unwrap(), code("80")],
    ) {
        let ((messages, words), n) = (traffic(&code, 200, !0), code.n());
        let changed = |width, change: &dyn Fn(Word) -> Word| {
            Found::of(listed(words.iter().map(|&word| change(word)), width))
        };
        changed(n, &|word| reversed(word, n)).assert_gives(&messages);
        let inverted = changed(n, &|word| word ^ mask(n));
        if code.shortening() > 0 {
            inverted.assert_gives(&messages);
        } else {
            assert_mentions(&inverted.notes(), &["inversion does not show"]);
        }
        if n != 38 {
            let bytes = n.div_ceil(8);
            changed(8 * bytes, &|word| swapped(word, bytes)).assert_gives(&messages);
        }
    }
}

fn any_offset_into_a_stream_is_found(depth: Depth) {
    for (name, offset) in
        depth.first(1, [("golay24", 23), ("dcs", 1), ("il2p", 5), ("41", 17), ("104", 77)])
    {
        let (code, n) = (code(name), code(name).n());
        let (messages, words) = traffic(&code, depth.pick(50, 200), !0);
        let bits =
            words.iter().flat_map(|word| (0..n).rev().map(move |bit| (word >> bit) as u8 & 1));
        let bits: Vec<u8> = (0..offset).map(|i| i % 3 % 2).chain(bits).chain([1, 0, 1]).collect();
        Found::of(bits.clone()).assert_gives(&messages);
        let byte = |bits: &[u8]| (0..bits.len()).fold(0u8, |byte, i| byte | bits[i] << i);
        Found::of(Vec::from_iter(bits.chunks(8).map(byte))).assert_gives(&messages);
    }
}

/// Returns the code with its bits shuffled, and a mask.
fn unknown(code: &Code, seed: u64) -> Code {
    let (mut random, mut order) = (SplitMix64::seed_from_u64(seed), Vec::from_iter(0..code.n()));
    order.shuffle(&mut random);
    let rows: Vec<Word> = code.matrix().iter().map(|&row| scatter(row, &order)).collect();
    Code::from_matrix(code.n(), &rows)
        .unwrap()
        .with_mask(Word::from(random.next_u64()) & mask(code.n()))
        .unwrap()
}

/// The options name exactly the codewords of `code`.
#[track_caller]
fn assert_same_codewords(found: &Found, code: &Code) {
    let named = select(&found.candidates()[0].code_options).0;
    let decoder = Decoder::fastest(&named);
    let is_codeword = |message| decoder.decode(code.encode(message)).errors == Some(0);
    assert!(named.k() == code.k() && (0..1 << code.k()).all(is_codeword), "{}", found.report());
}

fn an_unknown_layout_is_recovered_from_400_words_with_a_tenth_damaged(depth: Depth) {
    for (seed, name) in depth
        .one_in(5, (0..).zip(["7", "8", "17", "18", "23", "24", "24", "dmr-golay20", "dmr-qr16"]))
    {
        let code = unknown(&code(name), seed);
        let found = Found::of(listed(traffic(&code, 400, !0).1, code.n()));
        found.assert_explains(400);
        assert_same_codewords(&found, &code);
        assert_mentions(&found.notes(), &["where the message lies"]);
    }
    // Half of these words are golay24's, and golay24 would "correct" the others.
    let swap = |row: Word| row ^ ((row ^ row >> 5) % 2 * 0x21);
    let near =
        Code::from_matrix(24, &Vec::from_iter(code("24").matrix().into_iter().map(swap))).unwrap();
    let words = traffic(&near, 400, !0).1;
    assert_same_codewords(&Found::of(listed(words.clone(), 24)), &near);
    let stream =
        [0x5a].into_iter().chain(words.iter().flat_map(|word| word.to_be_bytes()[13..].to_vec()));
    assert_same_codewords(&Found::of(Vec::from_iter(stream)), &near);
}

#[test]
fn words_that_span_part_of_a_code_are_said_to() {
    let hidden = unknown(&code("24"), 20);
    let found = Found::of(listed(traffic(&hidden, 400, 0x0ff).1, 24));
    found.assert_explains(400);
    assert_mentions(&found.notes(), &["only part of the code, 8 of its 12"]);

    // A message bit that is set in one word of a hundred is a dimension too.
    let mut words = traffic(&hidden, 400, 0x7ff).1;
    words.iter_mut().step_by(100).for_each(|word| *word ^= hidden.matrix()[0]);
    assert_same_codewords(&Found::of(listed(words, 24)), &hidden);
}

#[test]
fn each_natural_order_of_the_message_is_a_candidate() {
    let (_, words) = traffic(&code("golay24"), 100, !0);
    let (clean, reverse) = (words.iter().step_by(10).copied(), |word| reversed(word, 24));
    let words = Vec::from_iter(clean.chain(words.iter().skip(1).step_by(5).copied()).map(reverse));
    let found = Found::of(listed(words.clone(), 24));
    let orders: [fn(Word) -> Word; 4] =
        [|w| w >> 12, |w| w & 0xfff, |w| reversed(w >> 12, 12), |w| reversed(w & 0xfff, 12)];
    let offered =
        Vec::from_iter(found.candidates().iter().map(|candidate| found.messages(candidate)));
    for order in orders {
        assert!(offered.contains(&words.iter().map(|&word| order(word) as u64).collect()));
    }
    assert_mentions(&found.notes(), &["the order of its bits", "--messages"]);
}

/// Returns the same codewords, with rows that are sums of the code's own.
fn unsystematic(code: &Code, seed: u64) -> Code {
    let (mut random, mut rows) = (SplitMix64::seed_from_u64(seed), code.matrix());
    for _ in 0..4 * code.k() {
        let [from, to] = [(); 2].map(|()| random.random_range(0..code.k()));
        rows[to] ^= if from == to { 0 } else { rows[from] };
    }
    Code::from_matrix(code.n(), &rows).unwrap().with_mask(code.mask()).unwrap()
}

fn with_messages(code: &Code, messages: &[u64], words: &[Word]) -> Found {
    Found::with_messages(listed(words.iter().copied(), code.n()).into(), Some(messages))
}

fn known_messages_settle_any_layout_though_some_words_are_damaged(depth: Depth) {
    for (seed, name) in
        depth.first(3, (0..).zip(["7", "17", "24", "dmr-golay20", "31", "42", "48", "80", "127"]))
    {
        let plain = code(name);
        let code = unsystematic(&if plain.n() <= 48 { unknown(&plain, seed) } else { plain }, seed);
        let (messages, words) = traffic(&code, 200, !0);
        let found = with_messages(&code, &messages[..2 * code.k() + 8], &words);
        assert_eq!((found.candidates().len(), found.findings.pairs_needed), (1, Some(0)), "{name}");
        found.assert_gives(&messages);
    }
}

fn k_plus_one_pairs_are_enough_and_it_says_how_many_are_missing(depth: Depth) {
    for (seed, name) in depth.first(2, (0..).zip(["8", "23", "24", "41"])) {
        let code = unsystematic(&unknown(&code(name), seed), seed);
        let messages = Vec::from_iter((0..code.k()).map(|bit| 1 << bit).chain([0]).rev());
        let words = Vec::from_iter(messages.iter().map(|&message| code.encode(message)));
        let found = with_messages(&code, &messages, &words);
        assert_eq!(found.candidates()[0].code_options, code.options(), "{}", found.report());
        let found = with_messages(&code, &messages[..code.k() - 1], &words);
        assert_eq!(found.findings.pairs_needed, Some(2), "{}", found.report());
        assert_mentions(&found.notes(), &["2 more pairs"]);
    }
}

#[test]
fn a_few_messages_pick_among_the_candidates_and_wrong_ones_fit_nothing() {
    let code = code("lora7");
    let (messages, words) = traffic(&code, 100, !0);
    let found = with_messages(&code, &messages[..3], &words);
    assert!(
        found.candidates().iter().all(|candidate| found.messages(candidate)[..3] == messages[..3])
    );
    assert!(found.candidates().iter().any(|candidate| candidate.options() == "--code lora7"));
    let found = with_messages(&code, &messages[1..], &words);
    assert!(found.candidates().is_empty() && found.findings.pairs_needed.is_none());
    assert_mentions(&found.notes(), &["No layout"]);
}

fn noise_and_other_data_are_never_named_a_code(depth: Depth) {
    let mut random = SplitMix64::seed_from_u64(1);
    let mut files: Vec<Vec<u8>> = Vec::new();
    for (width, count) in [7, 8, 23, 24, 47]
        .into_iter()
        .flat_map(|width| [3, 13, 400, 5000].map(|count| (width, count)))
    {
        files.push(
            listed((0..count).map(|_| Word::from(random.next_u64()) & mask(width)), width).into(),
        );
    }
    let sparse = (0..4000).map(|_| (0..4).fold(!0, |bits, _| bits & random.next_u32() as u8));
    files.push(sparse.collect());
    files.push((0..4000).map(|_| random.next_u32() as u8).collect());
    files.push((0..4000).map(|_| random.next_u32() as u8 & 1).collect());
    files.push((0..4000).map(|i| (100.0 * (f64::from(i) / 9.0).sin()) as i8 as u8).collect());
    files.extend([vec![0; 999], [0x55, 0, 0xff].repeat(400)]);
    files.extend(
        [listed(0..2000, 23), listed([0xd7880f; 99], 24), listed((0..500).map(|i| i % 128), 7)]
            .map(Vec::from),
    );
    for file in depth.first(2, files) {
        let found = Found::of(file);
        assert!(found.candidates().is_empty(), "{}", found.report());
    }
    let refusal = |file| identify(source(file), &Reading::default(), None).err().unwrap();
    assert!(matches!(refusal(b""), Error::NoWords(_)));
    if depth == Depth::Full {
        let text = include_bytes!("../../LICENSE");
        assert!(identify(source(text), &Format::Raw.into(), None).unwrap().candidates.is_empty());
        assert_mentions(&refusal(text).to_string(), &["line 1"]);
    }
}

#[test]
fn another_linear_code_is_reported_with_its_parameters() {
    let bch = |message: Word| {
        (0..7).filter(|bit| message >> bit & 1 == 1).fold(0, |word, bit| word ^ 0x1d1 << bit)
    };
    let found = Found::of(listed((0..128).map(bch), 15));
    assert!(found.candidates().is_empty());
    assert_mentions(&found.notes(), &["(15,7,5)"]);
}

at_both_depths! {
    verify_files:
    every_preset_and_length_is_named,
    either_order_of_bits_and_bytes_inversion_and_shortening_are_found,
    any_offset_into_a_stream_is_found,
    an_unknown_layout_is_recovered_from_400_words_with_a_tenth_damaged,
    known_messages_settle_any_layout_though_some_words_are_damaged,
    k_plus_one_pairs_are_enough_and_it_says_how_many_are_missing,
    noise_and_other_data_are_never_named_a_code,
}
