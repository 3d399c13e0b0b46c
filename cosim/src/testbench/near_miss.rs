//! Looks for options with which a user's design passes.

use super::Testbench;
use crate::checker::{self, Cycle, Level, MAX_KEPT_CYCLES, Variant};
use crate::run::Observer;
use crate::spread::Spread;
use crate::stalls::SINGLE_LANE;
use crate::{Error, Mismatch, NearMiss, Stimulus, Sweep};
use qrfec_hdl::Role;
use qrfec_sim::Simulator;

/// So many words are enough to show an encoder's matrix, and to confirm a guess.
const SAMPLE_WORDS: u64 = 512;
/// A design that takes more cycles for a word is too slow for a search.
const MAX_LATENCY: u64 = 4096;

impl Testbench {
    /// Returns options with which the design passes a sample of words, and the word of a mismatch.
    /// There are none if it passes the sample as it is, as its fault is then a rare one.
    pub fn near_miss(&self, mismatch: &Mismatch) -> Result<Option<NearMiss>, Error> {
        let (model, mut connection) = (self.model.clone(), self.connection.clone());
        connection.timeout = connection.timeout.min(MAX_LATENCY).max(*connection.latency.start());
        let as_it_is = Variant { connection, model, near_miss: NearMiss::default() };
        if self.passes(&as_it_is, sample())? {
            return Ok(None);
        }
        let mut in_turn = as_it_is.clone();
        (in_turn.connection.is_one_at_a_time, in_turn.near_miss.is_one_at_a_time) = (true, true);
        let may_need_turns = !self.connection.is_one_at_a_time
            && self.connection.has(Role::InValid)
            && !self.connection.has(Role::InReady);
        for start in [Some(as_it_is), may_need_turns.then_some(in_turn)].into_iter().flatten() {
            let Some(variant) = checker::search(&start, &self.record(&start)?) else { continue };
            let failed_word = Stimulus::listed(vec![mismatch.word()], None);
            if self.passes(&variant, sample())? && self.passes(&variant, failed_word)? {
                return Ok(Some(variant.near_miss));
            }
        }
        Ok(None)
    }

    fn varied(&self, Variant { connection, model, .. }: &Variant) -> Self {
        Self {
            netlist: self.netlist.clone(),
            simulator: self.simulator.clone(),
            model: model.clone(),
            connection: connection.clone(),
            cases: None,
            may_be_pipelined: self.may_be_pipelined,
            undriven: Vec::new(),
        }
    }

    fn passes(&self, variant: &Variant, words: Stimulus) -> Result<bool, Error> {
        Ok(self.varied(variant).run_on(words.without_stress(), 1, &|_| ())?.mismatches == 0)
    }

    /// Returns the ports of one lane in each cycle, as a trace would have them.
    fn record(&self, variant: &Variant) -> Result<Vec<Cycle>, Error> {
        let mut testbench = self.varied(variant);
        if testbench.connection.has(Role::OutValid) {
            testbench.connection.latency = 0..=u64::MAX;
        }
        let mut cycles = Vec::new();
        let sample_cycle = &mut |simulator: &Simulator, lane, _: &[u128]| {
            cycles.push(Cycle::new(0, |role| {
                let (name, _) = self.connection.ports.get(&role)?;
                let undefined =
                    simulator.undefined_bits(name).map_or(0, |port| simulator.get(port, lane));
                Some(Level { value: simulator.get(simulator.port(name).ok()?, lane), undefined })
            }));
            Ok(())
        };
        let observer = Observer::Trace {
            lane: SINGLE_LANE,
            cycles: 0..MAX_KEPT_CYCLES as u64,
            sample: sample_cycle,
        };
        let batch = sample().preview(SAMPLE_WORDS, &self.model)?;
        testbench.lane_by_lane(&mut self.simulator.clone(), &batch, Spread::OneLane, observer)?;
        Ok(cycles)
    }
}

fn sample() -> Stimulus {
    Stimulus::sweep(Sweep::Random { words: SAMPLE_WORDS, weight: None })
}
