//! The syndrome evaluator.

use super::method::Method;
use crate::engine::remainder_of;
use crate::wording::counted;
use qrfec_circuit::{Module, Wire, any, concat};
use qrfec_codec::plan::{Cyclic, Spectrum};

/// Builds the evaluator, and returns it with its number of stages. From `word` it gives the primary
/// `known` syndromes side by side, and `all_zero`.
pub(crate) fn evaluator(code: &Cyclic, spectrum: &Spectrum, method: Method) -> (Module, usize) {
    let about =
        "Evaluates the primary known syndromes S_i = r(beta^i). The others are their conjugates.";
    let mut m = Module::new("syndrome_evaluator", about);
    let (enable, word) = (m.input("enable", 1), m.input("word", code.n));
    let (polynomial, stages, moves) = match method {
        Method::Euclid => (word, 1, enable),
        Method::Gao => {
            (m.stage("remainder", &remainder_of(code, &word), &enable), 2, Wire::flag(true))
        }
    };
    m.note("Each bit of a syndrome is an XOR of bits, and of sums that it shares.");
    let evaluate = |&index: &usize| {
        let value = m.shared_map(&format!("sums_{index}"), &polynomial, spectrum.field.m, |bit| {
            spectrum.beta(bit * index)
        });
        m.stage(&format!("syndrome_{index}"), &value, &moves)
    };
    let known: Vec<Wire> = spectrum.known.iter().map(evaluate).collect();
    m.output("all_zero", &!any(known.iter().map(Wire::any)));
    m.output("known", &concat(known));
    let names: Vec<String> = spectrum.known.iter().rev().map(|index| format!("S{index}")).collect();
    m.describe(&[
        ("enable", "take the word; otherwise the results hold"),
        ("word", "r(x): bit i is the coefficient of x^i"),
        ("remainder", "r(x) mod g(x), which has the same known syndromes"),
        ("all_zero", "the word is a codeword"),
        ("known", &format!("{}, {} later", names.join(" above "), counted(stages, "cycle"))),
    ]);
    (m.finish(), stages)
}
