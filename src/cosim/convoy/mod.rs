//! The quick way through a word-per-clock core. Its handshake does not depend on the data, so 64
//! lanes that stall alike move as one, and their words can stay in planes from end to end.
//!
//! It can only pass a block. On any surprise it gives up, and the [`Driver`](super::driver::Driver)
//! runs the very same cycles lane by lane, to say what went wrong.

mod cargo;
mod narrow;

pub(super) use cargo::Cargo;
pub(super) use narrow::load_narrow;

use super::lanes::{CALM, LAZY, Lanes, going, tlasts_of};
use super::ports::{Limits, Ports};
use super::tally::Tally;
use qrfec_sim::{LANES, Port, Simulator};
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use std::collections::VecDeque;

const GROUPS: usize = LANES / 64;

/// The lanes of a group.
#[derive(Default)]
struct Convoy {
    offered: Option<usize>,
    /// The sets that the core has taken, and when. The first stays until the sink takes it.
    under_way: VecDeque<(usize, u64)>,
    is_held: bool,
    is_starved: bool,
}

/// The tally of a block in which all is well.
#[inline(always)]
pub(super) fn pass(
    simulator: &mut Simulator,
    ports: &Ports,
    limits: Limits,
    cargo: &Cargo,
    seed: u64,
) -> Option<Tally> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    ports.power_up(simulator, &mut random);
    ports.end_reset(simulator);
    let mut convoys: [Convoy; GROUPS] = Default::default();
    let (mut next_set, mut tally) =
        (0, Tally { words: 64 * cargo.sets as u64, ..Tally::default() });
    let mut last_answers = [0; GROUPS];
    for cycle in 1.. {
        let is_at_work = |convoy: &Convoy| {
            next_set < cargo.sets || convoy.offered.is_some() || !convoy.under_way.is_empty()
        };
        let at_work = convoys.each_ref().map(is_at_work);
        if !at_work.contains(&true) {
            break;
        }
        for (group, convoy) in convoys.iter_mut().enumerate() {
            tally.cycles += 64 * u64::from(at_work[group]);
            (!at_work[group] || cycle - last_answers[group] < 2 * limits.most_wait + 256)
                .then_some(())?;
            let like = |lanes: u64| Lanes::Convoys.like(lanes, group);
            simulator.planes_mut(ports.ready_out)[group] = like(going(&mut random));
            let is_free = next_set < cargo.sets
                && convoy.offered.is_none()
                && (like(LAZY) == 0 || convoy.is_starved);
            if is_free && like(going(&mut random)) != 0 {
                cargo.offer(next_set, group, simulator.planes_mut(ports.data_in));
                simulator.planes_mut(ports.last_in)[group] = tlasts_of(next_set);
                (convoy.offered, next_set) = (Some(next_set), next_set + 1);
            }
            simulator.planes_mut(ports.valid_in)[group] =
                u64::from(convoy.offered.is_some()).wrapping_neg();
        }
        simulator.step();
        for (group, convoy) in convoys.iter_mut().enumerate() {
            let level = |port: Port| {
                let lanes = simulator.planes(port)[group];
                (lanes == 0 || lanes == u64::MAX).then_some(lanes != 0)
            };
            let (is_valid, is_ready) = (level(ports.valid_out)?, level(ports.ready_in)?);
            if is_ready && cycle == 1 || convoy.is_held && !is_valid {
                return None;
            } else if is_valid {
                let &(set, taken_at) = convoy.under_way.front()?;
                let (user, data) =
                    (simulator.planes(ports.user_out), simulator.planes(ports.data_out));
                let is_last_right = simulator.planes(ports.last_out)[group] == tlasts_of(set);
                (is_last_right && cargo.is_answered(set, group, user, data)).then_some(())?;
                if !convoy.is_held {
                    last_answers[group] = cycle;
                    if Lanes::Convoys.like(CALM, group) != 0 {
                        limits
                            .allows(cycle - taken_at)
                            .then(|| tally.note_latency(cycle - taken_at))?;
                    }
                }
                convoy.is_held = !level(ports.ready_out)?;
                if !convoy.is_held {
                    convoy.under_way.pop_front();
                }
            }
            let taken = convoy.offered.take_if(|_| is_ready);
            convoy.is_starved = is_ready && taken.is_none();
            taken.into_iter().for_each(|set| convoy.under_way.push_back((set, cycle)));
        }
    }
    Some(tally)
}
