use super::options::{HardwareOptions, describe, describe_json};
use super::report::report;
use crate::hardware::Language;
use crate::package;
use anyhow::Result;
use serde_json::json;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

/// Write the cores in Verilog or VHDL, with a testbench, a data sheet and build files
#[derive(clap::Args)]
#[command(after_help = "Examples:
  qrfec generate --code golay24 --out golay
  qrfec generate --code 41 --arch euclid --parallel 4 --name link --out link
  qrfec generate --code 47 --lang vhdl --reset active-low --out qr47
  qrfec generate --code 41 --module chien --out chien
  make -C link sim")]
pub struct Generate {
    #[command(flatten)]
    hardware: HardwareOptions,
    #[arg(long, value_name = "LANGUAGE", value_enum, default_value_t, ignore_case = true)]
    lang: Language,
    /// The folder. An earlier core in it is replaced; no other file is touched
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Generate {
    pub fn run(self, out: &mut impl Write) -> Result<ExitCode> {
        let hardware = self.hardware.hardware()?;
        let files = package::files(&hardware, self.lang)?;
        let removed = package::install(&self.out, &files)?;
        let paths: Vec<&String> = files.iter().map(|file| &file.0).collect();
        let json = json!({ "latency": hardware.latency(), "cycles_per_word": hardware.cycles_per_word(), "files": paths, "removed": removed });
        let mut wrote = format!(
            "{} files in {}; its README.md is the data sheet",
            files.len(),
            self.out.display()
        );
        if !removed.is_empty() {
            wrote += &format!(" ({} of the earlier core removed)", removed.len());
        }
        let rows = [
            describe(&hardware),
            ("speed", hardware.speed()),
            ("tops", hardware.tops().join(", ")),
            ("wrote", wrote),
        ];
        report(out, self.json.then(|| describe_json(&hardware, json)), &rows)?;
        Ok(ExitCode::SUCCESS)
    }
}
