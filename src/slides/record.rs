//! The record of what was projected, which a folder of photos keeps beside them.

use std::io;
use std::path::{Path, PathBuf};

use image::RgbImage;

use super::{Slide, Slides};
use crate::error::Result;
use crate::formats::write_picture;
use crate::manifest::{MANIFEST, ManifestEntry, write_manifest};
use crate::recipe::Recipe;

/// Another program's patterns have no recipe for a manifest, so this subfolder holds copies.
const COPIES: &str = "projected";

impl Slides {
    /// The files that record these frames, by their paths within the folder of the photos.
    pub(crate) fn record_names(&self) -> Vec<String> {
        match self.all.iter().all(|slide| slide.frame().is_some()) {
            true => vec![MANIFEST.to_owned()],
            false => self.all.iter().map(|slide| format!("{COPIES}/{}.png", slide.name)).collect(),
        }
    }

    /// Writes one of the [`record_names`](Self::record_names), given the file name of each photo.
    pub(crate) fn write_record(
        &self,
        index: usize,
        photos: &[String],
        out: &mut dyn io::Write,
    ) -> io::Result<()> {
        if let Some(frames) = self.all.iter().map(Slide::frame).collect::<Option<Vec<_>>>() {
            let entries = photos.iter().zip(frames);
            return write_manifest(
                entries.map(|(file, frame)| ManifestEntry::new(file, frame)),
                out,
            );
        }
        let (slide, size) = (&self.all[index], self.all[index].size());
        let image = RgbImage::from_raw(size.width(), size.height(), slide.to_rgb8());
        write_picture(&image.unwrap_or_default().into(), png::Compression::Fast, out)
    }

    /// The manifest or the copies in a folder of photos, if it has either.
    pub(crate) fn record_in(folder: &Path) -> Option<PathBuf> {
        let (manifest, copies) = (folder.join(MANIFEST), folder.join(COPIES));
        manifest.exists().then_some(manifest).or(copies.is_dir().then_some(copies))
    }

    pub(super) fn recorded_in(folder: &Path) -> Result<Option<Self>> {
        let read = |record: PathBuf| {
            if !record.is_dir() {
                return Self::of_file(&record, &Recipe::new());
            }
            let copies = Self::of_folder(&record)?;
            let file_names = copies.sources().map(|copy| copy.to_string_lossy().into()).collect();
            Ok(Self { file_names, ..copies })
        };
        Self::record_in(folder).map(read).transpose()
    }

    /// For each frame, the index of the one photo that has the name which the record gives it.
    /// A converted photo keeps that name, but not its extension.
    pub(crate) fn photos_by_name(&self, photos: &[&Path]) -> Vec<(&str, Option<usize>)> {
        let index_by = |part: fn(&Path) -> Option<&std::ffi::OsStr>| {
            let key = move |path: &Path| part(path).map(|part| part.to_ascii_lowercase());
            let mut indices = std::collections::HashMap::new();
            for (index, photo) in photos.iter().enumerate() {
                indices.entry(key(photo)).and_modify(|known| *known = None).or_insert(Some(index));
            }
            move |name: &str| indices.get(&key(Path::new(name))).copied().flatten()
        };
        let (by_name, by_stem) = (index_by(Path::file_name), index_by(Path::file_stem));
        // Packed frames share their files, so those names tell no photo.
        let is_packed = self.file_names.windows(2).any(|pair| pair[0] == pair[1]);
        let names = self.file_names.iter().filter(|_| !is_packed);
        names.map(|name| (name.as_str(), by_name(name).or_else(|| by_stem(name)))).collect()
    }
}
