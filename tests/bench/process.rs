//! The whole program: start-up, peak memory, and the time to build it.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::measure::{self, MIB, medians, peak_memory, scratch, seconds};
use crate::report::{Report, Target};

pub(crate) fn run(report: &mut Report) {
    let scratch = scratch();
    let folder = scratch.path();
    let new_file = &mut || {
        let time = measure::run(folder, "render -o new.png");
        fs::remove_file(folder.join("new.png")).unwrap();
        time
    };
    let [new, replacing, version] = medians(
        501,
        [new_file, &mut || measure::run(folder, "render"), &mut || {
            measure::run(folder, "--version")
        }],
    );
    report.ratio("`render` to a new file / `--version`", [new, version], Target::AtMost(2.0, 2.5));
    report.ratio(
        "`render` over an old file / `--version`",
        [replacing, version],
        Target::AtMost(2.0, 2.5),
    );

    for orientation in ["vertical", "horizontal", "diagonal"] {
        let peak =
            peak_memory(folder, &format!("render --size 16384x16384 --orientation {orientation}"));
        let work = format!("peak memory, {orientation} PNG at 16384×16384");
        report.row(&work, "", peak / MIB, " MiB", Target::AtMost(16.0, 16.0));
    }

    for format in ["tiff", "ppm"] {
        let peak = peak_memory(folder, &format!("render --size 16384x16384 -o large.{format}"));
        fs::remove_file(folder.join(format!("large.{format}"))).unwrap();
        let work = format!("peak memory, {} at 16384×16384", format.to_uppercase());
        report.row(&work, "", peak / MIB, " MiB", Target::AtMost(16.0, 16.0));
    }

    let analyze = "analyze --size 16384x16 --order 6 --fringes 16384";
    let [time] = medians(11, [&mut || measure::run(folder, analyze)]);
    report.row("`analyze`, 16,384 fringes", "", time * 1e3, " ms", Target::None);
}

/// The release before the light program.
const EARLIER: &str = "4ab6203";

/// It needs the git history, and takes about half an hour on two cores.
pub(crate) fn build(report: &mut Report) {
    let (checkout, project) = (scratch(), Path::new(env!("CARGO_MANIFEST_DIR")));
    let earlier = checkout.path();
    let succeeds =
        |command: &mut Command| command.output().is_ok_and(|output| output.status.success());
    let mut archive = Command::new("git");
    archive.args(["archive", EARLIER, "-o"]).arg(earlier.join("all.tar")).current_dir(project);
    if !(succeeds(&mut archive)
        && succeeds(Command::new("tar").args(["xf", "all.tar"]).current_dir(earlier)))
    {
        return eprintln!("skipped the cold build: the commit {EARLIER} is not here");
    }
    let cold_build = |source: &Path, flags: &str| {
        let target = scratch();
        let cargo = |line: &str| {
            let mut command = Command::new(env!("CARGO"));
            command
                .args(line.split_whitespace())
                .env("CARGO_TARGET_DIR", target.path())
                .env_remove("CARGO_MAKEFLAGS");
            assert!(succeeds(command.current_dir(source)), "cargo {line}");
        };
        cargo("fetch --locked");
        seconds(|| cargo(&format!("build --release --locked {flags}")))
    };
    let [default, then, light] = medians(
        3,
        [&mut || cold_build(project, ""), &mut || cold_build(earlier, ""), &mut || {
            cold_build(project, "--no-default-features --features light")
        }],
    );
    report.ratio(
        &format!("a cold release build / that of {EARLIER}"),
        [default, then],
        Target::AtMost(0.9, 1.05),
    );
    report.ratio("the light program / the same", [light, then], Target::AtMost(0.5, 0.6));
}
