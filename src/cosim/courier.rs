//! Carries packets through a core one transfer at a time, in each lane by itself. It is slower than
//! the driver, but knows narrow ports, and cores that answer in the cycle in which they are asked.

use super::block::{Block, Mismatch};
use super::lanes::{Lanes, PATIENT, SINGLE_LANE, going};
use super::ports::{Limits, Ports};
use super::tally::Tally;
use crate::framing::{Due, Framing, Transfer};
use crate::words::hex;
use anyhow::Result;
use qrfec_codec::Word;
use qrfec_sim::{Port, Simulator, each_lane};
use rand::{Rng, RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::collections::VecDeque;
use std::ops::Range;

/// Enough for words to meet a byte's edge in every way.
const LONGEST_PACKET: usize = 10;

#[derive(Default)]
pub(super) struct Lane {
    /// Its words that are not yet in a packet.
    words: Range<usize>,
    inputs: VecDeque<Transfer>,
    /// These count words from the block's first, and transfers from the lane's first.
    pub due: VecDeque<Due>,
    pub has_failed: bool,
    taken: usize,
    /// The cycle in which the input went in that the latency is measured from.
    timed_from: u64,
    /// The last cycle with a transfer.
    moved_at: u64,
}

/// The state of 64 lanes, a bit for each.
#[derive(Clone, Copy, Default)]
struct Group {
    working: u64,
    offering: u64,
    /// Shows a transfer that the sink has not taken.
    held: u64,
}

pub(super) struct Courier<'a> {
    pub simulator: &'a mut Simulator,
    pub lanes: Vec<Lane>,
    framing: &'a Framing,
    block: &'a Block,
    limits: Limits,
    ports: Ports,
    groups: Vec<Group>,
    random: Xoshiro256PlusPlus,
    cycle: u64,
    tally: Tally,
}

impl<'a> Courier<'a> {
    /// Powers up in a random state, and runs the one cycle of reset.
    pub fn new(
        simulator: &'a mut Simulator,
        framing: &'a Framing,
        limits: Limits,
        block: &'a Block,
        lanes: Lanes,
    ) -> Result<Self> {
        let ports = Ports::find(simulator, framing.input.transfer_bits)?;
        let mut random = Xoshiro256PlusPlus::seed_from_u64(block.seed);
        ports.power_up(simulator, &mut random);
        let (words, count) = (block.inputs.len(), simulator.lanes());
        let share = words.div_ceil(count);
        let words_of = |lane: usize| match lanes {
            Lanes::All => (lane * share).min(words)..((lane + 1) * share).min(words),
            Lanes::Single if lane != SINGLE_LANE => 0..0,
            _ => 0..words,
        };
        let lanes: Vec<Lane> =
            (0..count).map(|lane| Lane { words: words_of(lane), ..Lane::default() }).collect();
        let group = |lanes: &[Lane]| {
            let working = lanes
                .iter()
                .rev()
                .fold(0, |all, lane| all << 1 | u64::from(!lane.words.is_empty()));
            Group { working, ..Group::default() }
        };
        let groups = lanes.chunks(64).map(group).collect();
        let tally =
            Tally { words: words as u64, word_errors: block.word_errors(), ..Tally::default() };
        let mut courier = Self {
            simulator,
            lanes,
            framing,
            block,
            limits,
            ports,
            groups,
            random,
            cycle: 0,
            tally,
        };
        (0..count / 64).for_each(|index| courier.watch_reset(index));
        Ok(courier)
    }

    /// The lane that will send a word.
    pub fn lane_with(&self, word: usize) -> usize {
        self.lanes.iter().position(|lane| lane.words.contains(&word)).unwrap_or(0)
    }

    /// Runs one clock cycle, unless all is done.
    pub fn cycle(&mut self) -> bool {
        self.cycle_and(|_| ())
    }

    /// The same, with a look at the lanes before they take in what the cycle has brought.
    pub fn cycle_and(&mut self, look: impl FnOnce(&[Lane])) -> bool {
        let working: u32 = self.groups.iter().map(|group| group.working.count_ones()).sum();
        if working == 0 {
            return false;
        }
        self.ports.end_reset(self.simulator);
        (0..self.groups.len()).for_each(|index| self.drive(index));
        self.simulator.step();
        look(&self.lanes);
        (self.cycle, self.tally.cycles) = (self.cycle + 1, self.tally.cycles + u64::from(working));
        (0..self.groups.len()).for_each(|index| self.watch(index));
        true
    }

