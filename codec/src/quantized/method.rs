//! The table of soft methods. A new method is a file that implements [`CodewordSearch`], and a row
//! here.

use super::search::CodewordSearch;
use super::{chase, correlation, ordered};
use crate::{Code, Error, SoftOptions};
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
    /// From 31 up: sets of the most reliable independent bits are flipped, the likeliest first.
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
    pub prepare: Prepare,
}

/// Prepares a search for a code, or says which option the method cannot meet.
type Prepare = fn(&Code, &SoftOptions) -> Result<Arc<dyn CodewordSearch>, Error>;

static METHODS: [MethodRow; 3] = [
    MethodRow {
        method: SoftMethod::Correlation,
        lengths: 7..=7,
        prepare: |code, options| Ok(Arc::new(correlation::Correlation::new(code, options)?)),
    },
    MethodRow {
        method: SoftMethod::Chase,
        lengths: 17..=23,
        prepare: |code, options| Ok(Arc::new(chase::Chase::new(code, options)?)),
    },
    MethodRow {
        method: SoftMethod::OrderedStatistics,
        lengths: 31..=127,
        prepare: |code, options| Ok(Arc::new(ordered::OrderedStatistics::new(code, options)?)),
    },
];

impl MethodRow {
    /// Returns the first row that serves the code.
    pub fn for_code(code: &Code) -> &'static Self {
        let row = METHODS.iter().find(|row| row.lengths.contains(&code.plain_length()));
        row.expect("every length has a method")
    }
}
