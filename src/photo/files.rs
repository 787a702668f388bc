//! The photos of one capture on disk: which files and pages they are, and in which order.

use std::ffi::OsString;
use std::fs::File;
use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use image::ImageFormat;

use super::read::Stored;
use super::{Bayer, Photo};
use crate::error::{Result, invalid, quoted_path};
use crate::formats::{TiffPage, expanded, images_in, is_image_name, sort_naturally, tiff_pages};

/// The photos of one capture, which are read only when they are needed.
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
    /// Within a stack.
    page: Option<TiffPage>,
}

impl PhotoFiles {
    /// The photos in natural name order, with `img9` before `img10`.
    pub fn find(paths: &[impl AsRef<Path>]) -> Result<Self> {
        let mut files = listed(paths)?;
        sort_naturally(&mut files);
        Ok(Self::of_files(files, false))
    }

    /// The photos in the order of the paths.
    pub fn in_order(paths: &[impl AsRef<Path>]) -> Result<Self> {
        Ok(Self::of_files(listed(paths)?, true))
    }

    /// One path for each of several captures. A wildcard that matches folders stands for each of
    /// them, and any other path stands for itself.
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
        let name = |Location { path, page }: &Location| match page {
            Some(page) => format!("page {} of {}", page.index + 1, quoted_path(path)),
            None => quoted_path(path),
        };
        self.photos.iter().map(name).collect()
    }

    /// The file name of each photo without its extension. A page of a stack gets its number added.
    pub fn stems(&self) -> Vec<OsString> {
        let stem = |Location { path, page }: &Location| {
            let mut stem = path.file_stem().unwrap_or_default().to_owned();
            stem.extend(page.map(|page| format!("_{:04}", page.index + 1)).map(OsString::from));
            stem
        };
        self.photos.iter().map(stem).collect()
    }

    /// What a user should know of the choice of files.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Reads the photo at an index.
    pub fn read(&self, index: usize) -> Result<Photo<'static>> {
        let Some(Location { path, page }) = self.photos.get(index) else {
            return Err(invalid!("there is no photo {index}; use one below {}", self.photos.len()));
        };
        let stored = Stored::read(path, *page)?;
        let own = stored.brightest_float();
        // A file that cannot be read fails in its own turn, and a pipe can be read only once.
        let of_all = || {
            let files =
                self.photos.iter().filter(|photo| self.photos.len() > 1 && photo.path.is_file());
            let all = files.filter_map(|photo| Stored::read(&photo.path, photo.page).ok());
            all.map(|stored| stored.brightest_float()).fold(own, f32::max)
        };
        let photo = stored.into_photo(|| *self.brightest_float.get_or_init(of_all))?;
        match self.bayer {
            Some(order) => photo.demosaic(order).map_err(|error| error.at(quoted_path(path))),
            None => Ok(photo),
        }
    }
}

impl Location {
    /// A file whose pages cannot be listed counts as one photo, and says why when it is read.
    fn all_in(path: PathBuf) -> Vec<Self> {
        let is_tiff =
            ImageFormat::from_path(&path).ok() == Some(ImageFormat::Tiff) && path.is_file();
        let file = is_tiff.then(|| File::open(&path).ok()).flatten();
        match file.and_then(|file| tiff_pages(BufReader::new(file)).ok()) {
            Some(pages) if pages.len() > 1 => pages
                .into_iter()
                .map(|page| Self { path: path.clone(), page: Some(page) })
                .collect(),
            _ => vec![Self { path, page: None }],
        }
    }
}

fn listed(paths: &[impl AsRef<Path>]) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for given in paths.iter().map(AsRef::as_ref) {
        for path in expanded(given)? {
            // `shots/*` also matches the manifest, and whatever else lies there.
            if path != given && path.is_file() && !is_image_name(&path) {
                continue;
            }
            let images = if path.is_dir() { images_in(&path)? } else { vec![path.clone()] };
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
