use super::identity::Identity;
use super::options::{CodeOptions, CoreArguments, RunOptions};
use super::progress;
use super::report::{note, report};

use anyhow::Result;
use qrfec_checks::faults::{self, Effort};
use qrfec_formats::words::parse_count;
use serde_json::json;
use std::io::Write;
use std::process::ExitCode;

/// Measure how many stuck-at faults in the decoder `qrfec sim` would detect
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  qrfec faults --code golay24 --arch trap --parallel full --list"
)]
pub struct Faults {
    #[command(flatten)]
    code: CodeOptions,
    #[command(flatten)]
    core: CoreArguments,
    /// How many random words each fault is tried on
    #[arg(long, value_name = "N", default_value_t = 4096, value_parser = parse_count::<1, { u64::MAX }>)]
    random: u64,
    /// Try to prove, with the ABC of Yosys, that no test could detect the rest
    #[arg(long)]
    prove: bool,
    /// Name the faults that go undetected
    #[arg(long)]
    list: bool,
    #[command(flatten)]
    run: RunOptions,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Faults {
    pub fn run(self, out: &mut impl Write) -> Result<ExitCode> {
        let core = self.core.0.core(&self.code.code()?)?;
        note(core.hint());
        let effort = Effort { words: self.random, seed: self.run.seed, proves: self.prove };
        let bar = progress::bar(Some(self.random), "injecting".into());
        let on_work_left = |work: u64| bar.set_length(bar.position().saturating_add(work));
        let measure = || faults::measure(&core, effort, &|work| bar.inc(work), on_work_left);
        let measured = self.run.pool()?.install(measure)?;
        drop(bar);
        let (identity, possible, share) =
            (Identity::of_hardware(&core.into()), measured.detectable(), measured.coverage());
        let faults::Faults { total, detected, survivors, undetectable, of_watchdog } = measured;
        let json = json!({
            "words": self.random, "faults": total, "detected": detected, "coverage": share,
            "survivors": survivors, "undetectable": undetectable, "watchdog_faults": of_watchdog,
        });
        let found = format!(
            "{detected} of {possible} faults ({:.1}%) with {} words",
            100.0 * share,
            self.random
        );
        let mut rows = vec![identity.row.clone(), ("detected", found)];
        rows.extend(
            self.prove
                .then(|| ("proved", format!("{} more faults can never show", undetectable.len()))),
        );
        rows.extend((of_watchdog > 0).then(|| {
            (
                "watchdog",
                format!("its {of_watchdog} faults are not counted, as it acts only after an upset"),
            )
        }));
        for (label, places) in [("survivor", survivors), ("undetectable", undetectable)] {
            rows.extend(places.into_iter().filter(|_| self.list).map(|place| (label, place)));
        }
        report(out, self.json.then(|| identity.json(json)), &rows)?;
        Ok(ExitCode::SUCCESS)
    }
}
