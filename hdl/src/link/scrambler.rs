//! The register of the scrambler's sequence.

use qrfec_circuit::{Module, Wire};
use qrfec_codec::frame::scrambler::{PERIOD, START, advanced};

const BITS: usize = u8::BITS as usize;

pub(super) struct Scrambler(Wire);

impl Scrambler {
    pub fn new(m: &mut Module) -> Self {
        let state = m.register("scrambler", BITS);
        m.describe(&[("scrambler", "the next bits of the sequence, the first one highest")]);
        Self(state)
    }

    /// Returns the present bit of the sequence.
    pub fn bit(&self) -> Wire {
        self.0.bit(BITS - 1)
    }

    /// Returns the state so many bits later, or earlier if that number is negative.
    pub fn moved(&self, bits: isize) -> Wire {
        let bits = bits.rem_euclid(PERIOD as isize) as usize;
        self.0.linear_map(BITS, |place| advanced(1 << place, bits))
    }

    /// Drives the register, which takes `next` in each step.
    pub fn update(&self, m: &mut Module, restarts: &Wire, steps: &Wire, next: &Wire) {
        let start = m.constant("SCRAMBLER_START", BITS, START.into());
        m.update(&self.0, &[(restarts, &start), (steps, next)]);
    }
}
