//! A block of words with the answers that they should get.

use super::log::Breach;
use crate::words::hex;
use qrfec_codec::{Code, Decoded, Decoder, Message, Word};
use std::fmt;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Side {
    Encoder,
    #[default]
    Decoder,
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Self::Encoder { "encoder" } else { "decoder" })
    }
}

/// No error was injected, or one too heavy to tell the answer.
pub(super) const UNKNOWN: (Message, u8) = (0, u8::MAX);

/// Words that are simulated from one reset.
#[derive(Clone, Debug, Default)]
pub struct Block {
    pub number: u64,
    pub inputs: Vec<Word>,
    /// For the stalls and the power-up state.
    pub(super) seed: u64,
    /// The message and `m_axis_tuser` that the injected error implies.
    pub(super) injected: Vec<(Message, u8)>,
    pub(super) reference: Vec<Decoded>,
    side: Side,
    code: Option<Code>,
}

/// A word on which the hardware failed.
#[derive(Debug)]
pub struct Mismatch {
    pub index: usize,
    /// The word, the answers, and any breach of the protocol, a line each.
    pub report: String,
}

/// `m_axis_tdata` and `m_axis_tuser`.
#[inline]
pub(super) fn on_ports(decoded: Decoded) -> (Word, u8) {
    (decoded.message.into(), decoded.errors.map_or(1, |count| count << 1))
}

impl Block {
    pub(super) fn begin(&mut self, code: &Code, side: Side, number: u64, seed: u64) {
        (self.number, self.seed, self.side, self.code) = (number, seed, side, Some(code.clone()));
        self.inputs.clear();
        self.injected.clear();
    }

    pub(super) fn ask(&mut self, reference: &Decoder) {
        self.injected.resize(self.inputs.len(), UNKNOWN);
        self.reference.resize(self.inputs.len(), Decoded::default());
        if self.side == Side::Decoder {
            reference.decode_batch(&self.inputs, &mut self.reference);
        }
    }

    pub(super) fn code(&self) -> &Code {
        self.code.as_ref().expect("a block is filled before it is used")
    }

    #[inline(always)]
    fn injected(&self, index: usize) -> Option<(Word, u8)> {
        let (message, user) = self.injected[index];
        (user != UNKNOWN.1).then_some((message.into(), user))
    }

    /// Whether `answer` is that of the software, and that of the injected error.
    #[inline(always)]
    pub(super) fn accepts(&self, index: usize, answer: (Word, u8)) -> bool {
        match self.side {
            Side::Encoder => answer == (self.code().encode(self.inputs[index] as Message), 0),
            Side::Decoder => {
                answer == on_ports(self.reference[index])
                    && self.injected(index).is_none_or(|injected| answer == injected)
            }
        }
    }

    pub(super) fn report(
        &self,
        index: usize,
        answer: Option<(Word, u8)>,
        breach: Option<&Breach>,
    ) -> String {
        let (code, input) = (self.code(), self.inputs[index]);
        let show = |(data, user): (Word, u8)| match (self.side, user) {
            (Side::Encoder, _) => hex(data, code.n()),
            (_, 1) => format!("{} uncorrectable", hex(data, code.k())),
            (_, _) if user % 2 == 1 => {
                format!("{} uncorrectable, yet with a count of {}", hex(data, code.k()), user / 2)
            }
            (_, _) => format!("{} {}", hex(data, code.k()), user / 2),
        };
        let (noun, width, reference, injected) = match self.side {
            Side::Encoder => ("message", code.k(), (code.encode(input as Message), 0), None),
            Side::Decoder => {
                ("word", code.n(), on_ports(self.reference[index]), self.injected(index))
            }
        };
        let lines = [
            (noun, Some(hex(input, width))),
            ("hardware", Some(answer.map_or("no answer".into(), show))),
            ("reference", Some(show(reference))),
            ("injected", injected.map(show)),
            ("protocol", breach.map(|breach| breach.what.to_owned())),
        ];
        lines
            .into_iter()
            .filter_map(|(label, text)| Some(format!("  {label:<10} {}\n", text?)))
            .collect()
    }
}
