//! Streams words through all lanes of a simulated core, with random stalls on both sides. It
//! records what comes out, and every breach of AXI4-Stream or of the stated latency.

mod ferry;
mod group;
mod sink;
mod source;

use super::block::Block;
use super::lanes::{Lanes, SINGLE_LANE};
use super::log::{Breach, Log};
use super::ports::{Limits, Ports};
use anyhow::Result;
use ferry::{Ferry, GROUPS};
use group::Group;
use qrfec_codec::Word;
use qrfec_sim::{LANES, Simulator, each_lane};
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

pub(super) struct Driver<'a> {
    pub simulator: &'a mut Simulator,
    pub log: &'a mut Log,
    inputs: &'a [Word],
    ports: Ports,
    limits: Limits,
    lanes: Lanes,
    groups: [Group; GROUPS],
    random: Xoshiro256PlusPlus,
    jobs: u32,
    next_job: u32,
    answered: u64,
    cycle: u64,
    watchdog: u64,
    ferry: Ferry,
    users: [u8; LANES],
    /// The planes of the outputs, as they were last shown.
    outputs: Vec<u64>,
}

impl<'a> Driver<'a> {
    /// Powers up in a random state, and runs the one cycle of reset.
    pub fn new(
        simulator: &'a mut Simulator,
        limits: Limits,
        block: &'a Block,
        lanes: Lanes,
        log: &'a mut Log,
    ) -> Result<Self> {
        let ports = Ports::find(simulator, limits.width)?;
        let mut random = Xoshiro256PlusPlus::seed_from_u64(block.seed);
        ports.power_up(simulator, &mut random);

        let lane_count = simulator.lanes();
        let jobs = block.inputs.len() * if lanes == Lanes::EachTakesAll { lane_count } else { 1 };
        log.begin(jobs, lane_count);
        let group = |index: usize| {
            let sound = if lanes == Lanes::Single {
                u64::from(index == 0) << SINGLE_LANE
            } else {
                u64::MAX
            };
            Group::new(sound, jobs + 64 * index)
        };
        let (groups, inputs, jobs) = (std::array::from_fn(group), &block.inputs[..], jobs as u32);
        Ok(Self {
            ferry: Ferry::new(simulator),
            users: [0; LANES],
            outputs: vec![0; GROUPS * (ports.data_out.width() + ports.user_out.width() + 1)],
            simulator,
            log,
            inputs,
            ports,
            limits,
            lanes,
            groups,
            random,
            jobs,
            next_job: 0,
            answered: 0,
            cycle: 0,
            watchdog: 0,
        })
    }

    /// Runs to the end, and now and then says how many more words are done.
    pub fn run(&mut self, mut progress: impl FnMut(u64)) {
        while self.cycle() {
            if self.cycle.is_multiple_of(4096) {
                progress(std::mem::take(&mut self.answered));
            }
        }
        progress(self.answered);
    }

    /// The job that a lane is showing, or else the one that it is working on.
    pub fn job_in_view(&self, lane: usize) -> Option<usize> {
        let shown = self.groups[lane / 64].shown[lane % 64];
        let is_showing = self.simulator.get(self.ports.valid_out, lane) == 1;
        let job = if is_showing { shown } else { self.log.jobs[shown as usize].follower };
        (job < self.jobs).then_some(job as usize)
    }

    /// Runs one clock cycle, unless all is done.
    pub fn cycle(&mut self) -> bool {
        self.simulator.isa().vectorized(
            #[inline(always)]
            || self.try_cycle(),
        )
    }

    #[inline(always)]
    fn try_cycle(&mut self) -> bool {
        let working: u32 = self.groups.iter().map(|group| group.at_work().count_ones()).sum();
        if working == 0 {
            return false;
        }
        if self.cycle == 0 {
            self.ports.end_reset(self.simulator);
        }
        self.log.cycles += u64::from(working);
        self.cycle += 1;
        self.drive();
        self.simulator.step();
        if self.cycle == 1 {
            for index in 0..GROUPS {
                let ready = self.simulator.planes(self.ports.ready_in)[index];
                self.breach(index, ready, "s_axis_tready was high after a clock edge in reset");
            }
        }
        self.watch_outputs();
        (0..GROUPS).for_each(|index| self.watch_input(index));
        self.watchdog += 1;
        if self.watchdog > 2 * self.limits.most_wait + 256 {
            self.watchdog = 0;
            for index in 0..self.groups.len() {
                let lively = std::mem::take(&mut self.groups[index].lively);
                self.breach(
                    index,
                    self.groups[index].at_work() & !lively,
                    "the core has stopped answering",
                );
            }
        }
        true
    }

    /// Takes these lanes out of the run.
    #[inline(always)]
    fn breach(&mut self, index: usize, lanes: u64, what: &'static str) {
        if lanes != 0 {
            self.record_breach(index, lanes, what);
        }
    }

    #[cold]
    fn record_breach(&mut self, index: usize, lanes: u64, what: &'static str) {
        let group = &mut self.groups[index];
        each_lane(lanes & group.sound, |lane| {
            let shown = group.shown[lane];
            let waiting = self.log.jobs[shown as usize].follower;
            let is_showing = (group.held | group.lively) >> lane & 1 == 1;
            let suspects =
                [if is_showing { shown } else { waiting }, waiting, group.offered[lane], shown];
            let job = suspects.into_iter().find(|&job| job < self.jobs).unwrap_or(0) as usize;
            self.log.breaches.push(Breach { job, lane: 64 * index + lane, what });
        });
        group.sound &= !lanes;
    }

    /// The lane that was given a job, once it has been.
    pub fn lane_with(&self, job: usize) -> Option<usize> {
        self.groups
            .iter()
            .flat_map(|group| group.offered)
            .position(|offered| offered as usize == job)
    }
}
