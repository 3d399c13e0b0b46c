//! The pattern generator, which visits every set of up to `order` of the reliable positions, one
//! change at a time.

use qrfec_circuit::{Module, Wire, bits_for, concat, mux};
use qrfec_codec::bits::binomial;

/// Builds the pattern generator, and returns it with its number of steps.
///
/// The positions count from 1 to k, and 0 stands for none. Each step tries the `flips` that it
/// shows, which are one index and those on a stack. If the step `commits`, that index goes onto the
/// stack, or, if the step also `leaves`, has just come off it. The first step after `restart` tries
/// no flip.
pub fn pattern_generator(k: usize, order: usize) -> (Module, usize) {
    let about = format!(
        "Tries every set of up to {order} of the indices {k} to 1, depth first. Each step differs from the stack by one \
         index: it tries that, tries and pushes it, or has popped it."
    );
    let mut m = Module::new("pattern_generator", &about);
    let [restart, steps] = ["restart", "steps"].map(|name| m.input(name, 1));
    let (bits, always, never) = (bits_for(k), Wire::flag(true), Wire::flag(false));
    let (index, leaves) = (m.register("index", bits), m.register("leaves", 1));
    let stack = (order > 1).then(|| m.register("stack", (order - 1) * bits));
    let entries = stack.as_ref().map_or(Vec::new(), |stack| stack.elements(bits));
    let newest = entries.last().cloned().unwrap_or(index.like(0));

    let (is_start, pops) = (m.wire("is_start", &index.is(0)), m.wire("pops", &index.is(1)));
    let has_room = entries.first().map_or(never.clone(), |oldest| oldest.is(0));
    let pushes = m.wire("pushes", &(has_room & !(&leaves | &is_start | &pops)));
    let highest = m.constant("HIGHEST", bits, k);
    let next = mux(&is_start, &highest, &mux(&pops, &newest, &(&index - index.like(1))));
    m.update(&index, &[(&restart, &index.like(0)), (&steps, &next)]);
    m.update(&leaves, &[(&restart, &never), (&steps, &pops)]);
    if let Some(stack) = &stack {
        let popped = if order > 2 {
            stack.bits(bits..stack.width).widened(stack.width)
        } else {
            stack.like(0)
        };
        let changes = [
            (&restart, &stack.like(0)),
            (&(&steps & &pushes), &stack.shifted_in(&index)),
            (&(&steps & &pops), &popped),
        ];
        m.update(stack, &changes);
    }
    m.output("flips", &concat([index].into_iter().chain(stack)));
    m.output("commits", &(pushes | &leaves));
    m.output("leaves", &leaves);
    m.output(
        "is_last",
        &if order == 0 {
            always
        } else if order == 1 {
            pops
        } else {
            pops & newest.is(0)
        },
    );
    m.describe(&[
        ("flips", "the index lowest, then the stack; 0 is none"),
        ("stack", "the newest lowest"),
    ]);
    let sets: u64 = (0..=order).map(|size| binomial(k, size)).sum();
    let pushed: u64 = (1..order).map(|size| binomial(k - 1, size)).sum();
    (m.finish(), (sets + pushed) as usize)
}
