//! The native part of the Python package. The package checks and shapes every array, and makes
//! those that the results go into.

mod code;
mod command;
mod error;
mod generate;
mod hard;
mod integers;
mod soft;
mod turns;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        code::Code, command::main, generate::generate, hard::HardDecoder, soft::SoftDecoder,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
