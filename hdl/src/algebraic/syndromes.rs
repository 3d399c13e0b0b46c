//! The syndrome evaluator.

use super::Method;
use crate::circuit::{Module, Wire, any, concat};
use crate::stream::remainder_of;
use qrfec_codec::plan::{Cyclic, Spectrum};

/// From `word` to the primary `known` syndromes side by side, and `all_zero`. Also its stages.
pub(super) fn evaluator(code: &Cyclic, spectrum: &Spectrum, method: Method) -> (Module, usize) {
    let about =
        "Evaluates the primary known syndromes S_i = r(beta^i). The others are their conjugates.";
    let mut m = Module::new("syndrome_evaluator", about);
    let (word, always) = (m.input("word", code.n), Wire::flag(true));
    let (polynomial, stages) = match method {
        Method::Euclid => (word, 1),
        Method::Gao => (m.stage("remainder", &remainder_of(code, &word), &always), 2),
    };
    let evaluate = |&index: &usize| {
        let value = polynomial.linear_map(spectrum.field.m, |bit| spectrum.beta(bit * index));
        m.stage(&format!("syndrome_{index}"), &value, &always)
    };
    let known: Vec<Wire> = spectrum.known.iter().map(evaluate).collect();
    m.output("all_zero", &!any(known.iter().map(Wire::any)));
    m.output("known", &concat(known));
    (m.finish(), stages)
}
