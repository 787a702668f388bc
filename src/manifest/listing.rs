//! What the manifests around an image say of it.

use std::fs;
use std::path::{Path, PathBuf};

use super::read::Entries;
use super::set_record::SetRecord;
use crate::error::{Result, invalid, quoted_path};
use crate::formats::{Pixels, extension};
use crate::render::{Frame, Image};

/// More JSON files than this are a data set, which would take long to look through.
const MOST_ASKED: usize = 32;

/// An image's entry in a manifest.
pub(crate) struct Listed {
    pub(crate) manifest: PathBuf,
    image: Image,
}

impl Listed {
    /// From the manifest of the set that it lies in, and from any other beside it.
    pub(crate) fn around(image: &Path) -> impl Iterator<Item = Self> {
        let folder = image.parent().filter(|folder| !folder.as_os_str().is_empty());
        let entries =
            fs::read_dir(folder.unwrap_or(Path::new("."))).into_iter().flatten().flatten();
        let mut beside: Vec<PathBuf> =
            entries.map(|entry| image.with_file_name(entry.file_name())).collect();
        beside.retain(|file| extension(file) == "json" && file.is_file());
        beside.sort();
        let record = SetRecord::around(image).filter(|record| record.place_of(image).is_some());
        let manifests =
            beside.into_iter().take(MOST_ASKED).chain(record.map(|record| record.manifest));
        manifests.filter_map(move |manifest| {
            let entries = <Entries>::read(&manifest).ok()?;
            let mut names = entries.frames.iter().map(|entry| Path::new(&*entry.file).file_name());
            names.find(|name| *name == image.file_name())?;
            Some(Self { image: entries.into_image(image).ok()?, manifest })
        })
    }

    /// A packed image can pass for colour stripes, so its manifest must say what it is.
    pub(crate) fn refuse_packed(&self) -> Result<()> {
        match self.image {
            Image::Single(_) => Ok(()),
            Image::Packed(_) => Err(invalid!(
                "it holds packed planes, which a projector shows one by one; give its manifest, {}",
                quoted_path(&self.manifest)
            )),
        }
    }

    /// The frame of an image without a recipe, and its manifest. An entry counts only if the image
    /// still has its pixels.
    pub(crate) fn frame_of(image: &Path, pixels: &Pixels) -> Result<Option<(Frame, PathBuf)>> {
        for listed in Self::around(image) {
            listed.refuse_packed()?;
            if let Image::Single(frame) = listed.image
                && frame.size() == pixels.size
                && frame.to_rgb8() == pixels.image.to_rgb8().into_raw()
            {
                return Ok(Some((*frame, listed.manifest)));
            }
        }
        Ok(None)
    }
}
