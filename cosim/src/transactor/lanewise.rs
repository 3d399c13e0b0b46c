//! Transfers for lanes that each go their own way.

use super::pins::{Pins, STATUS_BITS};
use super::{Transactions, Transactor, is_last};
use crate::model::{ExpectedTransfer, Observed, Transfer};
use crate::stimulus::Batch;
use crate::{Handshake, Lanes, ReferenceModel};
use qrfec_codec::Word;
use qrfec_sim::{LANES, Square};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::ops::Range;

/// Enough for words to meet a byte's edge in every way.
const LONGEST_PACKET: usize = 10;
/// From this many lanes on, transposing all lanes is quicker than moving their bits one by one.
const MANY_LANES: usize = 6;

pub(crate) struct Lanewise<'a> {
    model: &'a ReferenceModel,
    batch: &'a Batch,
    transactions: Transactions,
    /// On narrow ports, the transfers. Otherwise these are empty, and each is a word of the batch.
    inputs: Vec<Transfer>,
    results: Vec<ExpectedTransfer>,
    /// For each of those results, the number of the batch's words that it counts for.
    word_counts: Vec<u8>,
    square: Box<Square<u32>>,
    /// What was fetched from each lane.
    observed: Vec<Observed>,
}

impl<'a> Lanewise<'a> {
    /// Packets are kept short enough to give so many lanes one.
    pub fn new(pins: &Pins<'a>, batch: &'a Batch, lanes: usize) -> Self {
        let model = pins.model;
        let is_narrow = model.is_narrow();
        let mut lanewise = Self {
            model,
            batch,
            transactions: Transactions::single(if is_narrow { 0 } else { batch.len() }),
            inputs: Vec::new(),
            results: Vec::new(),
            word_counts: Vec::new(),
            square: Box::new(Square::new(pins.simulator.isa())),
            observed: vec![Observed::default(); LANES],
        };
        if is_narrow {
            lanewise.make_packets(
                batch.len().div_ceil(lanes).min(LONGEST_PACKET),
                pins.comparison.has_last,
            );
        }
        lanewise
    }

    /// Now and then one more word follows a packet's words, or stands alone, and is cut short.
    fn make_packets(&mut self, longest: usize, has_last: bool) {
        let (batch, [input, _]) = (self.batch, self.model.streams());
        let mut random = Xoshiro256PlusPlus::seed_from_u64(!batch.seed);
        // Without `tlast`, a packet can end only where a word and a transfer do on both sides.
        let step = if has_last { 1 } else { 8 };
        let can_cut = has_last && input.is_narrow() && input.word_bits > 1;
        self.transactions.has_packets = true;
        self.transactions.lead_in += 4 * input.transfers_per_word() as u64;
        let mut start = 0;
        while start < batch.len() {
            let count = random.random_range(1..=longest).next_multiple_of(step);
            let place = |word: usize| (start + word.min(count - 1)).min(batch.len() - 1);
            let length = count.min((batch.len() - start).next_multiple_of(step));
            let mut packets =
                vec![(Vec::from_iter((0..length).map(|word| batch.received(place(word)))), 0)];
            if can_cut && random.random_ratio(1, 3) {
                let (word, cut_bits) =
                    (batch.received(start), random.random_range(1..input.word_bits));
                match random.random_ratio(1, 4) {
                    true => packets.push((vec![word], cut_bits)),
                    false => packets[0] = ([&packets[0].0[..], &[word]].concat(), cut_bits),
                }
            }
            let first_result = self.results.len();
            for (words, cut_bits) in packets {
                let packet = self.model.packet(&words, cut_bits);
                let due = |taken| {
                    self.results.len()
                        + packet.outputs.partition_point(|result| result.after <= taken)
                };
                self.transactions.first_results.extend((1..=packet.inputs.len()).map(due));
                let placed = |result: &ExpectedTransfer| ExpectedTransfer {
                    word: place(result.word),
                    ..*result
                };
                self.results.extend(packet.outputs.iter().map(placed));
                self.transactions
                    .shows_latency
                    .extend(packet.outputs.iter().map(|result| result.shows_latency));
                self.inputs.extend(packet.inputs);
                self.transactions.bounds.push(self.inputs.len());
            }
            self.count_words(first_result, start..batch.len().min(start + count));
            start += count;
        }
    }

