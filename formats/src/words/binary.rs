//! Reads integers and floats in their binary form.

use super::feed::{Batches, feed};
use crate::error::Error;

/// A number as a float, and exactly if its type is an integer.
pub(super) type Number = (f64, Option<i128>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ScalarKind {
    Unsigned,
    Signed,
    Float,
}

/// A binary type of 1, 2, 4 or 8 bytes. A float has at least 2.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scalar {
    pub kind: ScalarKind,
    pub bytes: usize,
    pub is_big_endian: bool,
}

impl Scalar {
    /// Reads a number from the start of each `stride` bytes, and keeps what `part` takes of it. Errors
    /// call the file `name`.
    pub fn read<Part: 'static>(
        self,
        name: String,
        mut chunks: Batches<u8>,
        stride: usize,
        part: impl Fn(Number) -> Part + Send + 'static,
    ) -> Batches<Part> {
        let mut bytes = Vec::new();
        feed(move || {
            while bytes.len() < stride {
                match chunks.next().transpose()? {
                    Some(chunk) => bytes.extend(chunk),
                    None if bytes.is_empty() => return Ok(None),
                    None => {
                        let cause =
                            "ends inside a value; it is cut short, or of another --input-format";
                        return Err(Error::at_end(&name, cause));
                    }
                }
            }
            let numbers = bytes.chunks_exact(stride);
            // With a constant size, the bytes of a number are joined in one instruction.
            let batch = match self.bytes {
                1 => Vec::from_iter(numbers.map(|bytes| part(self.number::<1>(bytes)))),
                2 => Vec::from_iter(numbers.map(|bytes| part(self.number::<2>(bytes)))),
                4 => Vec::from_iter(numbers.map(|bytes| part(self.number::<4>(bytes)))),
                _ => Vec::from_iter(numbers.map(|bytes| part(self.number::<8>(bytes)))),
            };
            bytes.drain(..batch.len() * stride);
            Ok(Some(batch))
        })
    }

    #[inline(always)]
    fn number<const BYTES: usize>(self, bytes: &[u8]) -> Number {
        let bytes = &bytes[..BYTES];
        let (append, spare) = (|bits: u64, &byte: &u8| bits << 8 | u64::from(byte), 64 - 8 * BYTES);
        let bits = if self.is_big_endian {
            bytes.iter().fold(0, append)
        } else {
            bytes.iter().rfold(0, append)
        };
        let signed = (bits << spare) as i64 >> spare;
        match (self.kind, BYTES) {
            (ScalarKind::Unsigned, _) => (bits as f64, Some(bits.into())),
            (ScalarKind::Signed, _) => (signed as f64, Some(signed.into())),
            (ScalarKind::Float, 2) => (half::f16::from_bits(bits as u16).into(), None),
            (ScalarKind::Float, 4) => (f32::from_bits(bits as u32).into(), None),
            (ScalarKind::Float, _) => (f64::from_bits(bits), None),
        }
    }
}
