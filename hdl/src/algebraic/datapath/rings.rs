//! The polynomials as rings of registers.

use super::step::{Shape, Step};
use crate::algebraic::method::Method;
use crate::circuit::{Module, Wire, concat, mux};

/// Returns the dividend's leading coefficient between steps, and the results.
pub(super) fn build(m: &mut Module, step: &Step, shape: &Shape) -> (Wire, Vec<Wire>) {
    let (&Shape { n, guard, lanes, slots, .. }, Step { clear, load, coefficient, cancelling, .. }) =
        (shape, step);
    let (bits, zero, one) = (coefficient.width, coefficient.like(0), coefficient.like(1));
    let head = m.register("dividend", n * bits);
    let tail = (slots > n).then(|| m.register("dividend_tail", (slots - n) * bits));
    let divisor_ring = m.register("divisor", slots * bits);
    let dividend: Vec<Wire> =
        [&head].into_iter().chain(&tail).flat_map(|ring| ring.elements(bits)).collect();
    let divisor = divisor_ring.elements(bits);

    m.note(
        "The multipliers. Reading the dividend one place further down drops its cancelled term.",
    );
    let (mut next_dividend, mut next_divisor) =
        (dividend[lanes..].to_vec(), divisor[lanes..].to_vec());
    for (lane, aligned) in divisor[..lanes].iter().enumerate() {
        let below = match dividend.get(lane + 1) {
            Some(below) if lane + 1 < lanes => below.clone(),
            Some(below) => m.wire("from_next_chunk", &below.when(&!&step.is_last_chunk)),
            None => zero.clone(),
        };
        let [cancelled, kept] = step.cancel(m, lane, &below, aligned);
        next_dividend.push(cancelled);
        next_divisor.push(kept);
    }

    m.note(&format!("The rings. The divisor starts as x^{n} - 1, without its leading term."));
    let ring = |coefficients: &[Wire]| concat(coefficients.iter().rev().cloned());
    let one_at = |slot: usize| {
        Vec::from_iter((0..slots).map(|i| if i == slot { &one } else { &zero }.clone()))
    };
    let moves = m.wire("moves", &(load | cancelling));
    m.update(
        &head,
        &[(&moves, &mux(load, &head.shifted_in(coefficient), &ring(&next_dividend[..n])))],
    );
    if let Some(tail) = &tail {
        m.update(
            tail,
            &[
                (clear, &ring(&one_at(n + guard - 1)[n..])),
                (cancelling, &ring(&next_dividend[n..])),
            ],
        );
    }
    m.update(&divisor_ring, &[(clear, &ring(&one_at(n - 1))), (cancelling, &ring(&next_divisor))]);
    m.describe(&[
        ("dividend", &format!("{n} coefficients of {bits} bits")),
        ("dividend_tail", "the rest of its ring"),
        ("divisor", "the coefficients below divisor_lead"),
    ]);
    let holder = if matches!(shape.method, Method::Euclid) { &divisor } else { &dividend };
    (dividend[0].clone(), holder[shape.results.clone()].to_vec())
}
