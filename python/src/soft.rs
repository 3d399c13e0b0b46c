//! Soft decisions, on real values or as a soft core makes them.

use crate::code::Code;
use crate::error::raised;
use crate::integers::{AnswerArrays, Answers};
use crate::turns::in_turns;
use numpy::{PyReadonlyArray1, PyReadwriteArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use qrfec_codec::{Confidence, Emit, SoftOptions, SoftReceiver};

pub fn soft_options(
    order: Option<usize>,
    candidates: Option<usize>,
    min_confidence: Option<f64>,
) -> PyResult<SoftOptions> {
    let mut options = SoftOptions::default();
    (options.order, options.candidates) = (order, candidates);
    options.min_confidence = min_confidence.map(Confidence::new).transpose().map_err(raised)?;
    Ok(options)
}

#[pyclass(frozen, module = "qrfec._native")]
pub struct SoftDecoder {
    code: qrfec_codec::Code,
    receiver: SoftReceiver,
}

#[pymethods]
impl SoftDecoder {
    #[new]
    fn new(
        code: &Code,
        soft_bits: Option<usize>,
        order: Option<usize>,
        candidates: Option<usize>,
        min_confidence: Option<f64>,
    ) -> PyResult<Self> {
        let options = soft_options(order, candidates, min_confidence)?;
        let receiver = SoftReceiver::new(&code.0, soft_bits, options).map_err(raised)?;
        Ok(Self { code: code.0.clone(), receiver })
    }

    fn decode(
        &self,
        py: Python<'_>,
        values: PyReadonlyArray1<'_, f32>,
        scale: Option<f32>,
        emit: &str,
        mut answers: AnswerArrays<'_>,
    ) -> PyResult<()> {
        let (values, mut answers) = (values.as_slice()?, Answers::of(&mut answers)?);
        let (emit, n) = (emit.parse::<Emit>().map_err(raised)?, self.code.n());
        in_turns(py, values.len() / n, |range| {
            for row in range {
                let (signs, decoded) =
                    self.receiver.decode(&values[row * n..][..n], scale).map_err(raised)?;
                answers.emitted.write(row, [emit.of(&self.code, signs, decoded)].into_iter());
                answers.write_counts(row, [decoded.errors].into_iter());
            }
            Ok(())
        })
    }

    fn quantize(
        &self,
        py: Python<'_>,
        values: PyReadonlyArray1<'_, f32>,
        scale: Option<f32>,
        mut quantized: PyReadwriteArray1<'_, i8>,
    ) -> PyResult<()> {
        let SoftReceiver::Quantized(bit_true) = &self.receiver else {
            return Err(PyValueError::new_err("give soft_bits, from 2 to 8"));
        };
        let (values, quantized, n) = (values.as_slice()?, quantized.as_slice_mut()?, self.code.n());
        in_turns(py, values.len() / n, |range| {
            for row in range {
                quantized[row * n..][..n]
                    .copy_from_slice(&bit_true.quantize_word(&values[row * n..][..n], scale));
            }
            Ok(())
        })
    }
}
