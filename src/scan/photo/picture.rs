//! A camera's picture, from a file or borrowed from memory.

use std::borrow::Cow;
use std::io::{self, Write};

use crate::canvas::Size;
use crate::error::{Result, invalid};
use crate::formats::{PageSamples, Tag, image_of, write_picture};
use crate::parallel;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Samples<'a> {
    Bytes(Cow<'a, [u8]>),
    Words(Cow<'a, [u16]>),
}

/// Gives the photo at an index, whenever it is needed.
pub(crate) type Load<'a> = &'a (dyn Fn(usize) -> Result<Photo<'a>> + Sync);

/// Runs code on samples of either type.
macro_rules! with_samples {
    ($photo:expr, $samples:ident => $code:expr) => {
        match &$photo.samples {
            Samples::Bytes($samples) => $code,
            Samples::Words($samples) => $code,
        }
    };
}

/// Use this for one photo in memory, as a [`Decoder`](crate::Decoder) takes it.
///
/// It is grey or RGB, with 8 or 16 bits, in the sensor's own orientation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Photo<'a> {
    pub(crate) size: Size,
    pub(crate) channels: usize,
    pub(crate) samples: Samples<'a>,
}

impl<'a> Photo<'a> {
    /// Takes rows from the top, of grey, RGB or RGBA pixels: the number of samples tells which.
    ///
    /// # Errors
    /// If the number of samples fits no such pixels.
    pub fn new(size: Size, samples: impl Into<Cow<'a, [u8]>>) -> Result<Self> {
        let (channels, samples) = without_alpha(size, samples.into())?;
        Ok(Self { size, channels, samples: Samples::Bytes(samples) })
    }

    /// As [`Photo::new`], for samples of up to 16 bits.
    ///
    /// # Errors
    /// As [`Photo::new`].
    pub fn new_16(size: Size, samples: impl Into<Cow<'a, [u16]>>) -> Result<Self> {
        let (channels, samples) = without_alpha(size, samples.into())?;
        Ok(Self { size, channels, samples: Samples::Words(samples) })
    }

    /// The width and height in pixels.
    pub fn size(&self) -> Size {
        self.size
    }

    /// The samples of an 8-bit photo: one for each pixel if it is grey, else three.
    pub fn bytes(&self) -> Option<&[u8]> {
        match &self.samples {
            Samples::Bytes(bytes) => Some(bytes),
            Samples::Words(_) => None,
        }
    }

    /// The samples of a photo of more than 8 bits, laid out as the [`bytes`](Self::bytes).
    pub fn words(&self) -> Option<&[u16]> {
        match &self.samples {
            Samples::Bytes(_) => None,
            Samples::Words(words) => Some(words),
        }
    }

    /// The photo with red and blue exchanged, as a BGR image from OpenCV needs.
    #[must_use]
    pub fn swap_red_and_blue(mut self) -> Self {
        match &mut self.samples {
            Samples::Bytes(bytes) => {
                bytes.to_mut().chunks_exact_mut(self.channels).for_each(<[_]>::reverse)
            }
            Samples::Words(words) => {
                words.to_mut().chunks_exact_mut(self.channels).for_each(<[_]>::reverse)
            }
        }
        self
    }

    /// Writes the photo as a PNG file of 8 or 16 bits.
    ///
    /// # Errors
    /// If the writer fails.
    pub fn write_png(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_tagged_png(None, out)
    }

    pub(crate) fn write_tagged_png(&self, tag: Option<Tag>, out: &mut dyn Write) -> io::Result<()> {
        let samples = match &self.samples {
            Samples::Bytes(bytes) => PageSamples::Bytes(bytes.to_vec()),
            Samples::Words(words) => PageSamples::Words(words.to_vec()),
        };
        let picture = image_of(self.size, samples).unwrap_or_default();
        write_picture(&picture, tag, png::Compression::Fast, out)
    }

    pub(crate) fn bits(&self) -> u32 {
        if self.bytes().is_some() { 8 } else { 16 }
    }

    pub(crate) fn borrowed(&self) -> Photo<'_> {
        let samples = match &self.samples {
            Samples::Bytes(bytes) => Samples::Bytes(Cow::Borrowed(bytes)),
            Samples::Words(words) => Samples::Words(Cow::Borrowed(words)),
        };
        Photo { samples, ..*self }
    }

    pub(crate) fn into_owned(self) -> Photo<'static> {
        let samples = match self.samples {
            Samples::Bytes(bytes) => Samples::Bytes(bytes.into_owned().into()),
            Samples::Words(words) => Samples::Words(words.into_owned().into()),
        };
        Photo { size: self.size, channels: self.channels, samples }
    }

    /// Deeper samples are scaled by the range that they use.
    pub(crate) fn to_rgb8(&self) -> Cow<'_, [[u8; 3]]> {
        if let (Some(bytes), 3) = (self.bytes(), self.channels) {
            return bytes.as_chunks().0.into();
        }
        let full = super::full_scale(self);
        let narrowed =
            |index| self.pixel(index).map(|level| (level * 255.0 / f32::from(full) + 0.5) as u8);
        parallel::of_pixels(self.size.area(), narrowed).into()
    }

    /// The pixel at an index, as red, green and blue.
    #[inline]
    pub(crate) fn pixel(&self, index: usize) -> [f32; 3] {
        let first = index * self.channels;
        let step = self.channels / 3;
        with_samples!(self, samples => [0, 1, 2].map(|c| f32::from(samples[first + c * step])))
    }

    /// Scattered pixels, in a loop so tight that the waits for memory overlap.
    pub(crate) fn pixels(&self, indices: &[usize]) -> Vec<[f32; 3]> {
        with_samples!(self, samples => match self.channels {
            1 => indices.iter().map(|&index| [samples[index].into(); 3]).collect(),
            _ => indices.iter().map(|&index| samples.as_chunks().0[index].map(f32::from)).collect(),
        })
    }

    /// The mean of a pixel's channels.
    #[inline]
    pub(crate) fn level(&self, index: usize) -> f32 {
        self.pixel(index).iter().sum::<f32>() / 3.0
    }

    /// Fills `levels` with the means of the channels, from pixel `start` on.
    #[inline(always)]
    pub(crate) fn levels(&self, start: usize, levels: &mut [f32]) {
        with_samples!(self, samples => match (self.channels, &samples[start * self.channels..]) {
            (1, grey) => levels.iter_mut().zip(grey).for_each(|(level, &s)| *level = s.into()),
            (_, rgb) => {
                for (level, &[red, green, blue]) in levels.iter_mut().zip(rgb.as_chunks().0) {
                    *level = (i32::from(red) + i32::from(green) + i32::from(blue)) as f32 / 3.0;
                }
            }
        })
    }

    /// One channel for a colour photo: the sum of its channels if it has 8 bits, and else their mean.
    pub(crate) fn summed(&self) -> Photo<'static> {
        let words: Vec<u16> = match &self.samples {
            Samples::Bytes(bytes) => {
                bytes.as_chunks::<3>().0.iter().map(|rgb| rgb.map(u16::from).iter().sum()).collect()
            }
            Samples::Words(words) => {
                let mean = |rgb: &[u16; 3]| (rgb.map(u32::from).iter().sum::<u32>() / 3) as u16;
                words.as_chunks().0.iter().map(mean).collect()
            }
        };
        Photo { size: self.size, channels: 1, samples: Samples::Words(words.into()) }
    }

    /// One channel for a colour photo: the mean of its channels, by weights whose sum is 1.
    pub(crate) fn weighted(self, weights: [f32; 3]) -> Self {
        if self.channels == 1 {
            return self;
        }
        let mean =
            |rgb: [f32; 3]| rgb[0] * weights[0] + rgb[1] * weights[1] + rgb[2] * weights[2] + 0.5;
        let samples = match &self.samples {
            Samples::Bytes(bytes) => Samples::Bytes(
                bytes.as_chunks().0.iter().map(|rgb| mean(rgb.map(f32::from)) as u8).collect(),
            ),
            Samples::Words(words) => Samples::Words(
                words.as_chunks().0.iter().map(|rgb| mean(rgb.map(f32::from)) as u16).collect(),
            ),
        };
        Self { size: self.size, channels: 1, samples }
    }

    /// The photo in RGB, with its columns as rows if `transposed`.
    pub(crate) fn to_rgb(&self, transposed: bool) -> Photo<'_> {
        if self.channels == 3 && !transposed {
            return self.borrowed();
        }
        let samples = match &self.samples {
            Samples::Bytes(bytes) => Samples::Bytes(self.rgb_of(bytes, transposed).into()),
            Samples::Words(words) => Samples::Words(self.rgb_of(words, transposed).into()),
        };
        Photo {
            size: if transposed { self.size.transposed() } else { self.size },
            channels: 3,
            samples,
        }
    }

    fn rgb_of<T: Copy + Default + Send + Sync>(&self, samples: &[T], transposed: bool) -> Vec<T> {
        let pixels: Cow<'_, [[T; 3]]> = match self.channels {
            1 => samples.iter().map(|&level| [level; 3]).collect(),
            _ => samples.as_chunks().0.into(),
        };
        if transposed { transpose(&pixels, self.size) } else { pixels.into_owned() }
            .into_flattened()
    }

    /// Every `stride`th pixel of every `stride`th row.
    pub(crate) fn decimated(&self, stride: usize) -> Result<Photo<'static>> {
        let columns = self.size.columns();
        let rows = self.size.rows();
        let channels = self.channels;
        let size = Size::new(columns.div_ceil(stride) as u32, rows.div_ceil(stride) as u32)?;
        let row =
            |y: usize| (0..columns).step_by(stride).map(move |x| (y * columns + x) * channels);
        let kept = (0..rows).step_by(stride).flat_map(row).flat_map(|at| at..at + channels);
        match &self.samples {
            Samples::Bytes(bytes) => Photo::new(size, kept.map(|at| bytes[at]).collect::<Vec<_>>()),
            Samples::Words(all) => Photo::new_16(size, kept.map(|at| all[at]).collect::<Vec<_>>()),
        }
    }

    /// One RGB photo from the photos of its red, green and blue, which have one size.
    pub(crate) fn of_channels(photos: [&Photo<'_>; 3]) -> Self {
        let size = photos[0].size;
        let levels = |index| photos.map(|photo| photo.level(index).round() as u16);
        let words = parallel::of_pixels(size.area(), levels).into_flattened();
        let samples = match photos[0].bits() {
            8 => Samples::Bytes(words.into_iter().map(|word| word as u8).collect()),
            _ => Samples::Words(words.into()),
        };
        Self { size, channels: 3, samples }
    }
}

