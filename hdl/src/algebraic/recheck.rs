//! Checks the known syndromes that Gao's division leaves out.
//!
//! The division stops at deg P < (n + k)/2, so a locator of degree v with v roots only answers for
//! the top (n − k)/2 + v syndromes and their conjugates. Where those miss a class of known syndromes,
//! as at length 31, the errors that were found must be shown to have them too.

use super::datapath::gao_terms;
use super::method::Method;
use qrfec_circuit::{Module, Wire, any, mux};
use qrfec_codec::plan::{Cyclic, Spectrum};

/// Returns whether the error has the `known` syndromes, or `None` if the locator itself shows that.
/// The bits of `error` follow `start` by two cycles, the lowest first, and the result is valid with
/// the last of them.
pub(super) fn agreement(
    m: &mut Module,
    (code, spectrum, method): (&Cyclic, &Spectrum, Method),
    [start, known, error]: [&Wire; 3],
) -> Option<Wire> {
    let (n, field, doublings) = (code.n, &spectrum.field, code.powers(2));
    let is_missed = |&(_, index): &(usize, &usize)| {
        doublings.iter().all(|power| index * power % n < gao_terms(code) - 1)
    };
    let missed: Vec<_> = spectrum.known.iter().enumerate().filter(is_missed).collect();
    if method == Method::Euclid || missed.is_empty() {
        return None;
    }
    m.note("The division did not read these syndromes. Horner's rule takes the errors off them.");
    let loads = m.stage("loads_rest", start, &Wire::flag(true));
    let is_left = |(place, &index): (usize, &usize)| {
        let rest = m.register(&format!("rest_{index}"), field.m);
        let less = m.wire(&format!("less_{index}"), &(&rest ^ error.widened(field.m)));
        let next = m.shared_map(&format!("sums_{index}"), &less, field.m, |bit| {
            field.mul(1 << bit, spectrum.beta(n - index))
        });
        let syndrome = known.bits(place * field.m..(place + 1) * field.m);
        m.update_always(&rest, &mux(&loads, &syndrome, &next));
        less.any()
    };
    let left: Vec<Wire> = missed.into_iter().map(is_left).collect();
    Some(m.wire("agrees", &!any(left)))
}
