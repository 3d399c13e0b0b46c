//! What a stress test does to a design, and when.

/// What all lanes undergo, beside their own random stalls.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Conditions {
    pub is_reset: bool,
    pub sink_stalls: bool,
    /// The source makes no new offer.
    pub source_idles: bool,
    /// The source has no more words, and the run ends once the design is empty.
    pub is_over: bool,
}

impl Conditions {
    pub const FLOWING: Self =
        Self { is_reset: false, sink_stalls: false, source_idles: false, is_over: false };
    pub const RESET: Self = Self { is_reset: true, ..Self::FLOWING };
    pub const STALLED: Self = Self { sink_stalls: true, ..Self::FLOWING };
    pub const IDLE: Self = Self { source_idles: true, ..Self::FLOWING };
    pub const OVER: Self = Self { is_over: true, ..Self::FLOWING };
}

/// The conditions that follow the first reset, each with its cycles. After the last, the words flow.
pub(crate) type Schedule = Vec<(Conditions, u64)>;
