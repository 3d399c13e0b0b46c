//! The native part of the Python package. The package checks and shapes every array, and makes
//! those that the results go into.

mod code;
mod command;
mod error;
mod hard;
mod integers;
mod soft;
mod turns;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        code::Code,
        command::{generate, main},
        hard::HardDecoder,
        soft::SoftDecoder,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
