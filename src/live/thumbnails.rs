//! The thumbnails of a design's files, as one PNG.

use std::collections::HashMap;

use image::{Rgb, RgbImage, imageops};

use super::budget::check_drawn;
use super::design::Design;
use super::reply::in_memory;
use crate::error::Result;
use crate::formats::write_picture;
use crate::preview::fit::Fitted;
use crate::preview::fitted_picture;
use crate::render::Image;

/// The width and the height of a thumbnail, in CSS pixels.
#[cfg(feature = "live")]
pub(super) const USUAL_CELL: [usize; 2] = [96, 54];
/// That of the page's panels.
const BACKGROUND: Rgb<u8> = Rgb([29, 31, 36]);

/// Keeps the last thumbnails, since a change to a set leaves most of its frames as they are.
#[derive(Default)]
pub(super) struct Thumbnails(HashMap<(String, [usize; 2]), RgbImage>);

impl Thumbnails {
    /// One cell below the other. They are drawn in turn, which leaves a core for the next change.
    pub(super) fn strip(&mut self, design: &Design, cell: [usize; 2]) -> Result<Vec<u8>> {
        check_drawn(design.frames())?;
        let images = design.set.outputs.iter().map(|file| &file.image);
        let [width, height] = cell.map(|side| side as u32);
        let mut strip = RgbImage::from_pixel(width, height * images.len() as u32, BACKGROUND);
        let mut earlier = std::mem::take(&mut self.0);
        for (row, image) in (0..).zip(images) {
            let key = (image.frames().map(|(frame, _)| frame.recipe().to_json()).collect(), cell);
            let known = earlier.remove(&key);
            let thumbnail =
                self.0.entry(key).or_insert_with(|| known.unwrap_or_else(|| draw(image, cell)));
            let x = (width - thumbnail.width()) / 2;
            let y = row * height + (height - thumbnail.height()) / 2;
            imageops::replace(&mut strip, thumbnail, x.into(), y.into());
        }
        let mut png = Vec::new();
        write_picture(&strip.into(), None, png::Compression::Fast, &mut png).map_err(in_memory)?;
        Ok(png)
    }
}

fn draw(image: &Image, cell: [usize; 2]) -> RgbImage {
    let raster = image.raster();
    let fitted = Fitted::within(raster.size(), raster.canvas.mirrors, cell);
    fitted_picture(raster, fitted)
}
