//! The sizes of a frame's parts, and how a frame is made.

use super::{Crc, SyncWord, scrambler};
use crate::{Code, Error, Message};
use std::fmt;

/// The frames that carry payloads of one length in one code. It prints as the options of the `qrfec`
/// command, without those of the code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FrameFormat {
    code: Code,
    payload_bytes: usize,
    crc: Crc,
    sync: SyncWord,
}

impl FrameFormat {
    /// The most bytes in a payload.
    pub const MAX_PAYLOAD_BYTES: usize = 256;

    /// Returns the format with the default CRC and sync word.
    pub fn new(code: &Code, payload_bytes: usize) -> Result<Self, Error> {
        if !(1..=Self::MAX_PAYLOAD_BYTES).contains(&payload_bytes) {
            return Err(Error::BadFrameSize {
                given: payload_bytes,
                most: Self::MAX_PAYLOAD_BYTES,
            });
        }
        Ok(Self {
            code: code.clone(),
            payload_bytes,
            crc: Crc::default(),
            sync: SyncWord::default(),
        })
    }

    /// Sets the CRC.
    #[must_use]
    pub fn with_crc(self, crc: Crc) -> Self {
        Self { crc, ..self }
    }

    /// Sets the sync word.
    #[must_use]
    pub fn with_sync(self, sync: SyncWord) -> Self {
        Self { sync, ..self }
    }

    /// Returns the code.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// Returns the bytes of each payload.
    pub fn payload_bytes(&self) -> usize {
        self.payload_bytes
    }

    /// Returns the CRC.
    pub fn crc(&self) -> Crc {
        self.crc
    }

    /// Returns the sync word.
    pub fn sync(&self) -> SyncWord {
        self.sync
    }

    /// Returns the bits of a payload and its CRC.
    pub fn checked_bits(&self) -> usize {
        8 * self.payload_bytes + self.crc.bits()
    }

    /// Returns W, the number of codewords in a frame.
    pub fn words(&self) -> usize {
        self.checked_bits().div_ceil(self.code.k())
    }

    /// Returns the symbols that follow the sync word.
    pub fn body_length(&self) -> usize {
        self.words() * self.code.n()
    }

    /// Returns the symbols of a whole frame.
    pub fn length(&self) -> usize {
        self.sync.length() + self.body_length()
    }

    /// Returns the bits of payload for each symbol.
    pub fn rate(&self) -> f64 {
        (8 * self.payload_bytes) as f64 / self.length() as f64
    }

    /// Returns the frame of a payload, a bit in each element.
    pub fn encode(&self, payload: &[u8]) -> Result<Vec<u8>, Error> {
        match payload.len() == self.payload_bytes {
            true => Ok(self.frame_of(&self.crc.append_to(payload))),
            false => Err(Error::BadPayload { given: payload.len(), wanted: self.payload_bytes }),
        }
    }

    /// Returns a frame whose words are all codewords, and whose CRC has one wrong bit. A test can show
    /// with it that a receiver checks the CRC.
    pub fn with_wrong_crc(&self, payload: &[u8], wrong_bit: usize) -> Vec<u8> {
        let (mut checked, bit) = (self.crc.append_to(payload), wrong_bit % self.crc.bits());
        checked[payload.len() + bit / 8] ^= 1 << (bit % 8);
        self.frame_of(&checked)
    }

    fn frame_of(&self, checked: &[u8]) -> Vec<u8> {
        let bit =
            |index: usize| checked.get(index / 8).map_or(0, |byte| byte >> (7 - index % 8) & 1);
        let (n, k) = (self.code.n(), self.code.k());
        let codewords = Vec::from_iter((0..self.words()).map(|word| {
            let bits = (word * k..(word + 1) * k).map(bit);
            self.code.encode(bits.fold(0, |message, bit| message << 1 | Message::from(bit)))
        }));
        let sync = (0..self.sync.length()).rev().map(|place| (self.sync.bits() >> place) as u8 & 1);
        let interleaved = (0..n)
            .rev()
            .flat_map(|place| codewords.iter().map(move |codeword| (codeword >> place) as u8 & 1));
        sync.chain(interleaved.zip(scrambler::sequence()).map(|(bit, mask)| bit ^ mask)).collect()
    }
}

impl fmt::Display for FrameFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "--frame {} --crc {} --sync {}", self.payload_bytes, self.crc, self.sync)
    }
}
