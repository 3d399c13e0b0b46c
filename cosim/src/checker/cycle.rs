//! A design's ports in one cycle of a trace.

use crate::model::{Observed, Transfer};
use qrfec_hdl::Role;

/// The low 128 bits of a signal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Level {
    /// The bits, of which the undefined ones mean nothing.
    pub value: u128,
    /// A one marks a bit that is neither 0 nor 1.
    pub undefined: u128,
}

/// A signal of one bit, which is `None` while it is undefined.
pub(super) type Logic = Option<bool>;

/// The ports just before a clock edge. A valid or a ready that the design lacks is high.
#[derive(Clone, Copy)]
pub(crate) struct Cycle {
    pub(super) time: u64,
    pub(super) is_reset: Logic,
    pub(super) in_valid: Logic,
    pub(super) in_ready: Logic,
    pub(super) in_last: Logic,
    pub(super) out_valid: Logic,
    pub(super) out_ready: Logic,
    pub(super) in_data: Level,
    pub(super) result: Observed,
}

impl Cycle {
    pub fn new(time: u64, port: impl Fn(Role) -> Option<Level>) -> Self {
        let logic = |role, if_absent: bool| {
            port(role).map_or(Some(if_absent), |level| {
                (level.undefined & 1 == 0).then_some(level.value & 1 == 1)
            })
        };
        let is_reset = match (logic(Role::Reset, false), logic(Role::ResetLow, true)) {
            (Some(true), _) | (_, Some(false)) => Some(true),
            (Some(false), Some(true)) => Some(false),
            _ => None,
        };
        let result = |part: fn(Level) -> u128| {
            let bits = |role| port(role).map(part);
            let status = bits(Role::OutStatus).unwrap_or(0) & 0xff;
            let flag = bits(Role::OutUncorrectable).unwrap_or(status & 1);
            let count = bits(Role::OutCount).unwrap_or(status >> 1);
            Transfer {
                data: bits(Role::OutData).unwrap_or(0),
                status: (count.min(0x7f) << 1 | flag) as u8,
                is_last: bits(Role::OutLast) == Some(1),
            }
        };
        Self {
            time,
            is_reset,
            in_valid: logic(Role::InValid, true),
            in_ready: logic(Role::InReady, true),
            in_last: logic(Role::InLast, false),
            out_valid: logic(Role::OutValid, true),
            out_ready: logic(Role::OutReady, true),
            in_data: port(Role::InData).unwrap_or_default(),
            result: Observed {
                value: result(|level| level.value),
                undefined: result(|level| level.undefined),
            },
        }
    }
}
