//! Hidden files that become outputs by a rename, and the clearing of those that a kill left.
//!
//! A run's files in a folder are `.fringehop-ID-N.tmp`. While it lives it holds a lock on
//! `.fringehop-ID.tmp`, so any other run can tell them from leftovers.

use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

const PREFIX: &str = ".fringehop-";
const SUFFIX: &str = ".tmp";
const ID_LENGTH: usize = 10;

/// One run's claim on temporary names in one folder.
pub(super) struct Staging {
    folder: PathBuf,
    id: String,
    next: AtomicUsize,
    _lock: File,
}

impl Staging {
    /// Makes the folder if need be.
    pub(super) fn open(folder: &Path) -> io::Result<Self> {
        if clear_leftovers(folder).is_err() {
            fs::create_dir_all(folder)?;
        }
        loop {
            let id = format!("{:016x}", RandomState::new().hash_one(0))[..ID_LENGTH].to_owned();
            let path = lock_path(folder, &id);
            let lock = File::create_new(&path)?;
            // Some network drives cannot lock, which is no reason to refuse them.
            let _ = lock.lock();
            // Another run may have taken it for a leftover just before the lock.
            if path.exists() {
                return Ok(Self { folder: folder.to_owned(), id, next: 0.into(), _lock: lock });
            }
        }
    }

    pub(super) fn next_path(&self) -> PathBuf {
        let number = self.next.fetch_add(1, Ordering::Relaxed);
        self.folder.join(format!("{PREFIX}{}-{number}{SUFFIX}", self.id))
    }
}

impl Drop for Staging {
    fn drop(&mut self) {
        let _ = fs::remove_file(lock_path(&self.folder, &self.id));
    }
}

fn lock_path(folder: &Path, id: &str) -> PathBuf {
    folder.join(format!("{PREFIX}{id}{SUFFIX}"))
}

fn owner(name: &str) -> Option<&str> {
    let middle = name.strip_prefix(PREFIX)?.strip_suffix(SUFFIX)?;
    let (id, number) = middle.split_once('-').unwrap_or((middle, "0"));
    let is_id = id.len() == ID_LENGTH && id.bytes().all(|byte| byte.is_ascii_alphanumeric());
    (is_id && number.parse::<usize>().is_ok()).then_some(id)
}

fn clear_leftovers(folder: &Path) -> io::Result<()> {
    for entry in fs::read_dir(folder)?.flatten() {
        let name = entry.file_name();
        let Some(id) = name.to_str().and_then(owner) else { continue };
        let lock = File::open(lock_path(folder, id));
        let abandoned = match &lock {
            Ok(lock) => lock.try_lock().is_ok(),
            Err(error) => error.kind() == io::ErrorKind::NotFound,
        };
        if abandoned {
            let _ = fs::remove_file(entry.path());
        }
    }
    Ok(())
}
