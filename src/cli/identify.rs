use super::options::CaptureOptions;
use super::report::report;
use anyhow::{Result, ensure};
use qrfec_analysis::identify::{Candidate, Findings, MAX_PAIRS, identify};
use qrfec_codec::Message;
use qrfec_formats::words::{Contents, Reading, Source, Verdicts, WordReader};
use serde_json::{Value, json};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Say which code and layout the words of a capture are in, and which options read them
#[derive(clap::Args)]
#[command(after_help = "Examples:
  qrfec identify capture.hex
  qrfec identify --input-format unpacked bits.u8 --json
  qrfec identify capture.hex --messages sent.hex

It tries every input option that is not given.")]
pub struct Identify {
    /// No file, or `-`, is standard input
    file: Option<PathBuf>,
    /// The messages that the first words carry, in hex. Enough of them settle any layout
    #[arg(long, value_name = "FILE")]
    messages: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    capture: CaptureOptions,
}

impl Identify {
    pub fn run(self, out: &mut impl Write) -> Result<ExitCode> {
        let is_stdin = |path: Option<&Path>| path.is_none_or(|path| path == Path::new("-"));
        ensure!(
            self.messages.is_none()
                || !is_stdin(self.messages.as_deref())
                || !is_stdin(self.file.as_deref()),
            "the words and --messages cannot both be standard input; name a file for one"
        );
        let messages = self.messages.as_deref().map(read_messages).transpose()?;
        let Findings { candidates, notes, pairs_needed } = identify(
            Source::open(self.file.as_deref())?,
            &self.capture.reading(),
            messages.as_deref(),
        )?;
        let mut rows = Vec::new();
        for (index, candidate) in candidates.iter().enumerate() {
            let Verdicts { clean, corrected, uncorrectable, .. } = candidate.verdicts;
            rows.extend([
                (if index == 0 { "layout" } else { "or" }, candidate.description.clone()),
                ("  options", candidate.options()),
                (
                    "  words",
                    format!("{clean} clean, {corrected} corrected, {uncorrectable} uncorrectable"),
                ),
            ]);
        }
        rows.extend(candidates.is_empty().then(|| ("layout", "nothing fits".into())));
        rows.extend(notes.iter().map(|note| ("note", note.clone())));
        let json = json!({ "candidates": Vec::from_iter(candidates.iter().map(fields)), "notes": notes, "pairs_needed": pairs_needed });
        report(out, self.json.then_some(json), &rows)?;
        Ok(ExitCode::SUCCESS)
    }
}

fn read_messages(path: &Path) -> Result<Vec<Message>> {
    let contents = Contents { width: Message::BITS as usize, are_messages: true };
    let mut reader = WordReader::new(Source::open(Some(path))?, contents, &Reading::default())?;
    let messages = std::iter::from_fn(|| reader.read().transpose()).take(MAX_PAIRS);
    let messages = messages.map(|message| Ok(message? as Message)).collect::<Result<Vec<_>>>()?;
    ensure!(!messages.is_empty(), "{} holds no messages; give a file with some", path.display());
    Ok(messages)
}

fn fields(candidate: &Candidate) -> Value {
    let (code, verdicts) = (&candidate.code, candidate.verdicts);
    json!({
        "options": candidate.options(), "code_options": candidate.code_options,
        "description": candidate.description, "n": code.n(), "k": code.k(), "d": code.d(),
        "clean": verdicts.clean, "corrected": verdicts.corrected, "uncorrectable": verdicts.uncorrectable,
    })
}
