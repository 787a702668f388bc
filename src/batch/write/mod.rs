//! Putting a set in a folder, so that nothing is lost whenever the run stops.
//!
//! A file is ours if its name and checksum stand in the folder's manifest or journal. The steps:
//! 1. Lock the journal, and refuse any foreign file that is in the way.
//! 2. Copy the old manifest's records to the journal, and remove that manifest.
//! 3. Remove our stale frames, and the subfolders that this empties.
//! 4. Write each frame: a temporary file, its record in the journal, a rename.
//! 5. Write the manifest, and remove the journal.

mod journal;
mod listing;
mod output;
mod survey;

use std::fmt;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

pub(crate) use output::Output;

use crate::error::{Error, Result, quoted_path};
use crate::formats::{Format, Stager};
use crate::manifest::{MANIFEST, write_lines};
use crate::parallel;
use journal::Journal;
use survey::{Present, Survey};

/// So many entries of the manifest are worded at a time, in parallel.
const ENTRIES_AT_ONCE: usize = 256;
/// A frame of up to so many pixels is compared with the folder's copy in memory.
const COMPARED_IN_MEMORY: usize = 3840 * 2160;

/// What saving a set did to its folder.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SetReport {
    /// The frames that were written.
    pub written: usize,
    /// The frames that were there already, byte for byte.
    pub unchanged: usize,
    /// The frames of an earlier set that were removed.
    pub removed: usize,
    /// Other files that are named like frames. They were edited, are foreign or are read by the
    /// set, so they were left.
    pub kept: Vec<String>,
}

/// What saving a set would do to one file. It displays as a word in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Change {
    /// The file is not there yet.
    New,
    /// It would get other bytes.
    Changed,
    /// It is a frame of an earlier set.
    Removed,
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::New => "new",
            Self::Changed => "changed",
            Self::Removed => "removed",
        })
    }
}

/// For each output, what saving would do to its file, if anything.
fn changes_of_frames(outputs: &[Output], survey: &Survey) -> Vec<Option<Change>> {
    let change = |(output, present): (&Output, &Present)| match present {
        Present::Nothing => Some(Change::New),
        Present::Ours(sum) => (!output.has_checksum(sum)).then_some(Change::Changed),
        Present::Same(_) => None,
    };
    parallel::map(outputs.iter().zip(&survey.present), change)
}

pub(super) fn dry_run(outputs: &[Output], sources: &[PathBuf], folder: &Path) -> Result<SetReport> {
    let survey = Survey::new(outputs, sources, folder, journal::peek(folder))?;
    let unchanged =
        changes_of_frames(outputs, &survey).iter().filter(|change| change.is_none()).count();
    Ok(report(survey, unchanged))
}

pub(super) fn changes(
    outputs: &[Output],
    sources: &[PathBuf],
    folder: &Path,
) -> Result<Vec<(Change, String)>> {
    let survey = Survey::new(outputs, sources, folder, journal::peek(folder))?;
    let of_frames = changes_of_frames(outputs, &survey).into_iter().zip(outputs);
    let mut changes: Vec<_> =
        of_frames.filter_map(|(change, output)| Some((change?, output.name.clone()))).collect();
    // The manifest holds every checksum, so it changes with any frame.
    let manifest = match fs::read(folder.join(MANIFEST)) {
        Ok(stored) if changes.is_empty() && is_manifest_of(stored.as_slice(), outputs, &survey) => {
            None
        }
        Ok(_) => Some(Change::Changed),
        Err(_) => Some(Change::New),
    };
    changes.extend(survey.stale.into_iter().map(|name| (Change::Removed, name)));
    changes.extend(manifest.map(|change| (change, MANIFEST.to_owned())));
    Ok(changes)
}

/// For outputs that are all in the folder already. Git may have given the file other line ends.
fn is_manifest_of(stored: &[u8], outputs: &[Output], survey: &Survey) -> bool {
    let lines = |(output, present): (&Output, &Present)| match present {
        Present::Ours(sum) | Present::Same(sum) => output.manifest_lines(sum),
        Present::Nothing => Vec::new(),
    };
    let lines = parallel::map(outputs.iter().zip(&survey.present), lines).into_iter().flatten();
    let mut own = Vec::with_capacity(stored.len());
    write_lines(lines, &mut own).is_ok()
        && (own == stored || own.iter().eq(stored.iter().filter(|&&byte| byte != b'\r')))
}

