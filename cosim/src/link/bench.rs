//! The two simulated tops, and the loop that plays a run in each lane.

use super::lane::{Lane, Observed, Run};
use super::report::{LinkMismatch, LinkReport};
use super::script::ReceiverModel;
use crate::{Error, Sampler, Side, Transfer};
use qrfec_hdl::{Core, Reset};
use qrfec_sim::{Isa, Netlist, Port, Simulator};
use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

/// Returns the name of a link's top. The transmitter is the side of the encoder.
pub fn top_name(side: Side) -> &'static str {
    if side == Side::Encoder { "transmitter" } else { "receiver" }
}

/// A simulated transmitter and receiver.
pub struct LinkBench {
    model: ReceiverModel,
    reset: Reset,
    /// The transmitter, and the receiver.
    tops: [(Netlist, Simulator); 2],
}

/// What came of the runs in one simulator.
pub(super) struct Played {
    pub report: LinkReport,
    /// For each run, the data that came out in its last script.
    pub data: Vec<Vec<u8>>,
}

impl LinkBench {
    /// Compiles both tops of a core that has frames.
    pub fn new(core: &Core, isa: Isa) -> Result<Self, Error> {
        let link = core
            .link()
            .ok_or_else(|| Error::Ports("this core has no frames; give --frame".into()))?;
        let compiled = |side, block| {
            let netlist =
                Netlist::from_block(&format!("{}_{}", core.name(), top_name(side)), block)?;
            Simulator::new(&netlist, isa).map(|simulator| (netlist, simulator))
        };
        let tops = [
            compiled(Side::Encoder, link.transmitter())?,
            compiled(Side::Decoder, link.receiver())?,
        ];
        Ok(Self { model: ReceiverModel::new(core, link)?, reset: core.reset(), tops })
    }

    /// Breaks a top: holds one bit of a signal, such as `verifier.crc`, at `value`.
    pub fn with_stuck_bit(
        mut self,
        side: Side,
        signal: &str,
        bit: usize,
        value: bool,
    ) -> Result<Self, Error> {
        let (netlist, simulator) = &mut self.tops[usize::from(side == Side::Decoder)];
        *netlist = netlist.with_stuck(netlist.fault_at(signal, bit, value)?);
        *simulator = Simulator::new(netlist, simulator.isa())?;
        Ok(self)
    }

    /// Returns the software that the receiver is compared with.
    pub fn model(&self) -> &ReceiverModel {
        &self.model
    }

    /// Returns the netlist of a top.
    pub fn netlist(&self, side: Side) -> &Netlist {
        &self.top(side).0
    }

    /// Returns how many runs are played at once.
    pub fn lanes(&self) -> usize {
        self.tops[0].1.lanes()
    }

    /// Plays the runs on one top.
    pub fn play(&self, side: Side, runs: &[Run]) -> LinkReport {
        let reports = runs.chunks(self.lanes()).map(|runs| self.play_at_once(side, runs).report);
        reports.fold(LinkReport::default(), LinkReport::and)
    }

    /// Returns a simulator for [`trace`](Self::trace).
    pub fn with_all_signals(&self, side: Side) -> Result<Simulator, Error> {
        let (netlist, simulator) = self.top(side);
        Ok(Simulator::with_all_signals(netlist, simulator.isa())?)
    }

    /// Plays one run, and shows `sample` each cycle. The one reference signal says that a check has failed.
    pub fn trace(
        &self,
        side: Side,
        simulator: &mut Simulator,
        run: &Run,
        sample: Sampler,
    ) -> Result<LinkReport, Error> {
        let watch = |simulator: &Simulator, lane: &Lane| {
            sample(simulator, 0, &[lane.failure.is_some().into()])
        };
        Ok(self.drive(side, simulator, std::slice::from_ref(run), watch)?.report)
    }

    fn top(&self, side: Side) -> &(Netlist, Simulator) {
        &self.tops[usize::from(side == Side::Decoder)]
    }

    pub(super) fn play_at_once(&self, side: Side, runs: &[Run]) -> Played {
        let unwatched = |_: &Simulator, _: &Lane| Ok::<(), std::convert::Infallible>(());
        let Ok(played) = self.drive(side, &mut self.top(side).1.clone(), runs, unwatched);
        played
    }

