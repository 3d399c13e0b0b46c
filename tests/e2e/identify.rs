use crate::{Scratch, assert_mentions};
use qrfec_codec::bits::{mask, scatter};
use qrfec_codec::{Code, Word};
use qrfec_formats::words::{hex, reversed, swapped};
use rand::seq::SliceRandom;
use rand::{Rng, RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;
use serde_json::Value;

fn code(name: &str) -> Code {
    name.parse().unwrap()
}

/// Random messages within `used`, and their codewords, with a bit flipped in every tenth.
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

struct Found {
    scratch: Scratch,
    report: Value,
}

impl Found {
    fn of(file: impl AsRef<[u8]>) -> Self {
        let scratch = Scratch::new();
        scratch.write("capture", file);
        Self { report: scratch.json("qrfec identify capture"), scratch }
    }

    fn candidates(&self) -> &[Value] {
        self.report["candidates"].as_array().unwrap()
    }

    /// Decodes with a candidate's options, which must give its counts. Returns the messages.
    fn messages(&self, candidate: &Value) -> Vec<u64> {
        let printed = self
            .scratch
            .run(&format!("qrfec decode {} capture", candidate["options"].as_str().unwrap()));
        let count = |ending: &str| printed.lines().filter(|line| line.ends_with(ending)).count();
        assert_eq!(
            (&candidate["clean"], &candidate["uncorrectable"]),
            (&count(" 0").into(), &count("able").into())
        );
        printed
            .lines()
            .map(|line| u64::from_str_radix(line.split(' ').next().unwrap(), 16).unwrap())
            .collect()
    }

    /// The best candidate leaves only the flipped bits, and some candidate gives the messages.
    #[track_caller]
    fn assert_gives(&self, messages: &[u64]) {
        self.assert_explains(messages.len());
        assert!(
            self.candidates().iter().any(|candidate| self.messages(candidate) == messages),
            "{}",
            self.report
        );
    }

    #[track_caller]
    fn assert_explains(&self, words: usize) {
        let best = &self.report["candidates"][0];
        assert_eq!(
            (&best["clean"], &best["corrected"]),
            (&(words - words / 10).into(), &(words / 10).into()),
            "{}",
            self.report
        );
        self.messages(best);
    }

    fn notes(&self) -> String {
        self.report["notes"].to_string()
    }
}

#[test]
fn the_satellites_words_go_from_the_capture_through_the_hardware() {
    let scratch = Scratch::new();
    let file = "$ROOT/tests/data/satellite_lengths.hex";
    let report = scratch.json(&format!("qrfec identify {file}"));
    let is_other_order =
        |other: &Value| other["description"].to_string().contains("the same codewords");
    assert!(report["candidates"].as_array().unwrap()[1..].iter().all(is_other_order));
    let best = &report["candidates"][0];
    assert_eq!((&best["options"], &best["uncorrectable"]), (&"--code gomspace".into(), &0.into()));
    assert_mentions(&report["notes"].to_string(), &["only part of the code"]);
    scratch.run("qrfec generate --code gomspace --out core; make -C core sim");
    let simulated = scratch.json(&format!("qrfec sim --code gomspace --input {file} --vcd t.vcd"));
    assert_eq!((&simulated["words"], &simulated["mismatches"]), (&133.into(), &0.into()));
    // CZ02 sent the same field 14 times, and some arrived damaged.
    let lengths = scratch
        .run(&format!("grep -A2 cz02 {file} | qrfec decode --code gomspace | sort | uniq -c"));
    assert_eq!(
        lengths.split_whitespace().collect::<Vec<_>>().join(" "),
        "10 679 0 2 679 1 2 679 2"
    );
}

#[test]
fn every_preset_and_length_is_named() {
    let lengths = ["17", "18 --generator", "31", "42", "47", "72", "73", "89 --generator", "128"];
    for name in Code::presets().chain(lengths) {
        let plain = code(name.trim_end_matches(" --generator"));
        let code = if name.contains(' ') {
            plain.clone().with_generator(plain.generators()[1]).unwrap()
        } else {
            plain
        };
        let (messages, words) = traffic(&code, 100, !0);
        let found = Found::of(listed(words, code.n()));
        found.assert_gives(&messages);
        let is_named = |candidate: &Value| candidate["options"] == format!("--code {name}");
        assert!(
            lengths.contains(&name) || found.candidates().iter().any(is_named),
            "{}",
            found.report
        );
    }
}

#[test]
fn either_order_of_bits_and_bytes_inversion_and_shortening_are_found() {
    for code in
        [code("gomspace"), code("dmr-golay20"), code("47").shortened(9).unwrap(), code("80")]
    {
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

#[test]
fn any_offset_into_a_stream_is_found() {
    for (name, offset) in [("golay24", 23), ("dcs", 1), ("il2p", 5), ("41", 17), ("104", 77)] {
        let (code, n) = (code(name), code(name).n());
        let (messages, words) = traffic(&code, 200, !0);
        let bits =
            words.iter().flat_map(|word| (0..n).rev().map(move |bit| (word >> bit) as u8 & 1));
        let bits: Vec<u8> = (0..offset).map(|i| i % 3 % 2).chain(bits).chain([1, 0, 1]).collect();
        Found::of(&bits).assert_gives(&messages);
        let byte = |bits: &[u8]| (0..bits.len()).fold(0u8, |byte, i| byte | bits[i] << i);
        Found::of(Vec::from_iter(bits.chunks(8).map(byte))).assert_gives(&messages);
    }
}

/// The code with its bits shuffled, and a mask.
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
    let options = found.report["candidates"][0]["code_options"].as_str().unwrap();
    found
        .scratch
        .write("all", listed((0..1 << code.k()).map(|message| code.encode(message)), code.n()));
    let printed = found.scratch.run(&format!("qrfec decode {options} --input-format hex all"));
    assert!(
        printed.lines().all(|line| line.ends_with(" 0"))
            && found.report["candidates"][0]["k"] == code.k(),
        "{}",
        found.report
    );
}

#[test]
fn an_unknown_layout_is_recovered_from_400_words_with_a_tenth_damaged() {
    for (seed, name) in
        (0..).zip(["7", "8", "17", "18", "23", "24", "24", "dmr-golay20", "dmr-qr16"])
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
    let offered = Vec::from_iter(found.candidates().iter().map(|own| found.messages(own)));
    for order in orders {
        assert!(offered.contains(&words.iter().map(|&word| order(word) as u64).collect()));
    }
    assert_mentions(&found.notes(), &["the order of its bits", "--messages"]);
}

/// The same codewords, with rows that are sums of the code's own.
fn unsystematic(code: &Code, seed: u64) -> Code {
    let (mut random, mut rows) = (SplitMix64::seed_from_u64(seed), code.matrix());
    for _ in 0..4 * code.k() {
        let [from, to] = [(); 2].map(|()| random.random_range(0..code.k()));
        rows[to] ^= if from == to { 0 } else { rows[from] };
    }
    Code::from_matrix(code.n(), &rows).unwrap().with_mask(code.mask()).unwrap()
}

fn with_messages(code: &Code, messages: &[u64], words: &[Word]) -> Found {
    let scratch = Scratch::new();
    scratch.write("capture", listed(words.iter().copied(), code.n()));
    scratch.write("sent", listed(messages.iter().map(|&message| message.into()), code.k()));
    Found { report: scratch.json("qrfec identify capture --messages sent"), scratch }
}

#[test]
fn known_messages_settle_any_layout_though_some_words_are_damaged() {
    for (seed, name) in (0..).zip(["7", "17", "24", "dmr-golay20", "31", "42", "48", "80", "127"]) {
        let plain = code(name);
        let code = unsystematic(&if plain.n() <= 48 { unknown(&plain, seed) } else { plain }, seed);
        let (messages, words) = traffic(&code, 200, !0);
        let found = with_messages(&code, &messages[..2 * code.k() + 8], &words);
        assert_eq!(
            (found.candidates().len(), &found.report["pairs_needed"]),
            (1, &0.into()),
            "{name}"
        );
        found.assert_gives(&messages);
    }
}

#[test]
fn k_plus_one_pairs_are_enough_and_it_says_how_many_are_missing() {
    for (seed, name) in (0..).zip(["8", "23", "24", "41"]) {
        let code = unsystematic(&unknown(&code(name), seed), seed);
        let messages = Vec::from_iter((0..code.k()).map(|bit| 1 << bit).chain([0]).rev());
        let words = Vec::from_iter(messages.iter().map(|&message| code.encode(message)));
        let found = with_messages(&code, &messages, &words);
        assert_eq!(found.candidates()[0]["code_options"], code.options(), "{}", found.report);
        let found = with_messages(&code, &messages[..code.k() - 1], &words);
        assert_eq!(found.report["pairs_needed"], 2, "{}", found.report);
        assert_mentions(&found.notes(), &["2 more pairs"]);
    }
}

#[test]
fn a_few_messages_pick_among_the_candidates_and_wrong_ones_fit_nothing() {
    let code = code("lora7");
    let (messages, words) = traffic(&code, 100, !0);
    let found = with_messages(&code, &messages[..3], &words);
    assert!(found.candidates().iter().all(|own| found.messages(own)[..3] == messages[..3]));
    assert!(found.candidates().iter().any(|own| own["options"] == "--code lora7"));
    let found = with_messages(&code, &messages[1..], &words);
    assert!(found.candidates().is_empty() && found.report["pairs_needed"].is_null());
    assert_mentions(&found.notes(), &["No layout"]);
}

#[test]
fn noise_and_other_data_are_never_named_a_code() {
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
    for file in files {
        let found = Found::of(&file);
        assert!(found.candidates().is_empty(), "{}", found.report);
    }
    let scratch = Scratch::new();
    assert_mentions(
        &scratch.run("qrfec identify --input-format raw $ROOT/LICENSE"),
        &["nothing fits"],
    );
    assert_mentions(&scratch.fail(2, "qrfec identify $ROOT/LICENSE"), &["line 1"]);
    assert_mentions(&scratch.fail(2, "qrfec identify < /dev/null"), &["no words"]);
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

#[test]
fn an_endless_stream_is_judged_by_its_start() {
    let script = "ulimit -v 500000; qrfec identify < <(yes $(printf '%x ' $(seq 1 97 4095) | qrfec encode --code ale-b))";
    assert_mentions(&Scratch::new().run(script), &["--code ale-b", "Only the first"]);
}
