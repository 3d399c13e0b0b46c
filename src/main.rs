//! The `qrfec` command.

fn main() -> std::process::ExitCode {
    qrfec::main(std::env::args_os())
}
