//! Options that several subcommands share.

use super::report::tell;
use crate::hardware::Hardware;
use crate::package::c::Program;
use crate::soft::twin;
use crate::words::{Contents, OutputFormat, Reading, SoftReading, parse_value, read_matrix};
use anyhow::{Context, Error, Result, ensure};
use qrfec_codec::{Code, Emit, QuantizedDecoder};
use qrfec_hdl::{Architecture, Component, Core, Parallel, Part, Reset, Shape, Width};
use serde_json::{Value, json};
use std::num::NonZeroUsize;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct CodeOptions {
    /// A length (41), a triple (41,21,9) or a preset (golay24); `qrfec codes` lists them
    #[arg(long, required_unless_present = "matrix")]
    code: Option<Code>,
    /// A generator matrix in place of --code: a file, or the rows with commas between them. The
    /// highest message bit's row comes first, in hex or as zeros and ones
    #[arg(long, value_name = "FILE", conflicts_with_all = ["code", "generator"])]
    matrix: Option<PathBuf>,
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
        let from_matrix = self.matrix.as_deref().map(read_matrix).transpose()?;
        self.variant
            .apply(from_matrix.as_ref().or(self.code.as_ref()).context("give --code or --matrix")?)
    }
}

impl VariantOptions {
    pub fn apply(&self, code: &Code) -> Result<Code> {
        ensure!(
            self.shorten.is_none() || code.shortening() == 0,
            "this code is shortened by {} already; give the full code and the whole --shorten",
            code.shortening()
        );
        let code = code.clone().with_generator(self.generator.unwrap_or(code.generator()))?;
        let code = if self.extended { code.extended() } else { code }
            .shortened(self.shorten.unwrap_or(0))?;
        let mask = self.mask.as_deref().map(|mask| parse_value(mask, Contents::words(&code)));
        let mask = mask.transpose().map_err(Error::msg).context("--mask")?;
        Ok(code.with_mask(mask.unwrap_or(0))?)
    }
}

#[derive(clap::Args)]
pub struct CoreOptions {
    #[command(flatten)]
    code: CodeOptions,
    /// euclid, gao, table, ltd, trap or coset [default: the best core for the code]
    #[arg(long)]
    arch: Option<Architecture>,
    /// From 1, the smallest core, to `full`, the fastest [default: 1, if --arch is given without --latency]
    #[arg(long, value_name = "P")]
    parallel: Option<Parallel>,
    /// What every module's name starts with [default: qr and the word length]
    #[arg(long)]
    name: Option<String>,
    /// active-high (the ports clk and rst) or active-low (aclk and aresetn)
    #[arg(long, value_name = "POLARITY", default_value_t)]
    reset: Reset,
    /// The decoder takes a soft value of 2 to 8 bits in each transfer
    #[arg(long, value_name = "B")]
    soft_bits: Option<usize>,
    /// The effort of a soft decoder: 2^N test words up to length 23, and N flips above [default: t + 1;
    /// 2, or 3 above length 47]
    #[arg(long, value_name = "N", requires = "soft_bits")]
    order: Option<usize>,
    #[command(flatten)]
    shape: ShapeOptions,
}

#[derive(clap::Args)]
struct ShapeOptions {
    /// What the decoder gives: message, codeword or error
    #[arg(long, value_name = "WHAT", default_value_t)]
    emit: Emit,
    /// The cycles of latency, from 0 up, of the encoder and of a decoder that takes a word on every
    /// clock [default: 1, and the most words a second for each logic cell]
    #[arg(long, value_name = "N")]
    latency: Option<usize>,
    /// A decoder that takes one word at a time takes as long for every word
    #[arg(long)]
    fixed_latency: bool,
    /// 1 or 8 bits in each transfer of the encoder's output and the decoder's input
    #[arg(long, value_name = "W")]
    channel_width: Option<Width>,
    /// The same for the encoder's input and the decoder's output
    #[arg(long, value_name = "W")]
    message_width: Option<Width>,
}

impl ShapeOptions {
    fn shape(&self) -> Shape {
        let mut shape = Shape::default();
        (shape.emit, shape.latency, shape.has_fixed_latency) =
            (self.emit, self.latency, self.fixed_latency);
        (shape.channel_width, shape.message_width) = (self.channel_width, self.message_width);
        shape
    }
}

impl CoreOptions {
    /// Up to this length, a word on every clock fits a small FPGA.
    const LONGEST_SMALL_PIPELINE: usize = 47;

    pub fn core(&self) -> Result<Core> {
        let code = self.code.code()?;
        let core = match self.soft_bits {
            Some(bits) => self.soft(&twin(&code, bits, self.order)?)?,
            None => self.hard(&code)?,
        };
        core.hint().iter().for_each(|hint| tell(format_args!("note: {hint}")));
        let name = self.name.clone().unwrap_or_else(|| core.name().to_owned());
        Ok(core.with_reset(self.reset).named(&name)?)
    }