fn report(survey: Survey, unchanged: usize) -> SetReport {
    let written = survey.present.len() - unchanged;
    SetReport { written, unchanged, removed: survey.stale.len(), kept: survey.kept }
}

pub(super) fn save(
    outputs: &[Output],
    sources: &[PathBuf],
    folder: &Path,
    progress: &(dyn Fn() + Sync),
) -> Result<SetReport> {
    fs::create_dir_all(folder).map_err(|error| Error::writing(folder, error))?;
    let (journal, records) = Journal::open(folder)?;
    let survey = Survey::new(outputs, sources, folder, records)?;

    journal.record(survey.ours.iter().map(|(name, sum)| (name.as_str(), sum.as_str())))?;
    remove(&folder.join(MANIFEST))?;
    let finished = AtomicUsize::new(0);
    let count = || {
        finished.fetch_add(1, Ordering::Relaxed);
        progress();
    };
    let unchanged = replace_set(outputs, &survey, folder, &journal, &count).map_err(|error| {
        error.followed_by(format!(
            ". {} now holds no whole set and no manifest: {} of the {} new files are in place, and \
             others may be missing or old. Run the same batch again to finish it",
            quoted_path(folder),
            finished.into_inner(),
            outputs.len()
        ))
    })?;
    journal.finish()?;
    Ok(report(survey, unchanged))
}

/// Steps 3 to 5, up to the manifest. Gives the number of files that did not change.
fn replace_set(
    outputs: &[Output],
    survey: &Survey,
    folder: &Path,
    journal: &Journal,
    progress: &(dyn Fn() + Sync),
) -> Result<usize> {
    for name in &survey.stale {
        remove(&folder.join(name))?;
    }

    for subfolder in &survey.stale_folders {
        // One that still holds a file stays.
        let _ = fs::remove_dir(folder.join(subfolder));
    }

    let stager = Stager::within(folder);
    let write = |(output, present)| {
        write_frame(output, present, folder, &stager, journal).inspect(|_| progress())
    };
    let written: Vec<(String, bool)> =
        outputs.par_iter().zip(&survey.present).map(write).collect::<Result<_>>()?;

    let line = |(output, (sum, _)): (&Output, &(String, bool))| output.manifest_lines(sum);
    let chunks = outputs.chunks(ENTRIES_AT_ONCE).zip(written.chunks(ENTRIES_AT_ONCE));
    let lines = chunks.flat_map(|(outputs, sums)| {
        parallel::map(outputs.iter().zip(sums), line).into_iter().flatten()
    });
    stager.stage_new(&folder.join(MANIFEST), |out| write_lines(lines, out))?.commit()?;
    Ok(written.iter().filter(|(_, changed)| !changed).count())
}

/// Encodes a frame at most once. Gives its checksum, and whether its file changed.
fn write_frame(
    output: &Output,
    present: &Present,
    folder: &Path,
    stager: &Stager,
    journal: &Journal,
) -> Result<(String, bool)> {
    let path = folder.join(&output.name);
    let mut sum = String::new();
    let mut write = |out: &mut dyn io::Write| output.write(out).map(|written| sum = written);
    let is_small = output.format == Format::Png || output.image.size().area() <= COMPARED_IN_MEMORY;
    let staged = match present {
        Present::Same(sum) => return Ok((sum.clone(), false)),
        Present::Nothing => Some(stager.stage_new(&path, write)?),
        Present::Ours(old) if is_small => {
            let mut bytes = Vec::new();
            write(&mut bytes).map_err(|error| Error::writing(&path, error))?;
            (sum != *old).then(|| stager.stage(&path, |out| out.write_all(&bytes))).transpose()?
        }
        Present::Ours(old) => Some(stager.stage(&path, write)?).filter(|_| sum != *old),
    };
    let Some(staged) = staged else { return Ok((sum, false)) };
    journal.record([(output.name.as_str(), sum.as_str())])?;
    if let Some(subfolder) = path.parent().filter(|_| output.name.contains('/')) {
        fs::create_dir_all(subfolder).map_err(|error| Error::writing(subfolder, error))?;
    }
    staged.commit()?;
    Ok((sum, true))
}

fn remove(path: &Path) -> Result<()> {
    match fs::remove_file(path) {
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(Error::writing(path, error)),
        _ => Ok(()),
    }
}
