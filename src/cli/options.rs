//! Options that several subcommands share.

use super::report::{note, tell};
use crate::hardware::{Choice, Hardware};
use crate::variant::Variant;
use anyhow::{Context, Result};
use qrfec_codec::{Code, Emit, QuantizedDecoder};
use qrfec_formats::words::{MatrixKind, OutputFormat, Reading, SoftReading, read_matrix};
use qrfec_hdl::{Architecture, Parallel, Part, Protocol, Reset, Width};
use std::num::NonZeroUsize;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct CodeOptions {
    /// A length (41), a triple (41,21,9 or 18,6,8) or a preset (golay24); `qrfec codes` lists them
    #[arg(long, required_unless_present_any = ["matrix", "parity_check"])]
    code: Option<Code>,
    /// A generator matrix in place of --code: a file, or the rows with commas between them. The
    /// highest message bit's row comes first, in hex or as zeros and ones
    #[arg(long, value_name = "FILE", conflicts_with_all = ["code", "generator"])]
    matrix: Option<PathBuf>,
    /// A parity-check matrix in place of --code, in the same forms or as an alist. The message lies in
    /// the highest bits that can hold it
    #[arg(long, value_name = "FILE", conflicts_with_all = ["code", "generator", "matrix"])]
    parity_check: Option<PathBuf>,
    #[command(flatten)]
    variant: VariantOptions,
}

#[derive(clap::Args)]
pub struct VariantOptions {
    /// One of the length's two generator polynomials
    #[arg(long, value_name = "HEX", value_parser = generator)]
    pub generator: Option<u64>,
    /// Append an even overall parity bit as the lowest bit
    #[arg(long)]
    pub extended: bool,
    /// The top S message bits are zero and not sent
    #[arg(long, value_name = "S")]
    pub shorten: Option<usize>,
    /// XOR this onto every codeword
    #[arg(long, value_name = "HEX")]
    pub mask: Option<String>,
    /// Correct at most E errors, and so detect more [default: all that the code can]
    #[arg(long, value_name = "E")]
    pub max_errors: Option<usize>,
}

fn generator(text: &str) -> Result<u64, String> {
    let digits = text.to_ascii_lowercase().replace('_', "");
    u64::from_str_radix(digits.trim_start_matches("0x"), 16).map_err(|_| {
        "a generator is a hex number of up to 64 bits; `qrfec codes` lists both of each length"
            .into()
    })
}

impl CodeOptions {
    pub fn code(&self) -> Result<Code> {
        let from_matrix =
            codes_of_matrices(self.matrix.as_slice(), self.parity_check.as_slice())?.pop();
        self.variant
            .apply(from_matrix.as_ref().or(self.code.as_ref()).context("give --code or --matrix")?)
    }
}

/// The codes of `--matrix` and of `--parity-check`. It warns of a matrix that seems to be of the other kind.
pub fn codes_of_matrices(generators: &[PathBuf], parity_checks: &[PathBuf]) -> Result<Vec<Code>> {
    let read = |(argument, kind): (&PathBuf, MatrixKind)| {
        let (code, warning) = read_matrix(argument, kind)?;
        warning.into_iter().for_each(|warning| tell(format_args!("warning: {warning}")));
        Ok(code)
    };
    let generators = generators.iter().map(|argument| (argument, MatrixKind::Generator));
    generators
        .chain(parity_checks.iter().map(|argument| (argument, MatrixKind::ParityCheck)))
        .map(read)
        .collect()
}

impl VariantOptions {
    pub fn apply(&self, code: &Code) -> Result<Code> {
        let Self { generator, extended, shorten, max_errors, .. } = *self;
        Variant { generator, extended, shorten, mask: self.mask.clone(), max_errors }.apply(code)
    }
}

#[derive(clap::Args)]
pub struct CoreOptions {
    #[command(flatten)]
    pub code: CodeOptions,
    /// euclid, gao, table, ltd, trap, coset or kasami [default: the best core for the code]
    #[arg(long)]
    arch: Option<Architecture>,
    /// From 1, the smallest core, to `full`, the fastest [default: 1, if --arch is given without --latency]
    #[arg(long, value_name = "P")]
    parallel: Option<Parallel>,
    /// What every module's name starts with [default: qr and the word length]
    #[arg(long)]
    name: Option<String>,
    /// The ports: axis (AXI4-Stream), or plain (exact widths, and no back-pressure from the sink)
    #[arg(long, value_name = "KIND", default_value_t)]
    interface: Protocol,
    /// active-high (the ports clk and rst) or active-low (aclk and aresetn)
    #[arg(long, value_name = "POLARITY", default_value_t)]
    reset: Reset,
    /// The cycles of latency, from 0 up, of the encoder and of a decoder that takes a word on every
    /// clock [default: 1, and the most words a second for each logic cell]
    #[arg(long, value_name = "N")]
    latency: Option<usize>,
    /// A decoder that takes one word at a time takes as long for every word
    #[arg(long)]
    fixed_latency: bool,
    #[command(flatten)]
    streams: StreamOptions,
}

