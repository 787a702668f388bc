//! SHA-256 in the hex form of `sha256sum`.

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
pub(super) fn while_writing(
    out: &mut dyn Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<String> {
    let mut summing = Summing { out, hasher: Sha256::new() };
    write(&mut summing)?;
    let digits = summing.hasher.finalize().into_iter().flat_map(|byte| [byte >> 4, byte & 15]);
    Ok(digits.filter_map(|digit| char::from_digit(digit.into(), 16)).collect())
}

pub(super) fn of_file(path: &Path) -> io::Result<String> {
    while_writing(&mut io::sink(), |out| io::copy(&mut File::open(path)?, out).map(drop))
}
