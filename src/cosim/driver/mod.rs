//! Streams words through all lanes of a simulated core, with random stalls on both sides. It
//! records what comes out, and every breach of AXI4-Stream or of the stated latency.

use super::block::Block;
use anyhow::Result;
use qrfec_codec::Word;
use qrfec_sim::{Port, Simulator};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// Lanes that never stall. Only they show a pipeline's own latency.
const CALM: u64 = 0x1111_1111_1111_1111;
/// Lanes that stall in half of all cycles. The rest stall in a quarter.
const BUSY: u64 = 0x8888_8888_8888_8888;
/// Lanes that offer a word only once the core is waiting for one.
const LAZY: u64 = 0x8080_8080_8080_8080;
/// The lane of a run that has only one. It stalls.
pub(super) const SINGLE_LANE: usize = 1;
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// The bits of `s_axis_tdata` that are in use.
    pub width: usize,
    pub latency: u64,
    pub is_pipelined: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lanes {
    /// Each word goes to the next lane that is free.
    All,
    /// All words go through [`SINGLE_LANE`].
    Single,
    /// Every lane takes every word. Job i is word i / lanes in lane i % lanes.
    EachTakesAll,
}

/// One word in one lane.
#[derive(Clone, Copy)]
pub(super) struct Job {
    data: [u64; 2],
    /// The next job that the same lane took.
    follower: u32,
    /// The cycle, which may wrap.
    taken_at: u32,
    user: u8,
    is_answered: bool,
}

impl Job {
    #[inline]
    pub fn answer(&self) -> Option<(Word, u8)> {
        self.is_answered
            .then_some((Word::from(self.data[1]) << 64 | Word::from(self.data[0]), self.user))
    }
}

pub(super) struct Breach {
    pub job: usize,
    pub lane: usize,
    pub what: &'static str,
}

#[derive(Default)]
pub(super) struct Log {
    /// The jobs, then for each lane an empty one that heads its list of followers.
    pub jobs: Vec<Job>,
    pub breaches: Vec<Breach>,
    pub cycles: u64,
    pub latency: Option<(u64, u64)>,
}

struct Ports {
    valid_in: Port,
    ready_in: Port,
    data_in: Port,
    last_in: Port,
    valid_out: Port,
    ready_out: Port,
    data_out: Port,
    user_out: Port,
    last_out: Port,
}

/// 64 lanes. Each mask has a bit for each.
#[derive(Clone)]
struct Group {
    /// Has no breach.
    sound: u64,
    /// May yet get a word.
    hungry: u64,
    offering: u64,
    /// Has taken a word that has not come out.
    expecting: u64,
    /// Shows a word that the sink has not taken.
    held: u64,
    /// The core was ready in the last cycle, and got nothing.
    starved: u64,
    /// Has shown a word since the watchdog last looked.
    lively: u64,
    offered: [u32; 64],
    newest: [u32; 64],
    shown: [u32; 64],
    /// The outputs of the last cycle.
    outputs: Vec<u64>,
}

pub(super) struct Driver<'a> {
    pub simulator: &'a mut Simulator,
    pub log: &'a mut Log,
    inputs: &'a [Word],
    ports: Ports,
    limits: Limits,
    lanes: Lanes,
    groups: Vec<Group>,
    random: Xoshiro256PlusPlus,
    jobs: u32,
    next_job: u32,
    answered: u64,
    cycle: u64,
    watchdog: u64,
    values: [[u64; 64]; 3],
}

#[inline(always)]
fn each_lane(mut mask: u64, mut visit: impl FnMut(usize)) {
    while mask != 0 {
        visit(mask.trailing_zeros() as usize % 64);
        mask &= mask - 1;
    }
}

