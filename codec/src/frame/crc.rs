//! The cyclic redundancy check that follows a payload.

use crate::Error;
use std::fmt;
use std::str::FromStr;

/// A CRC. Its register starts with all ones, and takes the highest bit of each byte first.
///
/// ```
/// use qrfec_codec::frame::Crc;
///
/// assert_eq!(Crc::ThirtyTwo.of(b"123456789"), 0xfc89_1918);
/// assert_eq!(Crc::Sixteen.of(b"123456789"), 0x29b1);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Crc {
    /// The CRC known as CRC-16/IBM-3740, or as CCITT-FALSE.
    Sixteen,
    /// The CRC known as CRC-32/BZIP2.
    #[default]
    ThirtyTwo,
}

impl Crc {
    /// Returns the number of its bits.
    pub fn bits(self) -> usize {
        if self == Self::Sixteen { 16 } else { 32 }
    }

    /// Returns the generator polynomial, without its highest term.
    pub fn polynomial(self) -> u32 {
        if self == Self::Sixteen { 0x1021 } else { 0x04c1_1db7 }
    }

    /// Returns the register's first value.
    pub fn start(self) -> u32 {
        u32::MAX >> (32 - self.bits())
    }

    /// Returns whether the register's bits are inverted before they are sent.
    pub fn is_inverted(self) -> bool {
        self == Self::ThirtyTwo
    }

    /// Returns the CRC of a payload.
    pub fn of(self, payload: &[u8]) -> u32 {
        self.register_after(payload) ^ if self.is_inverted() { self.start() } else { 0 }
    }

    /// Returns a payload with its CRC behind it.
    pub fn append_to(self, payload: &[u8]) -> Vec<u8> {
        [payload, &self.of(payload).to_be_bytes()[4 - self.bits() / 8..]].concat()
    }

    /// Returns what the register holds after any payload and its right CRC.
    pub fn residue(self) -> u32 {
        self.register_after(&self.append_to(&[]))
    }

    fn register_after(self, bytes: &[u8]) -> u32 {
        let top = self.bits() - 1;
        let step = |register: u32, _| {
            register << 1 ^ self.polynomial() & (register >> top & 1).wrapping_neg()
        };
        let add =
            |register: u32, &byte: &u8| (0..8).fold(register ^ u32::from(byte) << (top - 7), step);
        bytes.iter().fold(self.start(), add) & self.start()
    }
}

impl FromStr for Crc {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let found =
            [Self::Sixteen, Self::ThirtyTwo].into_iter().find(|crc| crc.to_string() == text);
        found.ok_or_else(|| Error::UnknownCrc(text.into()))
    }
}

impl fmt::Display for Crc {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.bits().fmt(f)
    }
}
