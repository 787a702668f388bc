//! A writer that remembers why it failed.

use std::io::{self, Write};

/// The streaming PNG encoder passes on only an error's text,
/// which cannot tell a closed pipe from a full disk.
pub(super) struct Watched<'a> {
    pub(super) out: &'a mut dyn Write,
    pub(super) failure: Option<io::Error>,
}

impl Watched<'_> {
    fn watch(&mut self, result: io::Result<()>) -> io::Result<()> {
        result.map_err(|error| self.failure.get_or_insert(error).kind().into())
    }
}

impl Write for Watched<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let result = self.out.write_all(bytes);
        self.watch(result).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        let result = self.out.flush();
        self.watch(result)
    }
}
