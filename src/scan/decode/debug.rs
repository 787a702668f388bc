//! A picture of each stage, for finding out why a capture fails.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use image::{DynamicImage, GrayImage, Rgb, RgbImage, imageops};

use super::map::{Map, picture};
use crate::canvas::{Canvas, Size};
use crate::error::Result;
use crate::formats::{Outputs, SideFile, Tag, images_in, write_picture};
use crate::scan::decode::capture::Capture;
use crate::scan::numeric::quantile;
use crate::scan::photo::Photo;
use crate::text::is_digits;

/// In pixels: the width of each photo on the sheet of all.
const THUMBNAIL: usize = 200;
const THUMBNAILS_IN_A_ROW: usize = 8;
/// Green and magenta, which differ also to the colour-blind.
const GOOD: Rgb<u8> = Rgb([40, 255, 90]);
const BAD: Rgb<u8> = Rgb([255, 40, 200]);
/// The level of white in a photo that lies under such dots.
const DIMMED: f32 = 130.0;

/// Collects a picture of each stage of a [`Decoder`](crate::Decoder), also when that refuses.
///
/// Its clones share the pictures, which are those of the latest decode.
#[derive(Clone, Debug, Default)]
pub struct StagePictures(Arc<Mutex<Vec<Picture>>>);

/// A stage's name, and its picture as a PNG file.
type Picture = (String, Vec<u8>);

impl StagePictures {
    /// Writes each picture into a folder, as a PNG file whose name begins with its stage's number.
    /// Those that an earlier decoding left there are removed.
    ///
    /// # Errors
    /// If a file cannot be written, or would replace anything but an earlier picture of a stage.
    pub fn write(&self, outputs: &mut Outputs, folder: impl AsRef<Path>) -> Result<()> {
        for (number, (name, png)) in (1..).zip(self.lock().iter()) {
            let path = folder.as_ref().join(format!("{number:02}-{name}.png"));
            outputs.check_side_file(SideFile::StagePicture, &path)?;
            outputs.write(path, |out| out.write_all(png))?;
        }
        let is_numbered = |path: &PathBuf| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            name.split_once('-').is_some_and(|(number, _)| is_digits(number))
        };
        for path in images_in(folder.as_ref()).unwrap_or_default().into_iter().filter(is_numbered) {
            outputs.discard(SideFile::StagePicture, path);
        }
        Ok(())
    }

    pub(crate) fn count(&self) -> usize {
        self.lock().len()
    }

    fn lock(&self) -> MutexGuard<'_, Vec<Picture>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn clear(&self) {
        self.lock().clear();
    }

    fn add(&self, name: &str, picture: DynamicImage) {
        let mut png = Vec::new();
        if write_picture(&picture, Some(Tag::Stage), png::Compression::Fast, &mut png).is_ok() {
            self.lock().push((name.to_owned(), png));
        }
    }

    /// All photos, small and in the order in which they are taken to be.
    pub(super) fn add_photos(&self, capture: &Capture<'_>) -> Result<()> {
        let count = capture.names.len();
        let mut sheet = RgbImage::default();
        let across = count.min(THUMBNAILS_IN_A_ROW);
        for index in 0..count {
            let photo = capture.photo(index)?;
            let width = THUMBNAIL * THUMBNAILS_IN_A_ROW / across.max(2);
            let small = photo.decimated(photo.size.columns().div_ceil(width))?;
            let width = small.size.columns() + 2;
            let height = small.size.rows() + 2;
            if index == 0 {
                sheet = RgbImage::from_pixel(
                    (across * width) as u32,
                    (count.div_ceil(across) * height) as u32,
                    Rgb([128; 3]),
                );
            }
            let x = index % across * width + 1;
            let y = index / across * height + 1;
            imageops::replace(
                &mut sheet,
                &scaled(&small, 255.0 / capture.exposure().full),
                x as i64,
                y as i64,
            );
        }
        self.add("photos", sheet.into());
        self.lock().rotate_right(1);
        Ok(())
    }

    /// Values from 0 up, with NaN as black.
    pub(super) fn add_levels(
        &self,
        name: &str,
        size: Size,
        values: impl Iterator<Item = f32> + Clone,
    ) {
        let top = quantile(values.clone().step_by(17).filter(|value| value.is_finite()), 0.999);
        let levels = values.map(|value| (255.0 * value / top) as u8).collect();
        self.add(
            name,
            GrayImage::from_raw(size.width(), size.height(), levels).unwrap_or_default().into(),
        );
    }

    pub(super) fn add_positions(&self, name: &str, size: Size, canvas: Canvas, values: &[f32]) {
        self.add(
            name,
            picture::draw(&Map::new(size, vec![(canvas, values.to_vec())], vec![0.0]), None).into(),
        );
    }

    /// Dots of a radius over the dimmed photo, each at a pixel's index, and good or bad.
    pub(super) fn add_dots(
        &self,
        name: &str,
        photo: &Photo<'_>,
        full: f32,
        dots: &[(usize, bool)],
        radius: usize,
    ) {
        let mut picture = scaled(photo, DIMMED / full);
        let columns = photo.size.columns();
        for &(index, is_good) in dots {
            let around = |at: usize| at.saturating_sub(radius) as u32..=(at + radius) as u32;
            for (x, y) in
                around(index % columns).flat_map(|x| around(index / columns).map(move |y| (x, y)))
            {
                if let Some(pixel) = picture.get_pixel_mut_checked(x, y) {
                    *pixel = if is_good { GOOD } else { BAD };
                }
            }
        }
        self.add(name, picture.into());
    }
}

fn scaled(photo: &Photo<'_>, gain: f32) -> RgbImage {
    RgbImage::from_fn(photo.size.width(), photo.size.height(), |x, y| {
        Rgb(photo
            .pixel(y as usize * photo.size.columns() + x as usize)
            .map(|level| (level * gain) as u8))
    })
}
