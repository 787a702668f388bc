//! The photos of one scan. Each is loaded once, when it is first needed, and kept only if it will
//! be needed again.

use std::sync::atomic::{AtomicU16, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};

use super::surface::MeanPhoto;
use crate::canvas::Size;
use crate::error::{Result, invalid};
use crate::parallel;
use crate::scan::photo::{CONTRAST_IN_NOISE, Exposure, Load, Photo, full_scale, scattered};

/// So many pixels of each photo are kept for the check, which gives its shares to about 1%.
const SAMPLED: usize = 4096;
/// So many are kept where a small object got too few of those.
const DENSELY_SAMPLED: usize = 131_072;
/// If fewer of the sampled pixels change clearly between the first photos, the denser sample may be
/// needed. It is twice what the check asks for.
const FEWEST_CHANGING: usize = 400;
/// In least contrasts: what counts as such a change. The check asks for as much.
const CLEAR_CHANGE: f32 = 2.5;
/// Past so many bytes of kept photos, the others are loaded again.
const MOST_KEPT_BYTES: usize = 1 << 30;
/// They take up to 8 GB.
const MOST_CORRELATED_PIXELS: u64 = 4_000_000_000;

/// The same few pixels of each photo.
pub(crate) struct Sampled {
    /// The mean of each pixel's channels.
    pub(crate) levels: Vec<f32>,
    /// Its brightest channel.
    pub(crate) peaks: Vec<f32>,
}

/// What the first photos that were loaded settle for all.
struct First {
    index: usize,
    size: Size,
    exposure: Exposure,
    /// The indices of the sampled pixels.
    sample: Vec<usize>,
}

pub(crate) struct Capture<'a> {
    load: Load<'a>,
    /// What messages call each photo.
    pub(crate) names: Vec<String>,
    /// Of the photos that were read.
    pub(crate) sampled: Vec<OnceLock<Sampled>>,
    sample_count: usize,
    first: OnceLock<First>,
    /// The user's choice, on a scale of 0 to 255.
    min_contrast: Option<f32>,
    /// The highest of any photo so far.
    full_scale: AtomicU16,
    is_needed_again: Vec<bool>,
    /// Whether so little is lit that all may be decoded again, with the denser sample.
    is_sparse: OnceLock<bool>,
    kept: Vec<OnceLock<Photo<'a>>>,
    kept_bytes: AtomicUsize,
    /// The photos whose levels are kept, for correlation.
    is_correlated: Vec<bool>,
    greys: Vec<OnceLock<Photo<'a>>>,
    mean: Option<Mutex<MeanPhoto>>,
}

impl<'a> Capture<'a> {
    pub(crate) fn new(load: Load<'a>, names: Vec<String>, min_contrast: Option<f32>) -> Self {
        Self {
            load,
            sampled: names.iter().map(|_| OnceLock::new()).collect(),
            sample_count: SAMPLED,
            first: OnceLock::new(),
            min_contrast,
            full_scale: 0.into(),
            is_needed_again: vec![false; names.len()],
            is_sparse: OnceLock::new(),
            kept: names.iter().map(|_| OnceLock::new()).collect(),
            kept_bytes: 0.into(),
            is_correlated: vec![false; names.len()],
            greys: names.iter().map(|_| OnceLock::new()).collect(),
            mean: None,
            names,
        }
    }

    /// Names photos that will be asked for more than once.
    pub(super) fn keep(&mut self, indices: impl IntoIterator<Item = usize>) {
        for index in indices {
            self.is_needed_again[index] = true;
        }
    }

    /// Names photos that [`grey`](Self::grey) will be asked for.
    pub(super) fn keep_grey(&mut self, indices: impl IntoIterator<Item = usize>) {
        for index in indices {
            self.is_correlated[index] = true;
        }
    }

