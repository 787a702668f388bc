//! Which files in a folder are ours, and whether the set can go there.

use std::collections::{BTreeSet, HashMap};
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::journal::Records;
use super::output::Output;
use crate::batch::name::looks_like_a_frame;
use crate::error::{Error, Result, invalid, quoted_path};
use crate::formats::Files;
use crate::formats::checksum::{self, Ledger};
use crate::manifest::{Entries, MANIFEST, ManifestEntry};
use crate::parallel;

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
    ledger: Ledger,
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
        let listed = list(path)?;
        let ledger = Ledger::new(manifest_records(path, &listed)?.into_iter().chain(journal));
        let known = outputs.iter().map(|output| &output.name).chain(ledger.names());
        let names = respelled(listed, known, |name| {
            let file = Some(path.join(name)).filter(|file| !file.is_symlink())?;
            Some(file.canonicalize().ok()?.file_name()?.to_str()?.to_owned())
        });
        let targets = outputs.iter().enumerate().map(|(i, output)| (output.name.to_lowercase(), i));
        let sources = Files::new(sources);
        let folder = Folder { path, outputs, targets: targets.collect(), ledger, sources };

        let roles: Vec<Result<Role>> = parallel::map(&names, |name| folder.role(name));
        let mut survey = Self { present: vec![Present::Nothing; outputs.len()], ..Self::default() };
        for (name, role) in names.into_iter().zip(roles) {
            match role? {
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

impl Folder<'_> {
    fn role(&self, name: &str) -> Result<Role> {
        let target = self.targets.get(&name.to_lowercase()).copied();
        let is_listed = self.ledger.lists(name);
        if target.is_none() && !is_listed {
            return Ok(if looks_like_a_frame(name) { Role::Kept } else { Role::Unrelated });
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
            (None, None) => Ok(Role::Kept),
            (None, Some(_)) if is_source => Err(in_the_way(&path, "the set reads it")),
            (None, Some(_)) if is_listed => {
                Err(in_the_way(&path, "it has been changed since fringehop wrote it"))
            }
            (None, Some(_)) => Err(in_the_way(&path, "no earlier set in this folder wrote it")),
        }
    }
}

fn in_the_way(path: &Path, cause: &str) -> Error {
    invalid!(
        "{} would be overwritten, and {cause}; move it away, or use another folder",
        quoted_path(path)
    )
}

/// Only listed names are ever touched, so no record can point outside the folder.
fn list(folder: &Path) -> Result<Vec<String>> {
    let failed = |error| Error::writing(folder, error);
    let entries = match fs::read_dir(folder) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Vec::new()),
        entries => entries.map_err(failed)?,
    };
    let mut names = Vec::new();
    for entry in entries {
        names.extend(entry.map_err(failed)?.file_name().into_string());
    }
    Ok(names)
}

/// macOS may list an accented name in another spelling than it was given. This puts the `known`
/// spelling in its place, where `on_disk` finds that both name one file.
fn respelled<'a>(
    listed: Vec<String>,
    known: impl Iterator<Item = &'a String>,
    on_disk: impl Fn(&str) -> Option<String>,
) -> Vec<String> {
    let mut names: BTreeSet<String> = listed.into_iter().collect();
    for name in known.filter(|name| !name.is_ascii() && !name.contains(['/', '\\'])) {
        if !names.contains(name) && on_disk(name).is_some_and(|spelling| names.remove(&spelling)) {
            names.insert(name.clone());
        }
    }
    names.into_iter().collect()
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

fn manifest_records(folder: &Path, names: &[String]) -> Result<Records> {
    let mut records = Vec::new();
    for name in names.iter().filter(|name| name.eq_ignore_ascii_case(MANIFEST)) {
        let path = folder.join(name);
        let plain = name == MANIFEST && path.symlink_metadata().is_ok_and(|m| m.is_file());
        let entries = plain.then(|| Entries::<Record>::read(&path).ok()).flatten();
        let found = entries.and_then(|entries| entries.frames.into_iter().map(|r| r.0).collect());
        let Some(found) = found.filter(|found: &Records| !found.is_empty()) else {
            return Err(in_the_way(
                &path,
                "it is not the manifest of a set that this release reads",
            ));
        };
        records.extend(found);
    }
    Ok(records)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_that_is_listed_decomposed_is_recognised() {
        let (given, listed) = ("000_caf\u{e9}.png".to_owned(), "000_cafe\u{301}.png".to_owned());
        let names = |same_file: bool| {
            respelled(vec![listed.clone()], [&given].into_iter(), |_| {
                same_file.then(|| listed.clone())
            })
        };
        assert_eq!([names(true), names(false)].concat(), [given, listed]);
    }
}
