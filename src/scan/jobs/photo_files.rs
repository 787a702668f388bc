//! Photos on disk, matched with their frames and decoded.

use std::path::{Path, PathBuf};

use crate::error::{Result, invalid, printable_path, some_of};
use crate::formats::Files;
use crate::scan::decode::{Decoder, Map};
use crate::scan::photo::{Photo, PhotoFiles};
use crate::slides::Slides;
use crate::text::counted;

impl PhotoFiles {
    /// Where a manifest names a photo for each of its frames, keeps those, in its order.
    ///
    /// Otherwise it passes over those of the `outputs` that an earlier run left among the photos.
    ///
    /// # Errors
    /// If a frame lacks the photo that the manifest names.
    pub fn matching(self, slides: &Slides, outputs: &[PathBuf]) -> Result<Self> {
        let frames = slides.frames().len();
        let paths: Vec<&Path> = self.paths().collect();
        let named = slides.photos_by_name(&paths);
        let mut found: Vec<usize> = named.iter().filter_map(|&(_, photo)| photo).collect();
        let names_most = 2 * found.len() > frames && found.len() < frames;
        if names_most && paths.len() != frames {
            let missing = named.iter().filter(|(_, photo)| photo.is_none()).map(|&(name, _)| name);
            return Err(invalid!(
                "got {} for {}, and there is none named {}; give one photo of each frame that was projected",
                counted(paths.len(), "photo"),
                counted(frames, "frame"),
                some_of(&missing.collect::<Vec<_>>())
            ));
        }
        let mut candidates: Vec<usize> = (0..paths.len()).collect();
        if paths.len() > frames {
            let outputs = Files::new(outputs);
            candidates.retain(|&index| outputs.find(paths[index]).is_none());
        }
        if found.len() != frames {
            return Ok(if candidates.len() == frames {
                self.only(&candidates, None)
            } else {
                self
            });
        }
        let mut sorted = found.clone();
        sorted.sort_unstable();
        candidates.retain(|index| sorted.binary_search(index).is_err());
        let unlisted: Vec<String> =
            candidates.iter().map(|&index| printable_path(paths[index])).collect();
        let warning = (!unlisted.is_empty()).then(|| {
            let count = counted(unlisted.len(), "image");
            format!("passed over {count} that the manifest does not list: {}", some_of(&unlisted))
        });
        if self.is_ordered {
            found = sorted;
        }
        Ok(self.only(&found, warning))
    }
}

impl Decoder {
    /// Decodes files, of which only a few are in memory at a time. Calls `progress` after each.
    ///
    /// # Errors
    /// If a photo cannot be read, and as [`decode`](Self::decode).
    pub fn decode_files(
        &self,
        paths: &[impl AsRef<Path> + Sync],
        progress: impl Fn() + Sync,
    ) -> Result<Map> {
        self.decode_capture(&PhotoFiles::in_order(paths)?, progress)
    }

    /// As [`decode_files`](Self::decode_files), for photos that have been found and matched.
    ///
    /// # Errors
    /// If a photo cannot be read, and as [`decode`](Self::decode).
    pub fn decode_capture(&self, photos: &PhotoFiles, progress: impl Fn() + Sync) -> Result<Map> {
        photos.loading(self.backdrop(), |load| {
            self.decode_loaded(&|index| load(index).inspect(|_| progress()), photos.names())
        })
    }

    /// As [`decode_capture`](Self::decode_capture), but keeps what it learns, as
    /// [`decode_next`](Self::decode_next) does.
    ///
    /// # Errors
    /// If a photo cannot be read, and as [`decode`](Self::decode).
    pub fn decode_next_capture(
        &mut self,
        photos: &PhotoFiles,
        progress: impl Fn() + Sync,
    ) -> Result<Map> {
        photos.loading(self.backdrop(), |load| {
            self.decode_next_loaded(&|index| load(index).inspect(|_| progress()), photos.names())
        })
    }

    /// As [`texture`](Self::texture), for photos on disk.
    ///
    /// # Errors
    /// If a photo cannot be read, and as [`texture`](Self::texture).
    pub fn texture_of_capture(&self, photos: &PhotoFiles) -> Result<Photo<'static>> {
        photos.loading(self.backdrop(), |load| self.texture_of_loaded(load, &photos.names()))
    }
}
