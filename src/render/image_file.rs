//! The files of some frames, for a program that names them itself.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::frame::Frame;
use super::image::{Image, PACKED};
use crate::error::{Message, Result};
use crate::formats::Format;

/// What one image file holds: a frame, or up to 24 planes of monochrome frames.
#[derive(Clone, Debug)]
pub struct ImageFile(pub(crate) Image);

impl From<Frame> for ImageFile {
    fn from(frame: Frame) -> Self {
        Self(Image::Single(frame.into()))
    }
}

impl ImageFile {
    /// The files of a series that is saved as `path`. Name order is projection order, as in
    /// `scan_0_r.png`, `scan_1_g.png` and `scan_2_b.png`. A single image keeps the path.
    pub fn paths(images: &[Self], path: &Path) -> Vec<PathBuf> {
        let digits = images.len().saturating_sub(1).to_string().len();
        let numbered = |(index, image): (usize, &Self)| {
            let label = match &image.0 {
                Image::Single(frame) => frame.name(),
                Image::Packed(_) => PACKED.to_owned(),
            };
            let mut name = path.file_stem().unwrap_or_default().to_owned();
            name.push(format!("_{index:0digits$}_{label}."));
            name.push(path.extension().unwrap_or_default());
            path.with_file_name(name)
        };
        match images {
            [_] => vec![path.to_owned()],
            _ => images.iter().enumerate().map(numbered).collect(),
        }
    }

    /// Packs monochrome frames in order into 24-bit images, for the controllers of DLP kits. It also
    /// gives a warning where fewer planes would do, or where the controller may order them otherwise.
    ///
    /// # Errors
    /// If a frame cannot be packed, or the sizes differ.
    pub fn pack(frames: &[Frame]) -> Result<(Vec<Self>, Option<Message>)> {
        let (images, cautions) = Self::packed(frames)?;
        Ok((images, cautions.into_iter().reduce(|all, next| all.text(". Also, ").then(next))))
    }

    pub(crate) fn packed(frames: &[Frame]) -> Result<(Vec<Self>, Vec<Message>)> {
        let names: Vec<String> = frames.iter().map(Frame::name).collect();
        let images = Image::pack(names.iter().map(String::as_str).zip(frames))?;
        Ok((images.into_iter().map(Self).collect(), Image::packing_cautions(frames.iter())))
    }

    /// The [label](Frame::label) of its frame, or `packed`.
    pub fn label(&self) -> Option<String> {
        match &self.0 {
            Image::Single(frame) => frame.label(),
            Image::Packed(_) => Some(PACKED.to_owned()),
        }
    }

    /// Checks a format before anything is written.
    ///
    /// # Errors
    /// If it cannot hold this depth.
    pub fn check_format(&self, format: Format) -> Result<()> {
        self.0.check_format(format)
    }

    /// Streams the file, without holding all its pixels.
    ///
    /// # Errors
    /// If the format cannot hold its depth, or the writer fails.
    pub fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        self.check_format(format).map_err(io::Error::other)?;
        self.0.write(format, out)
    }
}
