mod frames;

use super::input_warning::InputWarning;
use super::options::{
    CaptureOptions, CodeOptions, FileOptions, FrameArguments, ScaleOptions, SoftArguments,
};
use super::report::warn;

use anyhow::{Result, ensure};
use qrfec_codec::{Algorithm, Code, Decoded, Decoder, Emit, SoftReceiver, Word};
use qrfec_formats::words::{
    Contents, OutputFormat, SoftReader, Source, TiedOutput, WordReader, WordWriter,
};
use std::process::ExitCode;

/// Decode words: per word, the message and the number of errors, or `uncorrectable`
#[derive(clap::Args)]
#[command(after_help = "Examples:
  echo d7880e | qrfec decode --code golay24
  qrfec decode --code 41 --algorithm euclid capture.hex
  echo d7880e | qrfec decode --code golay24 --emit error
  echo '-0.4 3 2.5 -0.2 4 3.5 2' | qrfec decode --code hamming7 --soft
  qrfec decode --code 104 --frame 8 --input-format f32 symbols.f32")]
pub struct Decode {
    #[command(flatten)]
    code: CodeOptions,
    #[command(flatten)]
    frames: FrameArguments,
    /// euclid, gao, bm, table, ltd, trap, coset or kasami [default: the fastest for the code]
    #[arg(long)]
    algorithm: Option<Algorithm>,
    /// Round soft values to 2 to 8 bits, and give the very answers of that soft core
    #[arg(id = "soft-bits", long, value_name = "B")]
    soft_bits: Option<usize>,
    #[command(flatten)]
    soft: SoftArguments,
    #[command(flatten)]
    scale: ScaleOptions,
    /// What stands before the count: the message, the codeword or the error
    #[arg(long, value_name = "WHAT", default_value_t)]
    emit: Emit,
    #[command(flatten)]
    files: FileOptions,
    #[command(flatten)]
    capture: CaptureOptions,
}

impl Decode {
    pub fn run(self) -> Result<ExitCode> {
        let (code, reading) = (self.code.code()?, self.capture.reading());
        let is_soft = reading.is_soft() || self.soft_bits.is_some();
        if is_soft {
            ensure!(
                self.algorithm.is_none(),
                "--algorithm is for hard words; soft values take --order"
            );
        } else {
            self.soft.refuse("--soft")?;
        }
        if let Some(format) = self.frames.format(&code)? {
            return self.receive_frames(&format, is_soft).map(|()| ExitCode::SUCCESS);
        }
        let (out, source) = TiedOutput::to(Source::open(self.files.file.as_deref())?);
        let mut writer = WordWriter::new(
            out,
            Contents::emitted(&code, self.emit),
            self.files.output_format_or(OutputFormat::Hex),
            reading.padding,
        );
        let mut warning = InputWarning::default();
        if is_soft {
            let receiver = SoftReceiver::new(&code, self.soft_bits, self.soft.for_code(&code))?;
            let mut reader = SoftReader::of_code(source, &code, &reading.as_soft(self.soft_bits))?;
            while let Some(ratios) = reader.read()? {
                let (signs, decoded) = receiver.decode(ratios, self.scale.soft_scale)?;
                writer
                    .decoded([(self.emit.of(&code, signs, decoded), decoded.errors)].into_iter())?;
                warning.after_word(None, |_| reader.warning());
            }
            warning.print(|_| reader.warning());
        } else {
            let decoder = self.hard_decoder(&code)?;
            let mut reader = WordReader::new(source, Contents::words(&code), &reading)?;
            let mut answers = Vec::new();
            while let Some(words) = reader.read_batch()? {
                answers.resize(words.len(), Decoded::default());
                decoder.decode_batch(&words, &mut answers);
                let emitted = |(&word, &decoded): (&Word, &Decoded)| {
                    (self.emit.of(&code, word, decoded), decoded.errors)
                };
                writer.decoded(words.iter().zip(&answers).map(emitted))?;
                warning
                    .after_words(words.len(), &answers, |verdicts| reader.warning(&code, verdicts));
            }
            warning.print(|verdicts| reader.warning(&code, verdicts));
        }
        writer.finish()?.iter().for_each(warn);
        Ok(ExitCode::SUCCESS)
    }

    fn hard_decoder(&self, code: &Code) -> Result<Decoder, qrfec_codec::Error> {
        Decoder::new(code, self.algorithm.unwrap_or(Algorithm::fastest(code)))
    }
}
