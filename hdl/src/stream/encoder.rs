//! The encoder's top.

use super::ports::{PortSpec, Ports};
use super::side::Side;
use super::stage::Stage;
use super::top::Top;
use super::{layout, pipeline};
use crate::{Error, Shape};
use qrfec_circuit::StageCount;
use qrfec_codec::Code;

pub(crate) fn encoder(code: &Code, shape: &Shape) -> Result<Top, Error> {
    let spec = PortSpec {
        kind: "encoder",
        input: Side { noun: "message", word_bits: code.k(), width: shape.message_width },
        output: Side { noun: "codeword", word_bits: code.n(), width: shape.channel_width },
        count_bits: None,
        is_pipeline: true,
    };
    let ports = Ports::new(spec, shape)?;
    let (gather, scatter) = (ports.input_stage(), ports.output_stage());
    let port_latency = gather.timing.latency + scatter.timing.latency;
    let latency = pipeline::requested_latency(shape, port_latency)?.unwrap_or(1);
    let top =
        Top::new(&ports, vec![gather, encoding_stage(code, latency, ports.can_stall()), scatter]);
    Ok(top.introduced(&format!("Encoder for {}", layout::title(code)), ""))
}

/// Returns the stage that takes a message on every clock, and gives its codeword.
pub(crate) fn encoding_stage(code: &Code, latency: usize, can_stall: bool) -> Stage<'_> {
    pipeline::stage(latency, can_stall, move |m, input, advance| {
        let encoded = m.pipelined(StageCount::Exactly(latency), advance, |m| {
            let message = m.wire("message", &input.data);
            let codeword = layout::codeword(m, code, &message);
            vec![m.wire("codeword", &codeword)]
        });
        (encoded.expect("an encoder has no ROM").outputs.remove(0), None)
    })
}
