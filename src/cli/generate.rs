use super::options::{HardwareOptions, describe, describe_json, identity_json};
use super::report::report;
use crate::hardware::Language;
use crate::package;
use anyhow::Result;
use serde_json::{Value, json};
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

/// Write the cores in Verilog or VHDL, or functions in C, with a test, a data sheet and build files
#[derive(clap::Parser)]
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

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Lang {
    /// Verilog-2001
    #[default]
    Verilog,
    /// VHDL-93, which is also VHDL-2008
    Vhdl,
    /// C99, for words of up to 64 bits: small with --arch trap, fast with --arch coset
    C,
}

/// Files to write, and what to say of them.
struct Package {
    files: Vec<(String, String)>,
    json: Value,
    rows: Vec<(&'static str, String)>,
}

impl Generate {
    pub(super) fn run(self, out: &mut impl Write) -> Result<ExitCode> {
        let Package { json, rows, .. } = self.install()?;
        report(out, self.json.then_some(json), &rows)?;
        Ok(ExitCode::SUCCESS)
    }

    /// Writes the package, and gives the report of `--json`.
    pub fn write(&self) -> Result<Value> {
        Ok(self.install()?.json)
    }

    fn install(&self) -> Result<Package> {
        let Package { files, mut json, mut rows } = match self.lang {
            Lang::Verilog => self.hardware(Language::Verilog),
            Lang::Vhdl => self.hardware(Language::Vhdl),
            Lang::C => self.program(),
        }?;
        let removed = package::install(&self.out, &files)?;
        let mut wrote = format!(
            "{} files in {}; its README.md is the data sheet",
            files.len(),
            self.out.display()
        );
        if !removed.is_empty() {
            wrote += &format!(" ({} of the earlier core removed)", removed.len());
        }
        rows.push(("wrote", wrote));
        json["files"] = files.iter().map(|file| &file.0[..]).collect();
        json["removed"] = removed.into();
        Ok(Package { files, json, rows })
    }

    fn hardware(&self, language: Language) -> Result<Package> {
        let hardware = self.hardware.hardware()?;
        let pace =
            json!({ "latency": hardware.latency(), "cycles_per_word": hardware.cycles_per_word() });
        Ok(Package {
            files: package::files(&hardware, language)?,
            json: describe_json(&hardware, pace),
            rows: vec![
                describe(&hardware),
                ("speed", hardware.speed()),
                ("tops", hardware.tops().join(", ")),
            ],
        })
    }

    fn program(&self) -> Result<Package> {
        let program = self.hardware.program()?;
        let (code, architecture) = (&program.code, program.architecture);
        Ok(Package {
            files: program.files()?,
            json: identity_json(&program.name, code, architecture),
            rows: vec![
                ("code", format!("{code} --arch {architecture}: {}", program.summary())),
                ("functions", program.functions().join(", ")),
            ],
        })
    }
}