    pub fn finish(mut self) -> Tally {
        while self.cycle() {}
        self.tally
    }

    fn drive(&mut self, index: usize) {
        let Group { working, offering, .. } = self.groups[index];
        let (mut values, mut fresh, mut lasts) = ([[0; 64]; 2], 0, 0);
        each_lane(working & !offering & going(&mut self.random), |bit| {
            let lane = &self.lanes[64 * index + bit];
            let may_start = lane.due.is_empty() || PATIENT >> bit & 1 == 0;
            if lane.inputs.is_empty() && !lane.words.is_empty() && may_start {
                self.pack(64 * index + bit);
            }
            if let Some(transfer) = self.lanes[64 * index + bit].inputs.front() {
                (values[0][bit], values[1][bit]) =
                    (transfer.data as u64, (transfer.data >> 64) as u64);
                (fresh, lasts) = (fresh | 1 << bit, lasts | u64::from(transfer.is_last) << bit);
            }
        });
        for (half, values) in halves(self.ports.data_in).zip(&values) {
            self.simulator.set_group(half, index, fresh, values);
        }
        self.groups[index].offering |= fresh;
        // Without tvalid, tlast means nothing.
        let (noise, sink_ready) =
            (self.random.next_u64() & !(offering | fresh), going(&mut self.random));
        let last = &mut self.simulator.planes_mut(self.ports.last_in)[index];
        *last = *last & offering | lasts | noise;
        self.simulator.planes_mut(self.ports.valid_in)[index] = offering | fresh;
        self.simulator.planes_mut(self.ports.ready_out)[index] = sink_ready;
    }

    /// Makes a packet of a lane's next words. Now and then one more follows them, and is cut short.
    fn pack(&mut self, number: usize) {
        let (lane, input) = (&mut self.lanes[number], self.framing.input);
        let start = lane.words.start;
        lane.words.start = lane.words.end.min(start + self.random.random_range(1..=LONGEST_PACKET));
        let whole = start..lane.words.start;
        let mut packets =
            vec![(Vec::from_iter(whole.clone().map(|word| self.block.received(word))), 0)];
        if input.is_narrow() && input.word_bits > 1 && self.random.random_ratio(1, 3) {
            let (word, cut_bits) =
                (self.block.received(start), self.random.random_range(1..input.word_bits));
            match self.random.random_ratio(1, 4) {
                true => packets.push((vec![word], cut_bits)),
                false => packets[0] = ([&packets[0].0[..], &[word]].concat(), cut_bits),
            }
        }
        for (words, cut_bits) in packets {
            let (packet, sent) =
                (self.framing.packet(&words, cut_bits), lane.taken + lane.inputs.len());
            let is_alone = lane.due.is_empty();
            lane.inputs.extend(packet.inputs);
            lane.due.extend(packet.outputs.into_iter().map(|due| Due {
                word: (start + due.word).min(whole.end - 1),
                after: sent + due.after,
                shows_latency: due.shows_latency && is_alone,
                ..due
            }));
        }
        // The model gives what the hardware is held to, so it must agree with the block's answers.
        for word in whole {
            let answer = self.framing.answer(self.block.received(word));
            if !self.block.accepts(word, answer) {
                self.retire(number, word, self.block.report(word, Some(answer), None));
            }
        }
    }

    /// A core with no register shows its reset at once, and any other after the clock edge.
    fn watch_reset(&mut self, index: usize) {
        if self.cycle == u64::from(self.limits.latency > 0) {
            let ready = self.simulator.planes(self.ports.ready_in)[index];
            self.fail(index, ready, "s_axis_tready was high after a clock edge in reset");
        }
    }