    /// Shares these words among the results from `first` on. Each counts for one that has its bits.
    fn count_words(&mut self, first: usize, words: Range<usize>) {
        let mut counted = words.start;
        for result in first..self.results.len() {
            let next = self.results.get(result + 1).map_or(words.end, |next| next.word);
            let end = if next < self.results[result].word { words.end } else { next.max(counted) };
            self.word_counts.push((end - std::mem::replace(&mut counted, end)) as u8);
        }
    }

    #[inline(always)]
    fn input(&self, number: usize) -> Transfer {
        let whole =
            || Transfer { data: self.batch.inputs[number], status: 0, is_last: is_last(number) };
        self.inputs.get(number).copied().unwrap_or_else(whole)
    }

    #[inline(always)]
    fn result(&self, number: usize) -> ExpectedTransfer {
        self.results.get(number).copied().unwrap_or_else(|| {
            let transfer =
                Transfer { is_last: is_last(number), ..self.batch.expected(self.model, number) };
            ExpectedTransfer { transfer, word: number, after: number + 1, shows_latency: true }
        })
    }
}

impl Transactor for Lanewise<'_> {
    #[inline(always)]
    fn transactions(&self) -> &Transactions {
        &self.transactions
    }

    #[inline(always)]
    fn drive(&mut self, pins: &mut Pins, offers: &[(usize, usize)], ports: &Handshake) {
        pins.drive(ports.in_valid, ports.out_ready);
        let simulator = &mut *pins.simulator;
        // Without `tvalid`, `tlast` means nothing, so it changes.
        let mut last = Lanes::read(simulator, pins.last) ^ !ports.in_valid;
        let (port, mut lanes) = (pins.data, Lanes::NONE);
        for &(lane, number) in offers {
            let input = self.input(number);
            last.set(lane, input.is_last);
            lanes.set(lane, true);
            if offers.len() < MANY_LANES {
                simulator.set(port, lane, input.data);
            }
        }
        last.write(simulator, pins.last);
        for low in (0..port.width()).step_by(32).filter(|_| offers.len() >= MANY_LANES) {
            for &(lane, number) in offers {
                let piece = (self.input(number).data >> low) as u32;
                self.square.elements_mut()[Square::<u32>::place_of(lane % LANES)] = piece;
            }
            self.square
                .blend_into(simulator.planes_mut(port.bits(low, 32)).as_chunks_mut().0, lanes.0);
        }
    }

    #[inline(always)]
    fn fetch(&mut self, pins: &Pins, lanes: Lanes) {
        let (rows, undefined) = pins.rows();
        let Some((last, rows)) = rows.split_last().filter(|_| lanes.len() >= MANY_LANES) else {
            return lanes.iter().for_each(|lane| self.observed[lane] = pins.observed(lane));
        };
        for low in (0..rows.len()).step_by(32) {
            self.square.load(&rows[low..], &[]);
            for lane in lanes.iter() {
                let (piece, observed) = (
                    self.square.elements()[Square::<u32>::place_of(lane)],
                    &mut self.observed[lane],
                );
                if low == 0 {
                    let (data, is_last) =
                        ((piece >> STATUS_BITS).into(), Lanes(*last).contains(lane));
                    *observed = Observed {
                        value: Transfer { data, status: piece as u8, is_last },
                        ..Observed::default()
                    };
                } else {
                    observed.value.data |= Word::from(piece) << (low - STATUS_BITS);
                }
            }
        }
        let undefined =
            undefined.into_iter().flatten().fold(Lanes::NONE, |any, row| any | Lanes(*row));
        (lanes & undefined).iter().for_each(|lane| self.observed[lane] = pins.observed(lane));
    }

    #[inline(always)]
    fn shows(&self, pins: &Pins, lane: usize, result: usize) -> bool {
        pins.comparison.accepts(self.result(result).transfer, self.observed[lane])
    }

    #[inline(always)]
    fn compared_words(&self, pins: &Pins, result: usize) -> u64 {
        let is_compared =
            pins.comparison.covers_all() || pins.comparison.covers(self.result(result).transfer);
        u64::from(is_compared) * u64::from(self.word_counts.get(result).copied().unwrap_or(1))
    }

    fn expected(&self, _: usize, result: usize) -> (usize, Word, Transfer) {
        let ExpectedTransfer { transfer, word, .. } = self.result(result);
        (word, self.batch.inputs[word], transfer)
    }
}