    /// Runs all lanes to their ends, from a random state. `watch` sees each cycle of the first.
    fn drive<Stop>(
        &self,
        side: Side,
        simulator: &mut Simulator,
        runs: &[Run],
        mut watch: impl FnMut(&Simulator, &Lane) -> Result<(), Stop>,
    ) -> Result<Played, Stop> {
        let mut random = SplitMix64::seed_from_u64(runs.first().map_or(0, |run| run.seed));
        simulator.power_up(|| random.next_u64());
        let (pins, mut lanes) =
            (Pins::of(simulator, self.reset), Vec::from_iter(runs.iter().map(Lane::new)));
        let mut active = Vec::from_iter((0..lanes.len()).filter(|&index| lanes[index].is_active()));
        while !active.is_empty() {
            active.iter().for_each(|&index| pins.drive(simulator, index, &lanes[index]));
            simulator.step();
            active.iter().for_each(|&index| lanes[index].advance(&pins.observe(simulator, index)));
            watch(simulator, &lanes[0])?;
            active.retain(|&index| lanes[index].is_active());
        }
        let reports = lanes.iter().zip(runs).map(|(lane, run)| report_of(side, lane, run));
        let report = reports.fold(LinkReport::default(), LinkReport::and);
        Ok(Played { report, data: lanes.into_iter().map(|lane| lane.data).collect() })
    }
}

fn report_of(side: Side, lane: &Lane, run: &Run) -> LinkReport {
    let failure = lane.failure.clone();
    let mismatch =
        failure.map(|failure| LinkMismatch { side, run: run.clone(), cycle: lane.cycles, failure });
    let whole =
        || run.scripts.iter().filter(|script| script.reset_after.is_none() && mismatch.is_none());
    let packets =
        whole().flat_map(|script| &script.outputs).filter(|due| due.transfer.is_last).count()
            as u64;
    let latencies = || lane.latencies.iter().copied().filter(|_| side == Side::Decoder);
    LinkReport {
        frames: if side == Side::Encoder { packets } else { 0 },
        good: if side == Side::Decoder { packets } else { 0 },
        dropped: whole().map(|script| script.drops.len() as u64).sum(),
        resets: run.scripts.len().saturating_sub(1) as u64,
        cycles: lane.cycles,
        latency: latencies().min().zip(latencies().max()),
        mismatches: Vec::from_iter(mismatch),
        ..LinkReport::default()
    }
}

/// The ports of a top in its simulator.
struct Pins {
    is_reset_low: bool,
    inputs: [Port; 4],
    outputs: [Port; 4],
    /// Only a receiver has these two.
    status: Option<Port>,
    dropped: Option<Port>,
}

impl Pins {
    fn of(simulator: &Simulator, reset: Reset) -> Self {
        let port = |name| simulator.port(name).expect("every top has that port");
        Self {
            is_reset_low: reset == Reset::ActiveLow,
            inputs: [reset.port(), "s_axis_tvalid", "s_axis_tdata", "m_axis_tready"].map(port),
            outputs: ["s_axis_tready", "m_axis_tvalid", "m_axis_tdata", "m_axis_tlast"].map(port),
            status: simulator.port("m_axis_tuser").ok(),
            dropped: simulator.port("dropped").ok(),
        }
    }

    fn drive(&self, simulator: &mut Simulator, index: usize, lane: &Lane) {
        let driven = lane.driven;
        let values = [
            (driven.reset != self.is_reset_low).into(),
            driven.valid.into(),
            driven.data,
            driven.sink_ready.into(),
        ];
        self.inputs
            .iter()
            .zip(values)
            .for_each(|(&port, value)| simulator.set(port, index, value.into()));
    }

    fn observe(&self, simulator: &Simulator, index: usize) -> Observed {
        let ([ready, valid, data, last], get) = (self.outputs, |port| simulator.get(port, index));
        let transfer = || Transfer {
            data: get(data),
            status: self.status.map_or(0, get) as u8,
            is_last: get(last) == 1,
        };
        Observed {
            ready: get(ready) == 1,
            offer: (get(valid) == 1).then(transfer),
            dropped: self.dropped.map(get) == Some(1),
        }
    }
}
