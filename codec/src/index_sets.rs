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
    /// I.
    pub rows: Vec<usize>,
    /// J.
    pub columns: Vec<usize>,
    entries: Vec<Vec<Entry>>,
}

impl Equation {
    pub(crate) fn new(n: usize, unknown: usize, rows: Vec<usize>, columns: Vec<usize>) -> Self {
        let doubled = |&index: &usize| Some(2 * index % n).filter(|&next| next != unknown);
        let class: Vec<usize> = std::iter::successors(Some(unknown), doubled).collect();
        let entry = |index| match class.iter().position(|&member| member == index) {
            Some(squarings) => Entry::Unknown { power: 1 << squarings },
            None => Entry::Known(index),
        };
        let row = |i: &usize| columns.iter().map(|j| entry((i + j) % n)).collect();
        let mut entries: Vec<Vec<Entry>> = rows.iter().map(row).collect();
        entries.sort_by_key(|row| row.iter().map(|entry| entry.degree()).max());
        Self { rows, columns, entries }
    }

    /// The matrix with its rows of lowest degree first, which keeps the minors short.
    pub fn rows_by_degree(&self) -> &[Vec<Entry>] {
        &self.entries
    }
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

/// For each number of errors from 1 up, the unknowns in the order to solve them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IndexSets {
    pub(crate) n: usize,
    pub(crate) hypotheses: Vec<Vec<Unknown>>,
}

impl IndexSets {
    /// The stored sets of a length.
    pub fn stored(n: usize) -> Self {
        let numbers = |text: &str| -> Vec<usize> {
            text.split(',')
                .map(|number| number.parse().expect("the table is well formed"))
                .collect()
        };
        let mut hypotheses: Vec<Vec<Unknown>> = Vec::new();
        let prefix = format!("{n} ");
        for line in include_str!("index_sets.txt").lines().filter_map(|l| l.strip_prefix(&prefix)) {
            let fields: Vec<Vec<usize>> = line.split(' ').map(numbers).collect();
            let (v, index) = (fields[0][0], fields[1][0]);
            let equation = Equation::new(n, index, fields[2].clone(), fields[3].clone());
            hypotheses.resize(v, Vec::new());
            match hypotheses[v - 1].last_mut().filter(|unknown| unknown.index == index) {
                Some(unknown) => unknown.equations.push(equation),
                None => hypotheses[v - 1].push(Unknown { index, equations: vec![equation] }),
            }
        }
        Self { n, hypotheses }
    }

    /// The most errors that the equations cover. Shift-search takes over above that.
    pub fn most_errors(&self) -> usize {
        self.hypotheses.len()
    }

    /// What to solve under the hypothesis of v errors.
    pub fn unknowns(&self, v: usize) -> &[Unknown] {
        &self.hypotheses[v - 1]
    }
}

/// Prints the lines of `index_sets.txt`.
impl fmt::Display for IndexSets {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let set = |indices: &[usize]| crate::names::list(indices.iter()).replace(' ', "");
        for (unknowns, v) in self.hypotheses.iter().zip(1..) {
            for Unknown { index, equations } in unknowns {
                for Equation { rows, columns, .. } in equations {
                    writeln!(f, "{} {v} {index} {} {}", self.n, set(rows), set(columns))?;
                }
            }
        }
        Ok(())
    }
}
