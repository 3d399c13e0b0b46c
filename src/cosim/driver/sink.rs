//! The sink: takes down each answer, and holds the core to the protocol and to its latency.

use super::Driver;
use super::ferry::GROUPS;
use super::group::tlast_of;
use crate::cosim::lanes::CALM;
use crate::cosim::log::NONE;
use crate::cosim::ports::Limits;
use qrfec_sim::each_lane;

impl Driver<'_> {
    #[inline(always)]
    pub(super) fn watch_outputs(&mut self) {
        let of = |port| {
            *self.simulator.planes(port).first_chunk::<GROUPS>().expect("the port has a bit")
        };
        let (valid, ready) = (of(self.ports.valid_out), of(self.ports.ready_out));
        if self
            .groups
            .iter()
            .zip(valid)
            .fold(0, |any, (group, valid)| any | (valid | group.held) & group.sound)
            == 0
        {
            return;
        }
        let changed = self.changed_outputs();
        self.ferry.passengers.clear();
        for index in 0..GROUPS {
            let group = &mut self.groups[index];
            let (valid, held, expecting) =
                (valid[index] & group.sound, group.held & group.sound, group.expecting);
            if valid | held != 0 {
                group.held = valid & !ready[index];
            }
            self.breach(
                index,
                held & (changed[index] | !valid),
                "the outputs changed while the sink stalled",
            );
            self.breach(index, valid & !held & !expecting, "a word came out that never went in");
            each_lane(valid & !held & expecting, |lane| {
                self.ferry.passengers.push((64 * index + lane, 0))
            });
        }
        self.collect();
    }

    /// The lanes whose outputs differ from those of the last cycle that showed any.
    #[inline(always)]
    fn changed_outputs(&mut self) -> [u64; GROUPS] {
        let (mut changed, mut earlier) = ([0; GROUPS], &mut self.outputs[..]);
        for port in [self.ports.data_out, self.ports.user_out, self.ports.last_out] {
            let (now, own) = (
                self.simulator.planes(port),
                earlier.split_off_mut(..GROUPS * port.width()).expect("there is room"),
            );
            for (own, now) in
                own.as_chunks_mut::<GROUPS>().0.iter_mut().zip(now.as_chunks::<GROUPS>().0)
            {
                (0..GROUPS).for_each(|group| changed[group] |= own[group] ^ now[group]);
            }
            own.copy_from_slice(now);
        }
        changed
    }

    /// Takes down the words that show for the first time, whose lanes are the ferry's passengers.
    #[inline(always)]
    fn collect(&mut self) {
        self.ferry.fetch(self.simulator, &self.ports, &mut self.users);
        self.answered += self.ferry.passengers.len() as u64;
        let (mut least, mut most) = self.log.latency.unwrap_or((u64::MAX, 0));
        for place in 0..self.ferry.passengers.len() {
            let (whole_lane, data) = self.ferry.passengers[place];
            let (index, lane) = (whole_lane / 64 % GROUPS, whole_lane % 64);
            let group = &mut self.groups[index];
            let number = self.log.jobs[group.shown[lane] as usize].follower;
            let job = &mut self.log.jobs[number as usize];
            (job.data, job.user, job.is_answered) =
                ([data as u64, (data >> 64) as u64], self.users[whole_lane], true);
            group.shown[lane] = number;
            group.expecting &= !(u64::from(job.follower == NONE) << lane);
            group.lively |= 1 << lane;
            let latency = (self.cycle as u32).wrapping_sub(job.taken_at).into();
            let wrong_last = (tlast_of(number) << lane
                ^ self.simulator.planes(self.ports.last_out)[index])
                & 1 << lane;
            self.breach(index, wrong_last, "tlast did not travel with its word");
            if !self.limits.is_pipelined || self.lanes.like(CALM, index) >> lane & 1 == 1 {
                (least, most) = (least.min(latency), most.max(latency));
                self.breach(index, u64::from(!self.limits.allows(latency)) << lane, Limits::BREACH);
            }
        }
        self.log.latency = (least <= most).then_some((least, most));
    }
}
