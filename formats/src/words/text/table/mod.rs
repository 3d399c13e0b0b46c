//! Tables. Each kind of table gives its columns and its records, and `parser` picks from those.

mod columns;
pub mod csv;
mod parser;
mod record;
mod saleae;
mod selection;
pub mod signaltap;
pub mod sigrok;
mod splitter;
pub mod trace;
mod units;

pub use columns::find_column;
pub use splitter::Splitter;
