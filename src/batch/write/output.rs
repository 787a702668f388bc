//! One file of a set.

use std::io::{self, Write};

use crate::formats::{Format, checksum};
use crate::render::Image;

#[derive(Clone, Debug)]
pub(crate) struct Output {
    pub(crate) name: String,
    pub(crate) format: Format,
    pub(crate) image: Image,
}

impl Output {
    /// Writes the file's bytes, and gives their checksum.
    pub(super) fn write(&self, out: &mut dyn Write) -> io::Result<String> {
        checksum::while_writing(out, |out| self.image.write(self.format, out))
    }

    pub(super) fn has_checksum(&self, sum: &str) -> bool {
        self.write(&mut io::sink()).is_ok_and(|own| own == sum)
    }
}
