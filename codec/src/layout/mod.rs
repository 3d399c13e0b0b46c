//! Layouts: one of our codes with its bits in another order, and any map from messages to its
//! codewords.

mod cyclic_forms;
mod equivalence;
mod find;
mod matrix;
pub(crate) mod weights;

pub(crate) use find::{LONGEST_IN_ANY_ORDER, embedding};
pub(crate) use matrix::{Embedding, Matrix};

use crate::linear_map::LinearMap;
use crate::word::{Message, Word, gather};
use std::fmt;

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

    /// Returns the word with its bits in our order.
    #[inline]
    pub fn to_form(&self, word: Word) -> Word {
        self.to_form.apply_wide(word)
    }

    /// Returns the layout's message for the codeword that has this message in our order.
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
