//! Measures the speed and memory targets side by side, in one run. `make bench` starts it.
//!
//! An argument picks the groups whose name contains it. A result past its floor fails the run,
//! and a goal that is not met is only reported.

mod batch;
mod codings;
mod decoding;
mod encoding;
mod fitting;
mod geometry;
mod live;
mod measure;
mod module;
mod process;
mod report;
mod sequences;
mod textures;

use std::process::ExitCode;

use report::Report;

type Group = fn(&mut Report);

const GROUPS: [(&str, Group); 15] = [
    ("encoding", encoding::run),
    ("textures", textures::run),
    ("process", process::run),
    ("sequences", sequences::run),
    ("batch", batch::run),
    ("fitting", fitting::run),
    ("stripes", decoding::stripes),
    ("sets", decoding::sets),
    ("formats", decoding::formats),
    ("codes", decoding::codes),
    ("images", decoding::images),
    ("geometry", geometry::run),
    ("live", live::served),
    ("page", live::file),
    ("python", module::run),
];

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let Some(command) = arguments.strip_prefix(&[measure::PEAK_MEMORY.to_owned()]) {
        measure::print_peak_memory(command);
        return ExitCode::SUCCESS;
    }
    // `cargo test --all-targets` starts benchmarks too, without this flag.
    if !arguments.iter().any(|argument| argument == "--bench") {
        return ExitCode::SUCCESS;
    }
    let filter = arguments.iter().find(|argument| !argument.starts_with('-'));
    if filter.is_some_and(|filter| filter == "codings") {
        codings::print_tables();
        return ExitCode::SUCCESS;
    }
    if let Some(filter) = filter
        && !GROUPS.iter().any(|(name, _)| name.contains(filter.as_str()))
    {
        let names = GROUPS.map(|(name, _)| name).join(", ");
        eprintln!("no group of benchmarks is named '{filter}'; use one of {names}");
        return ExitCode::FAILURE;
    }
    let mut report = Report::new();
    for (name, run) in GROUPS {
        if filter.is_none_or(|filter| name.contains(filter.as_str())) {
            run(&mut report);
        }
    }
    report.finish()
}
