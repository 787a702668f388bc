//! Which files in a folder are ours, and whether the set can go there.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde::Deserialize;

use super::checksum;
use super::journal::Records;
use super::output::Output;
use crate::batch::name::looks_like_a_frame;
use crate::error::{Error, Result, invalid, quoted_path};
use crate::formats::is_temporary;
use crate::manifest::ManifestFile;

pub(super) const MANIFEST: &str = "manifest.json";

#[derive(Default)]
pub(super) struct Survey {
    /// For each output, its checksum if the folder has it already.
    pub(super) unchanged: Vec<Option<String>>,
    /// Our files, as they are now.
    pub(super) ours: Records,
    /// Our files that the set has no use for.
    pub(super) stale: Vec<String>,
    /// Files that are named like frames but are not the set's, and must stay.
    pub(super) kept: Vec<String>,
    /// Temporary files of an interrupted run.
    pub(super) leftovers: Vec<String>,
}

/// What a file in the folder is to the set.
enum Role {
    Unchanged { output: usize, sum: String },
    Outdated { sum: String },
    Stale { sum: String },
    Kept,
    Leftover,
    Unrelated,
}

struct Folder<'a> {
    path: &'a Path,
    outputs: &'a [Output],
    /// Each output's index, by its name in lower case.
    targets: HashMap<String, usize>,
    claims: HashMap<String, Vec<String>>,
    /// The names of files in this folder that the set reads.
    sources: HashSet<String>,
}

impl Survey {
    pub(super) fn new(
        outputs: &[Output],
        sources: &[PathBuf],
        path: &Path,
        journal: Records,
    ) -> Result<Self> {
        let names = list(path, outputs)?;
        let mut claims: HashMap<String, Vec<String>> = HashMap::new();
        for (name, sum) in manifest_records(path, &names)?.into_iter().chain(journal) {
            claims.entry(name).or_default().push(sum);
        }
        let targets = outputs.iter().enumerate().map(|(i, output)| (output.name.to_lowercase(), i));
        let sources = names_within(path, sources);
        let folder = Folder { path, outputs, targets: targets.collect(), claims, sources };

        let roles: Vec<Result<Role>> = names.par_iter().map(|name| folder.role(name)).collect();
        let mut survey = Self { unchanged: vec![None; outputs.len()], ..Self::default() };
        for (name, role) in names.into_iter().zip(roles) {
            match role? {
                Role::Unchanged { output, sum } => {
                    survey.unchanged[output] = Some(sum.clone());
                    survey.ours.push((name, sum));
                }
                Role::Outdated { sum } => survey.ours.push((name, sum)),
                Role::Stale { sum } => {
                    survey.stale.push(name.clone());
                    survey.ours.push((name, sum));
                }
                Role::Kept => survey.kept.push(name),
                Role::Leftover => survey.leftovers.push(name),
                Role::Unrelated => {}
            }
        }
        Ok(survey)
    }
}

impl Folder<'_> {
    fn role(&self, name: &str) -> Result<Role> {
        let target = self.targets.get(&name.to_lowercase()).copied();
        let claims = self.claims.get(name);
        if target.is_none() && claims.is_none() {
            return Ok(match name {
                _ if is_temporary(name) => Role::Leftover,
                _ if looks_like_a_frame(name) => Role::Kept,
                _ => Role::Unrelated,
            });
        }
        let path = self.path.join(name);
        let unreadable = |error| Error::reading(&path, error);
        let metadata = fs::symlink_metadata(&path).map_err(unreadable)?;
        let sum =
            metadata.is_file().then(|| checksum::of_file(&path)).transpose().map_err(unreadable)?;

        let same_name = target.filter(|&output| self.outputs[output].name == name);
        if let (Some(output), Some(sum)) = (same_name, &sum)
            && self.outputs[output].write(&mut io::sink()).is_ok_and(|new| new == *sum)
        {
            return Ok(Role::Unchanged { output, sum: sum.clone() });
        }
        // Nothing is synced, so a power cut can leave one of our files empty.
        let ours =
            sum.filter(|sum| claims.is_some_and(|sums| sums.contains(sum) || metadata.len() == 0));
        let is_source = self.sources.contains(name);
        match (ours.filter(|_| !is_source), target) {
            (Some(sum), _) if same_name.is_some() => Ok(Role::Outdated { sum }),
            (Some(sum), _) => Ok(Role::Stale { sum }),
            (None, None) => Ok(Role::Kept),
            (None, Some(_)) if is_source => Err(in_the_way(&path, "the set reads it")),
            (None, Some(_)) if claims.is_some() => {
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
fn list(folder: &Path, outputs: &[Output]) -> Result<Vec<String>> {
    let failed = |error| Error::writing(folder, error);
    let entries = match fs::read_dir(folder) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Vec::new()),
        entries => entries.map_err(failed)?,
    };
    let mut names = Vec::new();
    for entry in entries {
        names.extend(entry.map_err(failed)?.file_name().into_string());
    }
    // Some file systems list an accented name in another spelling than it was given.
    let accented = outputs.iter().map(|output| &output.name).filter(|name| !name.is_ascii());
    names.extend(accented.filter(|name| folder.join(name).symlink_metadata().is_ok()).cloned());
    names.sort_unstable();
    names.dedup();
    Ok(names)
}

/// Only the manifest of a set has checksums.
#[derive(Deserialize)]
struct Record {
    file: String,
    sha256: String,
}

fn manifest_records(folder: &Path, names: &[String]) -> Result<Records> {
    let mut records = Vec::new();
    for name in names.iter().filter(|name| name.eq_ignore_ascii_case(MANIFEST)) {
        let path = folder.join(name);
        let plain = name == MANIFEST && path.symlink_metadata().is_ok_and(|m| m.is_file());
        let manifest = plain.then(|| ManifestFile::<Record>::read(&path).ok()).flatten();
        let Some(manifest) = manifest.filter(|manifest| !manifest.frames.is_empty()) else {
            return Err(in_the_way(
                &path,
                "it is not the manifest of a set that this release reads",
            ));
        };
        records.extend(manifest.frames.into_iter().map(|record| (record.file, record.sha256)));
    }
    Ok(records)
}

fn names_within(folder: &Path, files: &[PathBuf]) -> HashSet<String> {
    let Ok(folder) = folder.canonicalize() else { return HashSet::new() };
    let files = files.iter().filter_map(|file| file.canonicalize().ok());
    let within = files.filter(|file| file.parent() == Some(&folder));
    within.filter_map(|file| Some(file.file_name()?.to_str()?.to_owned())).collect()
}
