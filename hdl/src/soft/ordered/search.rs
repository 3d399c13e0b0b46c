//! Weighs the candidates of ordered statistics, and keeps the best.

use super::entry::Entry;
use super::tour::tour;
use crate::circuit::{Module, Wire, bits_for, concat, mux};
use crate::soft::engine::{Comparator, keep_best};
use crate::soft::weigher::Weigher;

/// From `index` to its `entry`.
pub(super) const READ_STAGES: usize = 2;

pub(super) struct Search {
    pub module: Module,
    /// Its cycles with `runs` set, and those from the last of them to `done`.
    pub cycles: [usize; 2],
}

/// After `clear`, `adds` sums columns to the syndrome. Then it `runs` up to its last step. It asks for
/// the reliable positions by `index`, and must get zeros for index 0. When it is `done`, it has the
/// `flips` among them and the `errors` among the pivots.
pub(super) fn search(
    k: usize,
    order: usize,
    rows: usize,
    at_once: usize,
    magnitude_bits: usize,
) -> Search {
    let about = "Tries flips of the reliable bits. Each adds its column to the syndrome, whose ones are then the errors \
                 among the pivots. The cost is the magnitudes of both.";
    let mut m = Module::new("search", about);
    let [clear, adds, runs] = ["clear", "adds", "runs"].map(|name| m.input(name, 1));
    let entry = Entry::of(&m.input("entry", rows + magnitude_bits + 2), rows);
    let (weights, always) = (m.input("weights", rows * magnitude_bits), Wire::flag(true));
    let most = (1 << magnitude_bits) - 1;
    let (flip_bits, spent_bits) = (order.max(1) * bits_for(k), bits_for(order.max(1) * most));
    let weigher = Weigher {
        positions: rows,
        at_once,
        magnitude_bits,
        tag_bits: rows + flip_bits + spent_bits,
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
    let (tour, count) = tour(k, order);
    let tour = m.place("tour", tour, &[("restart", &!runs), ("steps", &steps)]);
    let (flips, is_last) =
        (tour.output("flips"), m.wire("is_last_step", &(&steps & tour.output("is_last"))));
    let index = flips.bits(0..bits_for(k));

    m.note("The syndrome and the cost of the flips on the stack, and the same with this step's.");
    let commits = m.delay("commits", &(&steps & tour.output("commits")), READ_STAGES, &always);
    let leaves = m.delay("leaves", &tour.output("leaves"), READ_STAGES, &always);
    let (syndrome, stacked) =
        (m.register("syndrome", rows), m.register("stacked_cost", spent_bits));
    let magnitude = entry.magnitude.widened(spent_bits);
    let next_syndrome = m.wire("next_syndrome", &(&syndrome ^ &entry.column));
    let next_cost =
        m.wire("next_cost", &mux(&leaves, &(&stacked - &magnitude), &(&stacked + &magnitude)));
    m.update(&syndrome, &[(&clear, &syndrome.like(0)), (&(adds | &commits), &next_syndrome)]);
    m.update(&stacked, &[(&clear, &stacked.like(0)), (&commits, &next_cost)]);
    let to_pattern = READ_STAGES + 1;
    let tag = [
        m.stage("pattern", &next_syndrome, &always),
        m.delay("flips", &flips, to_pattern, &always),
        m.stage("spent", &next_cost, &always),
    ];

    m.note("Its cost, from as many rows at a time as the weigher takes.");
    let (weigher, stages) = weigher.module();
    let (chunk, whole_tag) =
        (chunk.map(|chunk| m.delay("chunk", &chunk, to_pattern, &always)), concat(tag.clone()));
    let mut inputs = vec![("pattern", &tag[0]), ("magnitudes", &weights), ("tag", &whole_tag)];
    inputs.extend(chunk.iter().map(|chunk| ("chunk", chunk)));
    let weigher = m.place("weigher", weigher, &inputs);
    let [pattern, flips, spent] = weigher.output("cost_tag").split_as(&tag);
    let (cost, starts) = (
        m.register("cost", bits_for((rows + order.max(1)) * most)),
        m.delay("starts", &is_first_chunk, to_pattern + stages, &always),
    );
    let so_far = m.wire("so_far", &mux(&starts, &spent.widened(cost.width), &cost));
    m.update_always(&cost, &(so_far + weigher.output("cost").widened(cost.width)));
    let kept = [pattern, flips];
    let weighed = m.stage("weighed", &concat(kept.clone()), &always);
    let (candidate, to_cost) = (m.stage("candidate", &weighed, &always), to_pattern + stages + 1);
    let marks = m.delay("marks", &concat([steps, index.is(0), is_last.clone()]), to_cost, &always);
    let [errors, flips] = keep_best(
        &mut m,
        Comparator::CarryChain,
        [&marks.bit(0), &marks.bit(1)],
        &cost,
        &candidate,
    )
    .split_as(&kept);

    for (name, value) in [
        ("index", index),
        ("is_last", is_last),
        ("done", marks.bit(2)),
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
    Search { module: m.finish(), cycles: [count * chunks, to_cost] }
}
