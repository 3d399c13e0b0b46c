use super::input_warning::InputWarning;
use super::options::{CodeOptions, FileOptions, FrameArguments, ReadingOptions};
use anyhow::Result;
use qrfec_codec::Message;
use qrfec_formats::words::{
    Contents, FrameWriter, OutputFormat, PayloadReader, Source, TiedOutput, WordReader, WordWriter,
};
use std::process::ExitCode;

/// Encode messages: a hex message per line in, a hex codeword per line out
#[derive(clap::Args)]
#[command(after_help = "Examples:
  echo d78 | qrfec encode --code golay24
  echo c0ffee | qrfec encode --code golay24 --frame 3
  qrfec encode --code 47 --input-format raw --output-format raw photo.jpg > photo.qr")]
pub struct Encode {
    #[command(flatten)]
    code: CodeOptions,
    #[command(flatten)]
    frames: FrameArguments,
    #[command(flatten)]
    files: FileOptions,
    #[command(flatten)]
    reading: ReadingOptions,
}

impl Encode {
    pub fn run(self) -> Result<ExitCode> {
        let (code, reading) = (self.code.code()?, self.reading.reading());
        let format = self.frames.format(&code)?;
        let (out, source) = TiedOutput::to(Source::open(self.files.file.as_deref())?);
        if let Some(format) = format {
            let mut writer =
                FrameWriter::new(out, self.files.output_format_or(OutputFormat::Bits))?;
            let mut reader = PayloadReader::new(source, format.payload_bytes(), &reading)?;
            while let Some(payload) = reader.read()? {
                writer.frame(&format.encode(&payload)?)?;
            }
            return Ok(writer.finish().map(|()| ExitCode::SUCCESS)?);
        }
        let mut reader = WordReader::new(source, Contents::messages(&code), &reading)?;
        let mut writer = WordWriter::new(
            out,
            Contents::words(&code),
            self.files.output_format_or(OutputFormat::Hex),
            reading.padding,
        );
        let mut warning = InputWarning::default();
        while let Some(messages) = reader.read_batch()? {
            writer.codewords(messages.iter().map(|&message| code.encode(message as Message)))?;
            warning.after_words(messages.len(), &[], |verdicts| reader.warning(&code, verdicts));
        }
        writer.finish()?;
        warning.print(|verdicts| reader.warning(&code, verdicts));
        Ok(ExitCode::SUCCESS)
    }
}
