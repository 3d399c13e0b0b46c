//! The options that select a code.

use anyhow::{Context, Result};
use qrfec_codec::Code;
use qrfec_formats::Variant;
use qrfec_formats::words::{MatrixKind, read_matrix};
use std::iter::repeat;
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
    /// Take --matrix or --parity-check as it is, although it looks like the other of the two
    #[arg(long)]
    matrix_as_is: bool,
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
        let from_matrix = self
            .variant
            .codes_of_matrices(self.matrix.as_slice(), self.parity_check.as_slice())?
            .pop();
        self.variant
            .apply(from_matrix.as_ref().or(self.code.as_ref()).context("give --code or --matrix")?)
    }
}

impl VariantOptions {
    /// Reads the codes of `--matrix` and of `--parity-check`.
    pub fn codes_of_matrices(
        &self,
        generators: &[PathBuf],
        parity_checks: &[PathBuf],
    ) -> Result<Vec<Code>> {
        let generators = generators.iter().zip(repeat(MatrixKind::Generator));
        let all = generators.chain(parity_checks.iter().zip(repeat(MatrixKind::ParityCheck)));
        all.map(|(argument, kind)| Ok(read_matrix(argument, kind, self.matrix_as_is)?)).collect()
    }

    pub fn apply(&self, code: &Code) -> Result<Code> {
        let Self { generator, extended, shorten, max_errors, .. } = *self;
        Ok(Variant { generator, extended, shorten, mask: self.mask.clone(), max_errors }
            .apply(code)?)
    }
}
