//! Spares a step the terms of the dividend that lie far below the divisor.
//!
//! A step only scales those terms. So it passes a *window*: the chunks under the divisor, and one
//! more. The *tail* stays where it is, and lacks the product of all the steps' scales. Each step moves
//! the window's terms up one place. Whenever its last chunk has run empty, the next chunk of the tail
//! is fetched into it, and is scaled by that running factor.

use super::factor::Factor;
use super::sizes::Sizes;
use qrfec_circuit::{Module, Wire, bits_for, mux};
use qrfec_codec::plan::Field;

pub(super) fn window(field: &Field, sizes: &Sizes) -> Module {
    let about = "Ends a step one chunk behind the divisor. The tail of the dividend below that window stays in place, \
                 and is scaled by a running factor as it is fetched into the window.";
    let mut m = Module::new(&sizes.kind("window"), about);
    let [is_idle, passing, draining, is_whole, divisor_goes_on, has_product] =
        ["is_idle", "passing", "draining", "is_whole", "divisor_goes_on", "has_product"]
            .map(|name| m.input(name, 1));
    let [divisor_lead, product] = ["divisor_lead", "product"].map(|name| m.input(name, field.m));
    let always = Wire::flag(true);
    let nears_end = m.wire("nears_end", &(passing & !&is_whole & !divisor_goes_on));
    let ends = m.stage("is_at_end", &nears_end, &always);

    m.note("Each step moves the terms up one place, until the last chunk is empty and the next is fetched.");
    let restarts = m.wire("restarts", &(is_idle | (&draining & is_whole)));
    let (mut is_empty, mut empties) = (always.clone(), draining.clone());
    if sizes.lanes > 1 {
        let moved = m.register("moved", bits_for(sizes.lanes - 1));
        empties = m.wire("empties", &(&draining & moved.is(sizes.lanes - 1)));
        m.update(&moved, &[(&(&restarts | &empties), &moved.like(0)), (&draining, &moved.plus(1))]);
        is_empty = m.wire("is_empty", &moved.is(0));
    }
    let fetched = m.counter("fetched", sizes.chunks - 2, &restarts, &empties);
    let factor = m.register("running_factor", field.m);
    m.update(&factor, &[(&restarts, &factor.like(1)), (&has_product, &product)]);
    let scale = Factor::new(&mut m, "scale", field, sizes);
    let next_scale = m.wire("next_scale", &mux(&(&ends & &is_empty), &factor, &divisor_lead));
    scale.update(&mut m, &[(&always, &next_scale)]);
    let passed_over = m.wire("passed_over", &fetched.when(&(nears_end & is_empty)));
    let offset = passed_over.widened(bits_for(sizes.chunks - 1));
    let outputs = [("ends", ends), ("offset", offset), ("factor", factor), ("scale", scale.value)];
    for (name, value) in outputs.into_iter().chain(scale.sums.map(|sums| ("scale_sums", sums))) {
        m.output(name, &value);
    }
    m.describe(&[
        ("is_whole", "this step passes the whole dividend"),
        ("divisor_goes_on", "it has a term in the next chunk"),
        ("product", "of the factor and divisor_lead, from the first lane"),
        ("ends", "this cycle passes the window's last chunk"),
        ("offset", "the dividend is read so many chunks further down"),
        ("scale", "multiplies the dividend's terms"),
        ("factor", "what the tail is yet to be scaled by"),
        ("fetched", "the chunks that the tail has given"),
    ]);
    m.finish()
}
