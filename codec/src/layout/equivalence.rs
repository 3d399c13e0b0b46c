//! Finds the permutation between two equivalent codes, from their lightest words.
//!
//! Positions are coloured by how they meet those words, and only positions of one colour can
//! correspond. Where several share a colour, one is singled out on each side, and the colours are
//! refined again.

use super::matrix::{Embedding, Matrix};
use super::weights;
use crate::basis::rank;
use crate::form::Form;
use crate::word::{Word, gather, positions, scatter};

/// More words than this tell no more, and slow each step down.
const MAX_WORDS: usize = 20_000;
/// Fewer words than this leave too many positions alike.
const MIN_WORDS: usize = 200;

/// A matrix's side of the search.
pub(super) struct Matcher<'a> {
    matrix: &'a Matrix,
    /// All codewords up to `weight`.
    words: Vec<Word>,
    weight: u32,
    /// How many more words may be visited: under a second's worth.
    budget: usize,
}

/// Positions that are known to correspond, as they are numbered among those that are sent.
#[derive(Clone, Copy)]
pub(super) enum Given {
    /// The lowest few, each to itself.
    Lowest(usize),
    /// These, in any order, to our message bits.
    InformationSet(Word),
}

impl<'a> Matcher<'a> {
    /// No codeword of the matrix may be lighter than `distance`.
    pub fn new(matrix: &'a Matrix, distance: usize) -> Self {
        let mut weight = distance as u32;
        loop {
            let words = weights::up_to(&matrix.rows, weight);
            if words.len() > MAX_WORDS || rank(&words) == matrix.rows.len() {
                return Self { matrix, words, weight, budget: 30_000_000 };
            }
            weight += 1;
        }
    }

    /// Tries each condition in turn.
    pub fn embed(&mut self, form: &Form, conditions: &[Given]) -> Option<Embedding> {
        let sent: Vec<usize> = positions(form.sent()).collect();
        let rows = form.rows().into_iter().map(|row| gather(row, &sent)).collect();
        let ours = Matrix { n: sent.len(), rows };
        let our_words = weights::up_to(&ours.rows, self.weight);
        if our_words.len() != self.words.len() {
            return None;
        }
        let places = conditions.iter().find_map(|&given| {
            let mut words = [self.words.clone(), our_words.clone()];
            let colours: [Vec<u64>; 2] = match given {
                Given::Lowest(count) => {
                    (0..count).for_each(|position| keep_those_through(position, &mut words));
                    [(); 2].map(|()| (0..ours.n).map(|i| mix(i.min(count) as u64)).collect())
                }
                Given::InformationSet(set) => [set, Word::MAX << form.r()]
                    .map(|set| (0..ours.n).map(|i| mix((set >> i & 1) as u64)).collect()),
            };
            let accepts = |places: &[usize]| {
                let moved = |&row: &Word| scatter(scatter(row, places), &sent);
                self.matrix.rows.iter().map(moved).all(|word| form.contains(word))
            };
            let mut search =
                PermutationSearch { words, ours: &ours, accepts, budget: &mut self.budget };
            let [theirs, ours] = colours;
            let (theirs, ours) = (search.refine(0, theirs)?, search.refine(1, ours)?);
            search.extend(&theirs, &ours)
        })?;
        Some(Embedding { form: form.clone(), places: places.iter().map(|&i| sent[i]).collect() })
    }
}

fn keep_those_through(position: usize, sides: &mut [Vec<Word>; 2]) {
    let passes = |word: &Word| word >> position & 1 == 1;
    if sides[1].iter().filter(|word| passes(word)).count() >= MIN_WORDS {
        sides.iter_mut().for_each(|words| words.retain(passes));
    }
}

/// Colours are hashes, and are combined by adding, which does not depend on the order.
fn mix(value: u64) -> u64 {
    let value = value.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ value >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93);
    value ^ value >> 29
}

fn sorted(colours: &[u64]) -> Vec<u64> {
    let mut sorted = colours.to_vec();
    sorted.sort_unstable();
    sorted
}

struct PermutationSearch<'a, Accepts> {
    /// The matrix's, then ours.
    words: [Vec<Word>; 2],
    ours: &'a Matrix,
    accepts: Accepts,
    budget: &'a mut usize,
}

impl<Accepts: Fn(&[usize]) -> bool> PermutationSearch<'_, Accepts> {
    /// Splits colours until none splits any more. `None` when the budget is spent.
    fn refine(&mut self, side: usize, mut colours: Vec<u64>) -> Option<Vec<u64>> {
        let distinct = |colours: &[u64]| sorted(colours).chunk_by(u64::eq).count();
        loop {
            *self.budget = self.budget.checked_sub(self.words[side].len() + colours.len())?;
            let mut next = colours.clone();
            for &word in &self.words[side] {
                let colour = mix(positions(word).fold(0, |sum, i| colours[i].wrapping_add(sum)));
                positions(word).for_each(|i| next[i] = next[i].wrapping_add(colour));
            }
            next.iter_mut().for_each(|colour| *colour = mix(*colour));
            if distinct(&next) <= distinct(&colours) {
                return Some(next);
            }
            colours = next;
        }
    }

    fn single_out(&mut self, side: usize, colours: &[u64], position: usize) -> Option<Vec<u64>> {
        let mut colours = colours.to_vec();
        colours[position] = mix(!colours[position]);
        self.refine(side, colours)
    }

    /// Completes the permutation that the colours allow. It gives our position for each of the
    /// matrix's.
    fn extend(&mut self, theirs: &[u64], ours: &[u64]) -> Option<Vec<usize>> {
        if sorted(theirs) != sorted(ours) {
            return None;
        }
        let alike = |i: usize| (0..ours.len()).filter(move |&j| ours[j] == theirs[i]);
        let choices = (0..theirs.len()).map(|i| (alike(i).count(), i));
        let Some((_, position)) = choices.filter(|choice| choice.0 > 1).min() else {
            let places: Vec<usize> = (0..theirs.len()).flat_map(alike).collect();
            return (self.accepts)(&places).then_some(places);
        };
        // Positions with equal columns can stand for each other.
        let mut candidates: Vec<usize> = alike(position).collect();
        candidates.sort_by_cached_key(|&j| self.ours.column(j));
        candidates.dedup_by_key(|j| self.ours.column(*j));
        let theirs = self.single_out(0, theirs, position)?;
        candidates.into_iter().find_map(|candidate| {
            let ours = self.single_out(1, ours, candidate)?;
            self.extend(&theirs, &ours)
        })
    }
}
