//! Frames, and a receiver of them.

use crate::code::Code;
use crate::error::raised;
use crate::soft::soft_options;
use crate::turns::in_turns;
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use qrfec_codec::frame::{self, FoundFrame};

/// A frame's position, whether it is inverted, and unless it is dropped its payload and its count.
type Found = (u64, bool, Option<(Vec<u8>, usize)>);

#[pyclass(frozen, module = "qrfec._native")]
pub struct FrameFormat(frame::FrameFormat);

#[pymethods]
impl FrameFormat {
    #[new]
    fn new(code: &Code, payload_bytes: usize, crc: &str, sync: Option<&str>) -> PyResult<Self> {
        let format = || -> Result<_, qrfec_codec::Error> {
            let sync = sync.map(str::parse).transpose()?.unwrap_or_default();
            Ok(frame::FrameFormat::new(&code.0, payload_bytes)?
                .with_crc(crc.parse()?)
                .with_sync(sync))
        };
        format().map(Self).map_err(raised)
    }

    /// Returns the words and the symbols of a frame, and its sync word.
    fn parameters(&self) -> (usize, usize, String) {
        (self.0.words(), self.0.length(), self.0.sync().to_string())
    }

    fn encode(&self, payload: &[u8]) -> PyResult<Vec<u8>> {
        self.0.encode(payload).map_err(raised)
    }

    fn hard_receiver(&self) -> FrameReceiver {
        FrameReceiver(frame::FrameReceiver::hard(&self.0))
    }

    fn soft_receiver(
        &self,
        soft_bits: Option<usize>,
        order: Option<usize>,
        candidates: Option<usize>,
        min_confidence: Option<f64>,
        scale: Option<f32>,
    ) -> PyResult<FrameReceiver> {
        let options = soft_options(order, candidates, min_confidence)?;
        frame::FrameReceiver::soft(&self.0, soft_bits, options, scale)
            .map(FrameReceiver)
            .map_err(raised)
    }
}

#[pyclass(module = "qrfec._native")]
pub struct FrameReceiver(frame::FrameReceiver);

#[pymethods]
impl FrameReceiver {
    fn push(&mut self, py: Python<'_>, ratios: PyReadonlyArray1<'_, f32>) -> PyResult<Vec<Found>> {
        let (ratios, mut found) = (ratios.as_slice()?, Vec::new());
        in_turns(py, ratios.len(), |range| {
            found.extend(self.0.push(&ratios[range]).into_iter().map(as_tuple));
            Ok(())
        })?;
        Ok(found)
    }

    /// Returns the frames that would be cut off if the stream ended here.
    fn cut_off(&self) -> Vec<Found> {
        self.0.clone().finish().into_iter().map(as_tuple).collect()
    }
}

fn as_tuple(FoundFrame { position, is_inverted, payload, .. }: FoundFrame) -> Found {
    (position, is_inverted, payload.map(|payload| (payload.bytes, payload.corrected)))
}
