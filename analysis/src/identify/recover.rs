//! Recovers a layout from the words themselves.
//!
//! Clean words lie in one small affine space, and a few of them span it. So spans of randomly drawn
//! words are tried, and the one that holds most words for its size is kept.

use super::evidence::{census, surprise, varied, weigh};
use super::fit::Fit;
use super::views::{LONGEST_RECOVERED, View};
use qrfec_codec::bits::{distance, eliminate, from_positions, gather, positions, scatter};
use qrfec_codec::plan::Wiring;
use qrfec_codec::{Code, Decoder, Word};
use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_xoshiro::SplitMix64;

/// With a quarter of the words damaged, one draw in 40 is of 13 clean ones.
const DRAWS: usize = 200;
const PROBES: usize = 64;
const MAX_DIMENSIONS: usize = 16;
/// A drawn word may lie in the span already, so a space gets this many draws beyond its dimensions.
const SPARE_DRAWS: usize = 8;
/// The orders of up to 8 bits give only 30 codes, each with 16 masks. That is a choice of 9 bits.
const SHORT_CODE_COST: f64 = 9.0;

/// An affine space, which holds `origin` plus any sum of `rows`. Each row lacks the highest bits of
/// those before it.
#[derive(Clone)]
struct Space {
    origin: u32,
    rows: Vec<u32>,
}

/// Takes a row out of a word, if the word has that row's highest bit.
fn reduce(word: u32, row: u32) -> u32 {
    word.min(word ^ row)
}

impl Space {
    /// Returns what is left of a word outside the space. That is zero for the words in it.
    fn residue(&self, word: u32) -> u32 {
        self.rows.iter().fold(word ^ self.origin, |word, &row| reduce(word, row))
    }

    fn wide_rows(&self) -> Vec<Word> {
        self.rows.iter().map(|&row| row.into()).collect()
    }

    /// Returns the best space that holds half of the probes.
    fn search(words: &[u32], probes: &[u32], width: usize) -> Option<Self> {
        let (mut random, mut best, mut residues) = (SplitMix64::seed_from_u64(0), None, Vec::new());
        let mut best_evidence = 0.0;
        for _ in 0..DRAWS {
            let mut space = Self { origin: *words.choose(&mut random)?, rows: Vec::new() };
            residues.clear();
            residues.extend(probes.iter().map(|probe| probe ^ space.origin));
            for _ in 0..MAX_DIMENSIONS + SPARE_DRAWS {
                let row = space.residue(*words.choose(&mut random)?);
                if row == 0 {
                    continue;
                } else if space.rows.len() == MAX_DIMENSIONS.min(width - 3) {
                    break;
                }
                space.rows.push(row);
                residues.iter_mut().for_each(|residue| *residue = reduce(*residue, row));
                let hits = residues.iter().filter(|&&residue| residue == 0).count();
                if 2 * hits >= probes.len() {
                    let evidence = surprise(hits, probes.len(), space.chance(width));
                    if evidence > best_evidence {
                        (best_evidence, best) = (evidence, Some(space.clone()));
                    }
                }
            }
        }
        best
    }

    fn chance(&self, width: usize) -> f64 {
        0.5f64.powi((width - self.rows.len()) as i32)
    }

    /// Adds the dimensions that only a few words use. Errors are not among them: they would bring
    /// codewords nearer to each other.
    fn grow(&mut self, distinct: &[u32]) {
        let min_distance = distance(&self.wide_rows());
        for (residue, _) in census(distinct.iter().map(|&word| self.residue(word)))
            .into_iter()
            .filter(|entry| entry.1 > 1)
            .take(64)
        {
            let row = self.residue(residue ^ self.origin);
            if row != 0
                && self.rows.len() < MAX_DIMENSIONS
                && distance(&[self.wide_rows(), vec![row.into()]].concat()) >= min_distance
            {
                self.rows.push(row);
            }
        }
    }

    fn fit(&self, view: &View) -> Option<Fit> {
        let code = self.code(view.width)?;
        let (k, r) = (self.rows.len(), code.n() - code.k());
        let orders: f64 = (1..=code.n()).map(|count| (count as f64).log2()).sum();

        let choices =
            if code.n() <= 8 { SHORT_CODE_COST } else { orders.min((k * r) as f64) + r as f64 };
        let cost = view.cost + choices;
        let evidence = weigh(&code, &Decoder::fastest(&code), view.words.iter().copied(), cost)?;
        let description = format!("{code} recovered from the words");
        Some(Fit { is_recovered: true, ..Fit::new(code, description, view, evidence, cost) })
    }

