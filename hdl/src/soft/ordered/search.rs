//! Weighs the candidates of ordered statistics, and keeps the best.

use super::entry::PositionEntry;
use super::patterns::pattern_generator;
use crate::soft::engine::{Comparator, keep_best};
use crate::soft::weigher::Weigher;
use qrfec_circuit::{Module, Wire, bits_for, concat, mux};

/// The cycles from an `index` to its `entry`.
pub(super) const READ_STAGES: usize = 2;

pub(super) struct CandidateSearch {
    pub module: Module,
    /// The cycles for which `runs` must be set.
    pub run_cycles: usize,
    /// The cycles from the last of those to `done`.
    pub drain_cycles: usize,
}

/// Builds the search. After `clear`, each `adds` sums a column to the syndrome. Then the search
/// `runs` up to its last step. It asks for the reliable positions by `index`, and must get zeros
/// for index 0. When it is `done`, it has the `best_flips` among those positions, and the `errors`
/// among the pivots.
pub(super) fn search(
    k: usize,
    order: usize,
    rows: usize,
    at_once: usize,
    magnitude_bits: usize,
) -> CandidateSearch {
    let about = "Tries flips of the reliable bits. Each adds its column to the syndrome, whose ones are then the errors \
                 among the pivots. The cost is the magnitudes of both.";
    let mut m = Module::new("search", about);
    let [clear, adds, runs] = ["clear", "adds", "runs"].map(|name| m.input(name, 1));
    let entry =
        PositionEntry::of(&m.input("entry", PositionEntry::width(rows, magnitude_bits)), rows);
    let (weights, always) = (m.input("weights", rows * magnitude_bits), Wire::flag(true));
    let max_magnitude = (1 << magnitude_bits) - 1;
    let (flip_bits, flip_cost_bits) =
        (order.max(1) * bits_for(k), bits_for(order.max(1) * max_magnitude));
    let weigher = Weigher {
        positions: rows,
        at_once,
        magnitude_bits,
        tag_bits: rows + flip_bits + flip_cost_bits,
        counts: false,
    };
    let chunks = weigher.chunks();

    let chunk = (chunks > 1).then(|| m.register("chunk", bits_for(chunks - 1)));
    let [is_first_chunk, is_last_chunk] =
        [("FIRST_CHUNK", 0), ("LAST_CHUNK", chunks - 1)].map(|(name, value)| {
            chunk.as_ref().map_or(always.clone(), |chunk| m.is(chunk, name, value))
        });
    let steps = m.wire("steps", &(&runs & &is_last_chunk));
    chunk
        .iter()
        .for_each(|chunk| m.update_always(chunk, &chunk.plus(1).when(&(&runs & !&is_last_chunk))));
    let (generator, step_count) = pattern_generator(k, order);
    let patterns = m.place("patterns", generator, &[("restart", &!runs), ("steps", &steps)]);
    let (flips, is_last) =
        (patterns.output("flips"), m.wire("is_last_step", &(&steps & patterns.output("is_last"))));
    let index = flips.bits(0..bits_for(k));

    m.note("The syndrome and the cost of the flips on the stack, and the same with this step's.");
    let commits = m.delay("commits", &(&steps & patterns.output("commits")), READ_STAGES, &always);
    let leaves = m.delay("leaves", &patterns.output("leaves"), READ_STAGES, &always);
    let (syndrome, stacked) =
        (m.register("syndrome", rows), m.register("stacked_cost", flip_cost_bits));
    let magnitude = entry.magnitude.widened(flip_cost_bits);
    let next_syndrome = m.wire("next_syndrome", &(&syndrome ^ &entry.column));
    let next_cost =
        m.wire("next_cost", &mux(&leaves, &(&stacked - &magnitude), &(&stacked + &magnitude)));
    m.update(&syndrome, &[(&clear, &syndrome.like(0)), (&(adds | &commits), &next_syndrome)]);
    m.update(&stacked, &[(&clear, &stacked.like(0)), (&commits, &next_cost)]);
    let to_pattern = READ_STAGES + 1;
    let pattern = m.stage("pattern", &next_syndrome, &always);
    let tag = [
        pattern.clone(),
        m.delay("flips", &flips, to_pattern, &always),
        m.stage("flip_cost", &next_cost, &always),
    ];

    m.note("Its cost, from as many rows at a time as the weigher takes.");
    let (weigher, stages) = weigher.module();
    let (chunk, whole_tag) =
        (chunk.map(|chunk| m.delay("chunk", &chunk, to_pattern, &always)), concat(tag.clone()));
    let mut inputs = vec![("pattern", &pattern), ("magnitudes", &weights), ("tag", &whole_tag)];
    inputs.extend(chunk.iter().map(|chunk| ("chunk", chunk)));
    let weigher = m.place("weigher", weigher, &inputs);
    let [pattern, flips, flip_cost] = weigher.output("cost_tag").split_as(&tag);
    let (cost, starts) = (
        m.register("cost", bits_for((rows + order.max(1)) * max_magnitude)),
        m.delay("starts", &is_first_chunk, to_pattern + stages, &always),
    );
    let so_far = m.wire("so_far", &mux(&starts, &flip_cost.widened(cost.width), &cost));
    m.update_always(&cost, &(so_far + weigher.output("cost").widened(cost.width)));
    let kept = [pattern, flips];
    let weighed = m.stage("weighed", &concat(kept.clone()), &always);
    let (candidate, to_cost) = (m.stage("candidate", &weighed, &always), to_pattern + stages + 1);
    let flags = concat([steps, index.is(0), is_last.clone()]);
    let flags = m.delay("step_valid_first_last", &flags, to_cost, &always);
    let [has_cost, is_first_cost, is_last_cost] = [0, 1, 2].map(|bit| flags.bit(bit));
    let [errors, flips] =
        keep_best(&mut m, Comparator::CarryChain, [&has_cost, &is_first_cost], &cost, &candidate)
            .split_as(&kept);

    for (name, value) in [
        ("index", index),
        ("is_last", is_last),
        ("done", is_last_cost),
        ("errors", errors),
        ("best_flips", flips),
    ] {
        m.output(name, &value);
    }
    m.describe(&[
        ("adds", "add this entry's column to the syndrome"),
        ("index", "of the reliable position to read; 0 must read as zeros"),
        ("done", "pulses; the results are valid two cycles later"),
        ("errors", "the rows whose pivots are wrong"),
        ("best_flips", "the indices of the reliable bits that are"),
        ("candidate", "{flips, errors}"),
    ]);
    CandidateSearch { module: m.finish(), run_cycles: step_count * chunks, drain_cycles: to_cost }
}
