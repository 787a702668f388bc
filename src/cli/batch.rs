//! `fringehop batch`

use std::path::{Path, PathBuf};

use clap::{Args, value_parser};
use fringehop::wording::{counted, printable, printable_path, quoted, quoted_path, some_of};
use fringehop::{
    Error, ErrorKind, Outputs, PatternSet, Recipe, Result, SetOptions, SetReport, Sheet, SideFile,
};

use super::console::{Console, invalid};

const EXAMPLES: &str = "\
Examples:
  fringehop batch --example > set.toml
  fringehop batch --example=opencv > gray.toml
  fringehop batch --example=scan3d --size 1280x720 -o gray
  fringehop batch set.toml --dry-run
  fringehop batch set.toml --preview contact.png
  fringehop batch set.toml -o frames
  fringehop batch set.toml -o frames --check
  fringehop batch set.toml -o kit --with gamma=2.2 --with format=bmp";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Batch {
    /// The TOML or CSV file that lists the patterns
    #[arg(required_unless_present = "example")]
    set: Option<PathBuf>,

    /// The folder for the frames and their manifest.json. An earlier set in it is replaced
    #[arg(short, long, value_name = "DIR")]
    #[arg(required_unless_present_any = ["example", "dry_run", "preview"])]
    output: Option<PathBuf>,

    /// Render the whole set for this projector, such as xga, in place of its own
    #[arg(long, value_name = "NAME")]
    projector: Option<String>,

    /// Render the whole set at this size, in place of its own
    #[arg(long, value_name = "WxH")]
    size: Option<String>,

    /// Give a key this value in every pattern that it applies to, as in gamma=2.2. It may be repeated
    #[arg(long, value_name = "KEY=VALUE")]
    with: Vec<String>,

    /// The number of threads (default: one for each core)
    #[arg(short, long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,

    /// Check everything and list the file names, but write nothing
    #[arg(long)]
    dry_run: bool,

    /// Write nothing, and list each file that a run would touch. The exit status is 1 if there is any
    #[arg(long, requires = "output", conflicts_with_all = ["dry_run", "preview"])]
    check: bool,

    /// Write a contact sheet, as .png or .svg, in place of the frames
    #[arg(long, value_name = "FILE", conflicts_with = "dry_run")]
    preview: Option<PathBuf>,

    /// Pack monochrome frames into 24-bit images, for the controllers of DLP kits
    #[arg(long)]
    pack: bool,

    #[arg(long, value_name = "NAME", num_args = 0..=1, default_missing_value = "starter")]
    #[arg(conflicts_with = "set", help = example_help())]
    example: Option<String>,
}

fn example_help() -> String {
    format!(
        "Print a commented set to start from, or the ready set of this name. With -o, it is rendered. The names are {}",
        PatternSet::example_names().collect::<Vec<_>>().join(", ")
    )
}

impl Batch {
    pub(super) fn run(&self, console: &Console) -> Result<()> {
        let mut canvas = Recipe::new();
        for (key, value) in [("projector", &self.projector), ("size", &self.size)] {
            value.iter().try_for_each(|value| canvas.set(key, value))?;
        }
        let example = self.example.as_deref().map(PatternSet::example).transpose()?;
        let is_rendered = self.output.is_some() || self.preview.is_some() || self.dry_run;
        if let Some(name) = self.example.as_deref().filter(|_| !is_rendered) {
            if self.pack || !self.with.is_empty() {
                let flag = if self.pack { "--pack" } else { "--with" };
                return Err(invalid(format!(
                    "{flag} is no part of a set file; add -o DIR to render the set"
                )));
            }
            console.warn_of_idle(self.jobs.map(|_| "jobs"), "where a set is only printed");
            return console.line(PatternSet::example_for(name, &canvas)?.trim_end());
        }

        self.preview.as_deref().map(Sheet::check_path).transpose()?;
        let mut options = SetOptions::default().canvas(&canvas).pack(self.pack);
        for setting in &self.with {
            options = with(options, setting)?;
        }
        let example_path = format!("{}.toml", self.example.as_deref().unwrap_or_default());
        let path = self.set.as_deref().unwrap_or(Path::new(&example_path));
        let read = || match example {
            Some(text) => PatternSet::from_bytes_with(text.as_bytes(), path, &options),
            None => PatternSet::read_with(path, &options),
        };
        let threads = rayon::ThreadPoolBuilder::new().num_threads(self.jobs.map_or(0, usize::from));
        let threads = threads.build().map_err(|error| {
            Error::new(ErrorKind::Write, format!("cannot start the threads: {error}; lower --jobs"))
        })?;
        threads.install(|| {
            let set = console.patiently("checking the set", read)?;
            console.warn(set.warnings());
            match (&self.preview, &self.output) {
                (Some(sheet), _) => preview(&set, path, sheet, console),
                (None, Some(folder)) if self.check => check(&set, folder, console),
                (None, Some(folder)) if !self.dry_run => save(&set, folder, console),
                (None, folder) => dry_run(&set, folder.as_deref(), console),
            }
        })
    }
}

