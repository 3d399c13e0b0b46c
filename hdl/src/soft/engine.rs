//! What the engine of every soft method offers, and the parts that they share.

use super::confidence::Budget;
use crate::stream::Timing;
use qrfec_circuit::{Module, Wire, bits_for, concat};
use qrfec_codec::plan::Work;
use qrfec_codec::{Code, QuantizedDecoder};
use std::sync::Arc;

/// The decoder of one soft method. It takes the [feeder](super::feeder)'s outputs while it is
/// `ready`. Its [`Results`] hold while it is `done`, until they are `taken`.
/// While it is `idle`, it works on no whole word.
pub(crate) struct SoftEngine {
    pub module: Module,
    /// The latency counts from a word's last value to `done`.
    pub timing: Timing,
    /// A one-line summary of how the engine works, for the data sheet.
    pub summary: String,
    /// The engine's pace, if it depends on how far the search of a word goes.
    pub cycles_for: Option<CyclesFor>,
}

/// Returns the cycles from the first value of a word with this much work to that of the next word.
pub(crate) type CyclesFor = Arc<dyn Fn(Work) -> usize + Send + Sync>;

/// The inputs of an engine, which [`PORTS`] describes.
pub(super) struct Feed {
    pub reset: Wire,
    pub valid: Wire,
    pub value: Wire,
    pub sign: Wire,
    pub magnitude: Wire,
    pub position: Wire,
    pub is_first: Wire,
    pub is_final: Wire,
    pub ending: Wire,
    pub taken: Wire,
    /// Whether doubtful words are flagged, for which the results must have the answer's cost.
    pub needs_cost: bool,
}

/// The number of flags in an ending, which lie below any budget.
pub(super) const ENDING_FLAGS: usize = 2;

/// What an engine gives for a word.
pub(super) struct Results {
    pub data: Wire,
    pub count: Wire,
    /// The word's ending, as the feeder told it.
    pub ended: Wire,
    /// The answer's cost, if the feed [needs](Feed::needs_cost) it.
    pub cost: Option<Wire>,
}

impl Results {
    /// Returns each with the name of its port.
    pub fn named(self) -> impl Iterator<Item = (&'static str, Wire)> {
        let always = [("data", self.data), ("count", self.count), ("ended", self.ended)];
        always.into_iter().chain(self.cost.map(|cost| ("answer_cost", cost)))
    }
}

impl Feed {
    pub fn new(m: &mut Module, model: &QuantizedDecoder) -> Self {
        let (reset, valid) = (m.input("rst", 1), m.input("valid", 1));
        let (value, magnitude) =
            (m.input("value", model.bits()), m.input("magnitude", model.bits() - 1));
        let position = m.input("position", bits_for(model.code().n() - 1));
        let (is_first, is_final) = (m.input("is_first", 1), m.input("is_final", 1));
        let budget_bits = Budget::for_flag(model).map(|budget| budget.whole_width());
        let ending = m.input("ending", ENDING_FLAGS + budget_bits.unwrap_or(0));
        Self {
            sign: value.bit(value.width - 1),
            taken: m.input("taken", 1),
            needs_cost: budget_bits.is_some(),
            reset,
            valid,
            value,
            magnitude,
            position,
            is_first,
            is_final,
            ending,
        }
    }
}

/// Comments on the ports of the feeder and of the engines.
pub(super) const PORTS: [(&str, &str); 13] = [
    ("value", "positive means 0"),
    ("magnitude", "of the value; the most negative has the highest"),
    ("position", "of its bit in the word, from the top down"),
    ("is_first", "of its word"),
    ("is_final", "of its word"),
    (
        "ending",
        "with the final value: {any budget for its cost, it was cut short, it ends a packet}",
    ),
    ("ended", "the word's ending"),
    ("taken", "release the results, if done"),
    ("done", "the results are valid, and hold"),
    ("idle", "it works on no whole word"),
    ("count", "the hard decisions that were changed"),
    ("answer_cost", "the sum of the magnitudes that were overruled"),
    ("best", "the cheapest candidate so far"),
];

/// Gives an engine its outputs: the `control` signals `ready`, `done` and `idle`, and its results.
pub(super) fn add_outputs(m: &mut Module, control: [Wire; 3], results: Results) {
    for (name, value) in ["ready", "done", "idle"].into_iter().zip(control).chain(results.named()) {
        m.output(name, &value);
    }
}

pub(super) fn finish(mut module: Module) -> Module {
    module.describe(&PORTS);
    module.finish()
}

/// Returns the width of an engine's `count`. No engine changes all 128 bits of the longest word, and
/// the status has no room for that count.
pub(super) fn count_width(code: &Code) -> usize {
    bits_for(code.n().min(127))
}

/// How a cost is compared with the best so far.
#[derive(Clone, Copy)]
pub(super) enum Comparator {
    /// The comparison is built of gates, which is smaller.
    Gates,
    /// The comparison uses a carry chain, which is faster.
    CarryChain,
}

/// Returns the data and the count of the candidate that has had the least `cost` since the first, and
/// that cost. A tie keeps the earlier. Each candidate must come a cycle after its cost, which keeps the comparison apart from the
/// enable of so many registers.
pub(super) fn keep_best(
    m: &mut Module,
    comparator: Comparator,
    [valid, is_first]: [&Wire; 2],
    cost: &Wire,
    [data, count]: [&Wire; 2],
) -> [Wire; 3] {
    m.note("The cheapest candidate wins, and of equal ones the first. It comes a cycle after its cost.");
    let (register, stored, best_cost, is_less) = match comparator {
        Comparator::Gates => {
            let best_cost = m.register("best_cost", cost.width);
            let is_less = cost.less_in_gates(&best_cost);
            (best_cost.clone(), cost.clone(), best_cost, is_less)
        }
        Comparator::CarryChain => {
            let inverse = m.register("best_cost_inverse", cost.width);
            m.describe(&[("best_cost_inverse", "so that the carry of a sum compares")]);
            let best_cost = m.wire("best_cost", &!&inverse);
            let [new, inverse_best] =
                [("new", cost), ("inverse", &!&best_cost)].map(|(name, cost)| {
                    let padded = concat([Wire::flag(true), cost.clone(), Wire::flag(false)]);
                    m.wire(&format!("{name}_addend"), &padded)
                });
            let is_less = !m.wire("excess", &(new + inverse_best)).bit(cost.width + 1);
            (inverse, !cost, best_cost, is_less)
        }
    };
    let is_better = m.wire("is_better", &(valid & (is_first | is_less)));
    m.update(&register, &[(&is_better, &stored)]);
    let was_better = m.stage("was_better", &is_better, &Wire::flag(true));
    [m.stage("best", data, &was_better), m.stage("best_count", count, &was_better), best_cost]
}
