//! Plays the cases of a block by itself. Word i goes to lane i, modulo the lanes in use.

use super::block::{Block, Mismatch};
use super::tally::Tally;
use crate::script::{Author, Expected, Step};
use crate::words::hex;
use anyhow::Result;
use qrfec_hdl::Reset;
use qrfec_sim::{Port, Simulator};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::collections::VecDeque;

/// What a block's bench holds beside its simulator.
pub(super) struct Scripted {
    pub author: Author,
    pub reset: Reset,
}

#[derive(Default)]
pub(super) struct Lane {
    /// The place of its word in the block.
    pub word: usize,
    /// What is left of that word's cases.
    pub steps: VecDeque<Step>,
    pub has_failed: bool,
    next_word: usize,
    is_waiting: bool,
    /// Cycles since the last start.
    elapsed: u64,
}

pub(super) struct Player<'a> {
    pub simulator: &'a mut Simulator,
    pub lanes: Vec<Lane>,
    author: &'a Author,
    block: &'a Block,
    latency: u64,
    ports: Vec<Port>,
    tally: Tally,
}

impl<'a> Player<'a> {
    /// Powers up in a random state, and runs one cycle of reset.
    pub fn new(
        simulator: &'a mut Simulator,
        Scripted { author, reset }: &'a Scripted,
        latency: u64,
        block: &'a Block,
        lanes: usize,
    ) -> Result<Self> {
        let ports = author.ports.iter().map(|port| simulator.port(&port.name));
        let ports = ports.collect::<Result<Vec<_>, _>>()?;
        let mut random = Xoshiro256PlusPlus::seed_from_u64(block.seed);
        simulator.planes_mut(simulator.state()).fill_with(|| random.next_u64());
        simulator.spread_state_to_rams();
        ports.iter().for_each(|&port| simulator.planes_mut(port).fill(0));
        if let Ok(port) = simulator.port(reset.port()) {
            let asserted = if *reset == Reset::ActiveLow { 0 } else { u64::MAX };
            simulator.planes_mut(port).fill(asserted);
            simulator.step();
            simulator.planes_mut(port).fill(!asserted);
        }
        let lanes = (0..lanes).map(|next_word| Lane { next_word, ..Lane::default() }).collect();
        let tally = Tally { words: block.inputs.len() as u64, ..Tally::default() };
        Ok(Self { simulator, lanes, author, block, latency, ports, tally })
    }

    /// Runs one clock cycle, unless all is done.
    pub fn cycle(&mut self) -> bool {
        let working: Vec<usize> = (0..self.lanes.len()).filter(|&lane| self.drive(lane)).collect();
        if working.is_empty() {
            return false;
        }
        self.simulator.step();
        self.tally.cycles += working.len() as u64;
        working.into_iter().for_each(|lane| self.watch(lane));
        true
    }

    pub fn finish(mut self) -> Tally {
        while self.cycle() {}
        self.tally
    }

    /// What an output should be in a lane, with the factor that the lane has now.
    pub fn due(&self, lane: usize, expected: &Expected) -> u128 {
        let scaled =
            |port| self.author.field.mul(self.get(port, lane) as u64, expected.value as u64);
        expected.factor.map_or(expected.value, |port| scaled(port).into())
    }

    fn get(&self, port: usize, lane: usize) -> u128 {
        self.simulator.get(self.ports[port], lane)
    }

    /// Goes on to a lane's next step if the last has ended. False if there is none.
    fn drive(&mut self, index: usize) -> bool {
        let stride = self.lanes.len();
        let lane = &mut self.lanes[index];
        lane.elapsed += 1;
        if lane.has_failed || lane.is_waiting {
            return !lane.has_failed;
        }
        lane.steps.pop_front();
        while lane.steps.is_empty() {
            let Some(&word) = self.block.inputs.get(lane.next_word) else { return false };
            let cases = self.author.cases(word);
            self.tally.cases += cases.len() as u64;
            lane.steps.extend(cases.into_iter().flatten());
            (lane.word, lane.next_word) = (lane.next_word, lane.next_word + stride);
        }
        let step = &lane.steps[0];
        step.inputs
            .iter()
            .for_each(|&(port, value)| self.simulator.set(self.ports[port], index, value));
        if step.is_start {
            lane.elapsed = 0;
        }
        true
    }

    fn watch(&mut self, index: usize) {
        let Lane { steps, elapsed, .. } = &self.lanes[index];
        let (step, elapsed) = (&steps[0], *elapsed);
        let name = |port: usize| &self.author.ports[port].name;
        if let Some(port) = step.awaited.filter(|&port| self.get(port, index) == 0) {
            if elapsed >= self.latency {
                return self.fail(
                    index,
                    name(port),
                    ["still 0", &format!("1 within {elapsed} cycles")],
                );
            }
            self.lanes[index].is_waiting = true;
            return;
        }
        for expected in &step.expected {
            if let Some(factor) = expected.factor.filter(|&port| self.get(port, index) == 0) {
                return self.fail(index, name(factor), ["0", "anything else"]);
            }
            let [found, due] = [self.get(expected.port, index), self.due(index, expected)];
            if found != due {
                let show = |value| hex(value, self.ports[expected.port].width());
                return self.fail(index, name(expected.port), [&show(found), &show(due)]);
            }
        }
        let ends_case = steps.len() == 1 || step.awaited.is_some_and(|port| name(port) == "done");
        if ends_case {
            self.tally.add(Tally { latency: Some((elapsed, elapsed)), ..Tally::default() });
        }
        self.lanes[index].is_waiting = false;
    }

    /// Takes a lane out of the run.
    fn fail(&mut self, lane: usize, port: &str, [found, due]: [&str; 2]) {
        let index = self.lanes[lane].word;
        self.lanes[lane].has_failed = true;
        let heading = self.block.heading(index);
        let report =
            format!("{heading}  port       {port}\n  hardware   {found}\n  reference  {due}\n");
        self.tally.count_mismatch(Mismatch { index, report }, self.block);
    }
}
