//! The photos of one capture, as a job is given them.

use std::path::{Path, PathBuf};

use crate::error::Result;
use crate::scan::photo::{Bayer, Photo, PhotoFiles};
use crate::slides::Slides;

/// Use this to give a job, such as [`DecodeJob`](crate::DecodeJob), its photos from disk or memory.
#[derive(Clone, Debug)]
#[must_use]
pub struct Photos<'a> {
    given: Given<'a>,
    bayer: Option<Bayer>,
}

#[derive(Clone, Debug)]
enum Given<'a> {
    ByName(Vec<PathBuf>),
    InOrder(Vec<PathBuf>),
    InMemory(Vec<Photo<'a>>),
}

/// The same with folders and wildcards listed, and mosaics in memory developed.
pub(super) enum Found<'a> {
    Files(PhotoFiles),
    InMemory(Vec<Photo<'a>>),
}

impl<'a> Photos<'a> {
    /// Files, folders or wildcards, as [`PhotoFiles::find`] takes them.
    pub fn files(paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        Self { given: Given::ByName(paths.into_iter().map(Into::into).collect()), bayer: None }
    }

    /// The same in the order of the paths, and not of their names.
    pub fn files_in_order(paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        Self { given: Given::InOrder(paths.into_iter().map(Into::into).collect()), bayer: None }
    }

    /// One photo of each frame, in projection order.
    pub fn in_memory(photos: Vec<Photo<'a>>) -> Self {
        Self { given: Given::InMemory(photos), bayer: None }
    }

    /// Takes them as raw Bayer frames, if an order is given.
    pub fn bayer(self, order: Option<Bayer>) -> Self {
        Self { bayer: order, ..self }
    }

    /// The paths as they were given. Photos in memory have none.
    pub fn paths(&self) -> &[PathBuf] {
        match &self.given {
            Given::ByName(paths) | Given::InOrder(paths) => paths,
            Given::InMemory(_) => &[],
        }
    }

    #[cfg(feature = "geometry")]
    pub(super) fn are_mosaics(&self) -> bool {
        self.bayer.is_some()
    }

    pub(super) fn find(self, slides: Option<&Slides>) -> Result<Found<'a>> {
        let subfolders = Vec::from_iter(slides.into_iter().flat_map(Slides::subfolders));
        let files = match (self.given, self.bayer) {
            (Given::ByName(paths), _) => PhotoFiles::with_subfolders(&paths, &subfolders, false)?,
            (Given::InOrder(paths), _) => PhotoFiles::with_subfolders(&paths, &subfolders, true)?,
            (Given::InMemory(photos), None) => return Ok(Found::InMemory(photos)),
            (Given::InMemory(mosaics), Some(order)) => {
                let photos = mosaics.iter().map(|mosaic| mosaic.demosaic(order));
                return Ok(Found::InMemory(photos.collect::<Result<_>>()?));
            }
        };
        Ok(Found::Files(self.bayer.into_iter().fold(files, PhotoFiles::bayer)))
    }
}

impl Found<'_> {
    pub(super) fn paths(&self) -> Vec<&Path> {
        match self {
            Self::Files(files) => files.paths().collect(),
            Self::InMemory(_) => Vec::new(),
        }
    }
}
