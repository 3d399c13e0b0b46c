//! The transfers that go in and come out for a packet of words, on ports of any width.

use super::{Received, ReferenceModel, Side, Stream, Transfer, status};
use qrfec_codec::bits::mask;
use qrfec_codec::{Decoded, Word, hard_decisions};

/// A transfer that must come out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ExpectedTransfer {
    /// The values that the ports must show.
    pub transfer: Transfer,
    /// The first word that it has bits of.
    pub word: usize,
    /// How many transfers must have gone in before it.
    pub after: usize,
    /// It comes exactly one latency after those, from a core that was empty.
    pub shows_latency: bool,
}
/// The transfers of one packet, on both sides of a core.
pub struct Packet {
    /// The transfers that go in.
    pub inputs: Vec<Transfer>,
    /// The transfers that must come out.
    pub outputs: Vec<ExpectedTransfer>,
}

/// Cuts a stream of bits, the highest first, into pieces of another size.
#[derive(Clone, Copy, Default)]
pub(crate) struct Regrouper {
    value: Word,
    bits: usize,
}

impl Regrouper {
    /// Calls `full` with each piece that these bits complete, and with how many of them are left.
    pub fn append(
        &mut self,
        data: Word,
        mut left: usize,
        size: usize,
        mut full: impl FnMut(Word, usize),
    ) {
        while left > 0 {
            let taken = left.min(size - self.bits);
            left -= taken;
            self.value = self.value.unbounded_shl(taken as u32) | data >> left & mask(taken);
            self.bits += taken;
            if self.bits == size {
                full(std::mem::take(self).value, left);
            }
        }
    }

    /// Returns the piece that is not complete, filled with zeros.
    fn rest(&mut self, size: usize) -> Option<Word> {
        let Self { value, bits } = std::mem::take(self);
        (bits > 0).then(|| value << (size - bits))
    }
}

/// Follows the transfers that go in, and says which must come out.
#[derive(Clone, Default)]
pub(crate) struct Predictor {
    input: Regrouper,
    values: Vec<i8>,
    output: Regrouper,
    /// The next transfer that must come out, but for its data.
    next: ExpectedTransfer,
    /// The words so far, and those of them before this packet.
    pub words: usize,
    earlier_words: usize,
    transfers: usize,
}

impl Predictor {
    pub fn has_begun(&self) -> bool {
        self.transfers > 0
    }

    /// Calls `on_word` with each word that the transfer completes, and `expect` with what follows.
    pub fn push(
        &mut self,
        model: &ReferenceModel,
        transfer: Transfer,
        mut on_word: impl FnMut(Received),
        mut expect: impl FnMut(ExpectedTransfer),
    ) {
        let [_, Stream { word_bits, transfer_bits }] = model.streams();
        self.transfers += 1;
        let results = self.results(model, transfer, &mut on_word);
        for (index, &(result, is_cut)) in results.iter().enumerate() {
            let (word, after) = (self.words, self.transfers);
            let is_final = transfer.is_last && index + 1 == results.len();
            let transfer = Transfer { status: result.status, ..Transfer::default() };
            let of_this_word = ExpectedTransfer { transfer, word, after, shows_latency: false };
            // A transfer with bits of several words has the worst of their verdicts.
            let statuses = [self.next.transfer.status, result.status];
            let mut next = of_this_word;
            if self.output.bits > 0 {
                next.word = self.next.word;
                next.transfer.status =
                    if statuses.contains(&1) { 1 } else { statuses[0].max(statuses[1]) };
            }
            next.shows_latency = word == self.earlier_words && !is_cut;
            let mut complete = |data, is_last| {
                (next.transfer.data, next.transfer.is_last) = (data, is_last);
                expect(std::mem::replace(&mut next, of_this_word));
            };
            let full = |data, left| complete(data, is_final && left == 0);
            self.output.append(result.data, word_bits, transfer_bits, full);
            if is_final && let Some(data) = self.output.rest(transfer_bits) {
                complete(data, true);
            }
            (self.next, self.words) = (next, word + 1);
        }
        if transfer.is_last {
            self.earlier_words = self.words;
        }
    }

