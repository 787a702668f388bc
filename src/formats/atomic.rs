//! Writing a file whole or not at all.
//!
//! There is no fsync: every output can be made again, and syncing would dominate the run time.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::error::{Error, Result};

const TEMPORARY_PREFIX: &str = ".fringehop-";
const TEMPORARY_SUFFIX: &str = ".tmp";
const RANDOM_CHARACTERS: usize = 10;

/// Whether a file name is one that an interrupted write leaves behind.
pub(crate) fn is_temporary(name: &str) -> bool {
    let random = name.strip_prefix(TEMPORARY_PREFIX).and_then(|n| n.strip_suffix(TEMPORARY_SUFFIX));
    random.is_some_and(|random| {
        random.len() == RANDOM_CHARACTERS && random.bytes().all(|b| b.is_ascii_alphanumeric())
    })
}

pub(crate) fn write_atomically(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    StagedFile::new(path, write)?.commit()
}

/// A finished file that waits beside its destination. Dropping it removes it.
pub(crate) struct StagedFile {
    destination: PathBuf,
    /// `None` for a device or a pipe, which has been written already.
    temporary: Option<TempPath>,
}

impl StagedFile {
    pub(crate) fn new(
        path: &Path,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<Self> {
        Self::stage(path, write).map_err(|error| Error::writing(path, error))
    }

    fn stage(
        path: &Path,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<Self> {
        let existing = match fs::metadata(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            other => Some(other?),
        };
        if let Some(existing) = &existing {
            // A rename would replace the device or pipe itself. A folder fails to open here.
            if !existing.is_file() {
                let device = File::options().write(true).open(path)?;
                if device.is_terminal() {
                    return Err(io::Error::other("it is a terminal"));
                }
                fill(&device, write)?;
                return Ok(Self { destination: path.to_owned(), temporary: None });
            }
            if existing.permissions().readonly() {
                return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
            }
        }
        let destination = link_target(path);
        let folder = destination.parent().filter(|folder| !folder.as_os_str().is_empty());
        // Opening it here gives the usual permissions, where `tempfile` would give private ones.
        let (file, temporary) = tempfile::Builder::new()
            .prefix(TEMPORARY_PREFIX)
            .suffix(TEMPORARY_SUFFIX)
            .rand_bytes(RANDOM_CHARACTERS)
            .make_in(folder.unwrap_or(Path::new(".")), |path| File::create_new(path))?
            .into_parts();
        if let Some(existing) = existing {
            // Some file systems, such as FAT, have no permissions to keep.
            let _ = file.set_permissions(existing.permissions());
        }
        fill(&file, write)?;
        Ok(Self { destination, temporary: Some(temporary) })
    }

    pub(crate) fn commit(self) -> Result<()> {
        let Some(temporary) = self.temporary else { return Ok(()) };
        temporary.persist(&self.destination).map_err(|e| Error::writing(&self.destination, e.error))
    }
}

/// Follows symbolic links, so that a link stays one and the file behind it is replaced.
fn link_target(path: &Path) -> PathBuf {
    const MAX_LINKS: usize = 40;
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let chain = std::iter::successors(Some(path.to_owned()), follow);
    chain.take(MAX_LINKS).last().unwrap_or_default()
}

fn fill(file: &File, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(64 << 10, file);
    write(&mut out)?;
    out.flush()
}
