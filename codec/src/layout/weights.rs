//! The light words of any linear code, by the method of Brouwer and Zimmermann: a light word has
//! few ones on one of several disjoint information sets, so sums of few rows find them all.

use crate::basis::eliminate;
use crate::patterns::binomial;
use crate::word::{Word, from_positions, positions};

/// The sums that [`lightest`] may try: a fraction of a second's worth.
const MAX_SUMS: u64 = 60_000_000;

/// Bases that are systematic on different positions, each with the number of its positions that an
/// earlier one has too.
struct Bases(Vec<(Vec<Word>, usize)>);

impl Bases {
    fn of(rows: &[Word]) -> Self {
        let (mut bases, mut used) = (Vec::new(), 0);
        loop {
            let basis = eliminate(rows, positions(!used).chain(positions(used)));
            let pivots = from_positions(basis.iter().map(|row| row.pivot));
            if pivots & !used == 0 {
                return Self(bases);
            }
            let shared = (pivots & used).count_ones() as usize;
            bases.push((basis.iter().map(|row| row.codeword).collect(), shared));
            used |= pivots;
        }
    }

    /// Visits the sums of `count` rows. Returns the least weight of a word that is still unseen, if
    /// all smaller counts have been visited.
    fn visit(&self, count: usize, visit: &mut impl FnMut(Word)) -> usize {
        fn sums(rows: &[Word], count: usize, sum: Word, visit: &mut impl FnMut(Word)) {
            if count == 1 {
                return rows.iter().for_each(|row| visit(sum ^ row));
            }
            (0..rows.len()).for_each(|i| sums(&rows[i + 1..], count - 1, sum ^ rows[i], visit));
        }
        self.0.iter().for_each(|(basis, _)| sums(basis, count, 0, visit));
        self.0.iter().map(|&(_, shared)| (count + 1).saturating_sub(shared)).sum()
    }
}

/// Returns the nonzero codewords up to a weight.
pub(super) fn up_to(rows: &[Word], weight: u32) -> Vec<Word> {
    let (bases, mut words) = (Bases::of(rows), Vec::new());
    let mut keep = |word: Word| words.extend((word.count_ones() <= weight).then_some(word));
    (1..=rows.len()).find(|&count| bases.visit(count, &mut keep) > weight as usize);
    words.sort_unstable();
    words.dedup();
    words
}

/// Returns the minimum distance of a code with up to 24 independent rows.
pub fn distance(rows: &[Word]) -> usize {
    lightest(rows).0
}

/// Returns the weight of the lightest word found, and whether that is surely the minimum distance.
pub(crate) fn lightest(rows: &[Word]) -> (usize, bool) {
    let (bases, mut least) = (Bases::of(rows), u32::MAX);
    for count in 1..=rows.len() {
        if binomial(rows.len(), count) * bases.0.len() as u64 > MAX_SUMS {
            return (least as usize, false);
        }
        if bases.visit(count, &mut |word| least = least.min(word.count_ones())) >= least as usize {
            break;
        }
    }
    (least as usize, true)
}
