//! A register whose value multiplies a term in every lane.

use super::sizes::Sizes;
use crate::algebraic::multiplier::{tap_sum_bits, tap_sums};
use qrfec_circuit::{Module, Wire};
use qrfec_codec::plan::Field;

#[derive(Clone)]
pub(super) struct Factor<'a> {
    field: &'a Field,
    pub value: Wire,
    /// The value's [`tap_sums`], if the datapath [holds them](Sizes::holds_tap_sums).
    pub sums: Option<Wire>,
}

impl<'a> Factor<'a> {
    pub fn new(m: &mut Module, name: &str, field: &'a Field, sizes: &Sizes) -> Self {
        let (value, sums_name) = (m.register(name, field.m), format!("{name}_sums"));
        let sums = sizes.holds_tap_sums().then(|| m.register(&sums_name, tap_sum_bits(field)));
        m.describe(&[(&sums_name, "the XORs in its multiples, worked out ahead")]);
        Self { field, value, sums }
    }

    /// Does what [`Module::update`] does.
    pub fn update(&self, m: &mut Module, cases: &[(&Wire, &Wire)]) {
        m.update(&self.value, cases);
        if let Some(register) = &self.sums {
            let sums = Vec::from_iter(cases.iter().map(|case| tap_sums(self.field, case.1)));
            m.update(register, &Vec::from_iter(cases.iter().map(|case| case.0).zip(&sums)));
        }
    }
}
