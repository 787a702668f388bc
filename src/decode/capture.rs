//! The photos of one scan, read when they are needed and dropped again.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU16, Ordering};

use rayon::prelude::*;

use crate::canvas::Size;
use crate::error::{Result, invalid};
use crate::photo::{CONTRAST_IN_NOISE, Exposure, Load, Photo, full_scale, scattered, used_bits};

/// So many pixels of each photo are kept for the check, which gives its shares to about 1%.
const SAMPLED: usize = 4096;
/// So many are kept where a small object got too few of those.
const DENSELY_SAMPLED: usize = 131_072;

/// The same few pixels of each photo.
pub(crate) struct Sampled {
    pub(crate) size: Size,
    /// The mean of each pixel's channels.
    pub(crate) levels: Vec<f32>,
    /// Its brightest channel.
    pub(crate) peaks: Vec<f32>,
}

pub(crate) struct Capture<'a> {
    load: Load<'a>,
    /// What messages call each photo.
    pub(crate) names: Vec<String>,
    /// Of the photos that were read.
    pub(crate) sampled: Vec<OnceLock<Sampled>>,
    /// The first photo that was read, and its exposure.
    first: OnceLock<(usize, Exposure)>,
    /// The user's choice, on a scale of 0 to 255.
    min_contrast: Option<f32>,
    /// Each bit that a sample of any photo so far has set.
    used_bits: AtomicU16,
    /// How many pixels are sampled, and which.
    sample: (usize, OnceLock<Vec<usize>>),
}

impl<'a> Capture<'a> {
    pub(crate) fn new(
        load: Load<'a>,
        names: Vec<String>,
        min_contrast: Option<f32>,
        used_bits: u16,
    ) -> Self {
        let sampled = names.iter().map(|_| OnceLock::new()).collect();
        Self {
            load,
            names,
            sampled,
            first: OnceLock::new(),
            min_contrast,
            used_bits: used_bits.into(),
            sample: (SAMPLED, OnceLock::new()),
        }
    }

    /// A fresh start, if later photos have shown that the first did not fill the camera's range.
    pub(crate) fn with_true_range(&self) -> Option<Self> {
        let used = self.used_bits.load(Ordering::Relaxed);
        let is_wider =
            self.first.get().is_some() && f32::from(full_scale(used)) > 2.0 * self.exposure().full;
        is_wider.then(|| Self::new(self.load, self.names.clone(), self.min_contrast, used))
    }

    /// A fresh start with a denser sample, unless it has one.
    pub(crate) fn with_dense_sample(&self) -> Option<Self> {
        let used = self.used_bits.load(Ordering::Relaxed);
        (self.sample.0 < DENSELY_SAMPLED.min(self.size().area())).then(|| Self {
            sample: (DENSELY_SAMPLED, OnceLock::new()),
            ..Self::new(self.load, self.names.clone(), self.min_contrast, used)
        })
    }

    /// The indices of the sampled pixels. A photo must have been read.
    pub(crate) fn sample(&self) -> &[usize] {
        self.sample.1.get_or_init(|| scattered(self.size(), self.sample.0).collect())
    }

    /// Reads some photos in parallel. All photos must have the size and depth of the first.
    pub(crate) fn photos(&self, indices: &[usize]) -> Result<Vec<Photo<'a>>> {
        let read = |&index: &usize| {
            let photo = (self.load)(index)?;
            self.used_bits.fetch_or(used_bits(&photo), Ordering::Relaxed);
            self.sampled[index].get_or_init(|| {
                let pixels =
                    photo.pixels(&scattered(photo.size, self.sample.0).collect::<Vec<_>>());
                let (levels, peaks) = pixels
                    .into_iter()
                    .map(|[r, g, b]| ((r + g + b) / 3.0, r.max(g).max(b)))
                    .unzip();
                Sampled { size: photo.size, levels, peaks }
            });
            Ok(photo)
        };
        let photos: Vec<Result<Photo<'a>>> = indices.par_iter().map(read).collect();
        let check = |(photo, &index): (Result<Photo<'a>>, &usize)| {
            let photo = photo?;
            let used = self.used_bits.load(Ordering::Relaxed);
            let (first, exposure) =
                *self.first.get_or_init(|| (index, Exposure::within(&photo, used)));
            let describe = |size: Size, bits: u32| format!("{size} in {bits} bits");
            let (own, other) =
                (describe(photo.size, photo.bits()), describe(self.size(), exposure.bits));
            if own == other {
                return Ok(photo);
            }
            Err(invalid!(
                "{} is {own}, and {} is {other}; take all photos alike",
                self.names[index],
                self.names[first]
            ))
        };
        photos.into_iter().zip(indices).map(check).collect()
    }

    pub(crate) fn photo(&self, index: usize) -> Result<Photo<'a>> {
        Ok(self.photos(&[index])?.remove(0))
    }

    /// Of the first photo that was read.
    pub(crate) fn exposure(&self) -> Exposure {
        self.first.get().map(|&(_, exposure)| exposure).unwrap_or_default()
    }

    pub(crate) fn size(&self) -> Size {
        self.first
            .get()
            .and_then(|&(first, _)| self.sampled[first].get())
            .map_or(Size::DEFAULT, |sampled| sampled.size)
    }

    /// The least difference between lit and unlit that counts, in the photos' levels.
    pub(crate) fn min_contrast(&self) -> f32 {
        let Exposure { full, noise, .. } = self.exposure();
        self.min_contrast.map_or(CONTRAST_IN_NOISE * noise, |chosen| chosen * full / 255.0)
    }

    /// The noise that the least contrast stands for.
    pub(crate) fn assumed_noise(&self) -> f32 {
        self.min_contrast() / CONTRAST_IN_NOISE
    }
}
