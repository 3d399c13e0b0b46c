//! A block of words with the answers that they should get.

use super::reference::Reference;
use crate::channel::correlation;
use crate::framing::{Received, status};
use crate::hardware::Side;
use crate::words::hex;
use qrfec_codec::{Code, Decoded, Emit, Message, Word};

/// What the hardware under test does with a word.
#[derive(Clone, Copy, Debug, Default)]
pub struct Duty {
    pub side: Side,
    pub emit: Emit,
}

/// No error was injected, or one too heavy to tell the answer.
pub(super) const UNKNOWN: (Message, u8) = (0, u8::MAX);

/// Words that are simulated from one reset.
#[derive(Clone, Debug, Default)]
pub struct Block {
    pub number: u64,
    pub inputs: Vec<Word>,
    /// For a soft core, the values of each.
    pub(super) values: Vec<i8>,
    /// The codeword of each, if they came through a noisy channel.
    pub(super) sent: Vec<Word>,
    /// For the stalls and the power-up state.
    pub(super) seed: u64,
    /// The message and `m_axis_tuser` that the injected error implies.
    pub(super) injected: Vec<(Message, u8)>,
    pub(super) reference: Vec<Decoded>,
    duty: Duty,
    code: Option<Code>,
}

/// A word on which the hardware failed.
#[derive(Debug)]
pub struct Mismatch {
    pub index: usize,
    /// The word, the answers, and any breach of the protocol, a line each.
    pub report: String,
}

impl Block {
    pub(super) fn begin(&mut self, code: &Code, duty: Duty, number: u64, seed: u64) {
        (self.number, self.seed, self.duty, self.code) = (number, seed, duty, Some(code.clone()));
        self.inputs.clear();
        self.values.clear();
        self.sent.clear();
        self.injected.clear();
    }

    pub(super) fn ask(&mut self, reference: &Reference) {
        self.injected.resize(self.inputs.len(), UNKNOWN);
        self.reference.resize(self.inputs.len(), Decoded::default());
        match reference {
            _ if self.duty.side == Side::Encoder => {}
            Reference::Hard(decoder) => decoder.decode_batch(&self.inputs, &mut self.reference),
            Reference::Soft(twin) => {
                for (values, answer) in self.values.chunks(twin.code().n()).zip(&mut self.reference)
                {
                    *answer = twin.decode(values).expect("the values are quantized");
                }
            }
        }
    }

    pub fn received(&self, index: usize) -> Received<'_> {
        let n = self.code().n();
        Received {
            word: self.inputs[index],
            values: self.values.get(index * n..(index + 1) * n).unwrap_or(&[]),
        }
    }

    /// The wrong answers to noisy words, and those of them that are at least as likely as what was sent.
    pub(super) fn word_errors(&self) -> [u64; 2] {
        let mut counts = [0; 2];
        for (index, &sent) in self.sent.iter().enumerate() {
            let (answer, values) =
                (self.code().encode(self.reference[index].message), self.received(index).values);
            if answer != sent {
                counts[0] += 1;
                counts[1] += u64::from(correlation(answer, values) >= correlation(sent, values));
            }
        }
        counts
    }

    /// A word as `--word` takes it.
    pub fn spelled(&self, index: usize) -> String {
        match self.received(index) {
            Received { word, .. } if self.duty.side == Side::Encoder => hex(word, self.code().k()),
            Received { word, values: [] } => hex(word, self.code().n()),
            Received { values, .. } => {
                values.iter().map(i8::to_string).collect::<Vec<_>>().join(",")
            }
        }
    }

    /// What the reference gives for a word, as `decode` prints it.
    pub fn answer(&self, index: usize) -> String {
        self.show(self.expected(index))
    }

    pub(super) fn code(&self) -> &Code {
        self.code.as_ref().expect("a block is filled before it is used")
    }

    /// `m_axis_tdata` and `m_axis_tuser` for a decoder's answer to a word.
    #[inline(always)]
    fn on_ports(&self, index: usize, decoded: Decoded) -> (Word, u8) {
        let data = match self.duty.emit {
            Emit::Message => decoded.message.into(),
            emit => emit.of(self.code(), self.inputs[index], decoded),
        };
        (data, status(decoded.errors))
    }

    #[inline(always)]
    fn injected(&self, index: usize) -> Option<(Word, u8)> {
        let (message, user) = self.injected[index];
        let errors = (user != 1).then_some(user / 2);
        (user != UNKNOWN.1).then(|| self.on_ports(index, Decoded { message, errors }))
    }

    /// The software's answer.
    #[inline(always)]
    pub(super) fn expected(&self, index: usize) -> (Word, u8) {
        match self.duty.side {
            Side::Encoder => (self.code().encode(self.inputs[index] as Message), 0),
            Side::Decoder => self.on_ports(index, self.reference[index]),
        }
    }

    /// Whether `answer` is that of the software, and that of the injected error.
    #[inline(always)]
    pub(super) fn accepts(&self, index: usize, answer: (Word, u8)) -> bool {
        answer == self.expected(index)
            && (self.duty.side == Side::Encoder
                || self.injected(index).is_none_or(|injected| answer == injected))
    }

    /// The first line of a report on a word.
    pub(super) fn heading(&self, index: usize) -> String {
        let noun = if self.duty.side == Side::Encoder { "message" } else { "word" };
        format!("  {noun:<10} {}\n", self.spelled(index))
    }

    fn show(&self, (data, user): (Word, u8)) -> String {
        let verdict = match user {
            _ if self.duty.side == Side::Encoder => return hex(data, self.code().n()),
            1 => "uncorrectable".into(),
            _ if user % 2 == 1 => format!("uncorrectable, yet with a count of {}", user / 2),
            _ => (user / 2).to_string(),
        };
        format!("{} {verdict}", hex(data, self.duty.emit.width(self.code())))
    }

    pub(super) fn report(
        &self,
        index: usize,
        answer: Option<(Word, u8)>,
        breach: Option<&str>,
    ) -> String {
        let (side, show) = (self.duty.side, |answer| self.show(answer));
        let lines = [
            ("hardware", Some(answer.map_or("no answer".into(), show))),
            ("reference", Some(show(self.expected(index)))),
            ("injected", self.injected(index).filter(|_| side == Side::Decoder).map(show)),
            ("protocol", breach.map(String::from)),
        ];
        let line =
            |(label, text): (&str, Option<String>)| Some(format!("  {label:<10} {}\n", text?));
        self.heading(index) + &lines.into_iter().filter_map(line).collect::<String>()
    }
}
