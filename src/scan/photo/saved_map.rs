//! Telling a saved map from photos, and reading its numbers.

use std::io::Cursor;
use std::path::Path;

use super::files::listed_pages;
use crate::error::{Result, invalid, quoted_path};
use crate::formats::{MAX_IMAGE_BYTES, PageSamples, Tag, extension, read_npy, tiff_pages};
use crate::text::read_bytes;

/// What some files are, by their names and headers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Content {
    Photos,
    /// Single pages of one channel of floats, without our tag. Both maps and cameras have those.
    GreyFloats,
    Map,
}

impl Content {
    pub(crate) fn of(paths: &[impl AsRef<Path>]) -> Self {
        // A map has a file for x and one for y at most.
        if paths.len() > 2 {
            return Self::Photos;
        }
        paths.iter().map(|path| Self::of_file(path.as_ref())).max().unwrap_or(Self::Photos)
    }

    fn of_file(path: &Path) -> Self {
        if matches!(extension(path).as_str(), "npy" | "csv") {
            return Self::Map;
        }
        match listed_pages(path).as_deref() {
            Some([page]) if matches!(page.tag, Some(Tag::Map | Tag::TrueMap)) => Self::Map,
            Some([page]) if page.has_floats && page.tag.is_none() && page.channels == 1 => {
                Self::GreyFloats
            }
            _ => Self::Photos,
        }
    }
}

pub(crate) struct Array {
    pub(crate) shape: Vec<usize>,
    pub(crate) values: Vec<f32>,
}

impl Array {
    /// Reads a `.npy` or TIFF file of floats.
    pub(crate) fn read(path: &Path) -> Result<Self> {
        let name = quoted_path(path);
        if extension(path) == "csv" {
            return Err(invalid!(
                "{name} does not say how large the photos were; save the map as .npy"
            ));
        }
        let bytes = read_bytes(path, MAX_IMAGE_BYTES)?;
        if !matches!(extension(path).as_str(), "tif" | "tiff") {
            let (shape, values) = read_npy(&bytes).map_err(|error| error.at(name))?;
            return Ok(Self { shape, values });
        }
        let pages = tiff_pages(Cursor::new(&bytes)).map_err(|error| error.at(&name))?;
        let page = pages[0].read(Cursor::new(&bytes), MAX_IMAGE_BYTES / 4);
        match page.map_err(|error| error.at(&name))? {
            (size, PageSamples::Floats(values)) if pages.len() == 1 => {
                Ok(Self { shape: vec![size.rows(), size.columns()], values })
            }
            _ => Err(invalid!("{name} is not one page of floats; give a map as decode writes it")),
        }
    }
}
