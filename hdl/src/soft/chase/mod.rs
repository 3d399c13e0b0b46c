//! Chase's second algorithm: a hard decoder gets every way to flip the least reliable bits.

mod parallel;
mod serial;
mod test_positions;

use super::engine::SoftEngine;
use crate::{Error, Parallel, Shape};
use qrfec_codec::QuantizedDecoder;

pub(crate) fn engine(
    model: &QuantizedDecoder,
    parallel: Parallel,
    shape: &Shape,
) -> Result<SoftEngine, Error> {
    match parallel {
        Parallel::Full => Ok(parallel::engine(model, shape.emit)),
        _ => serial::engine(model, parallel, shape),
    }
}
