//! The Chien search.

use super::multiplier::times_constant;
use crate::circuit::{Module, Wire, bits_for, concat, parity};
use qrfec_codec::plan::{Cyclic, Spectrum};

/// From `start` to `done`.
pub(super) fn cycles(code: &Cyclic) -> usize {
    code.n + 1
}

/// On `start` it takes `locator_0` up, the coefficients in falling order, and tries one position
/// in each cycle. When `done` pulses, it has the number of `roots` and the `message_error`. Both
/// are zero after `clear`.
pub(super) fn search(code: &Cyclic, spectrum: &Spectrum, degree: usize) -> Module {
    let about = "Chien search. Position l is in error if the locator is zero at beta^-l. With its coefficients \
                 in falling order, that is a sum of terms which each position multiplies by beta^i.";
    let mut m = Module::new("chien_search", about);
    let field = &spectrum.field;
    let [reset, clear, start] = ["rst", "clear", "start"].map(|name| m.input(name, 1));
    let running = m.register("running", 1);
    let position = m.counter("position", code.n - 1, &start, &running);
    let ends = m.wire("ends", &(&running & position.is(code.n - 1)));
    m.update_always(&running, &(!&reset & (&start | (&running & !&ends))));
    let done = m.stage("done", &(!&reset & ends), &Wire::flag(true));

    let term = |i: usize| {
        let (coefficient, term) =
            (m.input(&format!("locator_{i}"), field.m), m.register(&format!("term_{i}"), field.m));
        m.update(
            &term,
            &[(&start, &coefficient), (&running, &times_constant(field, &term, spectrum.beta(i)))],
        );
        term
    };
    let value = parity((0..=degree).map(term));
    let is_root = m.wire("is_root", &value.is(0));
    let roots = m.register("roots", bits_for(degree));
    m.update(
        &roots,
        &[(&(&clear | &start), &roots.like(0)), (&(&running & &is_root), &roots.plus(1))],
    );
    m.note("The parity positions come first, and fall out at the bottom.");
    let error = m.register("message_error", code.k);
    m.update(
        &error,
        &[(&clear, &error.like(0)), (&running, &concat([error.bits(1..code.k), is_root]))],
    );
    m.output("done", &done);
    m.output("roots", &roots);
    m.output("message_error", &error);
    m.finish()
}
