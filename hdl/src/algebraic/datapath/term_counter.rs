//! Counts a polynomial's terms off as its chunks pass.

use super::sizes::Sizes;
use qrfec_circuit::{Module, bits_for, concat, mux};

pub(super) fn term_counter(sizes: &Sizes) -> Module {
    let about = "Counts a polynomial's terms off, a chunk in each cycle, and says which lanes still get one.";
    let mut m = Module::new(&sizes.kind("counter"), about);
    let (start, terms) = (m.input("start", 1), m.input("terms", bits_for(sizes.max_terms())));
    let left = m.register("left", terms.width);
    let exceeds = |bound: usize| left.exceeds(bound);
    let fewer = (&left - left.like(sizes.lanes)).when(&exceeds(sizes.lanes));
    m.update_always(&left, &mux(&start, &terms, &fewer));
    m.output("reaches", &concat((0..=sizes.lanes).map(exceeds)));
    m.describe(&[
        ("start", "the first chunk is next"),
        ("reaches", "a bit for each lane, and one for the next chunk"),
    ]);
    m.finish()
}
