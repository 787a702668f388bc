//! Which files in a folder are ours, and whether the set can go there.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::journal::Records;
use super::listing::Listing;
use super::output::Output;
use crate::batch::name::{folders_of, looks_like_a_frame};
use crate::error::{Error, Result, invalid, quoted_path, some_of};
use crate::formats::Files;
use crate::formats::checksum::{self, Ledger};
use crate::manifest::{AROUND_ENTRIES, Entries, MANIFEST, ManifestEntry};
use crate::parallel;
use crate::text::counted;

/// What the folder has under the name of an output.
#[derive(Clone, Default)]
pub(super) enum Present {
    #[default]
    Nothing,
    /// One of our frames, with its checksum. Only encoding the output shows whether it is the same.
    Ours(String),
    /// The output itself, byte for byte.
    Same(String),
}

#[derive(Default)]
pub(super) struct Survey {
    pub(super) present: Vec<Present>,
    /// Our files, as they are now.
    pub(super) ours: Records,
    /// Our files that the set has no use for.
    pub(super) stale: Vec<String>,
    /// The subfolders that hold nothing else, each after those inside it.
    pub(super) stale_folders: Vec<String>,
    /// Files that are named like frames but are not the set's, and must stay.
    pub(super) kept: Vec<String>,
}

/// What a file in the folder is to the set.
enum Role {
    Same { output: usize, sum: String },
    Ours { output: usize, sum: String },
    Stale { sum: String },
    Kept,
    Unrelated,
}

struct Folder<'a> {
    path: &'a Path,
    outputs: &'a [Output],
    /// Each output's index, by its name in lower case.
    targets: HashMap<String, usize>,
    /// The subfolders of the outputs, by their paths in lower case.
    subfolders: HashMap<String, &'a str>,
    /// What the names of our files look like, old and new.
    shapes: HashSet<String>,
    ledger: &'a Ledger,
    /// The files that the set reads.
    sources: Files,
}

impl Survey {
    pub(super) fn new(
        outputs: &[Output],
        sources: &[PathBuf],
        path: &Path,
        journal: Records,
    ) -> Result<Self> {
        let ledger = Ledger::new(manifest_records(path)?.into_iter().chain(journal));
        let new_names = || outputs.iter().map(|output| output.name.as_str());
        let known_names = || new_names().chain(ledger.names().map(String::as_str));
        let listing = Listing::new(path, known_names())?;
        let folder = Folder {
            path,
            outputs,
            targets: new_names().map(str::to_lowercase).zip(0..).collect(),
            subfolders: new_names().flat_map(folders_of).map(|f| (f.to_lowercase(), f)).collect(),
            shapes: known_names().map(shape_of).collect(),
            ledger: &ledger,
            sources: Files::new(sources),
        };

        let names = listing.entries;
        let roles: Vec<Result<Role>> = parallel::map(&names, |name| folder.role(name));
        let mut survey = Self {
            present: vec![Present::Nothing; outputs.len()],
            stale_folders: folder.stale_among(listing.folders, &names, &roles)?,
            ..Self::default()
        };
        let roles = none_in_the_way(&names, roles)?;
        for (name, role) in names.into_iter().zip(roles) {
            match role {
                Role::Same { output, sum } => {
                    survey.present[output] = Present::Same(sum.clone());
                    survey.ours.push((name, sum));
                }
                Role::Ours { output, sum } => {
                    survey.present[output] = Present::Ours(sum.clone());
                    survey.ours.push((name, sum));
                }
                Role::Stale { sum } => {
                    survey.stale.push(name.clone());
                    survey.ours.push((name, sum));
                }
                Role::Kept => survey.kept.push(name),
                Role::Unrelated => {}
            }
        }
        Ok(survey)
    }
}

/// Fails for the first file that is in the way. Naming the others too spares a refusal for each.
fn none_in_the_way(names: &[String], roles: Vec<Result<Role>>) -> Result<Vec<Role>> {
    let in_the_way = names.iter().zip(&roles).filter(|(_, role)| role.is_err());
    let others: Vec<String> = in_the_way.skip(1).map(|(name, _)| name.clone()).collect();
    match roles.into_iter().collect::<Result<_>>() {
        Err(error) if !others.is_empty() => {
            let count = counted(others.len(), "more file");
            Err(error.followed_by(format!(". So it is with {count}: {}", some_of(&others))))
        }
        outcome => outcome,
    }
}

