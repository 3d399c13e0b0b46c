use super::hints::suggest_options;
use super::identity::Identity;
use super::options::{CodeOptions, PortOptions, StreamArguments};
use super::progress;
use super::report::{FAILED, conclude, note, report, tell};
use anyhow::Result;
use indicatif::HumanCount;
use qrfec_checks::{CheckedTrace, check_trace, reference_model};
use qrfec_cosim::{Failure, TimedFailure, Verdict};
use qrfec_formats::traces::{Omissions, Trace};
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
        let checked =
            check_trace(trace, self.scope.as_deref(), &self.ports.interface(self.latency), &model)?;
        drop(bar);
        let CheckedTrace { scope, verdict, omissions, doubt } = checked;
        let Verdict { words, compared, mismatches, skipped, unanswered, dropped, .. } = verdict;
        if let Some(TimedFailure { failure, time, word_time, report: lines, .. }) = &verdict.first {
            let went_in = word_time.map(|time| format!("  went in    at {}\n", spell_time(time)));
            let lines = format!("{lines}{}", went_in.unwrap_or_default());
            tell(format_args!(
                "mismatch in {scope} at {}\n{}",
                spell_time(*time),
                lines.trim_end()
            ));
            suggest_options(&model, verdict.near_miss.as_ref(), *failure, [mismatches, words]);
            note((!verdict.has_reset && 2 * mismatches > words && verdict.near_miss.is_none()).then_some(
                "the trace shows no reset. If it begins with words in flight, their results are taken for later words'.",
            ));
            note(
                matches!(failure, Failure::Hang { .. })
                    .then_some("if the design may need so long, say so with --timeout"),
            );
        } else if let Some(doubt) = doubt {
            return Err(anyhow::Error::new(doubt).context(format!("no verdict on {scope}")));
        }

        let identity = Identity::of_users_design(&scope, &model);
        let mut rows = vec![
            identity.row.clone(),
            ("words", HumanCount(words).to_string()),
            ("compared", HumanCount(compared).to_string()),
            ("mismatches", mismatches.to_string()),
        ];
        rows.extend(unchecked_rows(&verdict, &omissions, &spell_time));
        let json = json!({
            "scope": scope, "words": words, "compared": compared, "mismatches": mismatches,
            "cut_off": omissions.is_cut_off || unanswered > 0, "in_flight": unanswered, "dropped": dropped,
            "skipped": skipped, "gaps": omissions.gaps,
            "first_mismatch_time": verdict.first.map(|first| spell_time(first.time)),
        });
        let printed = report(out, self.json.then(|| identity.json(json)), &rows);
        conclude(if mismatches == 0 { ExitCode::SUCCESS } else { FAILED }, printed)
    }
}

/// Returns a row of the report for each thing that could not be checked.
fn unchecked_rows(
    verdict: &Verdict,
    omissions: &Omissions,
    spell_time: impl Fn(u64) -> String,
) -> Vec<(&'static str, String)> {
    let more =
        |label, count: u64, why: &str| (count > 0).then(|| (label, format!("{count} more {why}")));
    let gap = omissions.first_gap.as_ref().map(|times| {
        let (start, end) = (spell_time(times.start), spell_time(times.end));
        let others = if omissions.gaps > 1 {
            format!(", and {} more gaps", omissions.gaps - 1)
        } else {
            String::new()
        };
        ("gap", format!("the trace shows nothing from {start} to {end}, as after $dumpoff{others}"))
    });
    let rows = [
        omissions
            .is_cut_off
            .then(|| ("cut off", "the trace is cut off, and was checked as far as it goes".into())),
        gap,
        more(
            "in flight",
            verdict.unanswered,
            "had no result yet: the trace is cut off, or the simulation ended early",
        ),
        more("dropped", verdict.dropped, "were in flight at a reset or at a gap"),
        more(
            "skipped",
            verdict.skipped,
            "had undefined bits as they went in, or followed a gap on a narrow port",
        ),
    ];
    rows.into_iter().flatten().collect()
}
