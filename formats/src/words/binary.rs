//! Reads integers and floats in their binary form.

use super::feed::{Feed, feed};
use crate::error::Error;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Number {
    Integer(i128),
    Float(f64),
}

impl Number {
    pub fn as_float(self) -> f64 {
        match self {
            Self::Integer(value) => value as f64,
            Self::Float(value) => value,
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(value) => value.fmt(f),
            Self::Float(value) => value.fmt(f),
        }
    }
}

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
    pub const fn little(kind: ScalarKind, bytes: usize) -> Self {
        Self { kind, bytes, is_big_endian: false }
    }

    /// Cuts bytes into numbers of this type. Errors call the file `name`.
    pub fn read(self, name: String, mut bytes: Feed<u8>) -> Feed<Number> {
        feed(move || {
            let mut bits = 0;
            for index in 0..self.bytes {
                match bytes.next().transpose()? {
                    Some(byte) if self.is_big_endian => bits = bits << 8 | u64::from(byte),
                    Some(byte) => bits |= u64::from(byte) << (8 * index),
                    None if index == 0 => return Ok(None),
                    None => {
                        let cause = format!(
                            "ends inside a value of {} bytes; it is cut short, or of another --input-format",
                            self.bytes
                        );
                        return Err(Error::at_end(&name, cause));
                    }
                }
            }
            Ok(Some(self.number(bits)))
        })
    }

    fn number(self, bits: u64) -> Number {
        let spare = 64 - 8 * self.bytes;
        match (self.kind, self.bytes) {
            (ScalarKind::Unsigned, _) => Number::Integer(bits.into()),
            (ScalarKind::Signed, _) => Number::Integer(((bits << spare) as i64 >> spare).into()),
            (ScalarKind::Float, 2) => Number::Float(half::f16::from_bits(bits as u16).into()),
            (ScalarKind::Float, 4) => Number::Float(f32::from_bits(bits as u32).into()),
            (ScalarKind::Float, _) => Number::Float(f64::from_bits(bits)),
        }
    }
}
