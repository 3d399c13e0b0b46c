//! A code and a way to decode it.

use super::frames::FrameTrial;
use super::point::Point;
use crate::Error;
use qrfec_codec::frame::{FrameFormat, FrameReceiver};
use qrfec_codec::{
    Code, Decoded, Decoder, Message, QuantizedDecoder, SoftDecoder, SoftOptions, Word,
};
use qrfec_cosim::channel::{Channel, HardChannel, correlation};
use rand::Rng;

/// A chunk of this many words shares a random generator. A point ends with the first chunk that
/// meets its goal.
pub(super) const CHUNK: u64 = 256;

/// A code and its decoder, whose error rates make one curve.
pub struct Link {
    code: Code,
    receiver: Receiver,
    /// The frames that are sent in place of bare words.
    frames: Option<FrameTrial>,
    name: CurveName,
}

enum Receiver {
    Hard(Decoder),
    Soft(SoftDecoder),
    /// The number is the factor by which samples are multiplied before they are rounded.
    Quantized(QuantizedDecoder, f32),
}

/// What tables and plots call a [`Link`].
#[derive(Clone, Debug, PartialEq)]
pub struct CurveName {
    /// The code, as (n,k,d).
    pub code: String,
    /// The options of `qrfec ber` that select the code.
    pub code_options: String,
    /// The options that select the decoder.
    pub decoder_options: String,
    /// Whether the decoder takes soft values.
    pub is_soft: bool,
    /// The bits to which the values are rounded, if they are.
    pub soft_bits: Option<u64>,
    /// Whether only the errors count that maximum likelihood makes too, which bounds it from below.
    pub is_bound: bool,
    /// The bytes of each payload, if the curve is one of frames.
    pub payload_bytes: Option<u64>,
}

impl CurveName {
    /// Returns the code's n and k.
    pub(super) fn size(&self) -> Option<(usize, usize)> {
        let mut numbers = self.code.trim_start_matches('(').split(',').map(str::parse);
        Some((numbers.next()?.ok()?, numbers.next()?.ok()?))
    }

    /// Returns a short label, such as `(24,12,8) soft`.
    pub fn label(&self) -> String {
        match self.soft_bits {
            Some(bits) => format!("{} {bits}-bit", self.code),
            None if self.is_bound => format!("{} ML", self.code),
            None if self.is_soft => format!("{} soft", self.code),
            None => match self.code_options.split_once("--max-errors ") {
                Some((_, errors)) => format!("{} t={errors}", self.code),
                None => format!("{} hard", self.code),
            },
        }
    }
}

/// A link at one Eb/N0.
pub(super) struct Trial<'a> {
    link: &'a Link,
    channel: Channel,
    hard_channel: HardChannel,
}

impl Link {
    fn new(code: &Code, receiver: Receiver, decoder_options: String) -> Self {
        let name = CurveName {
            code: code.to_string(),
            code_options: code.options(),
            decoder_options,
            is_soft: !matches!(receiver, Receiver::Hard(_)),
            soft_bits: if let Receiver::Quantized(bit_true, _) = &receiver {
                Some(bit_true.bits() as u64)
            } else {
                None
            },
            is_bound: false,
            payload_bytes: None,
        };
        Self { code: code.clone(), receiver, frames: None, name }
    }

    /// Makes a link that decodes hard decisions.
    pub fn hard(code: &Code) -> Self {
        Self::new(code, Receiver::Hard(Decoder::fastest(code)), "--hard".into())
    }

    /// Makes a link that decodes real values.
    pub fn soft(code: &Code, options: SoftOptions) -> Result<Self, qrfec_codec::Error> {
        let decoder = SoftDecoder::with_options(code, options)?;
        let options = format!("--soft{}", decoder.options());
        Ok(Self::new(code, Receiver::Soft(decoder), options))
    }

    /// Makes a link that multiplies the samples by `scale`, rounds them, and decodes as a soft core does.
    pub fn quantized(scale: f32, bit_true: QuantizedDecoder) -> Self {
        let options =
            format!("--soft-bits {}{} --soft-scale {scale}", bit_true.bits(), bit_true.options());
        Self::new(&bit_true.code().clone(), Receiver::Quantized(bit_true, scale), options)
    }

