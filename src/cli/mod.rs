//! The command line: a file for each subcommand.

mod ber;
mod check;
mod choose;
mod codes;
mod decode;
mod encode;
mod explain;
mod faults;
mod generate;
mod hints;
mod identify;
mod identity;
mod input_warning;
mod options;
mod progress;
mod report;
mod sim;
mod synth;

pub use generate::generate_json;

use anyhow::Result;
use clap::{CommandFactory, FromArgMatches, Parser};
use qrfec_host::interrupt;
use report::tell;
use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

/// Encoders and decoders for binary quadratic residue codes, in software and as FPGA cores.
#[derive(Parser)]
#[command(
    name = "qrfec",
    version,
    after_help = "Examples:
  echo d7880e | qrfec decode --code golay24
  qrfec generate --code 41 --out qr41
  qrfec sim --code 41 --arch euclid --exhaustive

Exit status: 0 done, 1 a check failed, 2 bad usage or input."
)]
enum Command {
    Codes(codes::Codes),
    Encode(encode::Encode),
    Decode(decode::Decode),
    Identify(identify::Identify),
    Explain(explain::Explain),
    Choose(choose::Choose),
    Generate(generate::Generate),
    Sim(Box<sim::Sim>),
    Check(check::Check),
    Faults(faults::Faults),
    Synth(synth::Synth),
    Ber(ber::Ber),
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  source <(qrfec completions bash)")]
    Completions {
        shell: clap_complete::Shell,
    },
}

const BAD_INPUT: u8 = 2;
/// A subcommand's help shows its examples before its options.
const HELP_TEMPLATE: &str = "{about}{after-help}\n\n{usage-heading} {usage}\n\n{all-args}";

fn parser() -> clap::Command {
    Command::command().mut_subcommands(|subcommand| subcommand.help_template(HELP_TEMPLATE))
}

/// Runs the command that the arguments name. The first argument is the name of the program.
///
/// It takes over the process: bad usage and Ctrl-C end that.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    interrupt::take_over_signals();
    let out = &mut io::stdout().lock();
    let command = Command::from_arg_matches(&parser().get_matches_from(arguments));
    let outcome = match command.unwrap_or_else(|error| error.exit()) {
        Command::Codes(command) => command.run(out),
        Command::Encode(command) => command.run(),
        Command::Decode(command) => command.run(),
        Command::Identify(command) => command.run(out),
        Command::Explain(command) => command.run(out),
        Command::Choose(command) => command.run(out),
        Command::Generate(command) => command.run(out),
        Command::Sim(command) => command.run(out),
        Command::Check(command) => command.run(out),
        Command::Faults(command) => command.run(out),
        Command::Synth(command) => command.run(out),
        Command::Ber(command) => command.run(out),
        Command::Completions { shell } => completions(shell, out),
    };
    outcome.unwrap_or_else(|error| {
        if is_closed_pipe(&error) {
            return ExitCode::SUCCESS;
        }
        tell(format_args!("error: {error:#}"));
        BAD_INPUT.into()
    })
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let mut causes = error.chain().filter_map(|cause| cause.downcast_ref::<io::Error>());
    causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}

fn completions(shell: clap_complete::Shell, out: &mut impl Write) -> Result<ExitCode> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut parser(), "qrfec", &mut script);
    out.write_all(&script)?;
    Ok(ExitCode::SUCCESS)
}
