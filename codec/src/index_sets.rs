//! The index sets I, J for which det S(I,J) = 0 gives the unknown syndromes.
//!
//! They depend on the length alone, not on the generator. `index_sets.txt` holds what
//! [`search_index_sets`](crate::search::search_index_sets) finds.

use std::fmt;

/// An entry S_(i+j) of the matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// S_0, a known syndrome, or an unknown one that was solved before.
    Known(usize),
    /// A conjugate of the syndrome being solved: its `power`-th power.
    Unknown {
        /// A power of two.
        power: usize,
    },
}

/// det S(I,J) = 0, which holds when there are fewer errors than rows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Equation {
    /// The index set I, with an index for each row.
    pub rows: Vec<usize>,
    /// The index set J, with an index for each column.
    pub columns: Vec<usize>,
    entries: Vec<Vec<Entry>>,
    rows_by_degree: Vec<Vec<Entry>>,
}

impl Equation {
    pub(crate) fn new(
        n: usize,
        unknown: Option<usize>,
        rows: Vec<usize>,
        columns: Vec<usize>,
    ) -> Self {
        let doubled = |&index: &usize| Some(2 * index % n).filter(|&next| Some(next) != unknown);
        let class: Vec<usize> = std::iter::successors(unknown, doubled).collect();
        let entry = |index| match class.iter().position(|&member| member == index) {
            Some(squarings) => Entry::Unknown { power: 1 << squarings },
            None => Entry::Known(index),
        };
        let row = |i: &usize| columns.iter().map(|j| entry((i + j) % n)).collect();
        let entries: Vec<Vec<Entry>> = rows.iter().map(row).collect();
        Self { rows, columns, rows_by_degree: by_degree(entries.clone()), entries }
    }

    /// Returns the matrix with its rows of lowest degree first, which keeps the minors short.
    pub fn rows_by_degree(&self) -> &[Vec<Entry>] {
        &self.rows_by_degree
    }

    pub(crate) fn columns_by_degree(&self) -> Vec<Vec<Entry>> {
        by_degree((0..self.columns.len()).map(|place| self.column(place)).collect())
    }

    /// Returns the place in J of the column that holds the highest power of the unknown.
    pub(crate) fn column_of_highest_degree(&self) -> usize {
        (0..self.columns.len()).max_by_key(|&place| degree(&self.column(place))).unwrap_or(0)
    }

    fn column(&self, place: usize) -> Vec<Entry> {
        self.entries.iter().map(|row| row[place]).collect()
    }

    /// Returns whether the unknown itself is the last entry, no other entry is unknown, and the
    /// other rows and columns are arithmetic progressions.
    fn has_vandermonde_cofactor(&self, n: usize) -> bool {
        let is_progression = |set: &[usize]| {
            let steps = set[..set.len() - 1].windows(2).map(|pair| (pair[1] + n - pair[0]) % n);
            let steps = Vec::from_iter(steps);
            steps.iter().all(|&step| step == steps[0] && step != 0)
        };
        let mut degrees = self.entries.iter().flatten().map(|entry| entry.degree());
        degrees.next_back() == Some(1)
            && degrees.all(|degree| degree == 0)
            && is_progression(&self.rows)
            && is_progression(&self.columns)
    }
}

fn degree(line: &[Entry]) -> usize {
    line.iter().map(|entry| entry.degree()).max().unwrap_or(0)
}

fn by_degree(mut lines: Vec<Vec<Entry>>) -> Vec<Vec<Entry>> {
    lines.sort_by_key(|line| degree(line));
    lines
}

impl Entry {
    fn degree(self) -> usize {
        if let Self::Unknown { power } = self { power } else { 0 }
    }
}

/// A primary unknown syndrome and the equations for it, in the order to try them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unknown {
    /// The syndrome is S_index.
    pub index: usize,
    /// They use known syndromes, this one, and unknowns listed before it.
    pub equations: Vec<Equation>,
}

/// The equations for one number of errors.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Hypothesis {
    pub unknowns: Vec<Unknown>,
    pub early_test: Option<Equation>,
}

/// For each number of errors from 1 up, the unknowns in the order to solve them. Their equations
/// pin them down for every pattern of that many errors.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IndexSets {
    pub(crate) n: usize,
    pub(crate) hypotheses: Vec<Hypothesis>,
}

impl IndexSets {
    /// Returns the stored sets of a length.
    pub fn stored(n: usize) -> Self {
        let number = |text: &str| -> usize { text.parse().expect("the table is well formed") };
        let set = |text: &str| text.split(',').map(number).collect();
        let mut hypotheses: Vec<Hypothesis> = Vec::new();
        let prefix = format!("{n} ");
        for line in include_str!("index_sets.txt").lines().filter_map(|l| l.strip_prefix(&prefix)) {
            let fields: Vec<&str> = line.split(' ').collect();
            let (v, index) = (number(fields[0]), (fields[1] != "test").then(|| number(fields[1])));
            let equation = Equation::new(n, index, set(fields[2]), set(fields[3]));
            hypotheses.resize(v, Hypothesis::default());
            let Hypothesis { unknowns, early_test } = &mut hypotheses[v - 1];
            match (index, unknowns.last_mut().filter(|unknown| Some(unknown.index) == index)) {
                (None, _) => *early_test = Some(equation),
                (_, Some(unknown)) => unknown.equations.push(equation),
                (Some(index), None) => unknowns.push(Unknown { index, equations: vec![equation] }),
            }
        }
        Self { n, hypotheses }
    }

    /// Returns the most errors that the equations cover. Shift-search takes over above that.
    pub fn most_errors(&self) -> usize {
        self.hypotheses.len()
    }

    /// Returns what to solve under the hypothesis of v errors.
    pub fn unknowns(&self, v: usize) -> &[Unknown] {
        &self.hypotheses[v - 1].unknowns
    }

    /// Returns an equation that solved no unknown. If it fails once all are solved, there are not v
    /// errors. A perfect code has none for v = t, as no hypothesis is left to be wrong.
    pub fn early_test(&self, v: usize) -> Option<&Equation> {
        self.hypotheses[v - 1].early_test.as_ref()
    }

    /// Returns the places of the unknowns for which only trying every pattern shows the equations
    /// to be enough. The others have a cofactor that is never zero under the right hypothesis.
    pub(crate) fn uncertain_unknowns(&self, v: usize) -> Vec<usize> {
        let unknowns = self.unknowns(v);
        let is_certain =
            |place: &usize| unknowns[*place].equations[0].has_vandermonde_cofactor(self.n);
        (0..unknowns.len()).filter(|place| !is_certain(place)).collect()
    }
}

/// Prints the lines of `index_sets.txt`.
impl fmt::Display for IndexSets {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let set = |indices: &[usize]| crate::names::list(indices.iter()).replace(' ', "");
        for (Hypothesis { unknowns, early_test }, v) in self.hypotheses.iter().zip(1..) {
            let mut line = |purpose: &dyn fmt::Display,
                            Equation { rows, columns, .. }: &Equation| {
                writeln!(f, "{} {v} {purpose} {} {}", self.n, set(rows), set(columns))
            };
            for Unknown { index, equations } in unknowns {
                equations.iter().try_for_each(|equation| line(index, equation))?;
            }
            early_test.iter().try_for_each(|equation| line(&"test", equation))?;
        }
        Ok(())
    }
}
