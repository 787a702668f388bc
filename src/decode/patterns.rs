//! Images in memory as the patterns that were projected.

use image::{DynamicImage, ImageBuffer};

use crate::error::Result;
use crate::formats::Pixels;
use crate::photo::{Photo, Samples};
use crate::slides::Slides;

impl Slides {
    /// Another program's patterns from memory, in projection order. Each is recognised from its
    /// pixels, as those of a folder are.
    ///
    /// ```
    /// use fringehop::{Contents, Photo, Size, Slides};
    ///
    /// let size = Size::new(4, 1)?;
    /// let planes = [vec![0, 0, 255, 255], vec![0, 255, 255, 0]];
    /// let images = [Photo::new(size, &planes[0])?, Photo::new(size, &planes[1])?];
    /// assert_eq!(Contents::new(&Slides::from_images(&images)?)?.coordinates, ["x"]);
    /// # Ok::<(), fringehop::Error>(())
    /// ```
    pub fn from_images(images: &[Photo<'_>]) -> Result<Self> {
        Self::of_pixels(images.len(), |index| Pixels::of_image(images[index].to_image()))
    }
}

impl Photo<'_> {
    fn to_image(&self) -> DynamicImage {
        let (width, height) = (self.size.width(), self.size.height());
        match (&self.samples, self.channels) {
            (Samples::Bytes(all), 1) => {
                ImageBuffer::from_raw(width, height, all.to_vec()).map(DynamicImage::ImageLuma8)
            }
            (Samples::Bytes(all), _) => {
                ImageBuffer::from_raw(width, height, all.to_vec()).map(DynamicImage::ImageRgb8)
            }
            (Samples::Words(all), 1) => {
                ImageBuffer::from_raw(width, height, all.to_vec()).map(DynamicImage::ImageLuma16)
            }
            (Samples::Words(all), _) => {
                ImageBuffer::from_raw(width, height, all.to_vec()).map(DynamicImage::ImageRgb16)
            }
        }
        .unwrap_or_default()
    }
}
