use super::options::{CodeOptions, FileOptions};
use super::tell;
use crate::words::{Contents, Header, SoftReader, Source, WordReader, WordWriter};
use anyhow::Result;
use qrfec_codec::{Algorithm, Decoder, SoftDecoder};
use std::io::Write;
use std::process::ExitCode;

/// Decode words: per word, the message and the number of errors, or `uncorrectable`
#[derive(clap::Args)]
#[command(after_help = "Examples:
  echo d7880e | qrfec decode --code golay24
  qrfec decode --code 41 --algorithm euclid capture.hex
  echo '-0.4 3 2.5 -0.2 4 3.5 2' | qrfec decode --code hamming7 --soft")]
pub struct Decode {
    #[command(flatten)]
    code: CodeOptions,
    /// euclid, gao, bm, table, ltd, trap or coset [default: the fastest for the code]
    #[arg(long)]
    algorithm: Option<Algorithm>,
    /// Read n log-likelihood ratios per line: highest bit first, positive meaning 0
    #[arg(long, conflicts_with_all = ["algorithm", "input_format"])]
    soft: bool,
    /// The effort of --soft: how many of the most reliable bits may be wrong [default: 2, or 3 above length 47]
    #[arg(long, requires = "soft")]
    order: Option<usize>,
    /// Soft values are written like -1,5
    #[arg(long, requires = "soft")]
    decimal_comma: bool,
    /// Whether the first row of soft values names the columns [default: if it has only names]
    #[arg(long, requires = "soft")]
    header: Option<Header>,
    #[command(flatten)]
    files: FileOptions,
}

impl Decode {
    pub fn run(self, out: &mut impl Write) -> Result<ExitCode> {
        let code = self.code.code()?;
        let source = Source::open(self.files.file.as_deref())?;
        let mut writer = WordWriter::new(out, Contents::messages(&code), self.files.output_format);
        if self.soft {
            let decoder =
                self.order.into_iter().fold(SoftDecoder::new(&code), SoftDecoder::with_order);
            let mut reader = SoftReader::new(source, code.n(), self.decimal_comma, self.header)?;
            while let Some(ratios) = reader.read()? {
                writer.decoded(decoder.decode(ratios)?)?;
                if reader.is_drained() {
                    writer.flush()?;
                }
            }
        } else {
            let decoder = Decoder::new(&code, self.algorithm.unwrap_or(Algorithm::fastest(&code)))?;
            let mut reader =
                WordReader::new(source, Contents::words(&code), self.files.input_format)?;
            while let Some(word) = reader.read()? {
                writer.decoded(decoder.decode(word))?;
                if reader.is_drained() {
                    writer.flush()?;
                }
            }
        }
        writer.finish()?.iter().for_each(|warning| tell(format_args!("warning: {warning}")));
        Ok(ExitCode::SUCCESS)
    }
}
