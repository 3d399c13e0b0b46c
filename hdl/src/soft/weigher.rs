//! Sums the magnitudes of the values that a candidate contradicts.

use crate::count::ones;
use qrfec_circuit::{Module, Wire, bits_for, concat, select};

/// The most LUTs in a row in each stage, by the retimer's count.
const DEPTH: usize = 3;

/// The parameters of a pipeline that sums the `magnitudes` which a `pattern` selects to their
/// `cost`. A `tag` travels along, and comes out as `cost_tag`.
pub(super) struct Weigher {
    pub positions: usize,
    /// The number of positions that it weighs in a cycle. If those are not all, the input `chunk`
    /// says which.
    pub at_once: usize,
    pub magnitude_bits: usize,
    pub tag_bits: usize,
    /// Whether it also gives the `count` of the selected magnitudes that are not zero.
    pub counts: bool,
}

impl Weigher {
    pub fn chunks(&self) -> usize {
        self.positions.div_ceil(self.at_once)
    }

    /// Builds the weigher, and returns it with its number of stages.
    pub fn module(&self) -> (Module, usize) {
        let (&Self { positions, at_once, magnitude_bits, .. }, chunks) = (self, self.chunks());
        let about = format!(
            "Sums the magnitudes that a pattern selects, {at_once} of {positions} on every clock."
        );
        let mut m = Module::new("weigher", &about);
        let (pattern, magnitudes) =
            (m.input("pattern", positions), m.input("magnitudes", positions * magnitude_bits));
        let chunk = (chunks > 1).then(|| m.input("chunk", bits_for(chunks - 1)));
        let tag = m.input("tag", self.tag_bits);
        let pipeline = m.pipelined_at(DEPTH, &Wire::flag(true), |m| {
            let [pattern, magnitudes] =
                [("pattern", pattern, 1), ("magnitudes", magnitudes, magnitude_bits)].map(
                    |(name, all, bits)| match &chunk {
                        Some(chunk) => {
                            m.wire(&format!("chunk_{name}"), &chosen(chunk, &all, at_once * bits))
                        }
                        None => all,
                    },
                );
            let magnitudes: Vec<Wire> =
                magnitudes.elements(magnitude_bits).into_iter().rev().collect();
            let selected =
                |index: usize| magnitudes[index].split().into_iter().map(move |bit| (index, bit));
            let terms = concat(
                (0..at_once).flat_map(selected).map(|(index, bit)| pattern.bit(index) & bit),
            );
            let terms = m.wire("terms", &terms);
            let mut outputs = vec![sum(m, terms, magnitude_bits), tag];
            if self.counts {
                m.note("An erasure is no decision, so changing it does not count.");
                let changed =
                    concat((0..at_once).map(|index| pattern.bit(index) & magnitudes[index].any()));
                let changed = m.wire("changed", &changed);
                outputs.push(ones(m, &changed));
            }
            outputs
        });
        ["cost", "cost_tag", "count"]
            .iter()
            .zip(&pipeline.outputs)
            .for_each(|(name, value)| m.output(name, value));
        m.describe(&[
            ("magnitudes", "that of bit 0 lowest"),
            ("cost_tag", "the tag that came with this pattern"),
        ]);
        (m.finish(), pipeline.stages)
    }
}

/// Returns piece number `chunk` of `all`, counted from the lowest. Zeros fill the last piece.
fn chosen(chunk: &Wire, all: &Wire, bits: usize) -> Wire {
    let piece = |index: usize| {
        (chunk.like(index), all.bits(index * bits..all.width.min((index + 1) * bits)).widened(bits))
    };
    select(chunk, (0..all.width.div_ceil(bits)).map(piece).collect())
}

/// Returns the sum of the terms of `bits` bits that lie side by side in `level`. It is a tree, with
/// a named vector for each level.
fn sum(m: &mut Module, mut level: Wire, mut bits: usize) -> Wire {
    let (max_sum, mut span) = ((level.width / bits) * ((1 << bits) - 1), 1);
    while level.width > bits {
        let wider = bits_for(max_sum).min(bits + 1);
        let terms: Vec<Wire> =
            level.elements(bits).iter().rev().map(|term| term.widened(wider)).collect();
        let add = |pair: &[Wire]| pair.get(1).map_or(pair[0].clone(), |second| &pair[0] + second);
        (bits, span) = (wider, 2 * span);
        level = m.wire(&format!("sums_of_{span}"), &concat(terms.chunks(2).map(add)));
    }
    level
}
