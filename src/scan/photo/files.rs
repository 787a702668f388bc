//! The photos of one capture on disk: which files and pages they are, and in which order.

use std::ffi::OsString;
use std::fs::File;
use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};

use image::ImageFormat;

use super::read::{Stored, is_brighter};
use super::{Bayer, Load, Photo};
use crate::error::{Result, invalid, quoted_path};
use crate::formats::{TiffPage, expanded, images_in, is_image_name, sort_naturally, tiff_pages};

/// Use this to find the files of one capture, and to read each as a [`Photo`] only when it is needed.
///
/// Each path is a file, a folder of images, or a wildcard. The pages of a TIFF stack are photos of
/// their own.
#[derive(Clone, Debug)]
pub struct PhotoFiles {
    photos: Vec<Location>,
    /// Whether the user chose the order, so that no name may change it.
    pub(crate) is_ordered: bool,
    bayer: Option<Bayer>,
    /// Floats have no range of their own, so all photos share that of the brightest.
    brightest_float: OnceLock<f32>,
    warnings: Vec<String>,
}

#[derive(Clone, Debug)]
struct Location {
    path: PathBuf,
    /// Of a TIFF file that could be listed.
    page: Option<TiffPage>,
    is_in_stack: bool,
}

impl PhotoFiles {
    /// The photos in natural name order, with `img9` before `img10`.
    ///
    /// # Errors
    /// If a path cannot be read, or there is no photo.
    pub fn find(paths: &[impl AsRef<Path>]) -> Result<Self> {
        Self::with_subfolders(paths, &[], false)
    }

    /// The photos in the order of the paths.
    ///
    /// # Errors
    /// If a path cannot be read, or there is no photo.
    pub fn in_order(paths: &[impl AsRef<Path>]) -> Result<Self> {
        Self::with_subfolders(paths, &[], true)
    }

    /// A folder then stands for the images in these subfolders too, where it has them.
    pub(crate) fn with_subfolders(
        paths: &[impl AsRef<Path>],
        subfolders: &[&Path],
        is_ordered: bool,
    ) -> Result<Self> {
        let mut files = listed(paths, subfolders)?;
        if !is_ordered {
            sort_naturally(&mut files);
        }
        Ok(Self::of_files(files, is_ordered))
    }

    /// One path for each of several captures. A wildcard that matches folders stands for each of
    /// them, and any other path stands for itself.
    ///
    /// # Errors
    /// If a wildcard is malformed or matches nothing.
    pub fn captures(paths: &[impl AsRef<Path>]) -> Result<Vec<PathBuf>> {
        let mut captures = Vec::new();
        for path in paths.iter().map(AsRef::as_ref) {
            let folders: Vec<PathBuf> =
                expanded(path)?.into_iter().filter(|path| path.is_dir()).collect();
            captures.extend(if folders.is_empty() { vec![path.to_owned()] } else { folders });
        }
        Ok(captures)
    }

    fn of_files(files: Vec<PathBuf>, is_ordered: bool) -> Self {
        let photos = files.into_iter().flat_map(Location::all_in).collect();
        let (brightest_float, warnings) = Default::default();
        Self { photos, is_ordered, bayer: None, brightest_float, warnings }
    }

    /// Reads the photos as raw Bayer frames.
    #[must_use]
    pub fn bayer(self, order: Bayer) -> Self {
        Self { bayer: Some(order), ..self }
    }

    /// Keeps the photos at some indices, in that order.
    pub(crate) fn only(mut self, indices: &[usize], warning: Option<String>) -> Self {
        self.photos = indices.iter().map(|&index| self.photos[index].clone()).collect();
        self.warnings.extend(warning);
        self
    }

    /// The file of each photo, in order. That of a stack comes once for each page.
    pub fn paths(&self) -> impl ExactSizeIterator<Item = &Path> {
        self.photos.iter().map(|photo| photo.path.as_path())
    }

    /// What messages call each photo.
    pub fn names(&self) -> Vec<String> {
        let name = |photo: &Location| match photo.page_number() {
            Some(number) => format!("page {number} of {}", quoted_path(&photo.path)),
            None => quoted_path(&photo.path),
        };
        self.photos.iter().map(name).collect()
    }

    /// A photo's path as it is, and for a page of a stack its number after a `#`.
    pub(crate) fn plain_name(&self, index: usize) -> String {
        let path = self.photos[index].path.to_string_lossy().into_owned();
        match self.photos[index].page_number() {
            Some(number) => format!("{path}#{number}"),
            None => path,
        }
    }

    /// The file name of each photo without its extension. A page of a stack gets its number added.
    pub fn stems(&self) -> Vec<OsString> {
        let stem = |photo: &Location| {
            let mut stem = photo.path.file_stem().unwrap_or_default().to_owned();
            if let Some(number) = photo.page_number() {
                stem.push(format!("_{number:04}"));
            }
            stem
        };
        self.photos.iter().map(stem).collect()
    }

