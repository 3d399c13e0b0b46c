//! A design's ports once their roles are known.

use crate::model::Comparison;
use crate::monitor::LastingValid;
use crate::{Monitor, ReferenceModel, Side};
use qrfec_hdl::{Core, Port, Role};
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// The name and the width of the port that has each role.
pub(crate) type PortNames = BTreeMap<Role, (String, usize)>;

/// Returns whether one of the ports is a reset, of either polarity.
pub(crate) fn has_reset(ports: &PortNames) -> bool {
    ports.contains_key(&Role::Reset) || ports.contains_key(&Role::ResetLow)
}

/// The ports that were found for the roles, and what the design is held to.
#[derive(Clone, Debug)]
pub(crate) struct Connection {
    pub ports: PortNames,
    pub comparison: Comparison,
    pub latency: RangeInclusive<u64>,
    /// The most cycles for a word with one error, where that is known. It shows the faults of a
    /// shortcut, which leave every answer right and within the worst case.
    pub one_error_latency: Option<u64>,
    pub timeout: u64,
    /// The user has said how long the design may take, so no shorter wait is a hang.
    pub is_timeout_stated: bool,
    /// The cycles of the reset at power-up, and of each one in mid-stream.
    pub first_reset_cycles: u64,
    pub later_reset_cycles: u64,
    pub is_one_at_a_time: bool,
    /// It is our own core, which promises more than AXI4-Stream asks: one cycle of reset is enough,
    /// it is not ready then, it ignores spare input bits, and its spare output bits are zero.
    pub is_own: bool,
}

pub(super) fn comparison(ports: &PortNames, data_bits: usize, is_strict: bool) -> Comparison {
    let width = |role| ports.get(&role).map_or(0, |port| port.1);
    let has_flag = width(Role::OutStatus) + width(Role::OutUncorrectable) > 0;
    let has_count = width(Role::OutStatus) > 1 || width(Role::OutCount) > 0;
    Comparison {
        data_bits,
        status_mask: u8::from(has_flag) | if has_count { !1 } else { 0 },
        has_last: width(Role::InLast) > 0 && width(Role::OutLast) > 0,
        is_strict,
    }
}

impl Connection {
    /// Connects one of our own tops, whose ports have their roles already.
    pub fn of_ports(ports: &[Port], latency: RangeInclusive<u64>, timeout: u64) -> Self {
        let by_role =
            ports.iter().filter_map(|port| Some((port.role?, (port.name.clone(), port.width))));
        let ports: PortNames = by_role.collect();
        let comparison =
            comparison(&ports, ports.get(&Role::OutData).map_or(0, |port| port.1), true);
        let has_reset = has_reset(&ports);
        Self {
            ports,
            comparison,
            latency,
            one_error_latency: None,
            timeout,
            is_timeout_stated: true,
            first_reset_cycles: has_reset.into(),
            later_reset_cycles: 1,
            is_one_at_a_time: false,
            is_own: true,
        }
    }

    pub fn of_core(core: &Core, model: &ReferenceModel) -> Self {
        let side = model.side();
        let ports = if side == Side::Encoder { core.encoder_ports() } else { core.decoder_ports() };
        let most = side.latency(core);
        let least = if side.has_fixed_latency(core) { most } else { 0 };
        let timeout = model.max_wait(most, side.cycles_per_word(core)) + 256;
        let times_words = side == Side::Decoder && !model.is_narrow();
        Self {
            one_error_latency: core.one_error_latency().filter(|_| times_words),
            ..Self::of_ports(&ports, least..=most, timeout)
        }
    }

    pub fn has(&self, role: Role) -> bool {
        self.ports.contains_key(&role)
    }

    pub fn monitor(&self) -> Monitor {
        let mut monitor = Monitor::new(self.timeout);
        if self.is_own && self.has(Role::InReady) {
            // A core with no register shows its reset at once.
            monitor.unready_after = Some((*self.latency.end()).min(1));
        } else if self.has(Role::InData) && !self.has(Role::OutValid) {
            monitor = monitor.with_fixed_latency(*self.latency.start() as usize);
        }
        if self.is_one_at_a_time && self.has(Role::OutValid) && !self.has(Role::OutReady) {
            monitor.lasting = Some(LastingValid::default());
        }
        monitor
    }
}
