//! The sink: takes down each answer, and holds the core to the protocol and to its latency.

use super::Driver;
use super::group::tlast_of;
use crate::cosim::lanes::CALM;
use crate::cosim::log::NONE;
use crate::cosim::ports::Limits;
use qrfec_sim::each_lane;

impl Driver<'_> {
    #[inline]
    pub(super) fn watch_output(&mut self, index: usize) {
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
            late |= u64::from(!self.limits.allows(latency)) << lane;
        });
        self.log.latency = (least <= most).then_some((least, most));
        group.expecting &= !emptied;
        group.lively |= fresh;
        self.answered += u64::from(fresh.count_ones());
        let wrong_last = fresh & (lasts ^ self.simulator.planes(self.ports.last_out)[index]);
        self.breach(index, wrong_last, "tlast did not travel with its word");
        self.breach(index, late, Limits::BREACH);
    }
}
