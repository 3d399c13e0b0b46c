//! One top of a core, with the ports that were asked for.

use crate::stream::{self, Timing, Top};
use crate::{Protocol, Reset};
use qrfec_circuit::Module;
use std::sync::Arc;

pub(crate) struct CoreTop {
    pub(super) latency: u64,
    pub(super) cycles_per_word: u64,
    pub(super) has_fixed_latency: bool,
    /// The module as it was described, with the ports `clk` and `rst`.
    pub described: Arc<Module>,
    /// The module with the clock, the reset and the attributes that were asked for.
    pub(super) module: Module,
}

impl CoreTop {
    pub(super) fn new(top: Top, reset: Reset, protocol: Protocol) -> Self {
        let Timing { latency, cycles_per_word, is_steady } = top.timing;
        Self {
            latency: latency as u64,
            cycles_per_word: cycles_per_word as u64,
            has_fixed_latency: is_steady,
            module: with_ports(&top.module, reset, protocol),
            described: Arc::new(top.module),
        }
    }

    pub(super) fn with_reset(self, reset: Reset, protocol: Protocol) -> Self {
        Self { module: with_ports(&self.described, reset, protocol), ..self }
    }
}

/// Returns a top with the clock and the reset that were asked for, and its protocol's attributes.
fn with_ports(described: &Module, reset: Reset, protocol: Protocol) -> Module {
    let top = reset.apply(described.clone());
    match protocol {
        Protocol::Axis => stream::with_attributes(top, reset),
        Protocol::Plain => top,
    }
}