/// What goes through a core's ports.
#[derive(clap::Args)]
pub struct StreamOptions {
    /// The decoder takes a soft value of 2 to 8 bits in each transfer
    #[arg(long, value_name = "B")]
    soft_bits: Option<usize>,
    /// The effort of a soft decoder: 2^N test words up to length 23, and N flips above [default: t + 1;
    /// 2, or 3 above length 47]
    #[arg(long, value_name = "N", requires = "soft_bits")]
    order: Option<usize>,
    /// What the decoder gives: message, codeword or error
    #[arg(long, value_name = "WHAT", default_value_t)]
    emit: Emit,
    /// 1 or 8 bits in each transfer of the encoder's output and the decoder's input
    #[arg(long, value_name = "W")]
    channel_width: Option<Width>,
    /// The same for the encoder's input and the decoder's output
    #[arg(long, value_name = "W")]
    message_width: Option<Width>,
}

impl StreamOptions {
    pub fn choice(&self) -> Choice {
        let mut choice =
            Choice { soft_bits: self.soft_bits, order: self.order, ..Choice::default() };
        let shape = &mut choice.shape;
        (shape.emit, shape.channel_width, shape.message_width) =
            (self.emit, self.channel_width, self.message_width);
        choice
    }
}

impl CoreOptions {
    pub fn choice(&self) -> Choice {
        let (architecture, parallel, name, reset) =
            (self.arch, self.parallel, self.name.clone(), self.reset);
        let mut choice = Choice { architecture, parallel, name, reset, ..self.streams.choice() };
        (choice.shape.latency, choice.shape.has_fixed_latency) = (self.latency, self.fixed_latency);
        choice.shape.interface = self.interface;
        choice
    }
}

#[derive(clap::Args)]
pub struct HardwareOptions {
    #[command(flatten)]
    core: CoreOptions,
    /// One component of the euclid or the gao core by itself: gf-multiplier, syndromes, solver,
    /// datapath or chien
    #[arg(long, value_name = "B")]
    module: Option<Part>,
}

impl HardwareOptions {
    pub fn code(&self) -> Result<Code> {
        self.core.code.code()
    }

    pub fn choice(&self) -> Choice {
        Choice { module: self.module, ..self.core.choice() }
    }

    pub fn hardware(&self, code: &Code) -> Result<Hardware> {
        self.choice().hardware(code).inspect(|hardware| note(hardware.hint()))
    }
}

/// How real values become those of `--soft-bits`.
#[derive(Clone, Copy, Default, PartialEq, clap::Args)]
pub struct ScaleOptions {
    /// Multiply real values by this before they are rounded to --soft-bits [default: a clean symbol
    /// becomes half of full scale; whole numbers that fit stay as they are]
    #[arg(long, value_name = "S", requires = "soft_bits", value_parser = scale)]
    pub soft_scale: Option<f32>,
}

fn scale(text: &str) -> Result<f32, &'static str> {
    let number = text.parse().ok().filter(|number: &f32| number.is_normal() && *number > 0.0);
    number.ok_or("give a number above 0, such as 4 or 0.0625")
}

impl ScaleOptions {
    /// The factor for a channel whose clean symbols are ±1.
    pub fn of_channel(self, bit_true: &QuantizedDecoder) -> f32 {
        self.soft_scale.unwrap_or(bit_true.clean_magnitude())
    }
}

pub fn decibel(text: &str) -> Result<f64, &'static str> {
    let number = text.to_ascii_lowercase().trim_end_matches("db").trim().parse().ok();
    number.filter(|db: &f64| db.abs() <= 100.0).ok_or("use decibels from -100 to 100, such as 2.5")
}

#[derive(clap::Args)]
pub struct FileOptions {
    /// No file, or `-`, is standard input
    pub file: Option<PathBuf>,
    #[arg(long, value_name = "FORMAT", default_value = "hex")]
    pub output_format: OutputFormat,
}

/// How to read received words, hard or soft.
#[derive(clap::Args)]
pub struct CaptureOptions {
    #[command(flatten)]
    hard: Reading,
    #[command(flatten)]
    soft: SoftReading,
}

impl CaptureOptions {
    pub fn reading(&self) -> Reading {
        Reading { soft: self.soft.clone(), ..self.hard.clone() }
    }
}

#[derive(clap::Args)]
pub struct RunOptions {
    /// The same seed gives the same results, on any number of threads
    #[arg(long, value_name = "S", default_value_t = 1)]
    pub seed: u64,
    /// [default: one for each core of the processor]
    #[arg(long, value_name = "T", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl RunOptions {
    pub fn threads(&self) -> usize {
        self.threads.map_or_else(
            || std::thread::available_parallelism().map_or(1, NonZeroUsize::get),
            usize::from,
        )
    }

    pub fn pool(&self) -> Result<rayon::ThreadPool> {
        Ok(rayon::ThreadPoolBuilder::new().num_threads(self.threads()).build()?)
    }
}
