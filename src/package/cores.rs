//! What the templates say of an encoder and a decoder.

use super::template::Values;
use super::{layout, syntax, timing, vectors};
use crate::catalog;
use crate::framing::{Framing, Port};
use crate::hardware::{Language, Side};
use crate::words::hex;
use qrfec_codec::Emit;
use qrfec_codec::bits::mask;
use qrfec_hdl::Core;

pub(super) fn values(core: &Core, language: Language) -> Values {
    let code = core.code();
    let (n, k) = (code.n(), code.k());
    let message = 0x9e37_79b9_7f4a_7c15 >> (64 - k);
    let generator = if code.has_layout() {
        "the matrix below".into()
    } else {
        format!("{:#x}", code.generator())
    };
    let mut values = vec![
        ("TITLE", "Encoder and decoder".into()),
        ("LINTED", "@NAME@_example".into()),
        ("EXAMPLE", " example/@NAME@_example.@EXTENSION@".into()),
        ("IF_EXAMPLE", String::new()),
        ("LINTED_SETS", "rtl, example".into()),
        ("GENERATOR", generator),
        ("SUMMARY", core.summary().to_owned()),
        ("N", n.to_string()),
        ("K", k.to_string()),
        ("T", code.t().to_string()),
        ("LAYOUT", layout::describe(code)),
        ("A_MESSAGE", hex(message, k)),
        ("A_CODEWORD", hex(code.encode(message), n)),
        ("A_WORD", hex(code.encode(message) ^ mask(code.t()) << (n - code.t()), n)),
        ("INSTANCE", instances(core, language)),
        ("AREA", area(core)),
        ("ENCODER_SPEED", Side::Encoder.speed(core)),
    ];
    values.extend(timing::values(core));
    values.extend(streams(core));
    values.extend(testbench(core, language));
    values
}

fn area(core: &Core) -> String {
    match catalog::entries().into_iter().find(|entry| entry.options == core.options()) {
        Some(catalog::Entry { logic_cells, brams, fmax_mhz, .. }) => format!(
            "{logic_cells} logic cells and {brams} block RAMs, at {fmax_mhz:.0} MHz, with Yosys 0.23 and nextpnr 0.4"
        ),
        None => "`qrfec synth --target ice40` with the same options counts its logic cells".into(),
    }
}

fn streams(core: &Core) -> Values {
    let [encoder, decoder] = [Side::Encoder, Side::Decoder].map(|side| Framing::of(core, side));
    let (emit, top) = (core.shape().emit, |port: Port| (port.tdata_bits() - 1).to_string());
    let contents = |port: Port, noun: &str| match port.transfer_bits {
        _ if !port.is_narrow() => format!("`[{}:0]` {noun}", top(port)),
        1 => format!("`[7:0]`; bit 0 is the next bit of the {noun}"),
        _ => format!("`[7:0]` the next eight bits of the {noun}s"),
    };
    let wait = |side: Side, framing: &Framing| {
        framing.most_wait(side.latency(core), side.cycles_per_word(core))
    };
    let (found, lost) = match emit {
        Emit::Message => ("its message", "the received message bits unchanged"),
        Emit::Codeword => ("that codeword", "the received word unchanged"),
        Emit::Error => ("the XOR of the two", "zero"),
    };
    let mut values = vec![
        ("MESSAGE_TOP", top(encoder.input)),
        ("WORD_TOP", top(encoder.output)),
        ("RECEIVED_TOP", top(decoder.input)),
        ("SENT_USED", encoder.output.transfer_bits.to_string()),
        ("RESULT_TOP", top(decoder.output)),
        ("MESSAGE_USED", encoder.input.transfer_bits.to_string()),
        ("WORD_USED", decoder.input.transfer_bits.to_string()),
        ("ENCODER_IN", contents(encoder.input, "message")),
        ("ENCODER_OUT", contents(encoder.output, "codeword")),
        (
            "DECODER_IN",
            match core.twin() {
                Some(twin) => {
                    format!("`[7:0]`; bits {} to 0 are the next soft value", twin.bits() - 1)
                }
                None => contents(decoder.input, "received word"),
            },
        ),
        ("DECODER_OUT", contents(decoder.output, &emit.to_string())),
        ("EMIT", emit.to_string()),
        ("FOUND", found.into()),
        ("LOST", lost.into()),
        ("ENCODER_WAIT", wait(Side::Encoder, &encoder).to_string()),
        ("DECODER_WAIT", wait(Side::Decoder, &decoder).to_string()),
        (if core.latency() == 0 { "IF_INSTANT" } else { "IF_REGISTERED" }, String::new()),
    ];
    values.extend(
        (encoder.is_narrow() || decoder.output.is_narrow()).then(|| ("IF_NARROW", String::new())),
    );
    values.extend(match core.twin() {
        Some(twin) => vec![
            ("IF_SOFT", String::new()),
            ("CLEAN", twin.clean_magnitude().to_string()),
            ("SOFT_MOST", (i8::MAX >> (8 - twin.bits())).to_string()),
            ("SOFT_OPTIONS", core.options().split(" --parallel").next().unwrap_or_default().into()),
        ],
        None => vec![("IF_HARD", String::new())],
    });
    values
}

fn testbench(core: &Core, language: Language) -> Values {
    let vectors::Vectors { words, inputs, outputs, bits } = vectors::of(core, language);
    let (comment, separator) =
        if language == Language::Vhdl { ("--", ",\n") } else { ("//", "\n") };
    let listed = |[encoder, decoder]: &[Vec<String>; 2]| {
        let [encoder, decoder] = [encoder, decoder].map(|lines| lines.join(separator));
        let text = format!(
            "{comment} The encoder.\n{encoder}{separator}{comment} The decoder.\n{decoder}"
        );
        syntax::indented("        ", &text)
    };
    let mut values = vec![
        ("WORDS", words.to_string()),
        ("IN_BITS", bits[0].to_string()),
        ("OUT_BITS", bits[1].to_string()),
        ("ENCODER_INPUTS", inputs[0].len().to_string()),
        ("DECODER_INPUTS", inputs[1].len().to_string()),
        ("ENCODER_OUTPUTS", outputs[0].len().to_string()),
        ("DECODER_OUTPUTS", outputs[1].len().to_string()),
        ("INPUTS", listed(&inputs)),
        ("OUTPUTS", listed(&outputs)),
    ];
    if let Some(most) = vectors::most_errors_in_time(core) {
        values.extend([
            ("IF_FEWER_ERRORS", String::new()),
            ("TESTED_ERRORS", core.code().t().min(most + 1).to_string()),
        ]);
    }
    values
}

fn instances(core: &Core, language: Language) -> String {
    let result = format!("rx_{}", core.shape().emit);
    let sides = [
        ("encoder", core.encoder_ports(), ["tx_message", "tx_word"]),
        ("decoder", core.decoder_ports(), ["rx_word", &result]),
    ];
    let instances = sides.map(|(side, ports, streams)| {
        let actual = |port: &str| match port.split_once("_axis_t") {
            Some((_, "user")) => "rx_status".into(),
            Some((end, "data")) => streams[usize::from(end == "m")].into(),
            Some((end, signal)) => format!("{}_{signal}", streams[usize::from(end == "m")]),
            None => port.into(),
        };
        syntax::instance(language, &format!("{}_{side}", core.name()), side, &ports, actual)
    });
    instances.join("\n\n")
}
