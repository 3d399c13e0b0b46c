use super::options::{CoreOptions, RunOptions, describe, describe_json};
use super::report::report;
use crate::cosim::{Bench, Prover, Reference, coverage};
use crate::hardware::Side;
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
        let core = self.core.core()?;
        let (bench, code) = (Bench::new(&core, Side::Decoder, Isa::best())?, core.code());
        let prover = self.prove.then(Prover::find).transpose()?;
        let reference = Reference::new(code, core.twin(), None)?;
        let measure = || {
            coverage::measure(
                &bench,
                code,
                &reference,
                self.random,
                self.run.seed,
                &progress::bar(Some(self.random), "injecting".into()),
            )
        };
        let pool = self.run.pool()?;
        let coverage::Coverage { faults, mut survivors } = pool.install(measure)?;
        let detected = faults - survivors.len();
        let prove = |prover: Prover| {
            pool.install(|| prover.undetectable(&bench.netlist, core.reset(), &survivors))
        };
        let undetectable = prover.map(prove).transpose()?.unwrap_or_default();
        survivors.retain(|fault| !undetectable.contains(fault));
        let share = detected as f64 / (faults - undetectable.len()) as f64;
        let [survivors, undetectable] = [survivors, undetectable].map(|faults| {
            let mut places: Vec<String> =
                faults.into_iter().map(|fault| bench.netlist.describe(fault)).collect();
            places.sort();
            places
        });

        let json = json!({
            "words": self.random, "faults": faults, "detected": detected, "coverage": share,
            "survivors": survivors, "undetectable": undetectable,
        });
        let (core, possible) = (core.into(), faults - undetectable.len());
        let found = format!(
            "{detected} of {possible} faults ({:.1}%) with {} words",
            100.0 * share,
            self.random
        );
        let mut rows = vec![describe(&core), ("detected", found)];
        rows.extend(
            self.prove
                .then(|| ("proved", format!("{} more faults can never show", undetectable.len()))),
        );
        for (label, places) in [("survivor", survivors), ("undetectable", undetectable)] {
            rows.extend(places.into_iter().filter(|_| self.list).map(|place| (label, place)));
        }
        report(out, self.json.then(|| describe_json(&core, json)), &rows)?;
        Ok(ExitCode::SUCCESS)
    }
}
