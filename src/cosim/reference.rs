//! The software that the hardware is compared with.

use anyhow::Result;
use qrfec_codec::{Algorithm, Code, Decoder, QuantizedDecoder};

pub enum Reference {
    Hard(Decoder),
    Soft(QuantizedDecoder),
}

impl Reference {
    /// A soft core's twin if there is one. Else this algorithm, or the fastest.
    pub fn new(
        code: &Code,
        twin: Option<&QuantizedDecoder>,
        algorithm: Option<Algorithm>,
    ) -> Result<Self> {
        Ok(match twin {
            Some(twin) => Self::Soft(twin.clone()),
            None => Self::Hard(Decoder::new(code, algorithm.unwrap_or(Algorithm::fastest(code)))?),
        })
    }

    pub fn twin(&self) -> Option<&QuantizedDecoder> {
        if let Self::Soft(twin) = self { Some(twin) } else { None }
    }

    pub fn fastest(code: &Code) -> Self {
        Self::Hard(Decoder::fastest(code))
    }
}
