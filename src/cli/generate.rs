use super::options::HardwareOptions;
use super::report::{note, report};
use crate::package::{Generated, Lang, generate};
use anyhow::Result;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

/// Write the cores in Verilog or VHDL, or functions in C, with a test, a data sheet and build files
#[derive(clap::Args)]
#[command(after_help = "Examples:
  qrfec generate --code golay24 --out golay
  qrfec generate --code 41 --arch euclid --parallel 4 --name link --out link
  qrfec generate --code 47 --lang vhdl --reset active-low --out qr47
  qrfec generate --code 41 --module chien --out chien
  qrfec generate --code golay24 --lang c --out firmware
  make -C link sim")]
pub struct Generate {
    #[command(flatten)]
    hardware: HardwareOptions,
    #[arg(long, value_name = "LANGUAGE", value_enum, default_value_t, ignore_case = true)]
    lang: Lang,
    /// The folder. An earlier core in it is replaced; no other file is touched
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Generate {
    pub fn run(self, out: &mut impl Write) -> Result<ExitCode> {
        let Generated { json, rows, hint } =
            generate(&self.hardware.code()?, &self.hardware.choice(), self.lang, &self.out)?;
        note(hint);
        report(out, self.json.then_some(json), &rows)?;
        Ok(ExitCode::SUCCESS)
    }
}
