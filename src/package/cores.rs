//! What the templates say of an encoder and a decoder.

use super::template::Values;
use super::{layout, syntax, vectors};
use crate::hardware::Language;
use crate::words::hex;
use qrfec_codec::bits::mask;
use qrfec_hdl::Core;

pub(super) fn values(core: &Core, language: Language) -> Values {
    let (code, vectors) = (core.code(), vectors::of(core, language));
    let (n, k) = (code.n(), code.k());
    let message = 0x9e37_79b9_7f4a_7c15 >> (64 - k);
    let generator = if code.has_layout() {
        "the matrix below".into()
    } else {
        format!("{:#x}", code.generator())
    };
    vec![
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
        ("WORD_TOP", (n.next_multiple_of(8) - 1).to_string()),
        ("MESSAGE_TOP", (k.next_multiple_of(8) - 1).to_string()),
        ("LAYOUT", layout::describe(code)),
        ("A_MESSAGE", hex(message, k)),
        ("A_CODEWORD", hex(code.encode(message), n)),
        ("A_WORD", hex(code.encode(message) ^ mask(code.t()) << (n - code.t()), n)),
        ("INSTANCE", instances(core, language)),
        ("WORDS", vectors.len().to_string()),
        (
            "VECTORS",
            syntax::indented(
                "        ",
                &vectors.join(if language == Language::Vhdl { ",\n" } else { "\n" }),
            ),
        ),
    ]
}

fn instances(core: &Core, language: Language) -> String {
    let sides = [
        ("encoder", core.encoder_ports(), ["tx_message", "tx_word"]),
        ("decoder", core.decoder_ports(), ["rx_word", "rx_message"]),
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