impl Folder<'_> {
    /// The subfolders that the set does not need, and that hold only stale files.
    fn stale_among(
        &self,
        subfolders: Vec<String>,
        names: &[String],
        roles: &[Result<Role>],
    ) -> Result<Vec<String>> {
        let mut staying = HashSet::new();
        for (name, role) in names.iter().zip(roles) {
            if !matches!(role, Ok(Role::Stale { .. })) {
                staying.extend(folders_of(name));
            }
        }
        let mut stale = Vec::new();
        for subfolder in subfolders {
            let lower = subfolder.to_lowercase();
            let needed = self.subfolders.get(&lower);
            if needed == Some(&subfolder.as_str()) {
                continue;
            }
            if !staying.contains(subfolder.as_str()) {
                stale.push(subfolder);
            } else if needed.is_some() || self.targets.contains_key(&lower) {
                return Err(name_is_taken(&self.path.join(subfolder)));
            }
        }
        Ok(stale)
    }

    fn role(&self, name: &str) -> Result<Role> {
        let target = self.targets.get(&name.to_lowercase()).copied();
        let is_listed = self.ledger.lists(name);
        let is_needed_as_folder = self.subfolders.contains_key(&name.to_lowercase());
        if target.is_none() && !is_listed && !is_needed_as_folder {
            let is_like_a_frame = looks_like_a_frame(name) || self.shapes.contains(&shape_of(name));
            return Ok(if is_like_a_frame { Role::Kept } else { Role::Unrelated });
        }
        let path = self.path.join(name);
        let unreadable = |error| Error::reading(&path, error);
        let metadata = fs::symlink_metadata(&path).map_err(unreadable)?;
        let sum =
            metadata.is_file().then(|| checksum::of_file(&path)).transpose().map_err(unreadable)?;

        let same_name = target.filter(|&output| self.outputs[output].name == name);
        let is_source = self.sources.find(&path).is_some();
        let ours =
            sum.clone().filter(|sum| !is_source && self.ledger.proves(name, sum, metadata.len()));
        match (same_name, ours.clone(), sum) {
            (Some(output), Some(sum), _) => return Ok(Role::Ours { output, sum }),
            (Some(output), None, Some(sum)) if self.outputs[output].has_checksum(&sum) => {
                return Ok(Role::Same { output, sum });
            }
            _ => {}
        }
        match (ours, target) {
            (Some(sum), _) => Ok(Role::Stale { sum }),
            (None, None) if is_needed_as_folder => Err(name_is_taken(&path)),
            (None, None) => Ok(Role::Kept),
            (None, Some(_)) if is_source => Err(in_the_way(&path, "the set reads it")),
            (None, Some(_)) if is_listed => {
                Err(in_the_way(&path, "it has been changed since fringehop wrote it"))
            }
            (None, Some(_)) => Err(in_the_way(&path, "no earlier set in this folder wrote it")),
        }
    }
}

/// For what stands where the set needs a subfolder, or for a subfolder that it cannot use.
fn name_is_taken(path: &Path) -> Error {
    let cause = if path.is_symlink() {
        "is a link, which could lead the set's files out of its folder"
    } else if path.is_dir() {
        "is a folder whose name the set needs for a file, or in another letter case"
    } else {
        "is a file, and the set needs a subfolder of that name"
    };
    invalid!("{} {cause}; move it away, or use another folder", quoted_path(path))
}

fn in_the_way(path: &Path, cause: &str) -> Error {
    invalid!(
        "{} would be overwritten, and {cause}; move it away, or use another folder",
        quoted_path(path)
    )
}

/// A path without its digits, so that `pattern_43.bmp` looks like `pattern_01.bmp`.
fn shape_of(name: &str) -> String {
    name.to_lowercase().replace(|c: char| c.is_ascii_digit(), "")
}

/// A file and its checksum, which only the manifest of a set has.
#[derive(Deserialize)]
#[serde(from = "ManifestEntry<'static>")]
struct Record(Option<(String, String)>);

impl From<ManifestEntry<'_>> for Record {
    fn from(entry: ManifestEntry<'_>) -> Self {
        Self(entry.sha256.map(|sum| (entry.file.into(), sum.into())))
    }
}

fn manifest_records(folder: &Path) -> Result<Records> {
    let mut records = Vec::new();
    let names = Listing::new(folder, std::iter::empty())?.entries;
    for name in names.iter().filter(|name| name.eq_ignore_ascii_case(MANIFEST)) {
        let path = folder.join(name);
        let plain = name == MANIFEST && path.symlink_metadata().is_ok_and(|m| m.is_file());
        let read = || {
            Entries::<Record>::read(&path)
                .map(|entries| entries.frames)
                .ok()
                .or_else(|| in_conflict(&path))
        };
        let found =
            plain.then(read).flatten().and_then(|all| all.into_iter().map(|r| r.0).collect());
        let Some(found) = found.filter(|found: &Records| !found.is_empty()) else {
            return Err(invalid!(
                "{} would be overwritten, and it is not the manifest of a set that this release reads; \
                 restore it, move it away together with the folder's frames, or use another folder",
                quoted_path(&path)
            ));
        };
        records.extend(found);
    }
    Ok(records)
}

/// The records of both sides of a merge conflict. Each entry has a line of its own, and its checksum
/// still proves a file to be ours.
fn in_conflict(manifest: &Path) -> Option<Vec<Record>> {
    const MARKERS: [&str; 4] = ["<<<<<<<", "|||||||", "=======", ">>>>>>>"];
    let text = fs::read_to_string(manifest).ok()?;
    let is_marker = |line: &str| MARKERS.iter().any(|marker| line.starts_with(marker));
    let is_entry = |line: &&str| !is_marker(line) && !AROUND_ENTRIES.contains(&line.trim());
    let record = |line: &str| serde_json::from_str(line.trim().trim_end_matches(',')).ok();
    text.lines().any(is_marker).then(|| text.lines().filter(is_entry).map(record).collect())?
}
