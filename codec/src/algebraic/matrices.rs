//! Index sets I, J for which S(I,J) holds only syndromes that are at hand, and an unknown one.

use crate::cyclic::Cyclic;
use crate::word::{Word, from_positions, mask, positions};

/// Enough matrices to choose from.
const CANDIDATES: usize = 20_000;

/// The index sets I and J of a matrix S(I,J).
pub(super) type Matrix = (Vec<usize>, Vec<usize>);

/// The matrices for v errors.
pub(super) struct Matrices<'a> {
    pub code: &'a Cyclic,
    pub v: usize,
    /// The indices whose syndromes are at hand.
    pub known: Word,
}

impl Matrices<'_> {
    /// Finds a matrix that has S_index in its last row and column alone, and whose other rows and
    /// columns are arithmetic progressions. Its cofactor is a product of two Vandermonde
    /// determinants in the error locators, so it is not zero for any pattern of v errors.
    pub fn with_vandermonde_cofactor(&self, index: usize) -> Option<Matrix> {
        let (n, v) = (self.code.n, self.v);
        let is_known = |index: usize| self.known >> (index % n) & 1 == 1;
        let terms = move |first, step, count| (0..count).map(move |k| (first + k * step) % n);
        let progressions = (1..n).flat_map(|step| (0..n).map(move |first| (first, step)));
        let mut usable = progressions.filter(|&(j, step)| terms(j, step, 2 * v - 1).all(is_known));
        usable.find_map(|(first, step)| {
            let (row, column) = terms(v * step, 1, n)
                .map(|i| (i, (index + n - i) % n))
                .find(|&(i, j)| terms(i + first, step, v).chain(terms(j, step, v)).all(is_known))?;
            let [rows, columns] = [(0, row), (first, column)]
                .map(|(first, last)| terms(first, step, v).chain([last]).collect());
            Some((rows, columns))
        })
    }

    /// Returns the matrices whose unknown entries are among `conjugates`, the lowest in degree
    /// first.
    pub fn with(&self, conjugates: &[usize]) -> Vec<Matrix> {
        let n = self.code.n;
        let allowed = self.known | from_positions(conjugates.iter().copied());
        let fitting: Vec<Word> = (0..n).map(|i| self.code.permute(allowed, 1, n - i)).collect();
        let degree = |index| conjugates.iter().position(|&c| c == index % n).map_or(0, |j| 1 << j);
        let mut found = Vec::new();
        self.grow(&fitting, 1, mask(n) - 1, fitting[0], &mut |rows, columns| {
            let cost = |j| positions(rows).map(|i| degree(i + j)).sum::<usize>();
            let mut columns: Vec<(usize, usize)> =
                positions(columns).map(|j| (cost(j), j)).collect();
            columns.sort_unstable();
            // The cheapest columns, of which one at least must hold the unknown.
            if let Some(&last) = columns[self.v..].iter().find(|column| column.0 > 0) {
                let chosen = columns[..self.v].iter().chain([&last]);
                let cost: usize = chosen.clone().map(|column| column.0).sum();
                found.push((cost, rows, from_positions(chosen.map(|column| column.1))));
            }
            found.len() < CANDIDATES
        });
        found.sort_by_key(|matrix| matrix.0);
        found.iter().map(|&(_, i, j)| (positions(i).collect(), positions(j).collect())).collect()
    }

    /// Adds rows from `choices` while v + 1 columns still fit. Stops once `visit` returns false.
    fn grow(
        &self,
        fitting: &[Word],
        rows: Word,
        choices: Word,
        columns: Word,
        visit: &mut impl FnMut(Word, Word) -> bool,
    ) -> bool {
        let missing = self.v as u32 + 1 - rows.count_ones();
        if missing == 0 {
            return visit(rows, columns);
        }
        let fits = |&i: &usize| (columns & fitting[i]).count_ones() as usize > self.v;
        let choices = from_positions(positions(choices).filter(fits));
        choices.count_ones() < missing
            || positions(choices).all(|i| {
                self.grow(
                    fitting,
                    rows | 1 << i,
                    choices & !mask(i + 1),
                    columns & fitting[i],
                    visit,
                )
            })
    }
}