    /// A photo in one channel, which takes two bytes for each pixel at most. Of a colour photo of 8
    /// bits it has the sum of the channels.
    pub(crate) fn grey(&self, index: usize) -> Option<&Photo<'a>> {
        self.greys[index].get().or(self.kept[index].get())
    }

    /// Frees photos that were kept only for correlation, whose memory the next axis can then use.
    pub(super) fn release(&mut self, indices: impl IntoIterator<Item = usize>) {
        for index in indices {
            if !self.is_needed_again[index] && self.is_sparse.get() == Some(&false) {
                self.greys[index].take();
                self.kept[index].take();
            }
        }
    }

    /// Adds up the photos as they are loaded, for [`into_mean`](Self::into_mean).
    pub(super) fn average(&mut self) {
        self.mean = Some(MeanPhoto::new(self.names.len()).into());
    }

    /// Starts afresh if later photos have shown that the first did not fill the camera's range,
    /// and says whether it did.
    pub(super) fn restart_with_true_range(&mut self) -> bool {
        let highest = f32::from(*self.full_scale.get_mut());
        let is_wider = self.first.get().is_some_and(|first| highest > 2.0 * first.exposure.full);
        if is_wider {
            self.restart();
        }
        is_wider
    }

    /// Starts afresh with a denser sample unless it has one, and says whether it did.
    pub(super) fn restart_with_dense_sample(&mut self) -> bool {
        let can_be_denser = self.sample_count < DENSELY_SAMPLED.min(self.size().area());
        if can_be_denser {
            self.sample_count = DENSELY_SAMPLED;
            self.restart();
        }
        can_be_denser
    }

    fn restart(&mut self) {
        self.first.take();
        self.sampled.fill_with(OnceLock::new);
    }

    /// The indices of the sampled pixels. It is empty until a photo has been read.
    pub(crate) fn sample(&self) -> &[usize] {
        self.first.get().map_or(&[], |first| &first.sample)
    }

    /// The levels of a photo's sampled pixels, once it has been read.
    pub(crate) fn levels(&self, index: usize) -> Option<&[f32]> {
        self.sampled[index].get().map(|photo| &photo.levels[..])
    }

    /// Reads those of some photos that have not been sampled yet, a few at a time.
    pub(super) fn sample_photos(&self, indices: impl IntoIterator<Item = usize>) -> Result<()> {
        let unread = indices.into_iter().filter(|&index| self.levels(index).is_none());
        for some in unread.collect::<Vec<_>>().chunks(rayon::current_num_threads().max(2)) {
            self.photos(some)?;
        }
        Ok(())
    }

    /// Gives some photos, and loads them in parallel. All must have the size and depth of the first.
    pub(crate) fn photos(&self, indices: &[usize]) -> Result<Vec<Photo<'_>>> {
        let load = |&index: &usize| {
            if self.kept[index].get().is_some() {
                return Ok(None);
            }
            let photo = (self.load)(index)?;
            self.full_scale.fetch_max(full_scale(&photo), Relaxed);
            Ok(Some(photo))
        };
        // The error is that of the earliest photo, on any threads.
        let fresh: Vec<Option<Photo<'a>>> =
            parallel::map(indices, load).into_iter().collect::<Result<_>>()?;

        let given = indices.iter().zip(&fresh);
        let all: Vec<(usize, &Photo<'a>)> = given
            .filter_map(|(&index, fresh)| Some((index, fresh.as_ref().or(self.kept[index].get())?)))
            .collect();
        for &(index, photo) in &all {
            self.check_against_first(index, photo)?;
            if let Some(mean) = &self.mean {
                mean.lock().unwrap_or_else(PoisonError::into_inner).add(index, photo)?;
            }
        }
        parallel::for_each(all.iter(), |&(index, photo)| {
            self.sampled[index].get_or_init(|| Sampled::of(photo, self.sample()));
            if self.is_correlated[index] && photo.channels > 1 {
                self.greys[index].get_or_init(|| photo.summed());
            }
        });

        let is_sparse = *self.is_sparse.get_or_init(|| self.changing(indices) < FEWEST_CHANGING);
        let hand_out = |(&index, fresh): (&usize, Option<Photo<'a>>)| {
            let Some(photo) = fresh else { return self.kept[index].get().map(Photo::borrowed) };
            let is_own_grey = self.is_correlated[index] && photo.channels == 1;
            if is_own_grey
                || ((is_sparse || self.is_needed_again[index]) && self.has_room_for(&photo))
            {
                return Some(self.kept[index].get_or_init(|| photo).borrowed());
            }
            Some(photo)
        };
        Ok(indices.iter().zip(fresh).filter_map(hand_out).collect())
    }

    pub(crate) fn photo(&self, index: usize) -> Result<Photo<'_>> {
        Ok(self.photos(&[index])?.remove(0))
    }

    /// One photo, without a copy where it was kept.
    pub(super) fn into_photo(mut self, index: usize) -> Result<Photo<'static>> {
        match self.kept[index].take() {
            Some(photo) => Ok(photo.into_owned()),
            None => Ok(self.photo(index)?.into_owned()),
        }
    }

    /// The mean of all photos, also of those that no stage has asked for.
    pub(super) fn into_mean(self) -> Result<Photo<'static>> {
        let mean = self.mean.map(|mean| mean.into_inner().unwrap_or_else(PoisonError::into_inner));
        mean.unwrap_or_else(|| MeanPhoto::new(self.names.len())).finish(self.load)
    }

    fn check_against_first(&self, index: usize, photo: &Photo<'_>) -> Result<()> {
        let first = self.first.get_or_init(|| First {
            index,
            size: photo.size,
            exposure: Exposure::within(photo, self.full_scale.load(Relaxed)),
            sample: scattered(photo.size, self.sample_count).collect(),
        });
        let correlated = self.is_correlated.iter().filter(|&&is| is).count() as u64;
        if correlated * photo.size.area() as u64 > MOST_CORRELATED_PIXELS {
            return Err(invalid!(
                "{correlated} photos of " (photo.size) " are too many to correlate, since all are held in "
                "memory and the limit is " (MOST_CORRELATED_PIXELS / 1_000_000) " megapixels together; use smaller photos, "
                "or binary codes without " [subpixel]
            ));
        }
        if photo.size == first.size && photo.bits() == first.exposure.bits {
            return Ok(());
        }
        Err(invalid!(
            "{} is {} in {} bits, and {} is {} in {} bits; take all photos alike",
            self.names[index],
            photo.size,
            photo.bits(),
            self.names[first.index],
            first.size,
            first.exposure.bits
        ))
    }

    /// How many sampled pixels change clearly between some photos.
    fn changing(&self, indices: &[usize]) -> usize {
        let photos: Vec<&Sampled> =
            indices.iter().filter_map(|&index| self.sampled[index].get()).collect();
        let least = CLEAR_CHANGE * self.min_contrast();
        let changes = |&pixel: &usize| {
            photos.iter().any(|photo| (photo.levels[pixel] - photos[0].levels[pixel]).abs() > least)
        };
        (0..self.sample().len()).filter(changes).count()
    }

    fn has_room_for(&self, photo: &Photo<'_>) -> bool {
        let bytes = photo.size.area() * photo.channels * (photo.bits() as usize / 8);
        let add = |kept: usize| kept.checked_add(bytes).filter(|&all| all <= MOST_KEPT_BYTES);
        self.kept_bytes.fetch_update(Relaxed, Relaxed, add).is_ok()
    }

    /// Of the first photo that was read.
    pub(crate) fn exposure(&self) -> Exposure {
        self.first.get().map_or_else(Exposure::default, |first| first.exposure)
    }

    pub(crate) fn size(&self) -> Size {
        self.first.get().map_or(Size::DEFAULT, |first| first.size)
    }

    /// The least difference between lit and unlit that counts, in the photos' levels.
    pub(crate) fn min_contrast(&self) -> f32 {
        self.chosen_contrast().unwrap_or(CONTRAST_IN_NOISE * self.exposure().noise)
    }

    /// The same, where the user has chosen it.
    pub(crate) fn chosen_contrast(&self) -> Option<f32> {
        self.min_contrast.map(|chosen| chosen * self.exposure().full / 255.0)
    }

    /// The noise that the least contrast stands for.
    pub(crate) fn assumed_noise(&self) -> f32 {
        self.min_contrast() / CONTRAST_IN_NOISE
    }
}

impl Sampled {
    fn of(photo: &Photo<'_>, sample: &[usize]) -> Self {
        let pixels = photo.pixels(sample);
        Self {
            levels: pixels.iter().map(|[red, green, blue]| (red + green + blue) / 3.0).collect(),
            peaks: pixels.iter().map(|&[red, green, blue]| red.max(green).max(blue)).collect(),
        }
    }
}
