//! A code, and its encoder.

use crate::error::raised;
use crate::integers::{Integers, IntegersMut};
use crate::turns::{BATCH, in_turns};
use numpy::{PyReadonlyArray2, PyReadwriteArray2};
use pyo3::prelude::*;
use qrfec_codec::{Emit, Message, Word};
use qrfec_formats::Variant;
use qrfec_formats::words::{MatrixKind, read_matrix};
use std::path::PathBuf;

#[pyclass(frozen, module = "qrfec._native")]
pub struct Code(pub qrfec_codec::Code);

#[pymethods]
impl Code {
    #[staticmethod]
    fn named(name: &str) -> PyResult<Self> {
        Ok(Self(name.parse::<qrfec_codec::Code>().map_err(raised)?))
    }

    #[staticmethod]
    fn from_matrix(
        py: Python<'_>,
        file_or_rows: PathBuf,
        is_parity_check: bool,
        matrix_as_is: bool,
    ) -> PyResult<Self> {
        let kind = if is_parity_check { MatrixKind::ParityCheck } else { MatrixKind::Generator };
        py.detach(|| read_matrix(&file_or_rows, kind, matrix_as_is)).map(Self).map_err(raised)
    }

    fn varied(
        &self,
        generator: Option<u64>,
        extended: bool,
        shorten: Option<usize>,
        mask: Option<String>,
        max_errors: Option<usize>,
    ) -> PyResult<Self> {
        Ok(Self(
            Variant { generator, extended, shorten, mask, max_errors }
                .apply(&self.0)
                .map_err(raised)?,
        ))
    }

    /// Returns n, k, d and t.
    fn parameters(&self) -> (usize, usize, usize, usize) {
        (self.0.n(), self.0.k(), self.0.d(), self.0.t())
    }

    fn matrix(&self) -> Vec<Word> {
        self.0.matrix()
    }

    fn mask(&self) -> Word {
        self.0.mask()
    }

    fn options(&self) -> String {
        self.0.options()
    }

    fn width_of(&self, emit: &str) -> PyResult<usize> {
        Ok(emit.parse::<Emit>().map_err(raised)?.width(&self.0))
    }

    fn encode(
        &self,
        py: Python<'_>,
        messages: PyReadonlyArray2<'_, u8>,
        mut words: PyReadwriteArray2<'_, u8>,
    ) -> PyResult<()> {
        let (messages, mut words) = (Integers::of(&messages)?, IntegersMut::of(&mut words)?);
        let mut buffer = [0; BATCH];
        in_turns(py, messages.count(), |range| {
            let batch = &mut buffer[..range.len()];
            messages.read(range.start, batch, |message| message as Message);
            words.write(range.start, batch.iter().map(|&message| self.0.encode(message)));
            Ok(())
        })
    }
}
