//! The clock of the eliminator, which works in turns of a fixed length.

use super::sizes::Sizes;
use super::tableau::WRITE_STEP;
use qrfec_circuit::{Module, Wire, bits_for, mux};

/// How long the eliminator's turns are.
#[derive(Clone, Copy)]
pub(super) struct TurnCycles {
    /// A turn makes the exchange of one slot, and meanwhile finds that of the next.
    pub exchange: usize,
    /// A turn picks one row of the key.
    pub key: usize,
    /// The step at which the tournament gives the strongest of all rows.
    pub strongest_step: usize,
}

impl TurnCycles {
    /// The syndrome of an exchange gets its verdict so many cycles after it is there.
    pub fn new(sizes: &Sizes, tournament_stages: usize, verdict_cycles: usize) -> Self {
        let to_write_all = sizes.pass_cycles() + WRITE_STEP;
        let to_choose_row = WRITE_STEP + 1 + tournament_stages + 1;
        let exchange = to_write_all.max(to_choose_row).max(WRITE_STEP + verdict_cycles + 1);
        Self { exchange, key: tournament_stages + 3, strongest_step: tournament_stages + 2 }
    }
}

/// The steps of a turn, which are those of the [tableau](super::tableau).
pub(super) struct Turns {
    /// Whether the turn is over, and waits for the next.
    pub is_over: Wire,
    pub step: Wire,
}

impl Turns {
    /// Declares the registers, so that `advances` can be made from them.
    pub fn new(m: &mut Module, cycles: TurnCycles) -> Self {
        Self {
            is_over: m.register("turn_is_over", 1),
            step: m.register("step", bits_for(cycles.exchange)),
        }
    }

    /// Step 0 follows each cycle that `restarts`. While the core is `loading`, a turn can begin at once.
    pub fn count(
        &self,
        m: &mut Module,
        cycles: TurnCycles,
        [loading, keying, restarts]: [&Wire; 3],
    ) {
        let Self { is_over, step } = self;
        m.update(step, &[(restarts, &step.like(0)), (&!is_over, &step.plus(1))]);
        let ends_key = m.is(step, "KEY_NEARLY_OVER", cycles.key - 2);
        let ends_exchange = m.is(step, "EXCHANGE_NEARLY_OVER", cycles.exchange - 2);
        let is_nearly_over = m.wire("is_nearly_over", &mux(keying, &ends_key, &ends_exchange));
        let (always, never) = (Wire::flag(true), Wire::flag(false));
        m.update(is_over, &[(loading, &always), (restarts, &never), (&is_nearly_over, &always)]);
    }
}
