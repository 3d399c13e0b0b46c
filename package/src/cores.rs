//! What the templates say of an encoder and a decoder.

use crate::speed::speed_of_side;
use crate::{formal, layout, link, ports, timing, vectors};
use minijinja::value::merge_maps;
use minijinja::{Value, context};
use qrfec_codec::Emit;
use qrfec_codec::bits::hex;
use qrfec_codec::bits::mask;
use qrfec_cosim::{ReferenceModel, Side};
use qrfec_hdl::{Core, Language, Port, Protocol};
use qrfec_synth::catalog;

/// The data sheet's example takes its message from the top of these bits, which have no pattern.
const EXAMPLE_MESSAGE: qrfec_codec::Message = 0x9e37_79b9_7f4a_7c15;

pub(crate) fn values(core: &Core, language: Language) -> Value {
    let (code, name) = (core.code(), core.name());
    let (n, k, t) = (code.n(), code.k(), code.t());
    let message = EXAMPLE_MESSAGE >> (64 - k);
    let generator = if code.has_layout() {
        "the matrix below".into()
    } else {
        format!("{:#x}", code.generator())
    };
    context! {
        title => "Encoder and decoder",
        linted => format!("{name}_example"),
        encoder => top(core, Side::Encoder, &core.encoder_ports()),
        decoder => top(core, Side::Decoder, &core.decoder_ports()),
        plain => core.shape().interface == Protocol::Plain,
        detected => code.detected_errors(),
        is_limited => code.max_errors().is_some(),
        round_trip => formal::round_trip(core),
        generator, n, k, t,
        summary => core.summary(),
        layout => layout::describe(code),
        a_message => hex(message, k),
        a_codeword => hex(code.encode(message), n),
        a_word => hex(code.encode(message) ^ mask(t) << (n - t), n),
        area => area(core),
        frames => core.link().map(|link| link::frames(link.format())),
        link => core.link().map(|link| link::values(core, link)),
        encoder_speed => speed_of_side(core, Side::Encoder),
        ..merge_maps([timing::values(core), streams(core), soft(core), vectors::values(core, language)])
    }
}

fn top(core: &Core, side: Side, ports: &[Port]) -> Value {
    context! { claims => formal::claims(core, side), ..ports::top(&format!("{}_{side}", core.name()), ports) }
}

fn area(core: &Core) -> String {
    match catalog::cores().into_iter().find(|entry| entry.options == core.options_of_decoder()) {
        Some(catalog::MeasuredCore { logic_cells, brams, fmax_mhz, .. }) => format!(
            "{logic_cells} logic cells and {brams} block RAMs, at {fmax_mhz:.0} MHz, with Yosys 0.23 and nextpnr 0.4"
        ),
        None => "`qrfec synth --target ice40` with the same options counts its logic cells".into(),
    }
}

fn streams(core: &Core) -> Value {
    let [encoder, decoder] =
        [Side::Encoder, Side::Decoder].map(|side| ReferenceModel::of_core(core, side));
    let (found, lost) = match core.shape().emit {
        Emit::Message => ("its message", "the received message bits unchanged"),
        Emit::Codeword => ("that codeword", "the received word unchanged"),
        Emit::Error => ("the XOR of the two", "zero"),
    };
    context! {
        sent_used => encoder.streams()[1].transfer_bits,
        message_used => encoder.streams()[0].transfer_bits,
        word_used => decoder.streams()[0].transfer_bits,
        emit => core.shape().emit.to_string(),
        found, lost,
        is_narrow => encoder.is_narrow() || decoder.streams()[1].is_narrow(),
    }
}

fn soft(core: &Core) -> Value {
    let Some(bit_true) = core.bit_true_model() else { return context! {} };
    context! {
        soft => true,
        clean => bit_true.clean_magnitude().to_string(),
        soft_most => i8::MAX >> (8 - bit_true.bits()),
        min_confidence => bit_true.options().min_confidence.map(|bits| bits.to_string()),
        soft_options => core.options().split(" --parallel").next(),
    }
}