fn without_alpha<T: Copy>(size: Size, samples: Cow<'_, [T]>) -> Result<(usize, Cow<'_, [T]>)> {
    match (samples.len() / size.area(), samples.len() % size.area()) {
        (channels @ (1 | 3), 0) => Ok((channels, samples)),
        (2, 0) => Ok((1, samples.iter().step_by(2).copied().collect())),
        (4, 0) => {
            Ok((3, samples.as_chunks().0.iter().flat_map(|&[r, g, b, _]| [r, g, b]).collect()))
        }
        _ => Err(invalid!(
            "{} samples do not make a {size} photo; give 1, 3 or 4 for each pixel, with no padding",
            samples.len()
        )),
    }
}

/// The columns of an image as rows.
pub(crate) fn transpose<T: Copy + Default + Send + Sync>(image: &[T], size: Size) -> Vec<T> {
    const AT_ONCE: usize = 16;
    let columns = size.columns();
    let rows = size.rows();
    let mut turned = vec![T::default(); image.len()];
    parallel::for_each(turned.chunks_mut(AT_ONCE * rows).enumerate(), |(group, turned)| {
        let count = turned.len() / rows;
        for (y, row) in image.chunks_exact(columns).enumerate() {
            for (x, &value) in row[group * AT_ONCE..][..count].iter().enumerate() {
                turned[x * rows + y] = value;
            }
        }
    });
    turned
}
