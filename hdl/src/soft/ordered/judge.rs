//! Keeps the cheapest candidate, and says when the search is over.

use super::patterns::STEP_FLAGS;
use super::sizes::{Flip, Sizes};
use crate::soft::confidence::{Budget, covers};
use qrfec_circuit::{Module, Wire, concat, mux};
use qrfec_codec::confidence::ONE_BIT;

/// Builds the judge. It gets each step of the pattern generator together with its `cost`, but
/// `starts_round` a cycle earlier, and the step's flips a cycle later. While the core is `exchanging`, every cost counts as the best.
pub(super) fn judge(sizes: &Sizes) -> Module {
    let about = "Keeps the cheapest candidate, and of equal ones the first. Once that is plain, or the list is at its end, \
                 no other is looked at.";
    let mut m = Module::new("judge", about);
    let [exchanging, searching] = ["exchanging", "searching"].map(|name| m.input(name, 1));
    let [weighs, pushes, pops, starts_round] = STEP_FLAGS.map(|name| m.input(name, 1));
    let (cost, best_cost) =
        (m.input("cost", sizes.cost_bits()), m.register("best_cost", sizes.cost_bits()));
    let (is_open, sets) = (m.register("is_open", 1), sizes.plan.flips.sets);
    let counts = m.wire("counts", &(&is_open & weighs));
    let is_plain = budget(&mut m, sizes, &(&is_open & starts_round)).map_or(Wire::flag(false), |budget| {
        m.note("A new candidate is plain from the next cycle on. The best one may get so when the budget grows.");
        let cases = [("new", &cost, &exchanging | &counts), ("best", &best_cost, searching.clone())];
        let [is_new_plain, is_best_plain] = cases.map(|(name, cost, is_valid)| {
            let is_covered = covers(&mut m, &format!("{name}_cost"), &budget, cost);
            m.stage(&format!("is_{name}_plain"), &(is_valid & is_covered), &Wire::flag(true))
        });
        is_new_plain | is_best_plain
    });

    m.note("The list begins with the empty set.");
    let weighed = m.counter("weighed", sets + 1, &!&searching, &counts);
    let is_last = m.has_counted_to(&weighed, "SETS", sets);
    let has_ended = m.register("has_ended", 1);
    m.update(
        &has_ended,
        &[
            (&!&searching, &Wire::flag(false)),
            (&(&is_plain | (&counts & &is_last)), &Wire::flag(true)),
        ],
    );
    m.update_always(&is_open, &(&searching & !&has_ended & !(&counts & is_last)));
    let is_better = m.wire("is_better", &(counts & !&is_plain & cost.less_than(&best_cost)));
    m.update(&best_cost, &[(&(&exchanging | &is_better), &cost)]);

    let best_flips =
        keep_flips(&mut m, sizes, [&exchanging, &searching], [&is_better, &pushes, &pops]);
    for (name, value) in [
        ("is_plain", is_plain),
        ("has_ended", has_ended),
        ("best_cost", best_cost),
        ("best_flips", best_flips),
    ] {
        m.output(name, &value);
    }
    m.describe(&[
        ("weighed", "the candidates of the list so far"),
        ("is_plain", "the best candidate has enough confidence"),
        ("rotates", "move the next of the best flips to the lowest place"),
        ("best_flips", "each is {is valid, slot}"),
    ]);
    m.finish()
}

/// Returns the greatest cost of a plain answer, if the plan stops at one.
fn budget(m: &mut Module, sizes: &Sizes, starts_round: &Wire) -> Option<Wire> {
    let [clear, takes] = ["clear", "takes"].map(|name| m.input(name, 1));
    let magnitude = m.input("magnitude", sizes.magnitude_bits);
    let plain_at = sizes.plan.plain_at?;
    m.note("Each value takes its doubt from the budget. Each round of the list adds one bit of confidence to it.");
    let form = Budget::new(sizes.model, plain_at, sizes.plan.flips.rounds);
    let (start, doubt) = (form.start(m), form.doubt(m, &magnitude));
    let (budget, always) = (m.register("budget", form.width), Wire::flag(true));
    let (doubt, is_doubted) =
        (m.stage("last_doubt", &doubt, &always), m.stage("is_doubted", &takes, &always));
    let one_bit = m.constant("ONE_BIT", form.width, ONE_BIT as usize);
    let changes =
        [(&clear, &start), (&is_doubted, &(&budget - doubt)), (starts_round, &(&budget + one_bit))];
    m.update(&budget, &changes);
    Some(m.wire("whole_budget", &form.whole(&budget)))
}

/// Follows the generator's stack, and returns the flips of the best candidate.
fn keep_flips(
    m: &mut Module,
    sizes: &Sizes,
    [exchanging, searching]: [&Wire; 2],
    steps: [&Wire; 3],
) -> Wire {
    m.note("A copy of the generator's stack, with slots in place of ranks.");
    let flip = Flip::input(m, "flip", sizes);
    let matched = (sizes.plan.key_bits > 0).then(|| Flip::input(m, "matched", sizes));
    let names = ["was_better", "pushed", "popped"];
    let [was_better, pushed, popped] =
        [0, 1, 2].map(|at| m.stage(names[at], steps[at], &Wire::flag(true)));
    let stack = (sizes.listed_flips() > 1).then(|| {
        let stack = m.register("stack", (sizes.listed_flips() - 1) * flip.width);
        let changes = [
            (&!searching, &stack.like(0)),
            (&pushed, &stack.shifted_in(&flip)),
            (&popped, &stack.shifted_out(flip.width)),
        ];
        m.update(&stack, &changes);
        stack
    });
    let flips = m.wire("flips", &concat([flip.clone()].into_iter().chain(stack).chain(matched)));
    let (best, rotates) = (m.register("best_flips", flips.width), m.input("rotates", 1));
    let rotated = best.shifted_in(&best.bits(best.width - flip.width..best.width));
    m.update(
        &best,
        &[
            (exchanging, &best.like(0)),
            (&(&was_better | &rotates), &mux(&rotates, &rotated, &flips)),
        ],
    );
    best
}
