//! Finds and decodes the frames of a stream.

use super::{FrameFormat, scrambler};
use crate::word::hard_decisions;
use crate::{Decoded, Decoder, Error, SoftOptions, SoftReceiver, Word};
use std::sync::Arc;

/// A sync word in the stream, and what came of the body behind it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FoundFrame {
    /// The number of symbols before the sync word.
    pub position: u64,
    /// Whether the frame came in the opposite polarity.
    pub is_inverted: bool,
    /// The payload, or `None` if the frame is dropped.
    pub payload: Option<Payload>,
}

/// A payload whose CRC is right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Payload {
    /// Its bytes.
    pub bytes: Vec<u8>,
    /// The bits that were corrected in all words of its frame.
    pub corrected: usize,
}

enum WordDecoder {
    Hard(Decoder),
    Soft(SoftReceiver),
}

/// Takes a stream in pieces of any size, and holds no more than two frames of it.
///
/// It decodes the body behind *every* sync word, wherever that stands. So a false one hides no frame,
/// and a frame that is cut off costs only itself. A sync word that overlaps a good frame is no dropped
/// frame if it fails.
#[derive(Clone)]
pub struct FrameReceiver {
    format: FrameFormat,
    decoder: Arc<WordDecoder>,
    /// The factor by which ratios are multiplied and rounded as they come.
    scale: Option<f32>,
    /// The scrambler's bit for each symbol of a body.
    scrambling: Arc<[u8]>,
    /// The latest symbols, of which the first `scanned` have passed the window.
    symbols: Vec<f32>,
    scanned: usize,
    /// The signs of the symbols that were scanned last, the newest lowest.
    window: Word,
    /// The number of symbols that have passed the window.
    window_end: u64,
    /// The position behind the last good frame.
    good_until: u64,
}

impl FrameReceiver {
    /// Makes a receiver that decodes the signs of the symbols. A word that is uncorrectable gives its
    /// message bits as they came, and the CRC decides.
    pub fn hard(format: &FrameFormat) -> Self {
        Self::of_decoder(format, Decoder::fastest(format.code()))
    }

    /// Makes a [hard](Self::hard) receiver around this decoder of the format's code.
    pub fn of_decoder(format: &FrameFormat, decoder: Decoder) -> Self {
        Self::new(format, WordDecoder::Hard(decoder), None)
    }

    /// Makes a receiver of log-likelihood ratios. A word that lacks the least confidence asked for
    /// drops its frame.
    ///
    /// With `soft_bits` it rounds them as [`SoftReceiver`] does, and gives the answers of that core.
    pub fn soft(
        format: &FrameFormat,
        soft_bits: Option<usize>,
        options: SoftOptions,
        scale: Option<f32>,
    ) -> Result<Self, Error> {
        let receiver = SoftReceiver::new(format.code(), soft_bits, options)?;
        Ok(Self::new(format, WordDecoder::Soft(receiver), scale))
    }

    fn new(format: &FrameFormat, decoder: WordDecoder, scale: Option<f32>) -> Self {
        Self {
            format: format.clone(),
            decoder: Arc::new(decoder),
            scale,
            scrambling: scrambler::sequence().take(format.body_length()).collect(),
            symbols: Vec::new(),
            scanned: 0,
            window: 0,
            window_end: 0,
            good_until: 0,
        }
    }

    /// Returns the format of its frames.
    pub fn format(&self) -> &FrameFormat {
        &self.format
    }

    /// Takes the next symbols, and returns the frames that end among them. A negative ratio is a one,
    /// and NaN is an erasure.
    pub fn push(&mut self, ratios: &[f32]) -> Vec<FoundFrame> {
        let (body, mut found) = (self.format.body_length(), Vec::new());
        for ratios in ratios.chunks(body) {
            if self.scanned >= body {
                self.symbols.drain(..std::mem::take(&mut self.scanned));
            }
            match (&*self.decoder, self.scale) {
                (WordDecoder::Soft(SoftReceiver::Quantized(model)), Some(scale)) => {
                    self.symbols.extend(model.quantize(ratios, scale).map(f32::from));
                }
                _ => self.symbols.extend(ratios.iter().map(|&r| if r.is_nan() { 0.0 } else { r })),
            }
            while self.symbols.len() - self.scanned > body {
                found.extend(self.scan());
            }
        }
        found
    }

