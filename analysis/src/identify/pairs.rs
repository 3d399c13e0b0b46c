//! Finds a layout from words whose messages are known.
//!
//! A codeword is the mask plus the rows that its message selects. So k + 1 pairs of a message and its
//! word settle a layout, if no message is a sum of an odd number of the others.

use super::fit::Fit;
use super::views::View;
use qrfec_codec::bits::{Patterns, eliminate};
use qrfec_codec::{Code, Decoder, Message, Word};
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::SplitMix64;
use std::cmp::Reverse;
use std::sync::LazyLock;

/// Only so many known messages are looked at.
pub const MAX_PAIRS: usize = 1024;
/// With a tenth of the words damaged, one draw in 14 is of 25 clean ones.
const DRAWS: usize = 150;
/// Only so many solutions of one view are tested for being one of our codes, as that test is slow.
const MAX_TESTED: usize = 4;

/// A solution is scored on so many pairs.
const MAX_SCORED: usize = 256;

/// The messages that the first words carry.
pub(super) struct KnownMessages<'a>(pub &'a [Message]);

/// A layout is its rows, from the highest message bit down, and its mask.
type Layout = (Vec<Word>, Word);

impl KnownMessages<'_> {
    /// Returns the bits of the widest message.
    pub fn bits(&self) -> usize {
        self.0.iter().map(|message| Message::BITS - message.leading_zeros()).fold(1, u32::max)
            as usize
    }

    /// Returns how many more pairs a code of k message bits needs, beside the first `pairs`.
    pub fn missing(&self, k: usize, pairs: usize) -> usize {
        let Some((first, rest)) = self.0[..pairs.min(self.0.len())].split_first() else {
            return k + 1;
        };
        let differences = Vec::from_iter(rest.iter().map(|message| Word::from(message ^ first)));
        k - eliminate(&differences, 0..k).len()
    }

    /// Returns the evidence in bits that the words decode to these messages, unless over a quarter of
    /// them do not.
    pub fn evidence(&self, decoder: &Decoder, words: &[Word]) -> Option<f64> {
        let n = decoder.code().n();
        let surprise = |(&word, &message): (&Word, &Message)| {
            let decoded = decoder.decode(word);
            let errors = decoded.errors.filter(|_| decoded.message == message)?;
            Some(n as f64 - (Patterns::total(n, errors.into()) as f64).log2())
        };
        let agreeing = Vec::from_iter(words.iter().zip(self.0).filter_map(surprise));
        (4 * agreeing.len() >= 3 * words.len().min(self.0.len())).then(|| agreeing.iter().sum())
    }

    /// Returns the layout with the codewords of `code` in which the words carry these messages. Those
    /// words are corrected first.
    pub fn within(&self, code: &Code, words: &[Word]) -> Option<Code> {
        let decoder = Decoder::fastest(code);
        let corrected = |(&word, &message): (&Word, &Message)| {
            let decoded = decoder.decode(word);
            decoded.errors.map(|_| (message, code.encode(decoded.message)))
        };
        let pairs = Vec::from_iter(words.iter().zip(self.0).filter_map(corrected));
        let layouts = (self.bits() <= code.k()).then(|| solutions(pairs, code.k(), 0))?;
        self.first_code(layouts, code.n(), words).map(|found| found.0)
    }

    /// Returns the layout that the pairs of a view give by themselves.
    pub fn fit(&self, view: &View) -> Option<Fit> {
        let (n, k) = (view.width, self.bits());
        let distance = min_distance(n, k)?;
        // Where the width is a guess, a pair beyond those that settle the layout must confirm it.
        let pairs = self.0.iter().copied().zip(view.words.iter().copied()).collect();
        let mut layouts = solutions(pairs, k, usize::from(!view.has_natural_width));
        let is_heavy = |word: Word| word.count_ones() as usize >= distance;
        layouts.retain(|(rows, _)| {
            (0..k).all(|i| is_heavy(rows[i]) && rows[..i].iter().all(|row| is_heavy(row ^ rows[i])))
        });
        let (code, evidence) = self.first_code(layouts, n, &view.words)?;
        let description = format!("{code} from the messages");
        Some(Fit::new(code, description, view, evidence, view.cost))
    }

    fn first_code(&self, layouts: Vec<Layout>, n: usize, words: &[Word]) -> Option<(Code, f64)> {
        layouts.into_iter().take(MAX_TESTED).find_map(|(rows, pattern)| {
            let code = Code::from_matrix(n, &rows).ok()?.with_mask(pattern).ok()?;
            let evidence = self.evidence(&Decoder::fastest(&code), words)?;
            Some((code, evidence))
        })
    }
}

