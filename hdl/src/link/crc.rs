//! The register of a CRC, which takes a bit in each step.

use qrfec_circuit::{Module, Wire};
use qrfec_codec::frame::Crc;

pub(super) struct CrcRegister {
    crc: Crc,
    pub value: Wire,
}

impl CrcRegister {
    pub fn new(m: &mut Module, crc: Crc) -> Self {
        Self { crc, value: m.register("crc", crc.bits()) }
    }

    /// Returns the bit that leaves the register next.
    pub fn highest(&self) -> Wire {
        self.value.bit(self.crc.bits() - 1)
    }

    /// Drives the register. In each step it shifts up, and gains the polynomial if `feedback` is set.
    pub fn update(&self, m: &mut Module, restarts: &Wire, steps: &Wire, feedback: &Wire) {
        let (Self { crc, value }, bits) = (self, self.crc.bits());
        let start = m.constant("CRC_START", bits, crc.start() as usize);
        let polynomial = m.constant("CRC_POLYNOMIAL", bits, crc.polynomial() as usize);
        let feedback = m.wire("feedback", feedback);
        let shifted = m.wire("shifted_crc", &value.shifted_in(&Wire::flag(false)));
        let added = m.wire("added_to_crc", &polynomial.when(&feedback));
        m.update(value, &[(restarts, &start), (steps, &(shifted ^ added))]);
    }
}