    /// Makes a link whose curve is a lower bound for maximum likelihood.
    pub fn maximum_likelihood(code: &Code) -> Self {
        let mut link = Self::new(code, Receiver::Soft(SoftDecoder::new(code)), "--ml".into());
        link.name.is_bound = true;
        link
    }

    /// Makes the link send frames, in each of which a run of `fade` symbols is noise alone. The format
    /// must be of its code.
    pub fn with_frames(mut self, format: &FrameFormat, fade: usize) -> Result<Self, Error> {
        if fade > format.length() {
            return Err(Error::FadeTooLong { fade, frame: format.length() });
        }
        let receiver = match &self.receiver {
            Receiver::Hard(_) => FrameReceiver::hard(format),
            Receiver::Soft(decoder) => FrameReceiver::soft(format, None, decoder.options(), None)?,
            Receiver::Quantized(bit_true, scale) => FrameReceiver::soft(
                format,
                Some(bit_true.bits()),
                bit_true.options(),
                Some(*scale),
            )?,
        };
        self.name.decoder_options += &format!(" {format} --fade {fade}");
        self.name.payload_bytes = Some(format.payload_bytes() as u64);
        Ok(Self { frames: Some(FrameTrial { receiver, fade }), ..self })
    }

    /// Returns what tables and plots call this link.
    pub fn name(&self) -> &CurveName {
        &self.name
    }

    /// Returns the code.
    pub fn code(&self) -> &Code {
        &self.code
    }

    pub(super) fn at(&self, ebn0_db: f64) -> Trial<'_> {
        let channel = Channel::new(&self.code, ebn0_db);
        Trial { link: self, channel, hard_channel: HardChannel::new(self.code.n(), channel) }
    }
}

impl Trial<'_> {
    /// Sends up to a chunk of random words, or of frames.
    pub fn send(&self, words: usize, random: &mut impl Rng) -> Point {
        if let Some(frames) = &self.link.frames {
            return frames.send(self.channel, words, random);
        }
        let (code, mut counts) = (&self.link.code, Point::default());
        let (mut messages, spare_bits) = ([0; CHUNK as usize], 64 - code.k());
        let messages = &mut messages[..words];
        messages.fill_with(|| random.next_u64() >> spare_bits);
        if let Receiver::Hard(decoder) = &self.link.receiver {
            let received: Vec<Word> = messages
                .iter()
                .map(|&message| code.encode(message) ^ self.hard_channel.error(random))
                .collect();
            let answers = &mut [Decoded::default(); CHUNK as usize][..words];
            decoder.decode_batch(&received, answers);
            messages
                .iter()
                .zip(answers)
                .for_each(|(&message, answer)| counts.count(message, *answer));
            return counts;
        }
        let samples = &mut [0.0; 128][..code.n()];
        for &mut message in messages {
            self.channel.send(code.encode(message), random, samples);
            let (answer, is_unavoidable) = self.receive(message, samples);
            let is_excused = self.link.name.is_bound && !is_unavoidable;
            counts.count(message, if is_excused { Decoded { message, ..answer } } else { answer });
            counts.ml_errors += u64::from(is_unavoidable);
        }
        counts
    }

    /// Decodes the samples of a message. It also says whether the answer is wrong by no fault of the
    /// decoder.
    fn receive(&self, message: Message, samples: &[f32]) -> (Decoded, bool) {
        let code = &self.link.code;
        let margin = |decoded: Decoded, of: &dyn Fn(Word) -> f64| {
            (decoded.message != message)
                .then(|| of(code.encode(decoded.message)) - of(code.encode(message)))
        };
        match &self.link.receiver {
            Receiver::Hard(_) => unreachable!("hard decisions need no samples"),
            Receiver::Quantized(bit_true, scale) => {
                let values: Vec<i8> = bit_true.quantize(samples, *scale).collect();
                let decoded = bit_true.decode(&values).expect("the values are quantized");
                (decoded, margin(decoded, &|word| correlation(word, &values)) >= Some(0.0))
            }
            Receiver::Soft(decoder) => {
                let decoded = decoder.decode(samples).expect("there are n finite samples");
                (decoded, margin(decoded, &|word| correlation(word, samples)) > Some(0.0))
            }
        }
    }
}
