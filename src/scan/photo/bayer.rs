//! Raw frames of colour cameras, in which each pixel has only one of the three channels.

use super::{Photo, Samples};
use crate::canvas::Size;
use crate::error::{Result, invalid};
use crate::parallel;
use crate::text::choice;

choice! {
    /// The colours of the first two pixels in each of the first two rows of a Bayer mosaic.
    Bayer, "Bayer order" {
        /// Red and green, above green and blue.
        Rggb = "rggb",
        /// Blue and green, above green and red.
        Bggr = "bggr",
        /// Green and red, above blue and green.
        Grbg = "grbg",
        /// Green and blue, above red and green.
        Gbrg = "gbrg",
    }
}

impl Bayer {
    pub(crate) fn channel_at(self, x: usize, y: usize) -> usize {
        let channels = match self {
            Self::Rggb => [0, 1, 1, 2],
            Self::Bggr => [2, 1, 1, 0],
            Self::Grbg => [1, 0, 2, 1],
            Self::Gbrg => [1, 2, 0, 1],
        };
        channels[y % 2 * 2 + x % 2]
    }

    /// A missing channel is the mean of the nearest pixels that have it. Cleverer methods borrow
    /// edges from the other channels, which is wrong for stripes.
    fn interpolate<T>(self, mosaic: &[T], size: Size, channels: usize) -> Vec<T>
    where
        T: Copy + Default + Into<u32> + TryFrom<u32> + Send + Sync,
    {
        let columns = size.columns();
        let rows = size.rows();
        let pixel = |index: usize| {
            let x = index % columns;
            let y = index / columns;
            let mut sums = [(0, 0); 3];
            for row in y.saturating_sub(1)..rows.min(y + 2) {
                for column in x.saturating_sub(1)..columns.min(x + 2) {
                    let (sum, count) = &mut sums[self.channel_at(column, row)];
                    *sum += mosaic[(row * columns + column) * channels].into();
                    *count += 1_u32;
                }
            }
            sums[self.channel_at(x, y)] = (mosaic[index * channels].into(), 1);
            sums.map(|(sum, count)| {
                T::try_from((sum + count / 2) / count.max(1)).unwrap_or_default()
            })
        };
        parallel::of_pixels(size.area(), pixel).into_flattened()
    }
}

impl Photo<'_> {
    /// The colour photo of a raw Bayer frame.
    ///
    /// # Errors
    /// If the photo is in colour already.
    pub fn demosaic(&self, order: Bayer) -> Result<Photo<'static>> {
        let size = self.size;
        let channels = self.channels;
        if channels > 1
            && (0..size.area()).map(|at| self.pixel(at)).any(|[r, g, b]| r != g || g != b)
        {
            return Err(invalid!(
                "it is in colour, so it is no Bayer mosaic; leave out the Bayer order"
            ));
        }
        match &self.samples {
            Samples::Bytes(bytes) => Photo::new(size, order.interpolate(bytes, size, channels)),
            Samples::Words(words) => Photo::new_16(size, order.interpolate(words, size, channels)),
        }
    }

    /// For a grey photo: whether its pixels are more like the second next than like the next, as
    /// only those of a mosaic are. `sampled` are the pixels to look at.
    pub(crate) fn looks_like_a_mosaic(&self, sampled: &[usize]) -> bool {
        /// In any other photo, the second next pixel differs at least as much as the next.
        const LEAST_RATIO: f32 = 1.5;
        let change = |step: usize| {
            let pairs = sampled.iter().filter(|&&index| index + step < self.size.area());
            pairs.map(|&index| (self.level(index + step) - self.level(index)).abs()).sum::<f32>()
        };
        let ratios = [1, self.size.columns()].map(|step| change(step) / change(2 * step));
        // Stripes of one pixel alternate too, but leave their own direction level.
        ratios.iter().any(|&ratio| ratio > LEAST_RATIO)
            && [1, self.size.columns()].map(change).into_iter().reduce(f32::min)
                > Some(0.25 * change(1).max(change(self.size.columns())))
    }
}
