//! Reads integers and floats in their binary form.

use super::feed::{Batches, Feed, feed};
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
    /// Reads a number from the start of each `stride` bytes. Errors call the file `name`.
    pub fn read(self, name: String, mut chunks: Batches<u8>, stride: usize) -> Feed<Number> {
        let (mut bytes, mut used) = (Vec::new(), 0);
        feed(move || {
            while bytes.len() < used + stride {
                bytes.drain(..std::mem::take(&mut used));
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
            used += stride;
            Ok(Some(self.number(&bytes[used - stride..][..self.bytes])))
        })
    }

    fn number(self, bytes: &[u8]) -> Number {
        let (append, spare) =
            (|bits: u64, &byte: &u8| bits << 8 | u64::from(byte), 64 - 8 * self.bytes);
        let bits = if self.is_big_endian {
            bytes.iter().fold(0, append)
        } else {
            bytes.iter().rfold(0, append)
        };
        let signed = (bits << spare) as i64 >> spare;
        match (self.kind, self.bytes) {
            (ScalarKind::Unsigned, _) => (bits as f64, Some(bits.into())),
            (ScalarKind::Signed, _) => (signed as f64, Some(signed.into())),
            (ScalarKind::Float, 2) => (half::f16::from_bits(bits as u16).into(), None),
            (ScalarKind::Float, 4) => (f32::from_bits(bits as u32).into(), None),
            (ScalarKind::Float, _) => (f64::from_bits(bits), None),
        }
    }
}
