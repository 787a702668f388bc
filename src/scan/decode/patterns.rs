//! Images in memory as the patterns that were projected.

use crate::error::Result;
use crate::formats::{PageSamples, Pixels};
use crate::scan::photo::{Photo, Samples};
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
    ///
    /// # Errors
    /// If there is no image.
    pub fn from_images(images: &[Photo<'_>]) -> Result<Self> {
        Self::of_pixels(images.len(), |index| {
            let samples = match &images[index].samples {
                Samples::Bytes(bytes) => PageSamples::Bytes(bytes.to_vec()),
                Samples::Words(words) => PageSamples::Words(words.to_vec()),
            };
            Pixels::of_samples(images[index].size, samples)
        })
    }
}
