//! What `qrfec generate` writes: the cores, and all it takes to use them without Rust or qrfec.

mod install;
mod layout;
mod vectors;

pub use install::install;

use crate::words::hex;
use qrfec_codec::bits::mask;
use qrfec_hdl::Core;

/// Where each template goes. `@KEY@` in a path or a text stands for a value.
const TEMPLATES: [(&str, &str); 6] = [
    ("tb/@NAME@_tb.v", include_str!("templates/testbench.v")),
    ("example/@NAME@_example.v", include_str!("templates/example.v")),
    ("@NAME@.f", "@FILES@\n"),
    ("@NAME@.core", include_str!("templates/fusesoc.core")),
    ("Makefile", include_str!("templates/Makefile")),
    ("README.md", include_str!("templates/datasheet.md")),
];

/// The decoder's speed, in a sentence.
pub fn speed(core: &Core) -> String {
    match core.cycles_per_word() {
        1 => format!("a word on every clock, at a latency of {} cycles", core.latency()),
        cycles => format!(
            "a word every {cycles} cycles at worst, at a latency of at most {} cycles",
            core.latency()
        ),
    }
}

/// The path and the text of each file.
pub fn files(core: &Core) -> Vec<(String, String)> {
    let mut files: Vec<(String, String)> =
        core.verilog().into_iter().map(|(name, text)| (format!("rtl/{name}"), text)).collect();
    let (code, vectors) = (core.code(), vectors::of(core));
    let listed = |prefix: &str| {
        files.iter().map(|file| format!("{prefix}{}", file.0)).collect::<Vec<_>>().join("\n")
    };
    let (n, k) = (code.n(), code.k());
    let message = 0x9e37_79b9_7f4a_7c15 >> (64 - k);
    let values = [
        ("NAME", core.name().to_owned()),
        ("COMMAND", format!("qrfec generate {} --name {}", core.options(), core.name())),
        ("VERSION", env!("CARGO_PKG_VERSION").to_owned()),
        ("CODE", code.to_string()),
        (
            "GENERATOR",
            if code.has_layout() {
                "the matrix below".into()
            } else {
                format!("{:#x}", code.generator())
            },
        ),
        ("SUMMARY", core.summary().to_owned()),
        ("SPEED", speed(core)),
        ("LATENCY", core.latency().to_string()),
        ("N", n.to_string()),
        ("K", k.to_string()),
        ("T", code.t().to_string()),
        ("WORD_TOP", (n.next_multiple_of(8) - 1).to_string()),
        ("MESSAGE_TOP", (k.next_multiple_of(8) - 1).to_string()),
        ("LAYOUT", layout::describe(code)),
        ("A_MESSAGE", hex(message, k)),
        ("A_CODEWORD", hex(code.encode(message), n)),
        ("A_WORD", hex(code.encode(message) ^ mask(code.t()) << (n - code.t()), n)),
        ("FILES", listed("")),
        ("FILES_YAML", listed("      - ")),
        ("WORDS", vectors.len().to_string()),
        ("VECTORS", vectors.join("\n")),
    ];
    let fill = |template: &str| {
        values.iter().fold(template.to_owned(), |text, (key, value)| {
            text.replace(&format!("@{key}@"), value)
        })
    };
    files.extend(TEMPLATES.map(|(path, text)| (fill(path), fill(text))));
    files
}