fn with(options: SetOptions, setting: &str) -> Result<SetOptions> {
    let Some((key, value)) = setting.split_once('=') else {
        return Err(invalid(format!(
            "--with {} has no value; write KEY=VALUE, as in gamma=2.2",
            quoted(setting)
        )));
    };
    // Here the options are keys, and no flags.
    let worded = |error: Error| invalid(format!("--with {}: {error}", quoted(setting)));
    options.with(key.trim(), value).map_err(worded)
}

fn check(set: &PatternSet, folder: &Path, console: &Console) -> Result<()> {
    let changes = console.patiently("comparing the files", || set.changes(folder))?;
    console.data(|out| {
        changes.iter().try_for_each(|(change, name)| writeln!(out, "{change} {}", printable(name)))
    })?;
    if changes.is_empty() {
        console.note(&format!("{} is current, with {}", quoted_path(folder), count(set)));
    } else {
        console.problem(&format!(
            "{} is not current, since a run would touch {}; run the same command without --check",
            quoted_path(folder),
            counted(changes.len(), "file")
        ));
    }
    Ok(())
}

fn save(set: &PatternSet, folder: &Path, console: &Console) -> Result<()> {
    let bar = console.progress(files(set).len(), "files");
    let report = set.save(folder, || bar.inc(1));
    bar.finish_and_clear();
    let report = report?;
    warn_of_kept(&report, console);
    let frames = count(set);
    console.note(&format!(
        "wrote {frames} and manifest.json to {}{}",
        quoted_path(folder),
        changes(&report, "removed")
    ));
    Ok(())
}

fn dry_run(set: &PatternSet, folder: Option<&Path>, console: &Console) -> Result<()> {
    let report = folder.map(|folder| set.dry_run(folder)).transpose()?;
    console.data(|out| files(set).iter().try_for_each(|name| writeln!(out, "{name}")))?;
    report.iter().for_each(|report| warn_of_kept(report, console));
    let changes = report.map(|report| changes(&report, "to remove")).unwrap_or_default();
    console.note(&format!("would write {}{changes}", count(set)));
    Ok(())
}

fn preview(set: &PatternSet, set_path: &Path, path: &Path, console: &Console) -> Result<()> {
    Outputs::protecting(set.sources().chain([set_path])).check(path)?;
    SideFile::ContactSheet.check(path)?;
    let sheet = Sheet::of_set(&set_path.file_name().unwrap_or_default().to_string_lossy(), set);
    sheet.save(path)?;
    let count = set.frames().len();
    let name = printable_path(path);
    let shown = match count - sheet.frames_shown() {
        0 => counted(count, "frame"),
        hidden => format!("{} of {count} frames, with {hidden} left out", sheet.frames_shown()),
    };
    console.note(&format!("wrote {name}: a contact sheet of {shown}; the frames were not written"));
    Ok(())
}

fn files(set: &PatternSet) -> Vec<&str> {
    let mut names: Vec<&str> = set.frames().map(|(name, _)| name).collect();
    names.dedup();
    names
}

fn count(set: &PatternSet) -> String {
    match (set.frames().len(), files(set).len()) {
        (frames, files) if files < frames => {
            format!("{frames} frames in {}", counted(files, "image"))
        }
        (frames, _) => counted(frames, "frame"),
    }
}

fn changes(report: &SetReport, removed: &str) -> String {
    let unchanged = (report.unchanged > 0).then(|| format!("; {} unchanged", report.unchanged));
    let stale = (report.removed > 0)
        .then(|| format!("; {} {removed}", counted(report.removed, "stale frame")));
    unchanged.into_iter().chain(stale).collect()
}

fn warn_of_kept(report: &SetReport, console: &Console) {
    console.warn((!report.kept.is_empty()).then(|| {
        format!(
            "not of this set, but left because edited, foreign or read by the set: {}; \
             move them away before you project the folder",
            some_of(&report.kept)
        )
    }));
}
