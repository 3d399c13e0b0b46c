use super::options::{CodeOptions, FileOptions};
use crate::words::{Contents, Source, WordReader, WordWriter};
use anyhow::Result;
use qrfec_codec::Message;
use std::io::Write;
use std::process::ExitCode;

/// Encode messages: a hex message per line in, a hex codeword per line out
#[derive(clap::Args)]
#[command(after_help = "Examples:
  echo d78 | qrfec encode --code golay24
  qrfec encode --code 47 --input-format raw --output-format raw photo.jpg > photo.qr")]
pub struct Encode {
    #[command(flatten)]
    code: CodeOptions,
    #[command(flatten)]
    files: FileOptions,
}

impl Encode {
    pub fn run(self, out: &mut impl Write) -> Result<ExitCode> {
        let (code, files) = (self.code.code()?, self.files);
        let mut reader = WordReader::new(
            Source::open(files.file.as_deref())?,
            Contents::messages(&code),
            files.input_format,
        )?;
        let mut writer = WordWriter::new(out, Contents::words(&code), files.output_format);
        while let Some(message) = reader.read()? {
            writer.codeword(code.encode(message as Message))?;
            if reader.is_drained() {
                writer.flush()?;
            }
        }
        writer.finish()?;
        Ok(ExitCode::SUCCESS)
    }
}
