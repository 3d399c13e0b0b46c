//! An encoder and a decoder in C, for microcontrollers.

mod coset;
mod syntax;
mod trap;
mod vectors;

use super::layout;
use super::template::{Values, fill};
use anyhow::{Result, bail, ensure};
use qrfec_codec::bits::mask;
use qrfec_codec::plan::Wiring;
use qrfec_codec::{Algorithm, Code, Word};
use qrfec_hdl::Architecture;
use syntax::{literal, unsigned};

/// The widest integer that C99 promises.
const MOST_BITS: usize = 64;

pub struct Program {
    pub code: Code,
    pub architecture: Architecture,
    pub name: String,
}

impl Program {
    pub fn new(code: Code, architecture: Option<Architecture>, name: Option<&str>) -> Result<Self> {
        let (n, architecture) = (code.n(), architecture.unwrap_or(Architecture::Trap));
        ensure!(
            n <= MOST_BITS,
            "C takes words of up to {MOST_BITS} bits, and {code} has {n}; choose a shorter code, or --shorten it"
        );
        match architecture {
            Architecture::Trap => {}
            Architecture::Coset => ensure!(
                Algorithm::Coset.serves(&code),
                "the table of --arch coset would hold 2^{} entries for {code}; use --arch trap",
                n - code.k()
            ),
            other => {
                bail!("there is no {other} in C; use --arch trap (small) or coset (a table, fast)")
            }
        }
        let name = name.map_or_else(|| format!("qr{n}"), str::to_owned);
        ensure!(
            name.starts_with(|c: char| c.is_ascii_alphabetic())
                && name.len() <= 64
                && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_'),
            "{name:?} cannot start a C identifier; use up to 64 letters, digits and underscores, with a letter first"
        );
        Ok(Self { code, architecture, name })
    }

    pub fn functions(&self) -> [String; 2] {
        ["encode", "decode"].map(|verb| format!("{}_{verb}", self.name))
    }

    /// How it decodes, and at what cost.
    pub fn summary(&self) -> String {
        match self.architecture {
            Architecture::Coset => coset::summary(&self.code),
            _ => trap::Plan::cheapest(&self.code).summary(),
        }
    }

    /// The path and the text of each file.
    pub fn files(&self) -> Vec<(String, String)> {
        let (source, mut values) = match self.architecture {
            Architecture::Coset => {
                (include_str!("../templates/c/coset.c"), coset::values(&self.code))
            }
            _ => (include_str!("../templates/c/trap.c"), trap::values(&self.code)),
        };
        values.extend(self.shared_values());
        let templates = [
            ("@NAME@.h", include_str!("../templates/c/header.h")),
            ("@NAME@.c", source),
            ("test/@NAME@_test.c", include_str!("../templates/c/test.c")),
            ("Makefile", include_str!("../templates/c/Makefile")),
            ("README.md", include_str!("../templates/c/datasheet.md")),
        ];
        templates.iter().map(|(path, text)| (fill(path, &values), fill(text, &values))).collect()
    }

    fn shared_values(&self) -> Values {
        let Self { code, architecture, name } = self;
        let (n, k) = (code.n(), code.k());
        let command = format!(
            "qrfec generate {} --arch {architecture} --lang c --name {name}",
            code.options()
        );
        let mut values = vec![
            ("HEADER", include_str!("../templates/c/banner.h").trim_end().into()),
            ("NAME", name.clone()),
            ("MACRO", name.to_ascii_uppercase()),
            ("COMMAND", command),
            ("VERSION", env!("CARGO_PKG_VERSION").into()),
            ("CODE", code.to_string()),
            ("SUMMARY", self.summary()),
            ("LAYOUT", layout::describe(code)),
            ("N", n.to_string()),
            ("K", k.to_string()),
            ("R", (n - k).to_string()),
            ("T", code.t().to_string()),
            ("WORD_TYPE", unsigned(n)),
            ("MESSAGE_TYPE", unsigned(k)),
            ("WORD_BITS", literal(mask(n), n)),
            ("MESSAGE_BITS", literal(mask(k), k)),
            ("MASK", literal(code.mask(), n)),
            ("VECTORS", vectors::rows(code)),
            (if code.has_layout() { "IF_LAYOUT" } else { "IF_OUR_ORDER" }, String::new()),
        ];
        if code.mask() == 0 {
            values.push(("MASKED", String::new()));
        } else {
            values.extend([("MASKED", " ^ MASK".into()), ("IF_MASK", String::new())]);
        }
        values
    }
}

/// The codeword of each message bit without the mask, the lowest first.
fn generator_rows(code: &Code) -> Vec<Word> {
    code.matrix().into_iter().rev().collect()
}

/// What each bit of a word adds to its uncorrected message.
fn message_rows(code: &Code) -> Vec<Word> {
    Wiring::of(code).received_message.into_iter().map(Word::from).collect()
}
