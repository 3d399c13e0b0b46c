//! Errors as ordinary exceptions.

use pyo3::PyErr;
use pyo3::exceptions::PyValueError;
use std::io;

/// Returns the matching `OSError` if a file failed, and else a `ValueError`.
pub fn raised(error: impl Into<anyhow::Error>) -> PyErr {
    let error = error.into();
    let message = format!("{error:#}");
    match error.chain().find_map(|cause| cause.downcast_ref::<io::Error>()) {
        Some(cause) => io::Error::new(cause.kind(), message).into(),
        None => PyValueError::new_err(message),
    }
}
