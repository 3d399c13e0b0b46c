//! The files of a package in C.

use super::matrices::{generator_rows, message_rows};
use super::syntax::{MAX_BITS, elements, literal, unsigned, word_table};
use super::{coset, frames, kasami, trap, vectors};
use crate::{Error, layout, link, template};
use minijinja::value::merge_maps;
use minijinja::{Value, context};
use qrfec_codec::bits::{Patterns, mask};
use qrfec_codec::frame::FrameFormat;
use qrfec_codec::plan::Cover;
use qrfec_codec::{Algorithm, Code};
use qrfec_hdl::{Architecture, CoreOptions};

/// The other options of a core mean nothing in C.
const OPTIONS_OF_C: [&str; 5] = ["arch", "frame", "crc", "sync", "name"];
const MAX_NAME_LENGTH: usize = 64;

/// One way to decode in C.
#[derive(Debug)]
struct Method {
    architecture: Architecture,
    template: &'static str,
    values: fn(&Code) -> Value,
    summary: fn(&Code) -> String,
}

static METHODS: [Method; 3] = [
    Method {
        architecture: Architecture::Trap,
        template: "c/trap.c",
        values: trap::values,
        summary: trap::summary,
    },
    Method {
        architecture: Architecture::Coset,
        template: "c/coset.c",
        values: coset::values,
        summary: coset::summary,
    },
    Method {
        architecture: Architecture::Kasami,
        template: "c/kasami.c",
        values: kasami::values,
        summary: kasami::summary,
    },
];

/// An encoder and a decoder in C, for microcontrollers.
#[derive(Debug)]
pub struct Program {
    code: Code,
    method: &'static Method,
    frames: Option<FrameFormat>,
    name: String,
}

fn method_for(code: &Code, architecture: Architecture) -> Result<&'static Method, Error> {
    let n = code.n();
    let refusal = match METHODS.iter().find(|method| method.architecture == architecture) {
        None => format!(
            "there is no {architecture} in C; use --arch trap (small) or coset (a table, fast), or for the \
             long codes kasami"
        ),
        _ if architecture == Architecture::Coset && !Algorithm::Coset.serves(code) => format!(
            "the table of --arch coset would hold 2^{} entries for {code}; use --arch trap",
            n - code.k()
        ),
        _ if architecture == Architecture::Kasami && !Algorithm::Kasami.serves(code) => format!(
            "--arch kasami starts at length {}; for {code} use --arch trap or coset",
            Cover::SHORTEST
        ),
        Some(method) => return Ok(method),
    };
    Err(Error::NotInC(refusal))
}

impl Program {
    pub(crate) fn new(code: &Code, options: &CoreOptions) -> Result<Self, Error> {
        if options.given().any(|(option, _)| !OPTIONS_OF_C.contains(&option.name)) {
            return Err(Error::NotInC(
                "C decodes whole hard words to messages; leave out --module, --parallel, --interface, \
                 --reset, --soft-bits, --emit, --latency, --fixed-latency and the widths"
                    .into(),
            ));
        }
        // On a wide word, `trap` would try tens of thousands of codewords.
        let usual = if code.n() > MAX_BITS { Architecture::Kasami } else { Architecture::Trap };
        let method = method_for(code, options.architecture.unwrap_or(usual))?;
        let frames = options.frames.format(code).map_err(qrfec_hdl::Error::from)?;
        let name = options.name.clone().unwrap_or_else(|| format!("qr{}", code.n()));
        let is_identifier = name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.len() <= MAX_NAME_LENGTH
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        if !is_identifier {
            return Err(Error::BadCName(name));
        }
        Ok(Self { code: code.clone(), method, frames, name })
    }

    /// Returns the code.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// Returns the way in which it decodes.
    pub fn architecture(&self) -> Architecture {
        self.method.architecture
    }

    /// Returns what the name of every function and type starts with.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Returns the format of its frames, if it has functions for those.
    pub fn frames(&self) -> Option<&FrameFormat> {
        self.frames.as_ref()
    }

    /// Returns the names of its functions.
    pub fn functions(&self) -> Vec<String> {
        let of_frames =
            self.frames.iter().flat_map(|_| ["encode_frame", "reset_receiver", "receive"]);
        ["encode", "decode"]
            .into_iter()
            .chain(of_frames)
            .map(|verb| format!("{}_{verb}", self.name))
            .collect()
    }

    /// Says in a phrase how it decodes, and at what cost.
    pub fn summary(&self) -> String {
        (self.method.summary)(&self.code)
    }

    /// Returns the path and the text of each file.
    pub(crate) fn files(&self) -> Result<Vec<(String, String)>, Error> {
        let (Self { code, method, frames, name }, architecture) = (self, self.architecture());
        let (n, k, options) = (code.n(), code.k(), code.options());
        let (is_wide, framing) =
            (n > MAX_BITS, frames.as_ref().map(|format| format!(" {format}")).unwrap_or_default());
        let values = context! {
            name, n, k,
            t => code.t(),
            detected => code.detected_errors(),
            wide => is_wide,
            tries_every_error => !is_wide && Patterns::total(n, code.t()) <= vectors::MAX_PATTERNS,
            command => format!("qrfec generate {options} --arch {architecture}{framing} --lang c --name {name}"),
            version => env!("CARGO_PKG_VERSION"),
            code => code.to_string(),
            summary => self.summary(),
            has_layout => code.has_layout(),
            layout => layout::describe(code),
            word_type => if is_wide { "struct { uint32_t parts[4]; }".into() } else { unsigned(n) },
            message_type => unsigned(k),
            word_bits => literal(mask(n), n),
            spare_bits => is_wide.then(|| literal(!mask(n), n)),
            message_bits => literal(mask(k), k),
            mask => (code.mask() != 0).then(|| literal(code.mask(), n)),
            generator => elements(&generator_rows(code), n, 4),
            message_rows => word_table(code, &message_rows(code), k),
            vectors => vectors::rows(code),
            frames => frames.as_ref().map(|format| merge_maps([link::frames(format), frames::values(format)])),
            ..(method.values)(code)
        };
        let templates = [
            (format!("{name}.h"), "c/header.h"),
            (format!("{name}.c"), method.template),
            (format!("test/{name}_test.c"), "c/test.c"),
            ("Makefile".into(), "c/Makefile"),
            ("README.md".into(), "c/datasheet.md"),
        ];
        template::render(&templates, &values)
    }
}
