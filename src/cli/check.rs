use super::identity::Identity;
use super::layout_hint::suggest_layout;
use super::options::{CodeOptions, PortOptions, StreamArguments};
use super::progress;
use super::report::{FAILED, conclude, report, tell};
use anyhow::{Result, ensure};
use indicatif::HumanCount;
use qrfec_checks::{CheckedTrace, check_trace, reference_model};
use qrfec_cosim::{TimedFailure, Verdict};
use qrfec_formats::traces::Trace;
use serde_json::json;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

/// Check every word that passes a decoder's or an encoder's ports in a VCD or FST trace
#[derive(clap::Args)]
#[command(after_help = "Examples:
  qrfec check --code golay24 dump.vcd
  qrfec check --code 41 --encoder dump.fst --scope tb.link.encoder
  qrfec check --code golay24 dump.vcd --port in_data=rx --port out_data=message --latency 2")]
pub struct Check {
    #[command(flatten)]
    code: CodeOptions,
    /// VCD, gzipped VCD or FST, from any simulator; `-` is standard input
    trace: PathBuf,
    /// The instance to check [default: the one that has the ports]
    #[arg(long, value_name = "a.b.c")]
    scope: Option<String>,
    #[command(flatten)]
    ports: PortOptions,
    /// A result is due exactly this many cycles after its word. A design with no out_valid needs this
    #[arg(long, value_name = "N")]
    latency: Option<usize>,
    #[command(flatten)]
    streams: StreamArguments,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Check {
    pub fn run(self, out: &mut impl Write) -> Result<ExitCode> {
        let (code, side) = (self.code.code()?, self.ports.side());
        let model = reference_model(&code, &self.streams.0, side, None)?;
        let bar = progress::bar(Some(1), "checking".into());
        let trace = Trace::open(&self.trace, progress::follow(&bar))?;
        let spell_time = trace.clock();
        let CheckedTrace { scope, verdict, is_cut_off } =
            check_trace(trace, self.scope.as_deref(), &self.ports.interface(self.latency), &model)?;
        drop(bar);
        let Verdict { words, mismatches, skipped, unanswered, dropped, has_reset, first } = verdict;

        let mut rows =
            vec![("words", HumanCount(words).to_string()), ("mismatches", mismatches.to_string())];
        let notes = [
            (
                is_cut_off,
                "cut off",
                "the trace is cut off, and was checked as far as it goes".into(),
            ),
            (
                unanswered > 0,
                "in flight",
                format!(
                    "{unanswered} more had no result yet: the trace is cut off, or the simulation ended early"
                ),
            ),
            (dropped > 0, "dropped", format!("{dropped} more were in flight at a reset")),
            (skipped > 0, "skipped", format!("{skipped} more had undefined bits as they went in")),
        ];
        rows.extend(notes.into_iter().filter(|note| note.0).map(|(_, label, text)| (label, text)));
        if let Some(TimedFailure { failure, time, word_time, report: lines, .. }) = &first {
            let went_in = word_time.map(|time| format!("  went in    at {}\n", spell_time(time)));
            let lines = format!("{lines}{}", went_in.unwrap_or_default());
            tell(format_args!(
                "mismatch in {scope} at {}\n{}",
                spell_time(*time),
                lines.trim_end()
            ));
            suggest_layout(&model, *failure, mismatches, words);
            if !has_reset && 2 * mismatches > words {
                tell(
                    "note: the trace shows no reset. If it begins with words in flight, their results are taken for later words'.",
                );
            }
        }
        ensure!(
            words + mismatches > 0,
            "no word was checked in {scope}{}; check that it is clocked and gets words, and check --port",
            String::from_iter(rows[2..].iter().map(|row| format!(" ({})", row.1)))
        );
        let identity = Identity::of_users_design(&scope, &model);
        let json = json!({
            "scope": scope, "words": words, "mismatches": mismatches, "cut_off": is_cut_off || unanswered > 0,
            "in_flight": unanswered, "dropped": dropped, "skipped": skipped,
            "first_mismatch_time": first.map(|first| spell_time(first.time)),
        });
        rows.insert(0, identity.row.clone());
        let printed = report(out, self.json.then(|| identity.json(json)), &rows);
        conclude(if mismatches == 0 { ExitCode::SUCCESS } else { FAILED }, printed)
    }
}
