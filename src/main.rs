//! The `fringehop` program. It uses only what the library exports.

mod cli;

fn main() -> std::process::ExitCode {
    cli::run_with(&std::env::args_os().collect::<Vec<_>>()).into()
}
