//! What a user can say about frames.

use super::{Crc, FrameFormat, SyncWord};
use crate::{Code, Error};

/// The options `--frame`, `--crc` and `--sync`. What is left out gets a default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct FrameOptions {
    /// The bytes of each payload. Without them there are no frames.
    pub payload_bytes: Option<usize>,
    /// The CRC behind each payload.
    pub crc: Option<Crc>,
    /// The word before each body.
    pub sync: Option<SyncWord>,
}

impl FrameOptions {
    /// Returns the format of these frames in a code, or `None` if no frames are asked for.
    pub fn format(&self, code: &Code) -> Result<Option<FrameFormat>, Error> {
        let Some(payload_bytes) = self.payload_bytes else {
            let refusal = "--crc and --sync are for frames; give --frame too";
            return if *self == Self::default() {
                Ok(None)
            } else {
                Err(Error::Unsupported(refusal.into()))
            };
        };
        let format = FrameFormat::new(code, payload_bytes)?;
        Ok(Some(
            format.with_crc(self.crc.unwrap_or_default()).with_sync(self.sync.unwrap_or_default()),
        ))
    }
}
