//! The control of an engine that works on one word while the next arrives.
//!
//! Work that is launched never stalls. Its result waits where it ends up until the output register is
//! free, and no third word is launched before the first is taken. So no signal has to stop it all.

use super::engine::{Feed, Results};
use qrfec_circuit::{Module, Wire, bits_for};

pub(super) struct Overlap {
    /// Whether a value comes in.
    pub takes: Wire,
    /// Whether a whole word has arrived, and the work on it starts.
    pub launches: Wire,
    /// The number of cycles since the launch, from 0.
    pub step: Wire,
    /// Whether this is one of the first steps, in each of which a candidate is tried.
    pub is_trying: Wire,
    pub is_last_try: Wire,
    /// The ending of the last word that has arrived.
    pub ending: Wire,
    is_whole: Wire,
    in_flight: Wire,
}

impl Overlap {
    /// Adds the control for words of n values and this many `tries`. Launches lie at least `period`
    /// cycles apart.
    pub fn new(m: &mut Module, feed: &Feed, n: usize, tries: usize, period: usize) -> Self {
        let (always, never, reset) = (Wire::flag(true), Wire::flag(false), &feed.reset);
        m.note("A word is launched once it is whole, and there will be room for its result.");
        let [is_whole, may_launch, is_trying] =
            ["is_whole", "may_launch", "is_trying"].map(|name| m.register(name, 1));
        let in_flight = m.register("in_flight", 2);
        let ready = m.wire("has_room", &(!&is_whole | &may_launch));
        let (takes, launches) = (
            m.wire("takes", &(&feed.valid & &ready)),
            m.wire("launches", &(&is_whole & &may_launch)),
        );
        let completes = m.wire("completes", &(&takes & &feed.is_final));
        m.update(&is_whole, &[(reset, &never), (&completes, &always), (&launches, &never)]);
        let ending = m.stage("arrived_ending", &feed.ending, &completes);

        let step = m.register("step", bits_for(if period > n { period - 1 } else { tries - 1 }));
        m.update(&step, &[(&launches, &step.like(0)), (&always, &step.plus(1))]);
        let is_last_step = m.is(&step, "LAST_TRY", tries - 1);
        let is_last_try = m.wire("is_last_try", &(&is_trying & is_last_step));
        m.update(&is_trying, &[(reset, &never), (&launches, &always), (&is_last_try, &never)]);
        // Words that are long enough keep the launches apart by themselves.
        let mut is_free = !in_flight.bit(1);
        if period > n {
            let (is_busy, is_nearly_free) =
                (m.register("is_busy", 1), m.is(&step, "NEARLY_FREE", period - 3));
            m.update(&is_busy, &[(reset, &never), (&launches, &always), (&is_nearly_free, &never)]);
            is_free = is_free & !is_busy;
        }
        m.update_always(&may_launch, &is_free);
        m.output("ready", &ready);
        m.describe(&[
            ("in_flight", "words that are launched, and not yet taken"),
            ("step", "cycles since the launch"),
        ]);
        Self { takes, launches, step, is_trying, is_last_try, ending, is_whole, in_flight }
    }

    /// The cycles that the control adds: those from a word's last value to its step 0, and those
    /// from `finishes` to `done`.
    pub const LATENCY: usize = 4;

    /// Gives the engine its outputs. The results are final after `finishes`.
    pub fn deliver(&self, m: &mut Module, feed: &Feed, finishes: &Wire, results: Results) {
        let (always, never, reset) = (Wire::flag(true), Wire::flag(false), &feed.reset);
        m.note("A result moves to the outputs once they are free.");
        let [is_waiting, done] = ["is_waiting", "done"].map(|name| m.register(name, 1));
        let leaves = m.wire("leaves", &(&done & &feed.taken));
        m.update(&is_waiting, &[(reset, &never), (finishes, &always), (&!&done, &never)]);
        m.update(&done, &[(reset, &never), (&leaves, &never), (&is_waiting, &always)]);
        let (count, launches) = (&self.in_flight, &self.launches);
        let changes = [
            (reset, &count.like(0)),
            (&(launches & !&leaves), &count.plus(1)),
            (&(leaves & !launches), &(count - count.like(1))),
        ];
        m.update(count, &changes);
        m.output("done", &done);
        m.output("idle", &!(count.any() | &self.is_whole | &self.is_trying | is_waiting | &done));
        for (name, result) in results.named() {
            let held = m.stage(name, &result, &!&done);
            m.output(name, &held);
        }
    }
}
