use super::identity::Identity;
use super::options::{CodeOptions, HardwareArguments};
use super::report::{note, report};
use anyhow::Result;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use qrfec_package::{Design, Lang, Package, speed};
use serde_json::{Value, json};
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

/// Write the cores in Verilog or VHDL, or functions in C, with a test, a data sheet and build files
#[derive(clap::Args)]
#[command(after_help = "Examples:
  qrfec generate --code golay24 --out golay
  qrfec generate --code 104 --soft-bits 4 --frame 8 --out link
  qrfec generate --code 41 --arch euclid --parallel 4 --name ecc --out ecc
  qrfec generate --code 47 --lang vhdl --reset active-low --out qr47
  qrfec generate --code 41 --module chien --out chien
  qrfec generate --code golay24 --lang c --out firmware
  make -C link sim")]
pub struct Generate {
    #[command(flatten)]
    code: CodeOptions,
    #[command(flatten)]
    hardware: HardwareArguments,
    /// The language of the package
    #[arg(long, value_name = "LANGUAGE", value_parser = languages(), default_value = "verilog", ignore_case = true)]
    lang: Lang,
    /// The folder. An earlier core in it is replaced; no other file is touched
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

fn languages() -> impl TypedValueParser<Value = Lang> {
    let names = [
        PossibleValue::new("verilog").help("Verilog-2001"),
        PossibleValue::new("vhdl").help("VHDL-93, which is also VHDL-2008"),
        PossibleValue::new("c").help("C99: small with --arch trap, fast with coset or kasami"),
    ];
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Lang>())
}

impl Generate {
    pub fn run(self, out: &mut impl Write) -> Result<ExitCode> {
        let package = Package::new(&self.code.code()?, &self.hardware.0, self.lang)?;
        let removed = package.install(&self.out)?;
        let mut rows = vec![identity(&package).row];
        match &package.design {
            Design::Hardware(hardware) => {
                note(hardware.hint());
                rows.push(("speed", speed(hardware)));
                rows.extend(hardware.link().map(|link| {
                    let (symbols, cycles) = (link.format().length(), link.pace().cycles_per_symbol);
                    ("frames", format!("{symbols} symbols; the receiver keeps up with one in every {cycles} cycles"))
                }));
                rows.push(("tops", hardware.tops().join(", ")));
            }
            Design::Program(program) => rows.push(("functions", program.functions().join(", "))),
        }
        let (count, folder) = (package.files.len(), self.out.display());
        let mut wrote = format!("{count} files in {folder}; its README.md is the data sheet");
        if !removed.is_empty() {
            wrote += &format!(" ({} of the earlier core removed)", removed.len());
        }
        rows.push(("wrote", wrote));
        report(out, self.json.then(|| generate_json(&package, &removed)), &rows)?;
        Ok(ExitCode::SUCCESS)
    }
}

fn identity(package: &Package) -> Identity {
    match &package.design {
        Design::Hardware(hardware) => Identity::of_hardware(hardware),
        Design::Program(program) => Identity::of_program(program),
    }
}

/// Returns what `qrfec generate --json` prints for a package whose installation `removed` some files.
pub fn generate_json(package: &Package, removed: &[String]) -> Value {
    let mut fields = match &package.design {
        Design::Hardware(hardware) => {
            json!({ "latency": hardware.latency(), "cycles_per_word": hardware.cycles_per_word() })
        }
        Design::Program(_) => json!({}),
    };
    fields["files"] = package.files.iter().map(|(path, _)| &path[..]).collect();
    fields["removed"] = removed.into();
    identity(package).json(fields)
}
