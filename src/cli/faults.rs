use super::options::{CoreOptions, RunOptions, describe, describe_json};
use super::report::report;
use crate::cosim::{Bench, Side, coverage};
use crate::progress;
use crate::words::parse_count;
use anyhow::Result;
use qrfec_sim::Isa;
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
    core: CoreOptions,
    /// How many random words each fault is tried on
    #[arg(long, value_name = "N", default_value_t = 4096, value_parser = parse_count::<1, { u64::MAX }>)]
    random: u64,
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
        let core = self.core.core()?;
        let (bench, code) = (Bench::new(&core, Side::Decoder, Isa::best())?, core.code());
        let measure = || {
            coverage::measure(
                &bench,
                code,
                self.random,
                self.run.seed,
                &progress::bar(Some(self.random), "injecting".into()),
            )
        };
        let coverage::Coverage { faults, survivors } = self.run.pool()?.install(measure)?;
        let core = core.into();
        let detected = faults - survivors.len();
        let share = detected as f64 / faults as f64;
        let json = json!({ "words": self.random, "faults": faults, "detected": detected, "coverage": share, "survivors": survivors });
        let mut rows = vec![
            describe(&core),
            (
                "detected",
                format!(
                    "{detected} of {faults} faults ({:.1}%) with {} words",
                    100.0 * share,
                    self.random
                ),
            ),
        ];
        rows.extend(
            survivors.into_iter().filter(|_| self.list).map(|survivor| ("survivor", survivor)),
        );
        report(out, self.json.then(|| describe_json(&core, json)), &rows)?;
        Ok(ExitCode::SUCCESS)
    }
}
