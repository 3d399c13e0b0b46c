//! Counts a polynomial's terms off as its chunks pass.

use super::sizes::Sizes;
use qrfec_circuit::{Module, Wire, bits_for, concat, mux};

pub(super) fn term_counter(sizes: &Sizes) -> Module {
    let about = "Counts a polynomial's terms off, a chunk in each cycle, and says which lanes still get one.";
    let mut m = Module::new(&sizes.kind("counter"), about);
    let (start, terms) = (m.input("start", 1), m.input("terms", bits_for(sizes.max_terms())));
    let left = m.register("left", terms.width);
    let reaches = |terms: &Wire| concat((1..=sizes.lanes + 1).map(|count| terms.reaches(count)));
    let fewer = |terms: &Wire| (terms - terms.like(sizes.lanes)).when(&terms.reaches(sizes.lanes));
    // A RAM gives its first chunk in the cycle after `start`. Registers give it at once, so their
    // count is a chunk ahead of the one that passes.
    if sizes.is_in_ram() {
        m.update_always(&left, &mux(&start, &terms, &fewer(&left)));
        m.output("reaches", &reaches(&left));
        m.output("goes_on", &left.reaches(sizes.lanes + 1));
    } else {
        let now = m.wire("now", &mux(&start, &terms, &left));
        m.update_always(&left, &fewer(&now));
        m.output("reaches", &mux(&start, &reaches(&terms), &reaches(&left)));
        m.output("goes_on", &left.any());
    }
    m.describe(&[
        ("start", "the first chunk is read"),
        ("reaches", "a bit for each lane, and one for the next chunk"),
        ("goes_on", "another chunk follows the one that passes"),
    ]);
    m.finish()
}
