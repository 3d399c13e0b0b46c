//! The `qrfec` command.

fn main() -> std::process::ExitCode {
    qrfec::cli::main(std::env::args_os())
}
