//! Clocks, processes and peak memory.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use tempfile::TempDir;
use wait4::Wait4;

pub(crate) const PEAK_MEMORY: &str = "--peak-memory";
pub(crate) const MIB: f64 = (1 << 20) as f64;
pub(crate) const PROGRAM: &str = env!("CARGO_BIN_EXE_fringehop");

pub(crate) fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    std::hint::black_box(work());
    start.elapsed().as_secs_f64()
}

/// Each contender's median. They take turns, so that a busy spell slows all alike.
pub(crate) fn medians<const N: usize>(
    rounds: usize,
    mut contenders: [&mut dyn FnMut() -> f64; N],
) -> [f64; N] {
    let mut times = [(); N].map(|()| Vec::new());
    for _ in 0..rounds {
        for (contender, times) in contenders.iter_mut().zip(&mut times) {
            times.push(contender());
        }
    }
    times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[rounds / 2]
    })
}

/// On the disk of the build folder, since the system's temporary folder may be memory.
pub(crate) fn scratch() -> TempDir {
    TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).unwrap()
}

/// The time from starting the program to its exit.
pub(crate) fn run(folder: &Path, arguments: &str) -> f64 {
    let mut command = Command::new(PROGRAM);
    command
        .args(arguments.split(' '))
        .current_dir(folder)
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    seconds(|| assert!(command.status().unwrap().success(), "{arguments}"))
}

/// As [`run`], with an output that goes again. Replacing a file makes the system flush it.
pub(crate) fn run_anew(folder: &Path, arguments: &str, output: &str) -> f64 {
    let time = run(folder, &format!("{arguments} -o {output}"));
    std::fs::remove_file(folder.join(output)).unwrap();
    time
}

/// The program's peak resident bytes. A child inherits its parent's peak, so a fresh copy of this
/// benchmark starts it.
pub(crate) fn peak_memory(folder: &Path, arguments: &str) -> f64 {
    let mut command = Command::new(std::env::current_exe().unwrap());
    printed_number(command.arg(PEAK_MEMORY).args(arguments.split(' ')).current_dir(folder))
}

pub(crate) fn print_peak_memory(arguments: &[String]) {
    let mut child = Command::new(PROGRAM).args(arguments).stdout(Stdio::null()).spawn().unwrap();
    let usage = child.wait4().unwrap();
    assert!(usage.status.success());
    println!("{}", usage.rusage.maxrss);
}

/// The seconds that a script of this folder reports. Its name is the first argument.
pub(crate) fn python(folder: &Path, arguments: &str) -> f64 {
    let python = std::env::var_os("BENCH_PYTHON").unwrap_or("python3".into());
    let (script, arguments) = arguments.split_once(' ').unwrap();
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/bench").join(script);
    printed_number(Command::new(python).arg(script).args(arguments.split(' ')).current_dir(folder))
}

fn printed_number(command: &mut Command) -> f64 {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().trim().parse().unwrap()
}
