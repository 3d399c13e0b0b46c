//! The transfers that a core takes and gives for a packet of words: the software's model of its
//! ports, which the co-simulation and the shipped testbench hold it to.

mod port;
#[cfg(test)]
mod tests;

pub use port::{Port, Transfer};

use crate::hardware::Side;
use port::Leftover;
use qrfec_codec::bits::mask;
use qrfec_codec::{Code, Decoded, Decoder, Emit, Message, Word};
use qrfec_hdl::{Core, Width};

/// One side of a core.
pub struct Framing {
    pub input: Port,
    pub output: Port,
    side: Side,
    emit: Emit,
    code: Code,
    decoder: Decoder,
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
        let (input, output) = match side {
            Side::Encoder => (port(code.k(), shape.message_width), channel),
            Side::Decoder => (channel, port(shape.emit.width(&code), shape.message_width)),
        };
        Self { input, output, side, emit: shape.emit, decoder: Decoder::fastest(&code), code }
    }

    pub fn is_narrow(&self) -> bool {
        self.input.is_narrow() || self.output.is_narrow()
    }

    /// The data and the status that come out for a whole word.
    pub fn answer(&self, word: Word) -> (Word, u8) {
        match self.side {
            Side::Encoder => (self.code.encode(word as Message), 0),
            Side::Decoder => self.emitted(word, self.decoder.decode(word)),
        }
    }

    fn emitted(&self, word: Word, decoded: Decoded) -> (Word, u8) {
        (self.emit.of(&self.code, word, decoded), status(decoded.errors))
    }

    /// A packet of these words, without the last `cut_bits` bits of the last. Only a narrow input
    /// can be cut.
    pub fn packet(&self, words: &[Word], cut_bits: usize) -> Packet {
        let mut sent: Vec<(Word, u8)> = words.iter().map(|&word| (word, 0)).collect();
        sent.last_mut().into_iter().for_each(|last| last.0 &= !mask(cut_bits));
        let inputs = self.input.scattered(&sent, cut_bits);
        let leftover =
            if self.side == Side::Encoder { Leftover::IsData } else { Leftover::IsPadding };
        let gathered = self.input.gathered(&inputs, leftover);
        let answers = gathered.iter().map(|word| match self.side {
            Side::Decoder if word.is_cut => self.emitted(
                word.value,
                Decoded { message: self.code.message_of(word.value), errors: None },
            ),
            _ => self.answer(word.value),
        });
        let transfers = self.output.scattered(&Vec::from_iter(answers), 0);
        let due = |(index, transfer)| {
            let words = self.output.words_in(index, gathered.len());
            let last = &gathered[words.end - 1];
            let shows_latency = index == 0 && words.end == 1 && !last.is_cut;
            Due { transfer, word: words.start, after: last.after, shows_latency }
        };
        Packet { inputs, outputs: transfers.into_iter().enumerate().map(due).collect() }
    }

    /// The most cycles that a transfer which is due may keep a sink waiting, for a core with this
    /// latency and pace. On narrow ports it may wait for zeros to fill a word, and for other words.
    pub fn most_wait(&self, latency: u64, cycles_per_word: u64) -> u64 {
        let words: usize = [self.input, self.output].iter().map(|port| port.most_words()).sum();
        latency + if self.is_narrow() { words as u64 * cycles_per_word } else { 0 }
    }
}
