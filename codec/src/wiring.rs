//! How a code's words relate to those of its plain code: what a core wires around its engine.

use crate::word::positions;
use crate::{Code, Message, Word};

/// The linear maps between a code and its plain code. They act on words without the mask.
#[derive(Clone, Debug)]
pub struct Wiring {
    /// For each bit of the plain word, the bit of the code's word that it is, if it is sent.
    pub sources: Vec<Option<usize>>,
    /// For each bit of the code's word, what it adds to the uncorrected message.
    pub received_message: Vec<Message>,
    /// For each bit of the plain code's message, what it adds to the code's.
    pub corrected_message: Vec<Message>,
}

impl Wiring {
    /// Returns the wiring of a code.
    pub fn of(code: &Code) -> Self {
        let extension = usize::from(code.is_extended());
        let source = |position: usize| match &code.layout {
            None => Some(position + extension).filter(|&bit| bit < code.n()),
            Some(layout) => layout.places.iter().position(|&place| place == position + extension),
        };
        let corrected = |bit: usize| match &code.layout {
            _ if code.form.unsent >> bit & 1 == 1 => 0,
            None => 1 << bit,
            Some(layout) => layout.message_from_form(1 << bit),
        };
        let received = |bit: usize| code.message_of(code.mask() ^ 1 << bit);
        Self {
            sources: (0..code.plain_length()).map(source).collect(),
            received_message: (0..code.n()).map(received).collect(),
            corrected_message: (0..code.cyclic().k).map(corrected).collect(),
        }
    }

    /// Returns the bit of the code's word that is its overall parity bit, if it has one.
    pub fn overall_parity_bit(&self) -> Option<usize> {
        (0..self.received_message.len()).find(|&bit| !self.sources.contains(&Some(bit)))
    }

    /// Returns an error pattern of the plain code as it stands in the code's word, if all its bits
    /// are sent.
    pub fn as_sent(&self, plain_error: Word) -> Option<Word> {
        positions(plain_error).map(|position| Some(1 << self.sources[position]?)).sum()
    }

    /// Returns the bit of a word that is this message bit, if the layout is systematic in it.
    pub fn carrier(&self, bit: usize) -> Option<usize> {
        let mut taps = self.received_message.iter().enumerate().filter(|tap| tap.1 >> bit & 1 == 1);
        taps.next().filter(|_| taps.next().is_none()).map(|tap| tap.0)
    }
}
