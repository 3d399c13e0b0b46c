use super::options::CaptureOptions;
use super::report::report;
use crate::identify::{Candidate, Findings, identify};
use crate::words::{Source, Verdicts};
use anyhow::Result;
use serde_json::{Value, json};
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

/// Say which code and layout the words of a capture are in, and which options read them
#[derive(clap::Args)]
#[command(after_help = "Examples:
  qrfec identify capture.hex
  qrfec identify --input-format unpacked bits.u8 --json

It tries every input option that is not given.")]
pub struct Identify {
    /// No file, or `-`, is standard input
    file: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    capture: CaptureOptions,
}

impl Identify {
    pub fn run(self, out: &mut impl Write) -> Result<ExitCode> {
        let Findings { candidates, notes } =
            identify(Source::open(self.file.as_deref())?, &self.capture.reading())?;
        let mut rows = Vec::new();
        for (index, candidate) in candidates.iter().enumerate() {
            let Verdicts { clean, corrected, uncorrectable } = candidate.verdicts;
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
        let json =
            json!({ "candidates": Vec::from_iter(candidates.iter().map(fields)), "notes": notes });
        report(out, self.json.then_some(json), &rows)?;
        Ok(ExitCode::SUCCESS)
    }
}

fn fields(candidate: &Candidate) -> Value {
    let (code, verdicts) = (&candidate.code, candidate.verdicts);
    json!({
        "options": candidate.options(), "code_options": candidate.code_options,
        "description": candidate.description, "n": code.n(), "k": code.k(), "d": code.d(),
        "clean": verdicts.clean, "corrected": verdicts.corrected, "uncorrectable": verdicts.uncorrectable,
    })
}
