//! The transfers that a core takes and gives for a packet of words: the software's model of its
//! ports, which the co-simulation and the shipped testbench hold it to.

mod port;
#[cfg(test)]
mod tests;

pub use port::{Port, Transfer};

use crate::channel::hard_decisions;
use crate::hardware::Side;
use port::{Gathered, Leftover};
use qrfec_codec::bits::mask;
use qrfec_codec::{Code, Decoded, Decoder, Emit, Message, QuantizedDecoder, Word};
use qrfec_hdl::{Core, Width};

/// One side of a core.
pub struct Framing {
    pub input: Port,
    pub output: Port,
    emit: Emit,
    code: Code,
    work: Work,
}

enum Work {
    Encode,
    Decode(Decoder),
    DecodeSoft(QuantizedDecoder),
}

/// A word that goes in, and for a soft decoder the values that it is the signs of.
#[derive(Clone, Copy)]
pub struct Received<'a> {
    pub word: Word,
    pub values: &'a [i8],
}

impl From<Word> for Received<'_> {
    fn from(word: Word) -> Self {
        Self { word, values: &[] }
    }
}

/// A word's data and status as they come out, and when.
struct Answer {
    given: (Word, u8),
    is_cut: bool,
    /// The transfers in, up to its last.
    after: usize,
}

/// A transfer that must come out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Due {
    pub transfer: Transfer,
    /// The first of the packet's words that it has bits of.
    pub word: usize,
    /// How many of the packet's transfers must have gone in before it.
    pub after: usize,
    /// It comes exactly one latency after those, from a core that was empty.
    pub shows_latency: bool,
}

pub struct Packet {
    pub inputs: Vec<Transfer>,
    pub outputs: Vec<Due>,
}

/// `m_axis_tuser`.
#[inline]
pub fn status(errors: Option<u8>) -> u8 {
    errors.map_or(1, |count| count << 1)
}

impl Framing {
    pub fn of(core: &Core, side: Side) -> Self {
        let (code, shape) = (core.code().clone(), core.shape());
        let port = |word_bits, width: Option<Width>| Port::new(word_bits, width.map(Width::bits));
        let channel = port(code.n(), shape.channel_width);
        let result = port(shape.emit.width(&code), shape.message_width);
        let (input, output, work) = match (side, core.twin()) {
            (Side::Encoder, _) => (port(code.k(), shape.message_width), channel, Work::Encode),
            (_, None) => (channel, result, Work::Decode(Decoder::fastest(&code))),
            (_, Some(twin)) => (
                Port::new(code.n() * twin.bits(), Some(twin.bits())),
                result,
                Work::DecodeSoft(twin.clone()),
            ),
        };
        Self { input, output, emit: shape.emit, code, work }
    }

    pub fn is_narrow(&self) -> bool {
        self.input.is_narrow() || self.output.is_narrow()
    }

    /// The data and the status that come out for a whole word.
    pub fn answer(&self, Received { word, values }: Received) -> (Word, u8) {
        match &self.work {
            Work::Encode => (self.code.encode(word as Message), 0),
            Work::Decode(decoder) => self.emitted(word, decoder.decode(word)),
            Work::DecodeSoft(twin) => {
                self.emitted(word, twin.decode(values).expect("the values are quantized"))
            }
        }
    }

    fn emitted(&self, word: Word, decoded: Decoded) -> (Word, u8) {
        (self.emit.of(&self.code, word, decoded), status(decoded.errors))
    }

    /// A packet of these words, without the last `cut_bits` bits of the last. Only a narrow input
    /// can be cut, and a soft one loses whole values.
    pub fn packet(&self, words: &[Received], cut_bits: usize) -> Packet {
        let (inputs, answers) = match self.work {
            Work::DecodeSoft(_) => self.of_values(words, cut_bits / self.input.transfer_bits),
            _ => self.of_bits(words, cut_bits),
        };
        let transfers =
            self.output.scattered(&Vec::from_iter(answers.iter().map(|answer| answer.given)), 0);
        let due = |(index, transfer)| {
            let words = self.output.words_in(index, answers.len());
            let last = &answers[words.end - 1];
            let shows_latency = index == 0 && words.end == 1 && !last.is_cut;
            Due { transfer, word: words.start, after: last.after, shows_latency }
        };
        Packet { inputs, outputs: transfers.into_iter().enumerate().map(due).collect() }
    }

    fn of_bits(&self, words: &[Received], cut_bits: usize) -> (Vec<Transfer>, Vec<Answer>) {
        let mut sent: Vec<(Word, u8)> = words.iter().map(|received| (received.word, 0)).collect();
        sent.last_mut().into_iter().for_each(|last| last.0 &= !mask(cut_bits));
        let (inputs, decodes) =
            (self.input.scattered(&sent, cut_bits), !matches!(self.work, Work::Encode));
        let answer = |Gathered { value, is_cut, after }| {
            let given = match is_cut && decodes {
                true => self
                    .emitted(value, Decoded { message: self.code.message_of(value), errors: None }),
                false => self.answer(value.into()),
            };
            Answer { given, is_cut, after }
        };
        let gathered = self
            .input
            .gathered(&inputs, if decodes { Leftover::IsPadding } else { Leftover::IsData });
        (inputs, gathered.into_iter().map(answer).collect())
    }

    /// Erasures fill a word that is cut. It is decoded, and flagged.
    fn of_values(&self, words: &[Received], cut: usize) -> (Vec<Transfer>, Vec<Answer>) {
        let mut values: Vec<i8> =
            words.iter().flat_map(|received| received.values).copied().collect();
        let (n, sent) = (self.code.n(), values.len() - cut);
        values[sent..].fill(0);
        let transfer = |index: usize| Transfer {
            data: values[index] as Word & mask(self.input.transfer_bits),
            user: 0,
            is_last: index + 1 == sent,
        };
        let answer = |(index, values): (usize, &[i8])| {
            let (data, user) = self.answer(Received { word: hard_decisions(values), values });
            let is_cut = (index + 1) * n > sent;
            Answer {
                given: (data, if is_cut { status(None) } else { user }),
                is_cut,
                after: sent.min((index + 1) * n),
            }
        };
        ((0..sent).map(transfer).collect(), values.chunks(n).enumerate().map(answer).collect())
    }

    /// The most cycles that a transfer which is due may keep a sink waiting, for a core with this
    /// latency and pace. On narrow ports it may wait for zeros to fill a word, and for other words.
    pub fn most_wait(&self, latency: u64, cycles_per_word: u64) -> u64 {
        let words: usize = [self.input, self.output].iter().map(|port| port.most_words()).sum();
        latency + if self.is_narrow() { words as u64 * cycles_per_word } else { 0 }
    }
}
