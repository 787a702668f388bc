//! The record of what was projected, which a folder of photos keeps beside them.

use std::collections::{BTreeSet, HashSet};
use std::io;
use std::path::{Component, Path, PathBuf};

use image::RgbImage;

use super::{Slide, Slides};
use crate::error::Result;
use crate::formats::write_picture;
use crate::manifest::{MANIFEST, ManifestEntry, NameIndex, write_manifest};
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
        let slide = &self.all[index];
        let size = self.all[index].size();
        let image = RgbImage::from_raw(size.width(), size.height(), slide.to_rgb8());
        write_picture(&image.unwrap_or_default().into(), None, png::Compression::Fast, out)
    }

    /// The manifest or the copies in a folder of photos, if it has either.
    pub(crate) fn record_in(folder: &Path) -> Option<PathBuf> {
        let manifest = folder.join(MANIFEST);
        let copies = folder.join(COPIES);
        manifest.exists().then_some(manifest).or(copies.is_dir().then_some(copies))
    }

    pub(super) fn recorded_in(folder: &Path) -> Result<Option<Self>> {
        let read = |record: PathBuf| {
            if !record.is_dir() {
                return Self::of_file(&record, &Recipe::new());
            }
            let copies = Self::of_folder(&record)?;
            Ok(copies.named_after_their_files())
        };
        Self::record_in(folder).map(read).transpose()
    }

    /// Says that each photo may have the name of its frame's image.
    pub(super) fn named_after_their_files(self) -> Self {
        let name =
            |file: &Path| std::path::absolute(file).unwrap_or_default().display().to_string();
        Self { file_names: self.sources().take(self.all.len()).map(name).collect(), ..self }
    }

    /// For each frame, the index of the one photo that has the name which the record gives it.
    pub(crate) fn photos_by_name(&self, photos: &[&Path]) -> Vec<(&str, Option<usize>)> {
        let index = NameIndex::new(photos.iter().copied());
        let names = self.file_names.iter().map(String::as_str);
        let named: Vec<_> = names.map(|name| (name, index.find(Path::new(name)))).collect();
        // Packed frames share their files, and frames in subfolders may share the rest of a name.
        // Such names tell no photo.
        let mut taken = HashSet::new();
        let is_one_to_one = named.iter().filter_map(|&(_, photo)| photo).all(|p| taken.insert(p));
        if is_one_to_one { named } else { Vec::new() }
    }

    /// The subfolders that the record's names have. The photos may lie in such subfolders too.
    pub(crate) fn subfolders(&self) -> BTreeSet<&Path> {
        let is_inside = |folder: &&Path| {
            folder.file_name().is_some()
                && folder.components().all(|step| matches!(step, Component::Normal(_)))
        };
        let folders = self.file_names.iter().filter_map(|name| Path::new(name).parent());
        folders.filter(is_inside).collect()
    }
}
