//! The record of which files are ours while there is no manifest. It is also the folder's lock.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use crate::error::{Error, ErrorKind, Result, quoted_path};

const NAME: &str = ".fringehop-journal";

/// File names, each with a checksum that we wrote under it.
pub(super) type Records = Vec<(String, String)>;

pub(super) struct Journal {
    path: PathBuf,
    file: Mutex<File>,
}

/// The records of an interrupted run, without a lock or a change.
pub(super) fn peek(folder: &Path) -> Records {
    parse(&fs::read(folder.join(NAME)).unwrap_or_default())
}

fn parse(bytes: &[u8]) -> Records {
    let text = String::from_utf8_lossy(bytes);
    let records = text.lines().filter_map(|line| line.split_once("  "));
    records.map(|(sum, name)| (name.to_owned(), sum.to_owned())).collect()
}

impl Journal {
    /// Locks the folder, and gives the records of an interrupted run.
    pub(super) fn open(folder: &Path) -> Result<(Self, Records)> {
        let path = folder.join(NAME);
        let failed = |error| Error::writing(folder, error);
        if path.is_symlink() {
            return Err(Error::writing(&path, io::Error::other("it is a link")));
        }
        let mut file =
            File::options().read(true).append(true).create(true).open(&path).map_err(failed)?;
        // Some network drives cannot lock, which is no reason to refuse them. A run that ends
        // between the opening and the lock takes the file with it.
        if matches!(file.try_lock(), Err(TryLockError::WouldBlock)) || !path.exists() {
            let message = format!(
                "another batch is writing to {}; wait for it to end, or use another folder",
                quoted_path(folder)
            );
            return Err(Error::new(ErrorKind::Write, message));
        }
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).map_err(failed)?;
        Ok((Self { path, file: Mutex::new(file) }, parse(&bytes)))
    }

    pub(super) fn record<'a>(
        &self,
        files: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<()> {
        // The line break comes first, to end a record that a full disk cut short.
        let lines: String =
            files.into_iter().flat_map(|(name, sum)| ["\n", sum, "  ", name]).collect();
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.write_all(lines.as_bytes()).map_err(|error| Error::writing(&self.path, error))
    }

    /// Removes the journal, once a manifest has taken over its records.
    pub(super) fn finish(self) -> Result<()> {
        fs::remove_file(&self.path).map_err(|error| Error::writing(&self.path, error))
    }
}

/// A run that was refused leaves no trace.
impl Drop for Journal {
    fn drop(&mut self) {
        let file = self.file.get_mut().unwrap_or_else(PoisonError::into_inner);
        if file.metadata().is_ok_and(|metadata| metadata.len() == 0) {
            let _ = fs::remove_file(&self.path);
        }
    }
}
