//! Sums the magnitudes of the values that a candidate contradicts.

use crate::count::ones;
use qrfec_circuit::{Module, Wire, bits_for, concat};

/// The most LUTs in a row in each stage, by the retimer's count.
const DEPTH: usize = 3;

/// The parameters of a pipeline that sums the `magnitudes` which a `pattern` selects to their
/// `cost`.
pub(super) struct Weigher {
    pub positions: usize,
    pub magnitude_bits: usize,
    /// The width of a `tag` that travels along, and comes out as `cost_tag`.
    pub tag_bits: Option<usize>,
    /// Whether it also gives the `count` of the selected magnitudes that are not zero.
    pub counts: bool,
}

impl Weigher {
    /// Builds the weigher, and returns it with its number of stages.
    pub fn module(&self) -> (Module, usize) {
        let &Self { positions, magnitude_bits, .. } = self;
        let about = format!(
            "Sums the magnitudes that a pattern of {positions} bits selects, on every clock."
        );
        let mut m = Module::new("weigher", &about);
        let (pattern, magnitudes) =
            (m.input("pattern", positions), m.input("magnitudes", positions * magnitude_bits));
        let tag = self.tag_bits.map(|bits| m.input("tag", bits));
        let names =
            [Some("cost"), tag.as_ref().map(|_| "cost_tag"), self.counts.then_some("count")];
        let pipeline = m.pipelined_at(DEPTH, &Wire::flag(true), |m| {
            let mut outputs =
                Vec::from_iter([cost_of(m, &pattern, &magnitudes)].into_iter().chain(tag));
            if self.counts {
                m.note("An erasure is no decision, so changing it does not count.");
                let magnitudes = magnitudes.elements(magnitude_bits).into_iter().rev();
                let changed = pattern.split().into_iter().zip(magnitudes);
                let changed =
                    m.wire("changed", &concat(changed.map(|(bit, size)| bit & size.any())));
                outputs.push(ones(m, &changed));
            }
            outputs
        });
        names
            .iter()
            .flatten()
            .zip(&pipeline.outputs)
            .for_each(|(name, value)| m.output(name, value));
        m.describe(&[
            ("magnitudes", "that of bit 0 lowest"),
            ("cost_tag", "the tag that came with this pattern"),
        ]);
        (m.finish(), pipeline.stages)
    }
}

/// Returns the sum of the magnitudes that a pattern selects, as logic with no register.
pub(super) fn cost_of(m: &mut Module, pattern: &Wire, magnitudes: &Wire) -> Wire {
    let bits = magnitudes.width / pattern.width;
    let term = |bit: usize| pattern.bit(bit / bits) & magnitudes.bit(bit);
    let terms = m.wire("terms", &concat((0..magnitudes.width).map(term)));
    sum(m, terms, bits)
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
