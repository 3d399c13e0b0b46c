//! Layouts: one of our codes with its bits in another order, and any map from messages to its
//! codewords.

mod cyclic_forms;
mod equivalence;
mod find;
pub(crate) mod weights;

pub(crate) use find::LONGEST_IN_ANY_ORDER;

use crate::basis::eliminate;
use crate::form::Form;
use crate::linear_map::LinearMap;
use crate::word::{Message, Word, from_positions, gather, positions};
use std::fmt;

/// A generator matrix with independent rows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Matrix {
    pub n: usize,
    /// The codeword of each message bit, lowest first.
    pub rows: Vec<Word>,
}

impl Matrix {
    /// The message bits that a position is the sum of.
    fn column(&self, position: usize) -> Message {
        from_positions((0..self.rows.len()).filter(|&i| self.rows[i] >> position & 1 == 1))
            as Message
    }

    /// The highest position that holds this message bit by itself.
    pub fn carrier(&self, bit: usize) -> Option<usize> {
        (0..self.n).rev().find(|&position| self.column(position) == 1 << bit)
    }

    /// The k positions that a message is read from: the carriers, then the highest that are
    /// independent.
    fn information_set(&self) -> Word {
        let carriers = (0..self.rows.len()).filter_map(|bit| self.carrier(bit));
        let basis = eliminate(&self.rows, carriers.chain((0..self.n).rev()));
        from_positions(basis.iter().map(|row| row.pivot))
    }

    /// What each position adds to the message of the codeword that agrees with a word on the
    /// information set.
    fn inverse(&self) -> Vec<Message> {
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
    pub fn find(matrix: &Matrix) -> Option<Self> {
        find::embedding(matrix)
    }

    /// How many positions of an information set land on parity bits. Each costs a core an XOR tree.
    fn misplaced(&self, information_set: Word) -> usize {
        positions(information_set).filter(|&i| self.places[i] < self.form.r()).count()
    }
}

/// A matrix and its embedding, as tables.
#[derive(PartialEq, Eq)]
pub(crate) struct Layout {
    pub matrix: Matrix,
    pub places: Vec<usize>,
    codeword: LinearMap<Word>,
    message: LinearMap,
    to_form: LinearMap<Word>,
    from_form: LinearMap,
}

impl Layout {
    pub fn new(matrix: Matrix, Embedding { form, places }: &Embedding) -> Self {
        let message = LinearMap::new(&matrix.inverse());
        let of_bit = |bit: usize| message.apply_wide(gather(form.encode(1 << bit), places));
        let from_form: Vec<Message> = (0..form.cyclic.k).map(of_bit).collect();
        Self {
            codeword: LinearMap::new(&matrix.rows),
            to_form: LinearMap::new(&Vec::from_iter(places.iter().map(|place| 1 << place))),
            from_form: LinearMap::new(&from_form),
            places: places.clone(),
            message,
            matrix,
        }
    }

    #[inline]
    pub fn encode(&self, message: Message) -> Word {
        self.codeword.apply(message)
    }

    #[inline]
    pub fn message_of(&self, word: Word) -> Message {
        self.message.apply_wide(word)
    }

    /// The word with its bits in our order.
    #[inline]
    pub fn to_form(&self, word: Word) -> Word {
        self.to_form.apply_wide(word)
    }

    /// The layout's message for the codeword that has this message in our order.
    #[inline]
    pub fn message_from_form(&self, message: Message) -> Message {
        self.from_form.apply(message)
    }

    pub fn table_bytes(&self) -> usize {
        self.codeword.bytes() + self.message.bytes() + self.to_form.bytes() + self.from_form.bytes()
    }
}

impl fmt::Debug for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Layout({:x?})", self.matrix.rows)
    }
}
