//! The encoder.

use super::gather::Rest;
use super::link::Side;
use super::ports::{Top, top};
use super::{layout, pipeline};
use crate::circuit::Stages;
use crate::{Error, Shape};
use qrfec_codec::Code;

pub(crate) fn encoder(code: &Code, shape: &Shape) -> Result<Top, Error> {
    let sides = [
        Side { noun: "message", word_bits: code.k(), width: shape.message_width },
        Side { noun: "codeword", word_bits: code.n(), width: shape.channel_width },
    ];
    let top = top("encoder", sides, Rest::IsData, |m, intake| {
        let (stages, advance) =
            (pipeline::stages(shape, intake, Stages::Exactly(1))?, pipeline::advance(m));
        let encoded = m.pipelined(stages, &advance, |m| {
            let message = m.wire("message", &intake.beat.data);
            let codeword = layout::codeword(m, code, &message);
            vec![m.wire("codeword", &codeword)]
        });
        let encoded = encoded.expect("an encoder has no ROM");
        Ok(pipeline::outlet(m, intake, &advance, encoded.stages, encoded.outputs[0].clone(), None))
    })?;
    Ok(top.introduced(&format!("Encoder for {}", layout::title(code)), ""))
}
