//! The source: offers each word to a lane, and notes when it is taken.

use super::Driver;
use super::group::tlast_of;
use crate::cosim::lanes::{LAZY, Lanes, going};
use crate::cosim::log::NONE;
use qrfec_sim::each_lane;

impl Driver<'_> {
    #[inline]
    pub(super) fn drive(&mut self, index: usize) {
        let sink_ready = going(&mut self.random);
        let group = &self.groups[index];
        // The last words go to whichever lanes are free first, not into a queue behind a slow word.
        let lanes = self.simulator.lanes() as u32;
        let is_ending = !self.limits.is_pipelined
            && self.next_job >= lanes
            && self.next_job + lanes >= self.jobs;
        let eager = if is_ending { 0 } else { !LAZY };
        let free = group.sound & group.hungry & !group.offering & (eager | group.starved);
        if free != 0 {
            let going = going(&mut self.random);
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
            // If each lane takes all, job i is word i / lanes in lane i % lanes.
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
