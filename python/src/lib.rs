//! The native part of the Python package. The package checks and shapes every array, and makes
//! those that the results go into.

mod code;
mod command;
mod error;
mod frames;
mod generate;
mod hard;
mod integers;
mod soft;
mod turns;

#[pyo3::pymodule]
mod _native {
    use numpy::{PyArray1, PyArrayMethods};
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        code::Code, command::main, frames::FrameFormat, frames::FrameReceiver, generate::generate,
        hard::HardDecoder, soft::SoftDecoder,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// The `numpy` crate runs Python code when it meets its first array, and panics if Ctrl-C stops
    /// that code. So it runs here, where a failure is an ordinary exception.
    #[pymodule_init]
    fn load_numpy(module: &Bound<'_, PyModule>) -> PyResult<()> {
        numpy::get_array_module(module.py())?;
        PyArray1::<u8>::zeros(module.py(), 0, false).try_readonly()?;
        Ok(())
    }
}