    /// Does what [`push`](Self::push) does, for zeros and ones.
    pub fn push_bits(&mut self, bits: &[u8]) -> Vec<FoundFrame> {
        self.push(&Vec::from_iter(bits.iter().map(|&bit| if bit == 0 { 1.0 } else { -1.0 })))
    }

    /// Ends the stream, and returns the frames that its end cuts off. They are all dropped.
    pub fn finish(mut self) -> Vec<FoundFrame> {
        (self.scanned..self.symbols.len()).filter_map(|_| self.scan()).collect()
    }

    /// Moves the window by one symbol, and decodes the body behind it if it holds a sync word.
    #[inline]
    fn scan(&mut self) -> Option<FoundFrame> {
        let sync = self.format.sync();
        self.window = self.window << 1 | Word::from(self.symbols[self.scanned] < 0.0);
        (self.scanned, self.window_end) = (self.scanned + 1, self.window_end + 1);
        let is_inverted = sync.polarity_of(self.window)?;
        let position = self.window_end.checked_sub(sync.length() as u64)?;
        let body = self.symbols[self.scanned..].get(..self.format.body_length());
        let payload = body.and_then(|body| self.decode(body, is_inverted));
        if payload.is_some() {
            self.good_until = position + self.format.length() as u64;
        } else if position < self.good_until {
            return None;
        }
        Some(FoundFrame { position, is_inverted, payload })
    }

    fn decode(&self, body: &[f32], is_inverted: bool) -> Option<Payload> {
        let (format, k) = (&self.format, self.format.code().k());
        let (mut checked, mut corrected) = (vec![0; format.checked_bits() / 8], 0);
        for word in 0..format.words() {
            let places = (word..body.len()).step_by(format.words());
            let ratios = Vec::from_iter(places.clone().map(|place| body[place]));
            let flips = places.map(|place| (self.scrambling[place] == 1) != is_inverted);
            let Decoded { message, errors } = self.decode_word(ratios, flips)?;
            corrected += usize::from(errors.unwrap_or(0));
            for (index, place) in (word * k..format.checked_bits()).zip((0..k).rev()) {
                checked[index / 8] |= ((message >> place) as u8 & 1) << (7 - index % 8);
            }
        }
        let bytes = checked[..format.payload_bytes()].to_vec();
        (format.crc().append_to(&bytes) == checked).then_some(Payload { bytes, corrected })
    }

    /// Decodes a word, some of whose symbols are to be inverted. A doubtful soft word gives `None`.
    fn decode_word(
        &self,
        mut ratios: Vec<f32>,
        flips: impl Iterator<Item = bool>,
    ) -> Option<Decoded> {
        let decoded = match &*self.decoder {
            WordDecoder::Hard(decoder) => {
                let flips = flips.fold(0, |word, flip| word << 1 | Word::from(flip));
                return Some(decoder.decode(hard_decisions(&ratios) ^ flips));
            }
            WordDecoder::Soft(SoftReceiver::Real(decoder)) => {
                let signs = flips.map(|flip| if flip { -1.0 } else { 1.0 });
                ratios.iter_mut().zip(signs).for_each(|(ratio, sign)| *ratio *= sign);
                decoder.decode(&ratios)
            }
            WordDecoder::Soft(SoftReceiver::Quantized(model)) => {
                // The most negative value has no inverse, and becomes the most positive.
                let max = i8::MAX >> (8 - model.bits());
                let values =
                    model.quantize_word(&ratios, self.scale.map(|_| 1.0)).into_iter().zip(flips);
                let flipped =
                    values.map(|(value, flip)| if flip { -value.max(-max) } else { value });
                model.decode(&Vec::from_iter(flipped))
            }
        };
        Some(decoded.expect("there are n numbers")).filter(|decoded| decoded.errors.is_some())
    }
}
