//! A generator matrix, and its place in one of our codes.

use crate::basis::eliminate;
use crate::form::Form;
use crate::word::{Message, Word, from_positions, gather, positions};

/// A generator matrix with independent rows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Matrix {
    pub n: usize,
    /// The codeword of each message bit, lowest first.
    pub rows: Vec<Word>,
}

impl Matrix {
    /// Returns the message bits that a position is the sum of.
    pub fn column(&self, position: usize) -> Message {
        from_positions((0..self.rows.len()).filter(|&i| self.rows[i] >> position & 1 == 1))
            as Message
    }

    /// Returns the highest position that holds this message bit by itself.
    pub fn carrier(&self, bit: usize) -> Option<usize> {
        (0..self.n).rev().find(|&position| self.column(position) == 1 << bit)
    }

    /// Returns the k positions that a message is read from: the carriers, then the highest that are
    /// independent.
    pub fn information_set(&self) -> Word {
        let carriers = (0..self.rows.len()).filter_map(|bit| self.carrier(bit));
        let basis = eliminate(&self.rows, carriers.chain((0..self.n).rev()));
        from_positions(basis.iter().map(|row| row.pivot))
    }

    /// Returns what each position adds to the message of the codeword that agrees with a word on
    /// the information set.
    pub fn inverse(&self) -> Vec<Message> {
        let set: Vec<usize> = positions(self.information_set()).collect();
        let tagged = |(bit, &row): (usize, &Word)| gather(row, &set) | 1 << (64 + bit);
        let tagged: Vec<Word> = self.rows.iter().enumerate().map(tagged).collect();
        let mut columns = vec![0; self.n];
        for row in eliminate(&tagged, 0..set.len()) {
            columns[set[row.pivot]] = (row.codeword >> 64) as Message;
        }
        columns
    }
}

/// Where each bit of a matrix's words lies in one of our codes.
pub(crate) struct Embedding {
    pub form: Form,
    pub places: Vec<usize>,
}

impl Embedding {
    /// Returns how many positions of an information set land on parity bits. Each costs a core an
    /// XOR tree.
    pub fn misplaced(&self, information_set: Word) -> usize {
        positions(information_set).filter(|&i| self.places[i] < self.form.r()).count()
    }
}