/// Returns the least distance of our codes with this length and this many message bits, if there is one.
pub(super) fn min_distance(n: usize, k: usize) -> Option<usize> {
    // The plain codes take a while to build, so their message bits, parity bits and distance are kept.
    static FAMILY: LazyLock<Vec<(usize, usize, usize)>> = LazyLock::new(|| {
        Code::lengths()
            .flat_map(Code::new)
            .map(|code| (code.k(), code.n() - code.k(), code.d()))
            .collect()
    });
    let extension = |&(max_k, r, d): &(usize, usize, usize)| {
        Some(d + n.checked_sub(k + r).filter(|&extended| extended <= 1 && k <= max_k)?)
    };
    FAMILY.iter().filter_map(extension).min()
}

/// Solves the pairs in several random orders, and returns the layouts that most pairs agree with
/// first. Each agrees with half of the pairs, and with `spare` more than it was made from.
fn solutions(mut pairs: Vec<(Message, Word)>, k: usize, spare: usize) -> Vec<Layout> {
    let (mut random, mut found) = (SplitMix64::seed_from_u64(0), Vec::new());
    for _ in 0..DRAWS {
        let Some((rows, pattern)) = solve(&pairs, k) else { break };
        let encode = |message: Message| {
            rows.iter()
                .rev()
                .enumerate()
                .filter(|(bit, _)| message >> bit & 1 == 1)
                .fold(pattern, |word, (_, row)| word ^ row)
        };
        let agreeing = pairs
            .iter()
            .take(MAX_SCORED)
            .filter(|&&(message, word)| encode(message) == word)
            .count();
        if agreeing > k + spare && 2 * agreeing >= pairs.len().min(MAX_SCORED) {
            found.push((Reverse(agreeing), (rows, pattern)));
        }
        if agreeing == pairs.len().min(MAX_SCORED) {
            break;
        }
        pairs.shuffle(&mut random);
    }
    found.sort();
    found.dedup();
    found.into_iter().map(|solution| solution.1).collect()
}

/// Returns the layout of the first pairs that settle one.
fn solve(pairs: &[(Message, Word)], k: usize) -> Option<Layout> {
    let (&(origin, origin_word), rest) = pairs.split_first()?;
    // Element i has a message whose highest one is bit i, until all are found.
    let (mut basis, mut missing): (Vec<(Message, Word)>, _) = (vec![(0, 0); k], k);
    let reduce = |basis: &[(Message, Word)], pair: (Message, Word)| {
        (0..basis.len()).rev().fold(pair, |(message, word), bit| match message >> bit & 1 {
            1 => (message ^ basis[bit].0, word ^ basis[bit].1),
            _ => (message, word),
        })
    };
    for &(message, word) in rest {
        let (message, word) = reduce(&basis, (message ^ origin, word ^ origin_word));
        if message != 0 {
            (basis[message.ilog2() as usize], missing) = ((message, word), missing - 1);
        }
        if missing == 0 {
            let rows = (0..k).rev().map(|bit| reduce(&basis, (1 << bit, 0)).1).collect();
            return Some((rows, reduce(&basis, (origin, origin_word)).1));
        }
    }
    None
}
