//! The `fringehop` program. It uses only what the library exports.

mod cli;

fn main() -> std::process::ExitCode {
    keep_freed_memory();
    cli::run_with(&std::env::args_os().collect::<Vec<_>>()).into()
}

/// glibc gives freed photos back to the system, and fresh pages then cost a tenth of a decoding. It
/// stops that for blocks below the largest that it has seen freed, up to 32 MiB.
fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(31 << 20)));
}
