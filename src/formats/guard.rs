//! The one guard that decides whether a run may write a file. It compares files, not spellings.

use std::collections::HashMap;
use std::fs;
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};

use super::atomic::{StagedFile, Stager};
use super::side_file::SideFile;
use crate::error::{Error, Result, invalid, quoted_path};

/// Systems give up on a chain of links at about this length.
const MAX_LINKS: usize = 40;

/// One way to tell that two paths lead to the same file.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Identity {
    /// In lower case, since many file systems ignore case. The file need not exist.
    Path(String),
    /// The device and the file's number on it, which see through hard links and mounts.
    #[cfg(unix)]
    Node(u64, u64),
}

/// A device or a pipe has no identity, because writing to it replaces nothing.
fn identities(path: &Path) -> Vec<Identity> {
    if fs::metadata(path).is_ok_and(|file| !file.is_file() && !file.is_dir()) {
        return Vec::new();
    }
    let path = resolved(path);
    let by_name = Identity::Path(path.to_string_lossy().to_lowercase());
    #[cfg(unix)]
    if let Ok(file) = fs::metadata(&path) {
        use std::os::unix::fs::MetadataExt;
        return vec![by_name, Identity::Node(file.dev(), file.ino())];
    }
    vec![by_name]
}

/// Where a path will lead once its missing folders are made, without links or `..`.
fn resolved(path: &Path) -> PathBuf {
    resolved_within(path, MAX_LINKS)
}

fn resolved_within(path: &Path, links_left: usize) -> PathBuf {
    if let Ok(existing) = path.canonicalize() {
        return existing;
    }
    let mut reached = PathBuf::new();
    for step in std::path::absolute(path).unwrap_or_else(|_| path.to_owned()).components() {
        match step {
            Component::ParentDir => drop(reached.pop()),
            Component::Normal(name) => {
                let next = reached.join(name);
                reached = match fs::read_link(&next) {
                    Ok(target) if links_left > 0 => {
                        resolved_within(&reached.join(target), links_left - 1)
                    }
                    _ => next.canonicalize().unwrap_or(next),
                };
            }
            root => reached.push(root),
        }
    }
    reached
}

/// Some files, which are recognised under any of their names.
#[derive(Clone, Debug, Default)]
pub(crate) struct Files(HashMap<Identity, PathBuf>);

impl Files {
    pub(crate) fn new(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        let mut files = Self::default();
        paths.into_iter().for_each(|path| files.add(path.as_ref()));
        files
    }

    fn add(&mut self, path: &Path) {
        self.0.extend(identities(path).into_iter().map(|identity| (identity, path.to_owned())));
    }

    /// The name under which a file was added.
    pub(crate) fn find(&self, path: &Path) -> Option<&Path> {
        if self.0.is_empty() {
            return None;
        }
        identities(path).iter().find_map(|identity| self.0.get(identity)).map(PathBuf::as_path)
    }
}

/// The files that one run writes. None may replace an input or another output, and none takes its
/// name before [`commit`](Self::commit), so a run that fails leaves everything as it was.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// let photo = folder.path().join("photo.png");
/// let mut outputs = fringehop::Outputs::protecting([&photo]);
/// assert!(outputs.check(folder.path().join("new/../photo.png")).is_err());
/// outputs.write(folder.path().join("notes.txt"), |out| out.write_all(b"done"))?;
/// outputs.commit()?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Default)]
pub struct Outputs {
    used: Files,
    stager: Stager,
    staged: Vec<(PathBuf, StagedFile)>,
    /// Side files of an earlier run, which go once the new ones have their names.
    outdated: Vec<PathBuf>,
}

impl Outputs {
    /// The outputs of a run that reads these files.
    pub fn protecting(inputs: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        Self { used: Files::new(inputs), ..Self::default() }
    }

    /// Checks that a path may be written.
    ///
    /// # Errors
    /// If that would replace an input or an earlier output.
    pub fn check(&self, path: impl AsRef<Path>) -> Result<()> {
        match self.used.find(path.as_ref()) {
            None => Ok(()),
            Some(other) => Err(invalid!(
                "writing {} would overwrite {}, which this command also uses; choose another name",
                quoted_path(path.as_ref()),
                quoted_path(other)
            )),
        }
    }

    /// As [`check`](Self::check), for a side file.
    pub(crate) fn check_side_file(&self, sort: SideFile, path: &Path) -> Result<()> {
        self.check(path)?;
        sort.check(path)
    }

    /// Has a file removed with the commit, if it is of that sort and this run has no use for it.
    pub(crate) fn discard(&mut self, sort: SideFile, path: PathBuf) {
        let is_plain_file =
            path.symlink_metadata().is_ok_and(|file| file.is_file() && file.len() > 0);
        if is_plain_file && self.check_side_file(sort, &path).is_ok() {
            self.outdated.push(path);
        }
    }

    /// Checks a path, and writes its content under a temporary name. Missing folders are made.
    ///
    /// # Errors
    /// As [`check`](Self::check), or if the content cannot be written.
    pub fn write(
        &mut self,
        path: impl AsRef<Path>,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let path = path.as_ref();
        self.check(path)?;
        self.staged.push((path.to_owned(), self.stager.stage(path, content)?));
        self.used.add(path);
        Ok(())
    }

    /// Gives every file its name, in the order of writing, and lists them.
    ///
    /// # Errors
    /// If a file cannot be renamed.
    pub fn commit(mut self) -> Result<Vec<PathBuf>> {
        self.commit_so_far()
    }

    /// As [`commit`](Self::commit), for a run that goes on to write more.
    ///
    /// # Errors
    /// If a file cannot be renamed.
    pub fn commit_so_far(&mut self) -> Result<Vec<PathBuf>> {
        let written = self.staged.drain(..).map(|(path, file)| file.commit().map(|()| path));
        let written = written.collect::<Result<_>>()?;
        for path in self.outdated.drain(..) {
            fs::remove_file(&path).map_err(|error| Error::writing(&path, error))?;
        }
        Ok(written)
    }
}
