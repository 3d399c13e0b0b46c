//! Runs a batch again, and shows one lane's cycles with the expected values beside them.

use super::Testbench;
use crate::run::{Observer, Sampler};
use crate::spread::Spread;
use crate::stalls::SINGLE_LANE;
use crate::stimulus::Batch;
use crate::{Error, Failure, Mismatch, Side};
use qrfec_sim::Simulator;

/// Keeps the trace of a design that has stopped to a size that a viewer can load.
const MAX_STOPPED_CYCLES: u64 = 100_000;

/// What a trace shows.
#[derive(Clone, Copy)]
pub enum Traced<'a> {
    /// These words go through one lane, from the reset on.
    Words(&'a Batch),
    /// The failing word's stay in its lane, in a run just like the one that failed.
    Mismatch(&'a Mismatch),
}
impl Testbench {
    /// Returns the names of the ports that have a role.
    pub fn roles(&self) -> impl Iterator<Item = (qrfec_hdl::Role, &str)> {
        self.connection.ports.iter().map(|(role, port)| (*role, &port.0[..]))
    }

    /// Returns the name and the width of each signal that a trace shows beside the design.
    pub fn reference_signals(&self) -> Vec<(String, usize)> {
        let expected = match &self.cases {
            Some(cases) => {
                let outputs = cases.ports.iter().filter(|port| !port.is_input);
                outputs.map(|port| (&port.name[..], port.width)).collect()
            }
            None => vec![
                ("tdata", self.connection.comparison.data_bits),
                ("errors", 7),
                ("uncorrectable", 1),
            ],
        };
        let expected =
            expected.into_iter().map(|(name, width)| (format!("expected_{name}"), width));
        let code = self.model.code();
        let input = if self.model.side() == Side::Encoder { code.k() } else { code.n() };
        [("input".into(), input)]
            .into_iter()
            .chain(expected)
            .chain([("mismatch".into(), 1)])
            .collect()
    }

    /// Returns a simulator for [`trace`](Self::trace).
    pub fn with_all_signals(&self) -> Result<Simulator, Error> {
        Ok(Simulator::with_all_signals(&self.netlist, self.simulator.isa())?)
    }

    /// Shows `sample` each cycle of one lane. Gives the first mismatch of traced words.
    pub fn trace(
        &self,
        simulator: &mut Simulator,
        traced: Traced,
        sample: Sampler,
    ) -> Result<Option<Mismatch>, Error> {
        let Mismatch { occurrence, batch, spread, .. } = match traced {
            Traced::Mismatch(mismatch) => mismatch,
            Traced::Words(batch) => {
                let observer = Observer::Trace { lane: SINGLE_LANE, cycles: 0..u64::MAX, sample };
                return Ok(self.run_batch(simulator, batch, Spread::OneLane, observer)?.first);
            }
        };
        let mut cycles = occurrence.cycles.clone();
        if matches!(occurrence.failure, Failure::Timeout(_) | Failure::WaitsForReady(_)) {
            cycles.end = cycles.end.min(cycles.start + MAX_STOPPED_CYCLES);
        }
        let observer = Observer::Trace { lane: occurrence.lane, cycles, sample };
        if *spread == Spread::Lockstep {
            let mut planes = self.planes();
            planes.load(batch, &self.model);
            self.in_lockstep(simulator, &planes, batch.seed, observer)?;
        } else {
            self.lane_by_lane(simulator, batch, *spread, observer)?;
        }
        Ok(None)
    }
}
