//! An insertion sort that keeps the least reliable positions.

use qrfec_circuit::{Module, Wire, concat, mux};

/// Builds the sorter. With `enable` it takes a `magnitude` and its `position`, and `is_first`
/// starts anew. The outputs from `weakest_0` up are then the positions of the least magnitudes so
/// far. Of equal ones, the earlier comes first.
pub(super) fn sorter(places: usize, magnitude_bits: usize, position_bits: usize) -> Module {
    let about = format!(
        "Keeps the {places} least reliable positions of a word in order, as its values arrive."
    );
    let mut m = Module::new("sorter", &about);
    let [enable, is_first] = ["enable", "is_first"].map(|name| m.input(name, 1));
    let (magnitude, position) =
        (m.input("magnitude", magnitude_bits), m.input("position", position_bits));
    let is_empty = m.register("is_empty", places);
    m.update(
        &is_empty,
        &[(&enable, &mux(&is_first, &!is_empty.like(1), &is_empty.shifted_in(&Wire::flag(false))))],
    );

    m.note("The new value takes the first place that holds a greater one. Those from there on move down.");
    let (arrival, mut above) = (m.wire("arrival", &concat([position, magnitude.clone()])), None);
    for index in 0..places {
        let place = m.register(&format!("place_{index}"), arrival.width);
        let fields = [("position", position_bits), ("magnitude", magnitude_bits)];
        let [held_position, held_magnitude] = m.fields(&format!("place_{index}"), &place, fields);
        let is_weaker = magnitude.less_in_gates(&held_magnitude);
        let is_free = if index == 0 { is_first.clone() } else { is_empty.bit(index) };
        let yields = m.wire(&format!("yields_{index}"), &(is_free | is_weaker));
        let next = above.map_or(arrival.clone(), |(yields, place)| mux(&yields, &place, &arrival));
        m.update(&place, &[(&(&enable & &yields), &next)]);
        m.output(&format!("weakest_{index}"), &held_position);
        above = Some((yields, place));
    }
    m.describe(&[("is_first", "forget the word before"), ("weakest_0", "the least reliable")]);
    m.finish()
}