    /// Returns the result of each word that a transfer completes, and whether the packet's end has
    /// cut it.
    fn results(
        &mut self,
        model: &ReferenceModel,
        Transfer { data, is_last, .. }: Transfer,
        on_word: &mut impl FnMut(Received),
    ) -> Vec<(Transfer, bool)> {
        let ([Stream { word_bits, transfer_bits }, _], code) = (model.streams(), model.code());
        let mut results = Vec::new();
        let mut result = |received: Received, is_cut: bool| {
            on_word(received);
            let (word, message) = (received.word, code.message_of(received.word));
            let result = match (is_cut && model.side() == Side::Decoder, model.soft()) {
                (false, _) => model.result(received),
                // Erasures fill a soft word, which is decoded and flagged.
                (true, Some(_)) => Transfer { status: status(None), ..model.result(received) },
                (true, None) => model.result_of(word, Decoded { message, errors: None }),
            };
            results.push((result, is_cut));
        };
        if model.soft().is_some() {
            self.values.push((data as i8) << (8 - transfer_bits) >> (8 - transfer_bits));
            let is_cut = self.values.len() < code.n();
            if is_last || !is_cut {
                self.values.resize(code.n(), 0);
                result(
                    Received { word: hard_decisions(&self.values), values: &self.values },
                    is_cut,
                );
                self.values.clear();
            }
            return results;
        }
        let mut has_whole_word = false;
        self.input.append(data, transfer_bits, word_bits, |word, _| {
            has_whole_word = true;
            result(word.into(), false);
        });
        // After a whole word, the rest of a decoder's last transfer is an encoder's filling.
        let is_filling = has_whole_word && model.side() == Side::Decoder;
        if is_last && let Some(word) = self.input.rest(word_bits).filter(|_| !is_filling) {
            result(word.into(), true);
        }
        results
    }
}
impl ReferenceModel {
    /// Returns a packet of these words, without the last `cut_bits` bits of the last. Only a narrow
    /// input can be cut, and a soft one loses whole values.
    pub fn packet(&self, words: &[Received], cut_bits: usize) -> Packet {
        let [Stream { word_bits, transfer_bits }, _] = self.streams();
        let (mut data, mut regrouper) = (Vec::new(), Regrouper::default());
        if self.soft().is_some() {
            let values = words.iter().flat_map(|received| received.values);
            data.extend(values.map(|&value| value as Word & mask(transfer_bits)));
            data.truncate(data.len() - cut_bits / transfer_bits);
        } else {
            for (index, Received { word, .. }) in words.iter().enumerate() {
                let cut = if index + 1 == words.len() { cut_bits } else { 0 };
                regrouper
                    .append(word >> cut, word_bits - cut, transfer_bits, |full, _| data.push(full));
            }
            data.extend(regrouper.rest(transfer_bits));
        }
        let transfer =
            |(index, &bits)| Transfer { data: bits, status: 0, is_last: index + 1 == data.len() };
        let inputs: Vec<Transfer> = data.iter().enumerate().map(transfer).collect();
        let (mut predictor, mut outputs) = (Predictor::default(), Vec::new());
        for &input in &inputs {
            predictor.push(self, input, |_| (), |expected| outputs.push(expected));
        }
        Packet { inputs, outputs }
    }

    /// Returns the most cycles that a transfer which is due may keep a sink waiting, for a core
    /// with this latency and pace. On narrow ports it may wait for zeros to fill a word, and for
    /// other words.
    pub fn max_wait(&self, latency: u64, cycles_per_word: u64) -> u64 {
        let max_words =
            |stream: Stream| (stream.transfer_bits - 1).div_ceil(stream.word_bits) as u64 + 1;
        let words: u64 = self.streams().map(max_words).iter().sum();
        latency + if self.is_narrow() { words * cycles_per_word } else { 0 }
    }
}
