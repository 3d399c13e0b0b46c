//! Tables. Each kind gives its columns and its records, and `selection` picks the values from those.

mod columns;
pub mod csv;
mod selection;
pub mod signaltap;
pub mod sigrok;
mod splitter;
pub mod trace;

pub use columns::{MAX_COLUMNS, check_width, find_column, is_data_name};
pub use csv::is_radix_row;
pub use splitter::{Splitter, filled};
