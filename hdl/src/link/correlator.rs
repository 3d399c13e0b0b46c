//! Compares the latest signs with the sync word.

use crate::count::many_ones;
use crate::wording::counted;
use qrfec_circuit::{Module, concat};
use qrfec_codec::frame::SyncWord;

/// The most LUTs in a row in a stage. A register behind each sum costs no logic cell, and this depth
/// needs few others.
const DEPTH: usize = 3;

/// Builds the correlator. Its outputs tell of the window of so many shifts ago.
pub(super) fn correlator(sync: SyncWord) -> (Module, usize) {
    let (length, tolerance) = (sync.length(), sync.tolerance());
    let about = format!(
        "Finds the sync word {sync} in either polarity, with up to {}. A name with _sN is a copy of a signal as it leaves stage N.",
        counted(tolerance, "wrong bit")
    );
    let mut m = Module::new("sync_correlator", &about);
    let (shifts, sign) = (m.input("shifts", 1), m.input("sign", 1));
    let window = m.register("window", length);
    m.update(&window, &[(&shifts, &window.shifted_in(&sign))]);
    let compared = m.pipelined_at(DEPTH, &shifts, |m| {
        let differs = |place| window.bit(place).inverted_if(sync.bits() >> place & 1 == 1);
        let differences = m.wire("differences", &concat((0..length).map(differs)));
        let wrong_bits = many_ones(m, &differences);
        let wrong_bits = m.wire("wrong_bits", &wrong_bits);
        let is_upright = m.wire("matches_as_it_is", &!wrong_bits.reaches(tolerance + 1));
        let is_inverse = m.wire("matches_inverse", &wrong_bits.reaches(length - tolerance));
        vec![m.wire("matches_either", &(is_upright | &is_inverse)), is_inverse]
    });
    m.output("is_found", &compared.outputs[0]);
    m.output("is_inverted", &compared.outputs[1]);
    let late = format!("the window of {} ago matched", counted(compared.stages, "shift"));
    m.describe(&[("window", "the latest signs, the newest lowest"), ("is_found", &late)]);
    (m.finish(), compared.stages)
}
