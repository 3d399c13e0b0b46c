//! Options that several subcommands share.

use crate::words::Format;
use anyhow::{Result, ensure};
use qrfec_codec::Code;
use qrfec_hdl::{Architecture, Core, Parallel};
use serde_json::{Value, json};
use std::num::NonZeroUsize;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct CodeOptions {
    /// A length (41), a triple (41,21,9) or a preset (golay24); `qrfec codes` lists them
    #[arg(long)]
    code: Code,
    #[command(flatten)]
    variant: VariantOptions,
}

#[derive(clap::Args)]
pub struct VariantOptions {
    /// One of the length's two generator polynomials
    #[arg(long, value_name = "HEX", value_parser = generator)]
    generator: Option<u64>,
    /// Append an even overall parity bit as the lowest bit
    #[arg(long)]
    extended: bool,
    /// The top S message bits are zero and not sent
    #[arg(long, value_name = "S")]
    shorten: Option<usize>,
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
        self.variant.apply(&self.code)
    }
}

impl VariantOptions {
    pub fn apply(&self, code: &Code) -> Result<Code> {
        ensure!(
            self.shorten.is_none() || code.shortening() == 0,
            "this preset is shortened by {} already; give its plain length and the whole --shorten",
            code.shortening()
        );
        let code = code.clone().with_generator(self.generator.unwrap_or(code.generator()))?;
        Ok(if self.extended { code.extended() } else { code }
            .shortened(self.shorten.unwrap_or(0))?)
    }
}

#[derive(clap::Args)]
pub struct CoreOptions {
    #[command(flatten)]
    code: CodeOptions,
    /// euclid, gao, table, ltd or trap [default: the best core for the code]
    #[arg(long)]
    arch: Option<Architecture>,
    /// From 1, the smallest core, to `full`, the fastest [default: 1, if --arch is given]
    #[arg(long, value_name = "P")]
    parallel: Option<Parallel>,
    /// What every module's name starts with [default: qr and the word length]
    #[arg(long)]
    name: Option<String>,
}

impl CoreOptions {
    /// Up to this length, a word on every clock fits a small FPGA.
    const LONGEST_SMALL_PIPELINE: usize = 47;

    pub fn core(&self) -> Result<Core> {
        let code = self.code.code()?;
        let pipelines = self.arch.is_none() && code.plain_length() <= Self::LONGEST_SMALL_PIPELINE;
        let parallel =
            self.parallel.unwrap_or(if pipelines { Parallel::Full } else { Parallel::ONE });
        let core = Core::new(&code, self.arch.unwrap_or(Architecture::Trap), parallel)?;
        Ok(match &self.name {
            Some(name) => core.named(name)?,
            None => core,
        })
    }
}

/// Which core a report is about.
pub fn describe(core: &Core) -> String {
    format!(
        "{} --arch {} --parallel {}: {}",
        core.code(),
        core.architecture(),
        core.parallel(),
        core.summary()
    )
}

/// The same for JSON, followed by the fields of `more`.
pub fn describe_json(core: &Core, mut more: Value) -> Value {
    let code = core.code();
    let mut all = json!({
        "name": core.name(), "n": code.n(), "k": code.k(), "d": code.d(),
        "generator": format!("{:#x}", code.generator()),
        "arch": core.architecture().to_string(), "parallel": core.parallel().to_string(),
    });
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
    /// [default: hex, and what could be binary is refused]
    #[arg(long, value_name = "FORMAT")]
    pub input_format: Option<Format>,
    #[arg(long, value_name = "FORMAT", default_value = "hex")]
    pub output_format: Format,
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
