//! The `table` and `ltd` cores: binary search in a sorted ROM.
//!
//! Unlike the paper's, the ROM also holds the patterns that lie in the parity bits alone. That
//! costs a few per cent more entries, and saves counting the ones of the remainder.

mod serial;
mod table;
mod tree;

pub(crate) use table::Method;

use crate::Parallel;
use crate::engine::Engine;
use qrfec_codec::plan::Cyclic;
use table::Table;

pub(crate) fn engine(code: &Cyclic, method: Method, parallel: Parallel) -> Engine {
    let table = Table::new(code, method);
    match (method, parallel) {
        (_, Parallel::ONE) => serial::engine(&table),
        (Method::Table, _) => tree::table_engine(&table),
        (Method::Ltd, _) => tree::ltd_engine(&table),
    }
}
