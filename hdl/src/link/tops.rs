//! The two tops, each a list of stages between its ports.

use super::pace::Pace;
use super::{finder, interleaver, sealer, verifier};
use crate::Width;
use crate::stream::{
    PortSpec, Ports, Rest, STATUS_BITS, Side, Stage, Top, encoding_stage, gather_stage,
    scatter_stage, title,
};
use crate::wording::counted;
use qrfec_codec::QuantizedDecoder;
use qrfec_codec::frame::FrameFormat;

const BYTES: Side = Side { noun: "payload's next byte", word_bits: 8, width: None };

/// Returns a side whose words pass bit by bit.
fn serial(noun: &'static str, word_bits: usize) -> Side {
    Side { noun, word_bits, width: Some(Width::Bit) }
}

fn contents(format: &FrameFormat) -> String {
    format!(
        "frames of {} in {}.\nA frame has {} symbols: the sync word {}, and {} with the payload and its CRC-{}.",
        counted(format.payload_bytes(), "byte"),
        title(format.code()),
        format.length(),
        format.sync(),
        counted(format.words(), "interleaved word"),
        format.crc()
    )
}

pub(crate) fn transmitter(format: &FrameFormat) -> Top {
    let (kind, code) = ("transmitter", format.code());
    let output = Side { noun: "frame's next bit", word_bits: 1, width: None };
    let spec = PortSpec { kind, input: BYTES, output, count_bits: None, is_pipeline: false };
    let stages = vec![
        sealer::stage(format),
        gather_stage(kind, serial("message", code.k()), Rest::IsData),
        // Its neighbours have registers, so the encoder needs none.
        encoding_stage(code, 0, true),
        scatter_stage(kind, serial("codeword", code.n()), None),
        interleaver::stage(format),
    ];
    let mut top = Top::new(&Ports::of_frames(spec), stages);
    top.module.about = format!("Transmitter of {}", contents(format));
    top
}

/// Builds the receiver around the stage of a decoder, which takes soft values if it has a `model`.
pub(crate) fn receiver(
    format: &FrameFormat,
    model: Option<&QuantizedDecoder>,
    decoding: Stage,
) -> (Top, Pace) {
    let (kind, code) = ("receiver", format.code());
    let (input, word) = match model {
        Some(model) => {
            (Side { noun: "next soft value", word_bits: model.bits(), width: None }, None)
        }
        None => {
            (Side { noun: "next bit", word_bits: 1, width: None }, Some(serial("word", code.n())))
        }
    };
    let pace =
        Pace::new(format, decoding.timing.cycles_per_word as u64, decoding.timing.latency as u64);
    let spec = PortSpec {
        kind,
        input,
        output: BYTES,
        count_bits: Some(STATUS_BITS - 1),
        is_pipeline: false,
    };
    let stages = [
        Some(finder::stage(format, input.word_bits, pace)),
        word.map(|word| gather_stage(kind, word, Rest::IsData)),
        Some(decoding),
        Some(verifier::stage(format, model)),
    ];
    let mut top = Top::new(&Ports::of_frames(spec), stages.into_iter().flatten().collect());
    top.module.about = format!(
        "Receiver of {}\nIt keeps up with a symbol in every {} cycles.",
        contents(format),
        pace.cycles_per_symbol
    );
    (top, pace)
}
