use super::options::{CoreOptions, describe, describe_json};
use super::report::report;
use crate::package;
use anyhow::Result;
use serde_json::json;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

/// Write the Verilog cores, with a testbench, a data sheet and build files
#[derive(clap::Args)]
#[command(after_help = "Examples:
  qrfec generate --code golay24 --out golay
  qrfec generate --code 41 --arch euclid --parallel 4 --name link --out link
  make -C link sim")]
pub struct Generate {
    #[command(flatten)]
    core: CoreOptions,
    /// The folder. An earlier core in it is replaced; no other file is touched
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Generate {
    pub fn run(self, out: &mut impl Write) -> Result<ExitCode> {
        let core = self.core.core()?;
        let files = package::files(&core);
        let removed = package::install(&self.out, &files)?;
        let paths: Vec<&String> = files.iter().map(|file| &file.0).collect();
        let json = json!({ "latency": core.latency(), "cycles_per_word": core.cycles_per_word(), "files": paths, "removed": removed });
        let mut wrote = format!(
            "{} files in {}; its README.md is the data sheet",
            files.len(),
            self.out.display()
        );
        if !removed.is_empty() {
            wrote += &format!(" ({} of the earlier core removed)", removed.len());
        }
        let rows = [
            ("core", describe(&core)),
            ("speed", package::speed(&core)),
            ("tops", format!("{0}_encoder, {0}_decoder", core.name())),
            ("wrote", wrote),
        ];
        report(out, self.json.then(|| describe_json(&core, json)), &rows)?;
        Ok(ExitCode::SUCCESS)
    }
}
