//! Takes a design's results.

use crate::Lanes;
use crate::stalls::{Stalls, WAITS_FOR_VALID};

/// Drives a design's `out_ready`. Lanes differ in how often they stall, and some wait for a valid
/// result before they are ready, as AXI4-Stream allows.
#[derive(Clone, Debug)]
pub struct Sink(pub(crate) Stalls);

impl Sink {
    /// The seed decides the stalls.
    pub fn new(seed: u64) -> Self {
        Self(Stalls::new(seed, false))
    }

    /// Returns the lanes that are ready in the next cycle. In the `held` ones, a result is waiting.
    #[inline(always)]
    pub fn drive(&mut self, held: Lanes) -> Lanes {
        self.0.going() & (held | !self.0.with(WAITS_FOR_VALID))
    }
}
