//! The Chien search.

use qrfec_circuit::{Module, Wire, bits_for, concat, mux, parity};
use qrfec_codec::plan::{Cyclic, Spectrum};

/// Returns the cycles from `start` to `done`.
pub(crate) fn cycles(code: &Cyclic) -> usize {
    code.n + 1
}

/// Builds the Chien search.
///
/// On `start` it takes `locator_0` up, the coefficients in falling order, and tries one position
/// in each cycle. When `done` pulses, it has the number of `roots` and the `message_error`. Both
/// are zero after `clear`. The first coefficient never changes, so it is not copied, and must hold.
pub(crate) fn search(code: &Cyclic, spectrum: &Spectrum, degree: usize) -> Module {
    let about = "Chien search. Position l is in error if the locator is zero at beta^-l. With its coefficients \
                 in falling order, that is a sum of terms which each position multiplies by beta^i.";
    let mut m = Module::new("chien_search", about);
    let field = &spectrum.field;
    let [reset, clear, start] = ["rst", "clear", "start"].map(|name| m.input(name, 1));
    let (running, done) = (m.register("running", 1), m.register("done", 1));
    let position = m.counter("position", code.n - 1, &start, &running);
    let is_last = m.has_counted_to(&position, "LAST_POSITION", code.n - 1);
    let ends = m.wire("ends", &(&running & is_last));
    let never = Wire::flag(false);
    m.update_always(&running, &mux(&reset, &never, &(&start | (&running & !&ends))));
    m.update_always(&done, &mux(&reset, &never, &ends));

    m.note(
        "Term i is multiplied by beta^i. Each bit of the product is an XOR of bits, and of sums that it shares.",
    );
    let term = |i: usize| {
        let coefficient = m.input(&format!("locator_{i}"), field.m);
        if i == 0 {
            return coefficient;
        }
        let term = m.register(&format!("term_{i}"), field.m);
        let product = m.shared_map(&format!("sums_{i}"), &term, field.m, |bit| {
            field.mul(1 << bit, spectrum.beta(i))
        });
        m.update(&term, &[(&start, &coefficient), (&running, &product)]);
        term
    };
    let value = parity((0..=degree).map(term));
    m.note("The terms add up to zero at a root.");
    let is_root = m.wire("is_root", &value.is(0));
    let roots = m.register("roots", bits_for(degree));
    let counted = m.wire("counted", &roots.plus_bit(&is_root));
    m.update(&roots, &[(&(&clear | &start), &roots.like(0)), (&running, &counted)]);
    m.note("The parity positions come first, and fall out at the bottom.");
    let error = m.register("message_error", code.k);
    m.update(
        &error,
        &[(&clear, &error.like(0)), (&running, &concat([error.bits(1..code.k), is_root]))],
    );
    m.output("done", &done);
    m.output("roots", &roots);
    m.output("message_error", &error);
    m.describe(&[
        ("clear", "zero the results"),
        ("start", "take the locator, and try position 0 next"),
        ("locator_0", "the highest coefficient; hold it until done"),
        ("done", "pulses after the last position"),
        ("roots", "how many positions are in error"),
        ("message_error", "those among the message bits"),
    ]);
    m.finish()
}
