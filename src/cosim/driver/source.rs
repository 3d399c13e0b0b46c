//! The source: offers each word to a lane, and notes when it is taken.

use super::Driver;
use super::ferry::GROUPS;
use super::group::tlast_of;
use crate::cosim::lanes::{LAZY, Lanes, going};
use crate::cosim::log::NONE;
use qrfec_sim::{LANES, each_lane};

impl Driver<'_> {
    #[inline(always)]
    pub(super) fn drive(&mut self) {
        let (mut filled, mut sink_ready) = ([0; GROUPS], [0; GROUPS]);
        self.ferry.passengers.clear();
        for index in 0..GROUPS {
            sink_ready[index] = self.lanes.like(going(&mut self.random), index);
            // The last words go to whichever lanes are free first, not into a queue behind a slow word.
            let is_ending = !self.limits.is_pipelined
                && self.next_job >= LANES as u32
                && self.next_job + LANES as u32 >= self.jobs;
            let (group, eager) =
                (&self.groups[index], if is_ending { 0 } else { !self.lanes.like(LAZY, index) });
            let free = group.sound & group.hungry & !group.offering & (eager | group.starved);
            if free != 0 {
                let going = self.lanes.like(going(&mut self.random), index);
                filled[index] = self.offer(index, free & going);
            }
        }
        self.ferry.deliver(self.simulator, self.ports.data_in, filled);
        self.simulator
            .planes_mut(self.ports.valid_in)
            .copy_from_slice(&self.groups.each_ref().map(|group| group.offering));
        self.simulator.planes_mut(self.ports.ready_out).copy_from_slice(&sink_ready);
    }

    /// Returns the lanes that got a word.
    #[inline(always)]
    fn offer(&mut self, index: usize, free: u64) -> u64 {
        let (group, mut filled, mut lasts) = (&mut self.groups[index], 0, 0);
        each_lane(free, |lane| {
            // If each lane takes all, job i is word i / lanes in lane i % lanes.
            let (job, word) = if self.lanes == Lanes::EachTakesAll {
                let job = if group.offered[lane] == NONE {
                    (64 * index + lane) as u32
                } else {
                    group.offered[lane] + LANES as u32
                };
                (job, job / LANES as u32)
            } else {
                self.next_job += 1;
                (self.next_job - 1, self.next_job - 1)
            };
            if let Some(&input) = self.inputs.get(word as usize) {
                self.ferry.passengers.push((64 * index + lane, input));
                group.offered[lane] = job;
                filled |= 1 << lane;
                lasts |= tlast_of(job) << lane;
            }
        });
        group.offering |= filled;
        group.hungry &= !free | filled;
        let last = &mut self.simulator.planes_mut(self.ports.last_in)[index];
        *last = *last & !filled | lasts;
        if self.next_job >= self.jobs {
            self.groups.iter_mut().for_each(|group| group.hungry = 0);
        }
        filled
    }

    #[inline(always)]
    pub(super) fn watch_input(&mut self, index: usize) {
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
}
