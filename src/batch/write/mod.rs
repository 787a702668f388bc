//! Putting a set in a folder, so that nothing is lost whenever the run stops.
//!
//! A file is ours if its name and checksum stand in the folder's manifest or journal. The steps:
//! 1. Lock the journal, and refuse any foreign file that is in the way.
//! 2. Copy the old manifest's records to the journal, and remove that manifest.
//! 3. Remove our stale frames.
//! 4. Write each frame: a temporary file, its record in the journal, a rename.
//! 5. Write the manifest, and remove the journal.

mod checksum;
mod journal;
mod output;
mod survey;

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

pub(super) use output::Output;

use crate::error::{Error, Result};
use crate::formats::{StagedFile, write_atomically};
use crate::manifest::{ManifestEntry, write_manifest};
use journal::Journal;
use survey::{MANIFEST, Survey};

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

pub(super) fn dry_run(outputs: &[Output], sources: &[PathBuf], folder: &Path) -> Result<SetReport> {
    Ok(report(&Survey::new(outputs, sources, folder, journal::peek(folder))?))
}

fn report(survey: &Survey) -> SetReport {
    let unchanged = survey.unchanged.iter().flatten().count();
    let written = survey.unchanged.len() - unchanged;
    SetReport { written, unchanged, removed: survey.stale.len(), kept: survey.kept.clone() }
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
    for name in survey.stale.iter().chain(&survey.leftovers) {
        remove(&folder.join(name))?;
    }

    let write = |(output, unchanged): (&Output, &Option<String>)| {
        let sum = unchanged.clone().map_or_else(|| write_frame(output, folder, &journal), Ok)?;
        progress();
        Ok(sum)
    };
    let sums: Vec<String> =
        outputs.par_iter().zip(&survey.unchanged).map(write).collect::<Result<_>>()?;

    let entries = outputs.iter().zip(&sums).map(|(output, sum)| {
        let mut entry = ManifestEntry::new(&output.name, &output.frame);
        entry.sha256 = Some(sum);
        entry
    });
    write_atomically(&folder.join(MANIFEST), |out| write_manifest(entries, out))?;
    journal.finish()?;
    Ok(report(&survey))
}

fn write_frame(output: &Output, folder: &Path, journal: &Journal) -> Result<String> {
    let mut sum = String::new();
    let staged = StagedFile::new(&folder.join(&output.name), |out| {
        sum = output.write(out)?;
        Ok(())
    })?;
    journal.record([(output.name.as_str(), sum.as_str())])?;
    staged.commit()?;
    Ok(sum)
}

fn remove(path: &Path) -> Result<()> {
    match fs::remove_file(path) {
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(Error::writing(path, error)),
        _ => Ok(()),
    }
}
