//! The page in a real Chromium: served, and as one file.

use std::path::Path;
use std::process::Command;

use crate::measure::PROGRAM;
use crate::report::{Report, Target};

pub(crate) fn served(report: &mut Report) {
    changes(report, "served", "live preview");
}

/// `make bench` builds the file first.
pub(crate) fn file(report: &mut Report) {
    let file = Path::new(PROGRAM).with_file_name("../dist/fringehop.html");
    let megabytes = file.metadata().expect("make page builds it").len() as f64 / 1e6;
    report.row("page in one file: its size", "", megabytes, " MB", Target::AtMost(3.0, 3.0));
    if let Some(time) = milliseconds("file", "vertical", "start") {
        let work = "page in one file: from opening it to the first picture";
        report.row(work, "", time, " ms", Target::AtMost(1000.0, 1600.0));
    }
    changes(report, "file", "page in one file");
}

fn changes(report: &mut Report, form: &str, name: &str) {
    for (orientation, scope) in [("vertical", "alone"), ("diagonal", "alone"), ("vertical", "set")]
    {
        let Some(time) = milliseconds(form, orientation, scope) else { return };
        let among = if scope == "set" { ", in a set of 100 frames" } else { "" };
        let work = format!("{name} at 1080p, {orientation}{among}: from a change to the screen");
        report.row(&work, "", time, " ms", Target::AtMost(50.0, 80.0));
    }
}

/// `None` without a browser, where the script says that it skipped this.
fn milliseconds(form: &str, orientation: &str, scope: &str) -> Option<f64> {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/browser/run");
    let arguments = [script, PROGRAM, "latency.mjs", orientation, scope];
    let output = Command::new("bash").args(arguments).env("FORM", form).output().unwrap();
    let messages = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{messages}");
    eprint!("{messages}");
    let seconds: f64 = String::from_utf8_lossy(&output.stdout).trim().parse().ok()?;
    Some(seconds * 1e3)
}