/// Any bit of the job's number that changes often and without a short period.
#[inline]
fn tlast_of(job: u32) -> u64 {
    (job.wrapping_mul(0x9e37_79b9) >> 31).into()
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
        let port = |name| simulator.port(name);
        let (reset, data_in, data_out) =
            (port("rst")?, port("s_axis_tdata")?, port("m_axis_tdata")?);
        let ports = Ports {
            valid_in: port("s_axis_tvalid")?,
            ready_in: port("s_axis_tready")?,
            data_in: data_in.bits(0, limits.width),
            last_in: port("s_axis_tlast")?,
            valid_out: port("m_axis_tvalid")?,
            ready_out: port("m_axis_tready")?,
            data_out,
            user_out: port("m_axis_tuser").unwrap_or(data_out.bits(0, 0)),
            last_out: port("m_axis_tlast")?,
        };
        let mut random = Xoshiro256PlusPlus::seed_from_u64(block.seed);
        for port in [simulator.state(), data_in, ports.valid_in, ports.last_in, ports.ready_out] {
            simulator.planes_mut(port).fill_with(|| random.next_u64());
        }
        simulator.planes_mut(reset).fill(u64::MAX);
        simulator.step();

        let lane_count = simulator.lanes();
        let jobs = block.inputs.len() * if lanes == Lanes::EachTakesAll { lane_count } else { 1 };
        log.jobs.clear();
        log.jobs.resize(
            jobs + lane_count,
            Job { data: [0; 2], follower: NONE, taken_at: 0, user: 0, is_answered: false },
        );
        (log.breaches, log.cycles, log.latency) = (Vec::new(), 0, None);
        let group = |index: usize| {
            let heads = std::array::from_fn(|lane| (jobs + 64 * index + lane) as u32);
            let sound = if lanes == Lanes::Single {
                u64::from(index == 0) << SINGLE_LANE
            } else {
                u64::MAX
            };
            let outputs = vec![0; data_out.width() + ports.user_out.width() + 1];
            Group {
                sound,
                hungry: sound,
                offering: 0,
                expecting: 0,
                held: 0,
                starved: 0,
                lively: 0,
                offered: [NONE; 64],
                newest: heads,
                shown: heads,
                outputs,
            }
        };
        let groups = (0..lane_count / 64).map(group).collect();
        let (inputs, jobs, values) = (&block.inputs[..], jobs as u32, [[0; 64]; 3]);
        Ok(Self {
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
            values,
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
        let at_work = |group: &Group| {
            group.sound & (group.hungry | group.offering | group.expecting | group.held)
        };
        let working: u32 = self.groups.iter().map(|group| at_work(group).count_ones()).sum();
        if working == 0 {
            return false;
        }
        if self.cycle == 0 {
            let reset = self.simulator.port("rst").expect("it was found before");
            self.simulator.planes_mut(reset).fill(0);
        }
        self.log.cycles += u64::from(working);
        self.cycle += 1;
        (0..self.groups.len()).for_each(|index| self.drive(index));
        self.simulator.step();
        for index in 0..self.groups.len() {
            self.watch_output(index);
            self.watch_input(index);
        }
        self.watchdog += 1;
        if self.watchdog > 2 * self.limits.latency + 256 {
            self.watchdog = 0;
            for index in 0..self.groups.len() {
                let lively = std::mem::take(&mut self.groups[index].lively);
                self.breach(
                    index,
                    at_work(&self.groups[index]) & !lively,
                    "the core has stopped answering",
                );
            }
        }
        true
    }

    /// The lanes that do not stall in this cycle.
    #[inline]
    fn going(&mut self) -> u64 {
        CALM | self.random.next_u64() | self.random.next_u64() & !BUSY
    }

    #[inline]
    fn drive(&mut self, index: usize) {
        let sink_ready = self.going();
        let group = &self.groups[index];
        // The last words go to whichever lanes are free first, not into a queue behind a slow word.
        let lanes = self.simulator.lanes() as u32;
        let is_ending = !self.limits.is_pipelined
            && self.next_job >= lanes
            && self.next_job + lanes >= self.jobs;
        let eager = if is_ending { 0 } else { !LAZY };
        let free = group.sound & group.hungry & !group.offering & (eager | group.starved);
        if free != 0 {
            let going = self.going();
            self.offer(index, free & going);
        }
        self.simulator.planes_mut(self.ports.valid_in)[index] = self.groups[index].offering;
        self.simulator.planes_mut(self.ports.ready_out)[index] = sink_ready;
    }

    fn offer(&mut self, index: usize, free: u64) {
        let (group, lane_count) = (&mut self.groups[index], self.simulator.lanes() as u32);
        let [low, high, _] = &mut self.values;
        let (mut filled, mut lasts) = (0, 0);
        each_lane(free, |lane| {
            let (job, word) = if self.lanes == Lanes::EachTakesAll {
                let job = if group.offered[lane] == NONE {
                    (64 * index + lane) as u32
                } else {
                    group.offered[lane] + lane_count
                };
                (job, job / lane_count)
            } else {
                self.next_job += 1;
                (self.next_job - 1, self.next_job - 1)
            };
            if let Some(&input) = self.inputs.get(word as usize) {
                (low[lane], high[lane], group.offered[lane]) =
                    (input as u64, (input >> 64) as u64, job);
                filled |= 1 << lane;
                lasts |= tlast_of(job) << lane;
            }
        });
        group.offering |= filled;
        group.hungry &= !free | filled;
        self.simulator.set_group(self.ports.data_in, index, filled, low);
        if self.limits.width > 64 {
            self.simulator.set_group(self.ports.data_in.bits(64, 64), index, filled, high);
        }
        let last = &mut self.simulator.planes_mut(self.ports.last_in)[index];
        *last = *last & !filled | lasts;
        if self.next_job >= self.jobs {
            self.groups.iter_mut().for_each(|group| group.hungry = 0);
        }
    }

    #[inline]
    fn watch_input(&mut self, index: usize) {
        let (group, ready) =
            (&mut self.groups[index], self.simulator.planes(self.ports.ready_in)[index]);
        let taken = group.offering & ready & group.sound;
        group.starved = ready & !taken;
        group.offering &= !taken;
        group.expecting |= taken;
        each_lane(taken, |lane| {
            let job = group.offered[lane];
            self.log.jobs[group.newest[lane] as usize].follower = job;
            self.log.jobs[job as usize].taken_at = self.cycle as u32;
            group.newest[lane] = job;
        });
    }

    #[inline]
    fn watch_output(&mut self, index: usize) {
        let (group, stride) = (&self.groups[index], self.groups.len());
        let valid = self.simulator.planes(self.ports.valid_out)[index] & group.sound;
        let (held, expecting) = (group.held & group.sound, group.expecting);
        if valid | held == 0 {
            return;
        }
        let group = &mut self.groups[index];
        group.held = valid & !self.simulator.planes(self.ports.ready_out)[index];
        let mut changed = !valid;
        if held | group.held != 0 {
            let mut earlier = group.outputs.iter_mut();
            for port in [self.ports.data_out, self.ports.user_out, self.ports.last_out] {
                for (plane, earlier) in
                    self.simulator.planes(port).chunks_exact(stride).zip(&mut earlier)
                {
                    changed |= plane[index] ^ std::mem::replace(earlier, plane[index]);
                }
            }
        }
        self.breach(index, held & changed, "the outputs changed while the sink stalled");
        self.breach(index, valid & !held & !expecting, "a word came out that never went in");
        self.collect(index, valid & !held & expecting);
    }

    /// Takes down the words that show for the first time.
    fn collect(&mut self, index: usize, fresh: u64) {
        let [low, high, user] = &mut self.values;
        self.simulator.get_group(self.ports.data_out, index, fresh, low);
        self.simulator.get_group(self.ports.user_out, index, fresh, user);
        let is_wide = self.ports.data_out.width() > 64;
        if is_wide {
            self.simulator.get_group(self.ports.data_out.bits(64, 64), index, fresh, high);
        }
        let group = &mut self.groups[index];
        let (mut lasts, mut emptied) = (0, 0);
        each_lane(fresh, |lane| {
            let number = self.log.jobs[group.shown[lane] as usize].follower;
            let job = &mut self.log.jobs[number as usize];
            (job.data, job.user, job.is_answered) =
                ([low[lane], if is_wide { high[lane] } else { 0 }], user[lane] as u8, true);
            group.shown[lane] = number;
            lasts |= tlast_of(number) << lane;
            emptied |= u64::from(job.follower == NONE) << lane;
        });
        let (mut late, (mut least, mut most)) = (0, self.log.latency.unwrap_or((u64::MAX, 0)));
        each_lane(if self.limits.is_pipelined { fresh & CALM } else { fresh }, |lane| {
            let latency = (self.cycle as u32)
                .wrapping_sub(self.log.jobs[group.shown[lane] as usize].taken_at)
                .into();
            (least, most) = (least.min(latency), most.max(latency));
            late |= u64::from(latency > self.limits.latency) << lane;
        });
        self.log.latency = (least <= most).then_some((least, most));
        group.expecting &= !emptied;
        group.lively |= fresh;
        self.answered += u64::from(fresh.count_ones());
        let wrong_last = fresh & (lasts ^ self.simulator.planes(self.ports.last_out)[index]);
        self.breach(index, wrong_last, "tlast did not travel with its word");
        self.breach(index, late, "the answer took longer than the stated latency");
    }

    /// Takes these lanes out of the run.
    #[inline]
    fn breach(&mut self, index: usize, lanes: u64, what: &'static str) {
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
