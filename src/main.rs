//! The `fringehop` program.

fn main() -> std::process::ExitCode {
    fringehop::cli::main()
}