    /// Returns one of our codes that holds the space. Bits that never change become message bits.
    fn code(&self, width: usize) -> Option<Code> {
        let varying: Vec<usize> =
            positions(self.rows.iter().fold(0, |all, &row| all | Word::from(row))).collect();
        let constant: Vec<usize> = (0..width).rev().filter(|bit| !varying.contains(bit)).collect();
        let packed: Vec<Word> = self.wide_rows().iter().map(|&row| gather(row, &varying)).collect();
        let short = Code::from_matrix(varying.len(), &packed).ok()?;
        let rows = [self.wide_rows(), lengthening(&short, &varying, &constant)?].concat();
        let mut basis = eliminate(&rows, constant.iter().copied().chain((0..width).rev()));
        basis.sort_by_key(|row| std::cmp::Reverse(row.pivot));
        let origin = Word::from(self.origin);
        let pattern = basis
            .iter()
            .filter(|row| origin >> row.pivot & 1 == 1)
            .fold(origin, |word, row| word ^ row.codeword);
        let rows: Vec<Word> = basis.iter().map(|row| row.codeword).collect();
        Code::from_matrix(width, &rows).ok()?.with_mask(pattern).ok()
    }
}

/// Returns the rows that give a shortened code, whose bits lie at `varying`, its unsent bits back at
/// `constant`. It returns `None` if the code has too few of those.
fn lengthening(short: &Code, varying: &[usize], constant: &[usize]) -> Option<Vec<Word>> {
    let wiring = Wiring::of(short);
    let sources = &wiring.sources;
    let plain = Code::new(short.plain_length()).ok()?.with_generator(short.generator()).ok()?;
    let parity_bit = from_positions(wiring.overall_parity_bit());
    let unsent = (0..plain.n()).rev().filter(|&position| sources[position].is_none());
    let row = |(position, &column): (usize, &usize)| {
        let codeword = plain.encode(plain.message_of(1 << position));
        let sent = from_positions(positions(codeword).filter_map(|position| sources[position]));
        scatter(sent | (parity_bit * Word::from(codeword.count_ones() % 2)), varying) | 1 << column
    };
    Some(unsent.zip(constant).map(row).collect())
        .filter(|rows: &Vec<Word>| rows.len() == constant.len())
}

/// The best that the views so far have shown, each with its score.
#[derive(Default)]
pub(super) struct Recovery {
    fit: Option<(f64, Fit)>,
    other_code: Option<(f64, Parameters)>,
}

/// The length, the message bits and the distance of a code.
pub(super) type Parameters = (usize, usize, usize);

impl Recovery {
    pub fn try_view(&mut self, view: &View) {
        if !(7..=LONGEST_RECOVERED).contains(&view.width) {
            return;
        }
        let [words, probes] = [view.words.len(), PROBES].map(|count| {
            Vec::from_iter(varied(&view.words, count).into_iter().map(|word| word as u32))
        });
        let Some(mut space) = Space::search(&words, &probes, view.width) else { return };
        let distinct: Vec<u32> =
            census(words.iter().copied()).into_iter().map(|entry| entry.0).collect();
        if distance(&space.wide_rows()) < 3 {
            return;
        }
        space.grow(&distinct);
        let [hits, variety] = [&words, &distinct]
            .map(|words| words.iter().filter(|&&word| space.residue(word) == 0).count());
        // Bits that never change are no sign of a code.
        let varying = space.rows.iter().fold(0, |all, row| all | row).count_ones() as usize;
        let score = surprise(hits, words.len(), space.chance(varying)) - view.cost;
        let k = space.rows.len();
        if self.fit.as_ref().is_none_or(|best| score > best.0)
            && let Some(fit) = space.fit(view)
        {
            self.fit = Some((score, fit));
        } else if variety >= 2 * k + 8 && self.other_code.is_none_or(|best| score > best.0) {
            self.other_code = Some((score, (view.width, k, distance(&space.wide_rows()))));
        }
    }

    pub fn has_fit(&self) -> bool {
        self.fit.is_some()
    }

    /// Returns the best of our codes, and any other linear code that the words surely form.
    pub fn finish(self) -> (Option<Fit>, Option<Parameters>) {
        (self.fit.map(|best| best.1), self.other_code.map(|best| best.1))
    }
}
