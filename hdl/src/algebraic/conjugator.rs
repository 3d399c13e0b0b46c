//! Repeated squaring in GF(2^m), which turns S_i into S_2i, S_4i and so on.

use crate::circuit::{Module, Wire, bits_for, mux};
use qrfec_codec::plan::Field;

/// From `value` and `squarings` to `conjugate` = value^(2^squarings). Also its stages.
pub(super) fn conjugator(field: &Field) -> (Module, usize) {
    let about = "Squares a field element a given number of times. Squaring is linear, so each stage of this \
                 barrel is a network of XORs that is taken or passed by.";
    let mut m = Module::new("conjugator", about);
    let (always, stages) = (Wire::flag(true), bits_for(field.m - 1));
    let (mut value, squarings) = (m.input("value", field.m), m.input("squarings", stages));
    for stage in 0..stages {
        m.note(&format!(
            "Stage {stage}: to the power 2^{}, if bit {stage} of `squarings` was set.",
            1 << stage
        ));
        let select = m.delay(&format!("select_{stage}"), &squarings.bit(stage), stage, &always);
        let column = |bit: usize| (0..1 << stage).fold(1 << bit, |x, _| field.mul(x, x));
        let squared = m.shared_map(&format!("sums_{stage}"), &value, field.m, column);
        let squared = m.wire(&format!("squared_{}_times", 1 << stage), &squared);
        value = m.stage(&format!("stage_{stage}"), &mux(&select, &squared, &value), &always);
    }
    m.output("conjugate", &value);
    m.describe(&[("conjugate", &format!("value^(2^squarings), {stages} cycles later"))]);
    (m.finish(), stages)
}