    fn hard(&self, code: &Code) -> Result<Core> {
        let is_small = code.plain_length() <= Self::LONGEST_SMALL_PIPELINE;
        let pipelines = self.arch.is_none() && is_small || self.shape.latency.is_some();
        let parallel =
            self.parallel.unwrap_or(if pipelines { Parallel::Full } else { Parallel::ONE });
        Ok(Core::shaped(
            code,
            self.arch.unwrap_or(Architecture::Trap),
            parallel,
            self.shape.shape(),
        )?)
    }

    fn soft(&self, twin: &QuantizedDecoder) -> Result<Core> {
        let core = Core::soft(twin, self.parallel.unwrap_or(Parallel::Full), self.shape.shape())?;
        ensure!(
            self.arch.is_none_or(|asked| asked == core.architecture()),
            "the soft core of this length is {}; leave out --arch",
            core.architecture()
        );
        Ok(core)
    }

    fn component(&self, part: Part) -> Result<Component> {
        ensure!(
            self.shape.shape() == Shape::default() && self.soft_bits.is_none(),
            "a module has no streams to shape; leave out --soft-bits, --emit, --latency, --fixed-latency and the widths"
        );
        let (architecture, parallel) =
            (self.arch.unwrap_or(Architecture::Euclid), self.parallel.unwrap_or(Parallel::ONE));
        let block = Component::new(&self.code.code()?, part, architecture, parallel)?;
        let name = self.name.clone().unwrap_or_else(|| block.name().to_owned());
        Ok(block.with_reset(self.reset).named(&name)?)
    }
}

#[derive(clap::Args)]
pub struct HardwareOptions {
    #[command(flatten)]
    core: CoreOptions,
    /// One block of the euclid or the gao core by itself: gf-multiplier, syndromes, solver,
    /// datapath or chien
    #[arg(long, value_name = "B")]
    module: Option<Part>,
}

impl HardwareOptions {
    pub fn hardware(&self) -> Result<Hardware> {
        Ok(match self.module {
            Some(part) => Hardware::Component(Box::new(self.core.component(part)?)),
            None => self.core.core()?.into(),
        })
    }

    pub fn program(&self) -> Result<Program> {
        let CoreOptions { code, arch, parallel, name, reset, soft_bits, order: _, shape } =
            &self.core;
        ensure!(
            self.module.is_none()
                && parallel.is_none()
                && soft_bits.is_none()
                && *reset == Reset::default()
                && shape.shape() == Shape::default(),
            "C decodes whole hard words to messages; leave out --module, --parallel, --reset, --soft-bits, --emit, --latency, --fixed-latency and the widths"
        );
        Program::new(code.code()?, *arch, name.as_deref())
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
    pub fn of_channel(self, twin: &QuantizedDecoder) -> f32 {
        self.soft_scale.unwrap_or(twin.clean_magnitude())
    }
}

pub fn decibel(text: &str) -> Result<f64, &'static str> {
    let number = text.to_ascii_lowercase().trim_end_matches("db").trim().parse().ok();
    number.filter(|db: &f64| db.abs() <= 100.0).ok_or("use decibels from -100 to 100, such as 2.5")
}

/// Which hardware a report is about: the label and the text of its first row.
pub fn describe(hardware: &Hardware) -> (&'static str, String) {
    let (code, architecture, parallel) =
        (hardware.code(), hardware.architecture(), hardware.parallel());
    let kind = hardware
        .twin()
        .map_or(format!("--arch {architecture}"), |twin| format!("--soft-bits {}", twin.bits()));
    let choice = format!("{code} {kind} --parallel {parallel}");
    match hardware {
        Hardware::Cores(core) => ("core", format!("{choice}: {}", core.summary())),
        Hardware::Component(block) => ("module", format!("{} of {choice}", block.part())),
    }
}

/// What the JSON of anything generated starts with.
pub fn identity_json(name: &str, code: &Code, architecture: Architecture) -> Value {
    json!({
        "name": name, "n": code.n(), "k": code.k(), "d": code.d(),
        "generator": format!("{:#x}", code.generator()), "arch": architecture.to_string(),
    })
}

/// [`describe`] for JSON, followed by the fields of `more`.
pub fn describe_json(hardware: &Hardware, mut more: Value) -> Value {
    let mut all = identity_json(hardware.name(), hardware.code(), hardware.architecture());
    all["parallel"] = hardware.parallel().to_string().into();
    if let Some(twin) = hardware.twin() {
        (all["soft_bits"], all["order"]) = (twin.bits().into(), twin.order().into());
    }
    if let Hardware::Component(block) = hardware {
        all["module"] = block.part().to_string().into();
    }
    all.as_object_mut()
        .into_iter()
        .zip(more.as_object_mut())
        .for_each(|(all, more)| all.append(more));
    all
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
