//! An encoder and a decoder in C, for microcontrollers.

mod coset;
mod kasami;
mod syntax;
mod trap;
mod vectors;

use super::{layout, template};
use anyhow::{Result, bail, ensure};
use minijinja::context;
use qrfec_codec::bits::{Patterns, mask};
use qrfec_codec::plan::{Cover, Wiring};
use qrfec_codec::{Algorithm, Code, Word};
use qrfec_hdl::Architecture;
use syntax::{elements, literal, unsigned};

/// The widest integer that C99 promises.
const MAX_BITS: usize = 64;

pub struct Program {
    pub code: Code,
    pub architecture: Architecture,
    pub name: String,
}

impl Program {
    pub fn new(code: Code, architecture: Option<Architecture>, name: Option<&str>) -> Result<Self> {
        let (n, architecture) = (code.n(), architecture.unwrap_or(Architecture::Trap));
        ensure!(
            n <= MAX_BITS,
            "C takes words of up to {MAX_BITS} bits, and {code} has {n}; choose a shorter code, or --shorten it"
        );
        match architecture {
            Architecture::Trap => {}
            Architecture::Coset => ensure!(
                Algorithm::Coset.serves(&code),
                "the table of --arch coset would hold 2^{} entries for {code}; use --arch trap",
                n - code.k()
            ),
            Architecture::Kasami => ensure!(
                Algorithm::Kasami.serves(&code),
                "--arch kasami starts at length {}; for {code} use --arch trap or coset",
                Cover::SHORTEST
            ),
            other => bail!(
                "there is no {other} in C; use --arch trap (small) or coset (a table, fast), or for the \
                 long codes kasami"
            ),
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
            Architecture::Kasami => kasami::summary(&self.code),
            _ => trap::Plan::cheapest(&self.code).summary(),
        }
    }

    /// The path and the text of each file.
    pub fn files(&self) -> Result<Vec<(String, String)>> {
        let Self { code, architecture, name } = self;
        let (source, own) = match architecture {
            Architecture::Coset => ("c/coset.c", coset::values(code)),
            Architecture::Kasami => ("c/kasami.c", kasami::values(code)),
            _ => ("c/trap.c", trap::values(code)),
        };
        let (n, k, options) = (code.n(), code.k(), code.options());
        let values = context! {
            name, n, k,
            t => code.t(),
            detected => code.detected_errors(),
            tries_every_error => Patterns::total(n, code.t()) <= vectors::MAX_PATTERNS,
            command => format!("qrfec generate {options} --arch {architecture} --lang c --name {name}"),
            version => env!("CARGO_PKG_VERSION"),
            code => code.to_string(),
            summary => self.summary(),
            has_layout => code.has_layout(),
            layout => layout::describe(code),
            word_type => unsigned(n),
            message_type => unsigned(k),
            word_bits => literal(mask(n), n),
            message_bits => literal(mask(k), k),
            mask => (code.mask() != 0).then(|| literal(code.mask(), n)),
            generator => elements(&generator_rows(code), n, 4),
            message_rows => elements(&message_rows(code), k, 4),
            vectors => vectors::rows(code),
            ..own
        };
        let templates = [
            (format!("{name}.h"), "c/header.h"),
            (format!("{name}.c"), source),
            (format!("test/{name}_test.c"), "c/test.c"),
            ("Makefile".into(), "c/Makefile"),
            ("README.md".into(), "c/datasheet.md"),
        ];
        Ok(template::render(&templates, &values)?)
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