    /// What a user should know of the choice of files.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Reads the photo at an index.
    ///
    /// # Errors
    /// If there is no such photo, or its file is damaged.
    pub fn read(&self, index: usize) -> Result<Photo<'static>> {
        let stored = self.stored(index)?;
        let own = stored.brightest_float();
        // A file that cannot be read fails in its own turn, and a pipe can be read only once.
        let of_all = || {
            let others = (0..self.photos.len())
                .filter(|&other| other != index && self.photos[other].path.is_file());
            let stored = others.filter_map(|other| self.stored(other).ok());
            stored.map(|stored| stored.brightest_float()).fold(own, f32::max)
        };
        self.developed(index, stored, || *self.brightest_float.get_or_init(of_all))
    }

    /// As [`read`](Self::read), for a photo that shares its scale with no other.
    pub(crate) fn read_alone(&self, index: usize) -> Result<Photo<'static>> {
        let stored = self.stored(index)?;
        let brightest = stored.brightest_float();
        self.developed(index, stored, || brightest)
    }

    /// Runs `work` with a way to the photos that needs no first pass over floats. Their scale is
    /// that of a `well_lit` photo, and only if that proves too small does `work` run again.
    pub(crate) fn loading<T>(
        &self,
        well_lit: usize,
        mut work: impl FnMut(Load<'_>) -> Result<T>,
    ) -> Result<T> {
        let page = self.photos.get(well_lit).and_then(|photo| photo.page);
        if page.is_some_and(|page| page.has_floats) {
            let first = self.stored(well_lit)?;
            let assumed = first.brightest_float();
            let waiting = Mutex::new(Some(first));
            let is_too_small = AtomicBool::new(false);
            let result = work(&|index| {
                let ready =
                    waiting.lock().ok().and_then(|mut first| first.take_if(|_| index == well_lit));
                let stored = ready.map_or_else(|| self.stored(index), Ok)?;
                is_too_small.fetch_or(is_brighter(stored.brightest_float(), assumed), Relaxed);
                self.developed(index, stored, || assumed)
            });
            if !is_too_small.into_inner() {
                return result;
            }
        }
        work(&|index| self.read(index))
    }

    fn stored(&self, index: usize) -> Result<Stored> {
        match self.photos.get(index) {
            Some(photo) => Stored::read(&photo.path, photo.page),
            None => Err(invalid!("there is no photo {index}; use one below {}", self.photos.len())),
        }
    }

    fn developed(
        &self,
        index: usize,
        stored: Stored,
        brightest: impl FnOnce() -> f32,
    ) -> Result<Photo<'static>> {
        let photo = stored.into_photo(brightest)?;
        let Some(order) = self.bayer else { return Ok(photo) };
        photo.demosaic(order).map_err(|error| error.at(quoted_path(&self.photos[index].path)))
    }
}

impl Location {
    /// A file whose pages cannot be listed counts as one photo, and says why when it is read.
    fn all_in(path: PathBuf) -> Vec<Self> {
        let Some(pages) = listed_pages(&path) else {
            return vec![Self { path, page: None, is_in_stack: false }];
        };
        let is_in_stack = pages.len() > 1;
        pages
            .into_iter()
            .map(|page| Self { path: path.clone(), page: Some(page), is_in_stack })
            .collect()
    }

    fn page_number(&self) -> Option<usize> {
        self.page.filter(|_| self.is_in_stack).map(|page| page.index + 1)
    }
}

/// The pages of a file that is named as TIFF and is one. None of their pixels is read.
pub(super) fn listed_pages(path: &Path) -> Option<Vec<TiffPage>> {
    if ImageFormat::from_path(path).ok() != Some(ImageFormat::Tiff) || !path.is_file() {
        return None;
    }
    tiff_pages(BufReader::new(File::open(path).ok()?)).ok()
}

fn listed(paths: &[impl AsRef<Path>], subfolders: &[&Path]) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for given in paths.iter().map(AsRef::as_ref) {
        for path in expanded(given)? {
            // `shots/*` also matches the manifest, and whatever else lies there.
            if path != given && path.is_file() && !is_image_name(&path) {
                continue;
            }
            let mut images = if path.is_dir() { images_in(&path)? } else { vec![path.clone()] };
            for subfolder in subfolders.iter().map(|name| path.join(name)).filter(|f| f.is_dir()) {
                images.extend(images_in(&subfolder)?);
            }
            if images.is_empty() {
                return Err(invalid!(
                    "{} has no PNG, JPEG, TIFF, BMP or PPM image; give the folder of the photos",
                    quoted_path(&path)
                ));
            }
            files.extend(images);
        }
    }
    Ok(files)
}
