//! The cores with a ROM. `coset` addresses it directly, and `table` and `ltd` search a sorted one.
//!
//! Unlike the paper's, the sorted ROM also holds the patterns that lie in the parity bits alone. That
//! costs a few per cent more entries, and saves counting the ones of the remainder.

pub(crate) mod coset;
mod serial;
mod table;
mod tree;

pub(crate) use table::Method;

use crate::Parallel;
use crate::engine::Decoding;
use qrfec_codec::plan::Cyclic;
use table::Table;

pub(crate) fn decoding(code: &Cyclic, method: Method, parallel: Parallel) -> Decoding<'_> {
    let table = Table::new(code, method);
    match (method, parallel) {
        (_, Parallel::ONE) => Decoding::Iterative(serial::engine(&table)),
        (Method::Table, _) => tree::table_logic(table),
        (Method::Ltd, _) => Decoding::Iterative(tree::ltd_engine(&table)),
    }
}
