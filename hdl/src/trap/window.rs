//! One window, tested for all its flips at once.

use super::weight_tests::{Test, weight_tests};
use crate::wording::counted;
use qrfec_circuit::{Module, Wire};
use qrfec_codec::plan::Cyclic;

/// The most LUTs in a row in each stage.
const DEPTH: usize = 2;

/// Returns for each of `width` bits whether a test that flips it has hit.
pub(super) fn found_flips(
    m: &mut Module,
    name: &str,
    width: usize,
    tests: &[Test],
    hits: &[Wire],
) -> Wire {
    let flipping = |bit: usize| {
        let flipping = tests.iter().zip(hits).filter(|(test, _)| test.flips >> bit & 1 == 1);
        flipping.map(|(_, hit)| hit.clone()).collect()
    };
    m.any_in_steps(name, (0..width).map(flipping).collect())
}

/// Builds a window on the message bits, which is tested for these error patterns, the empty one
/// first. Returns it with its number of stages.
pub(super) fn window(code: &Cyclic, flips: &[u64]) -> (Module, usize) {
    let about = format!(
        "Tests {} inside a window. If one leaves a remainder so light that the whole error has a \
         weight of at most {}, the word is `trapped`: its errors are `flips` inside the window, \
         and `outside` in the other bits. Otherwise both are zero.",
        counted(flips.len(), "error pattern"),
        code.t
    );
    let mut m = Module::new("window", &about);
    let remainder = m.input("remainder", code.r);
    let columns: Vec<u64> = (0..code.k).map(|bit| code.parity(1 << bit)).collect();
    let tests: Vec<Test> = flips.iter().map(|&flips| Test::new(flips, &columns, code.t)).collect();
    let pipeline = m.pipelined_at(DEPTH, &Wire::flag(true), |m| {
        let hits = weight_tests(m, "", &remainder, &tests).hits;
        m.note("At most one test hits. Re-encode with its flips.");
        let found = found_flips(m, "found", code.k, &tests, &hits);
        let tried = flips.iter().fold(0, |all, flips| all | flips);
        let flipped = (0..code.k).filter(|bit| tried >> bit & 1 == 1).map(|bit| found.bit(bit));
        let is_trapped = m.any_in_steps(
            "is_trapped",
            vec![[hits[0].clone()].into_iter().chain(flipped).collect()],
        );
        let effect = m.wire(
            "effect",
            &found.linear_map(code.r, |bit| if tried >> bit & 1 == 1 { columns[bit] } else { 0 }),
        );
        let rest = m.wire("rest", &(&remainder ^ effect).when(&is_trapped));
        vec![is_trapped, found, rest]
    });
    ["trapped", "flips", "outside"]
        .into_iter()
        .zip(&pipeline.outputs)
        .for_each(|(name, value)| m.output(name, value));
    (m.finish(), pipeline.stages)
}
