//! The table of soft methods. A new method is a file that implements [`CodewordSearch`], and a row
//! here.

use super::search::CodewordSearch;
use super::{chase, correlation, ordered};
use crate::{Code, Error};
use std::ops::RangeInclusive;
use std::sync::Arc;

/// How a [`QuantizedDecoder`](crate::QuantizedDecoder) works. The code's plain length decides it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SoftMethod {
    /// At length 7: every codeword is tried, which is maximum likelihood.
    Correlation,
    /// At 17 and 23: a hard decoder gets 2^order ways to flip the least reliable bits.
    Chase,
    /// From 31 up: up to `order` of the most reliable independent bits are flipped.
    OrderedStatistics,
}

impl SoftMethod {
    /// Returns every method that a decoder can have.
    pub fn all() -> impl Iterator<Item = Self> {
        METHODS.iter().map(|row| row.method)
    }
}

/// All that a decoder needs to know of one method.
pub(super) struct MethodRow {
    pub method: SoftMethod,
    /// The lengths of the plain codes that it decodes.
    lengths: RangeInclusive<usize>,
    pub default_order: fn(&Code) -> usize,
    /// The highest order, or `None` if the order makes no difference to the method.
    pub max_order: Option<usize>,
    pub prepare: fn(&Code) -> Arc<dyn CodewordSearch>,
}

static METHODS: [MethodRow; 3] = [
    MethodRow {
        method: SoftMethod::Correlation,
        lengths: 7..=7,
        default_order: |_| 0,
        max_order: None,
        prepare: |code| Arc::new(correlation::Correlation::new(code)),
    },
    MethodRow {
        method: SoftMethod::Chase,
        lengths: 17..=23,
        default_order: |code| code.t() + 1,
        max_order: Some(chase::MAX_ORDER),
        prepare: |code| Arc::new(chase::Chase::new(code)),
    },
    MethodRow {
        method: SoftMethod::OrderedStatistics,
        lengths: 31..=103,
        default_order: |code| if code.plain_length() <= 47 { 2 } else { 3 },
        max_order: Some(ordered::MAX_ORDER),
        prepare: |code| Arc::new(ordered::OrderedStatistics::new(code)),
    },
];

impl MethodRow {
    /// Returns the first row that serves the code.
    pub fn for_code(code: &Code) -> Result<&'static Self, Error> {
        let n = code.plain_length();
        METHODS.iter().find(|row| row.lengths.contains(&n)).ok_or_else(|| {
            let longest = METHODS.iter().map(|row| *row.lengths.end()).max().unwrap_or(0);
            Error::Unsupported(format!(
                "quantized soft decoding stops at length {longest}; for length {n}, decode real values in software"
            ))
        })
    }
}
