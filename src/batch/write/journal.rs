//! The record of which files are ours while there is no manifest. It also locks the folder.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::error::{Error, ErrorKind, Result, quoted_path};

/// Journals of format version 1 hold their records here too.
const LOCK: &str = ".fringehop-journal";
/// A file of its own, because on Windows a dry run could not read a locked one.
const RECORDS: &str = ".fringehop-records";

/// File names, each with a checksum that we wrote under it.
pub(super) type Records = Vec<(String, String)>;

pub(super) struct Journal {
    folder: PathBuf,
    lock: File,
    /// Appending is not atomic on every system, so threads take turns.
    records: Mutex<File>,
    finished: bool,
}

/// The records of an interrupted or running batch, without a lock or a change.
pub(super) fn peek(folder: &Path) -> Records {
    let records = |name| parse(&fs::read(folder.join(name)).unwrap_or_default());
    [records(LOCK), records(RECORDS)].concat()
}

fn parse(bytes: &[u8]) -> Records {
    let text = String::from_utf8_lossy(bytes);
    let records = text.lines().filter_map(|line| line.split_once("  "));
    records.map(|(sum, name)| (name.to_owned(), sum.to_owned())).collect()
}

impl Journal {
    /// Locks the folder, and gives the records of an interrupted run.
    pub(super) fn open(folder: &Path) -> Result<(Self, Records)> {
        let failed = |error| Error::writing(folder, error);
        let open = |name: &str| {
            let path = folder.join(name);
            if path.is_symlink() {
                return Err(Error::writing(&path, io::Error::other("it is a link")));
            }
            File::options().read(true).append(true).create(true).open(&path).map_err(failed)
        };
        let lock = open(LOCK)?;
        // Some network drives cannot lock, which is no reason to refuse them. A run that ends
        // between the opening and the lock takes the file with it.
        if matches!(lock.try_lock(), Err(TryLockError::WouldBlock)) || !folder.join(LOCK).exists() {
            let message = format!(
                "another batch is writing to {}; wait for it to end, or use another folder",
                quoted_path(folder)
            );
            return Err(Error::new(ErrorKind::Write, message));
        }
        let journal = Self {
            folder: folder.to_owned(),
            lock,
            records: open(RECORDS)?.into(),
            finished: false,
        };
        let mut bytes = Vec::new();
        for mut file in [&journal.lock, &journal.records()] {
            file.read_to_end(&mut bytes).map_err(failed)?;
        }
        Ok((journal, parse(&bytes)))
    }

    pub(super) fn record<'a>(
        &self,
        files: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<()> {
        // The line break comes first, to end a record that a full disk cut short.
        let lines: String =
            files.into_iter().flat_map(|(name, sum)| ["\n", sum, "  ", name]).collect();
        self.records().write_all(lines.as_bytes()).map_err(|e| Error::writing(&self.folder, e))
    }

    fn records(&self) -> MutexGuard<'_, File> {
        self.records.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Removes the journal, once a manifest has taken over its records.
    pub(super) fn finish(mut self) -> Result<()> {
        let remove = |name| fs::remove_file(self.folder.join(name));
        remove(RECORDS).and_then(|()| remove(LOCK)).map_err(|e| Error::writing(&self.folder, e))?;
        self.finished = true;
        Ok(())
    }
}

/// A run that was refused leaves no trace.
impl Drop for Journal {
    fn drop(&mut self) {
        for (file, name) in [(&*self.records(), RECORDS), (&self.lock, LOCK)] {
            if !self.finished && file.metadata().is_ok_and(|metadata| metadata.len() == 0) {
                let _ = fs::remove_file(self.folder.join(name));
            }
        }
    }
}
