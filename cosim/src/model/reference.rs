//! The result that is due for each word.

use super::side::Side;
use super::transfer::{Received, Stream, Transfer, status};
use qrfec_codec::bits::{Patterns, hex};
use qrfec_codec::{Code, Decoded, Decoder, Emit, Message, QuantizedDecoder, Word};
use qrfec_hdl::{Core, Shape, Width};
use std::sync::Arc;

/// What an encoder or a decoder must give for each input.
#[derive(Clone)]
pub struct ReferenceModel {
    code: Code,
    shape: Shape,
    pub(crate) work: Work,
}

#[derive(Clone)]
pub(crate) enum Work {
    Encode,
    Decode(Arc<Decoder>),
    DecodeSoft(QuantizedDecoder),
}

impl ReferenceModel {
    /// Returns the model of an encoder.
    pub fn encoder(code: &Code) -> Self {
        Self { code: code.clone(), shape: Shape::default(), work: Work::Encode }
    }

    /// Returns the model of a decoder of hard decisions.
    pub fn decoder(code: &Code) -> Self {
        Self::with_decoder(Decoder::fastest(code))
    }

    /// Returns the model of a decoder of hard decisions, with an algorithm of your choice.
    pub fn with_decoder(decoder: Decoder) -> Self {
        Self {
            code: decoder.code().clone(),
            shape: Shape::default(),
            work: Work::Decode(decoder.into()),
        }
    }

    /// Returns the model of a decoder that takes a soft value in each transfer, and gives exactly
    /// the answers of `decoder`.
    pub fn soft_decoder(decoder: QuantizedDecoder) -> Self {
        let code = decoder.code().clone();
        Self { code, shape: Shape::default(), work: Work::DecodeSoft(decoder) }
    }

    /// Returns the model of one side of a core.
    pub fn of_core(core: &Core, side: Side) -> Self {
        let model = match (side, core.bit_true_model()) {
            (Side::Encoder, _) => Self::encoder(core.code()),
            (Side::Decoder, None) => Self::decoder(core.code()),
            (Side::Decoder, Some(bit_true)) => Self::soft_decoder(bit_true.clone()),
        };
        model.shaped(core.shape())
    }

    /// Takes the widths of the ports from `shape`, and what a decoder gives.
    #[must_use]
    pub fn shaped(self, shape: Shape) -> Self {
        Self { shape, ..self }
    }

    /// Returns the code that it encodes or decodes.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// Returns whether it encodes or decodes.
    #[inline(always)]
    pub fn side(&self) -> Side {
        if matches!(self.work, Work::Encode) { Side::Encoder } else { Side::Decoder }
    }

    /// Returns the decoder of soft values, if it has one.
    pub fn soft(&self) -> Option<&QuantizedDecoder> {
        if let Work::DecodeSoft(decoder) = &self.work { Some(decoder) } else { None }
    }

    pub(crate) fn emit(&self) -> Emit {
        self.shape.emit
    }

    pub(crate) fn with_emit(&self, emit: Emit) -> Self {
        let mut model = self.clone();
        model.shape.emit = emit;
        model
    }

    /// Returns the model of an encoder with these ports, for another code.
    pub(crate) fn encoder_of(&self, code: &Code) -> Self {
        Self::encoder(code).shaped(self.shape)
    }

    /// Returns whether some whole word is uncorrectable. None is for a perfect code or a soft decoder.
    pub fn has_uncorrectable_words(&self) -> bool {
        let code = &self.code;
        let correctable_syndromes = u128::from(Patterns::total(code.n(), code.t()));
        matches!(self.work, Work::Decode(_)) && correctable_syndromes < 1 << (code.n() - code.k())
    }

    /// Returns what goes in, and what comes out.
    pub fn streams(&self) -> [Stream; 2] {
        let (code, shape) = (&self.code, self.shape);
        let stream = |word_bits, width: Option<Width>| Stream {
            word_bits,
            transfer_bits: width.map_or(word_bits, Width::bits),
        };
        let channel = stream(code.n(), shape.channel_width);
        let result = stream(shape.emit.width(code), shape.message_width);
        match &self.work {
            Work::Encode => [stream(code.k(), shape.message_width), channel],
            Work::Decode(_) => [channel, result],
            Work::DecodeSoft(soft) => {
                [Stream { word_bits: code.n() * soft.bits(), transfer_bits: soft.bits() }, result]
            }
        }
    }

    /// Returns whether a transfer on either side is anything but a word.
    pub fn is_narrow(&self) -> bool {
        self.streams().iter().any(|stream| stream.is_narrow())
    }

    /// Returns the result of a whole word.
    pub(crate) fn result(&self, Received { word, values }: Received) -> Transfer {
        let decoded = match &self.work {
            Work::Encode => Decoded::default(),
            Work::Decode(decoder) => decoder.decode(word),
            Work::DecodeSoft(soft) => soft.decode(values).expect("the values are quantized"),
        };
        self.result_of(word, decoded)
    }

    /// Returns the result of a word that is decoded already.
    #[inline(always)]
    pub(crate) fn result_of(&self, word: Word, decoded: Decoded) -> Transfer {
        let (data, status) = match (self.side(), self.shape.emit) {
            (Side::Encoder, _) => (self.code.encode(word as Message), 0),
            (_, Emit::Message) => (decoded.message.into(), status(decoded.errors)),
            (_, emit) => (emit.of(&self.code, word, decoded), status(decoded.errors)),
        };
        Transfer { data, status, is_last: false }
    }

    /// Returns the label of an input in a report, and the input as `--word` takes it.
    pub(crate) fn spell_input(
        &self,
        Received { word, values }: Received,
    ) -> (&'static str, String) {
        match (self.side(), values) {
            (Side::Encoder, _) => ("message", hex(word, self.code.k())),
            (_, []) => ("word", hex(word, self.code.n())),
            _ => ("word", Vec::from_iter(values.iter().map(i8::to_string)).join(",")),
        }
    }
}