    fn watch(&mut self, index: usize) {
        self.watch_reset(index);
        let Group { working, offering, held } = self.groups[index];
        let [ready, valid, sink_ready, last] =
            [self.ports.ready_in, self.ports.valid_out, self.ports.ready_out, self.ports.last_out]
                .map(|port| self.simulator.planes(port)[index] & working);
        let (mut data, mut users) = ([[0; 64]; 2], [0; 64]);
        for (half, values) in halves(self.ports.data_out).zip(&mut data) {
            self.simulator.get_group(half, index, valid, values);
        }
        self.simulator.get_group(self.ports.user_out, index, valid, &mut users);
        let is_instant = self.limits.latency == 0;
        each_lane(valid, |bit| {
            let shown = Transfer {
                data: Word::from(data[1][bit]) << 64 | Word::from(data[0][bit]),
                user: users[bit] as u8,
                is_last: last >> bit & 1 == 1,
            };
            self.check(64 * index + bit, shown, is_instant && offering >> bit & 1 == 1);
        });
        self.fail(index, held & !valid, "the outputs changed while the sink stalled");
        each_lane(offering & ready, |bit| {
            let lane = &mut self.lanes[64 * index + bit];
            lane.inputs.pop_front();
            (lane.taken, lane.moved_at) = (lane.taken + 1, self.cycle);
            if lane.due.front().is_some_and(|due| due.after == lane.taken) {
                lane.timed_from = self.cycle;
            }
        });
        each_lane(valid & sink_ready & self.groups[index].working, |bit| {
            self.deliver(64 * index + bit)
        });
        let group = &mut self.groups[index];
        (group.offering, group.held) = (offering & !ready, valid & !sink_ready);
        if self.cycle.is_multiple_of(256) {
            let is_quiet = |&bit: &usize| {
                self.cycle - self.lanes[64 * index + bit].moved_at > self.limits.most_wait + 256
            };
            let quiet = (0..64).filter(is_quiet).map(|bit| 1 << bit).sum();
            self.fail(index, quiet, "the core has stopped answering");
        }
    }

    fn check(&mut self, number: usize, shown: Transfer, counts_offer: bool) {
        let lane = &self.lanes[number];
        let Some(due) =
            lane.due.front().filter(|due| due.after <= lane.taken + usize::from(counts_offer))
        else {
            return self.fail(
                number / 64,
                1 << (number % 64),
                "a word came out that never went in",
            );
        };
        if shown != due.transfer {
            let [found, expected] =
                [shown, due.transfer].map(|Transfer { data, user, is_last }| {
                    format!(
                        "tdata {}, tuser {user:02x}, tlast {}",
                        hex(data, self.ports.data_out.width()),
                        u8::from(is_last)
                    )
                });
            let what = format!("a transfer had {found}; expected {expected}");
            let report = self.block.report(due.word, None, Some(&what));
            self.retire(number, due.word, report);
        }
    }

    fn deliver(&mut self, number: usize) {
        let (lane, index, bit) = (&self.lanes[number], number / 64, 1 << (number % 64));
        if PATIENT & bit != 0 && lane.due[0].shows_latency {
            let latency = self.cycle - lane.timed_from;
            self.tally.add(Tally { latency: Some((latency, latency)), ..Tally::default() });
            if !self.limits.allows(latency) {
                return self.fail(index, bit, Limits::BREACH);
            }
        }
        let lane = &mut self.lanes[number];
        lane.due.pop_front();
        lane.moved_at = self.cycle;
        if lane.due.is_empty() && lane.words.is_empty() {
            self.groups[index].working &= !bit;
        }
    }

    /// Takes these lanes out of the run, for a breach of the protocol.
    fn fail(&mut self, index: usize, lanes: u64, what: &str) {
        each_lane(lanes & self.groups[index].working, |bit| {
            let lane = &self.lanes[64 * index + bit];
            let word =
                lane.due.front().map_or(lane.words.start.min(lane.words.end - 1), |due| due.word);
            self.retire(64 * index + bit, word, self.block.report(word, None, Some(what)));
        });
    }

    fn retire(&mut self, number: usize, index: usize, report: String) {
        self.lanes[number].has_failed = true;
        self.groups[number / 64].working &= !(1 << (number % 64));
        self.tally.count_mismatch(Mismatch { index, report }, self.block);
    }
}

/// The low 64 bits of a port, and the rest if there are more.
fn halves(port: Port) -> impl Iterator<Item = Port> {
    (0..port.width()).step_by(64).map(move |low| port.bits(low, 64))
}
