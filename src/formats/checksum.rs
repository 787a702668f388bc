//! Proof that we wrote a file: its SHA-256, in the hex form of `sha256sum`.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use sha2::{Digest, Sha256};

struct Summing<'a> {
    out: &'a mut dyn Write,
    hasher: Sha256,
}

impl Write for Summing<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.out.write(bytes)?;
        self.hasher.update(&bytes[..written]);
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// The checksum of what `write` sends to `out`.
pub(crate) fn while_writing(
    out: &mut dyn Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<String> {
    let mut summing = Summing { out, hasher: Sha256::new() };
    write(&mut summing)?;
    let digits = summing.hasher.finalize().into_iter().flat_map(|byte| [byte >> 4, byte & 15]);
    Ok(digits.filter_map(|digit| char::from_digit(digit.into(), 16)).collect())
}

pub(crate) fn of_file(path: &Path) -> io::Result<String> {
    while_writing(&mut io::sink(), |out| io::copy(&mut File::open(path)?, out).map(drop))
}

/// The names of the files that we wrote in a folder, each with every checksum that it has had.
/// Only a file that this proves to be ours is deleted, or replaced without the user naming it.
#[derive(Default)]
pub(crate) struct Ledger(HashMap<String, Vec<String>>);

impl Ledger {
    /// Each record is a name and a checksum.
    pub(crate) fn new(records: impl IntoIterator<Item = (String, String)>) -> Self {
        let mut ledger = Self::default();
        for (name, sum) in records {
            ledger.0.entry(name).or_default().push(sum);
        }
        ledger
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &String> {
        self.0.keys()
    }

    pub(crate) fn lists(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    /// Whether a file of this name, checksum and length is as we left it. Nothing is synced, so a
    /// power cut can leave one of ours empty.
    pub(crate) fn proves(&self, name: &str, sum: &str, length: u64) -> bool {
        self.0.get(name).is_some_and(|sums| length == 0 || sums.iter().any(|known| known == sum))
    }
}
