//! What a colour camera does to its sensor's levels: demosaicing and sharpening.

use glam::Vec3A;

use crate::error::Result;
use crate::parallel;
use crate::scan::photo::{Bayer, Photo};

/// Keeps one channel of each pixel, and interpolates the others. `top` is the highest level.
pub(super) fn through_mosaic(photo: &Photo<'_>, top: f32) -> Result<Photo<'static>> {
    let columns = photo.size.columns();
    let sensed =
        |index: usize| photo.pixel(index)[Bayer::Rggb.channel_at(index % columns, index / columns)];
    like(photo, parallel::of_pixels(photo.size.area(), sensed), top)?.demosaic(Bayer::Rggb)
}

/// Adds a multiple of each pixel's difference from the mean of the nine around it.
pub(super) fn sharpened(photo: &Photo<'_>, strength: f32, top: f32) -> Result<Photo<'static>> {
    let columns = photo.size.columns();
    let rows = photo.size.rows();
    let sharp = |index: usize| {
        let x = index % columns;
        let y = index / columns;
        let mut sum = Vec3A::ZERO;
        for row in [y.saturating_sub(1), y, (y + 1).min(rows - 1)] {
            for column in [x.saturating_sub(1), x, (x + 1).min(columns - 1)] {
                sum += Vec3A::from(photo.pixel(row * columns + column));
            }
        }
        let own = Vec3A::from(photo.pixel(index));
        (own + strength * (own - sum / 9.0)).to_array()
    };
    like(photo, parallel::of_pixels(photo.size.area(), sharp).into_flattened(), top)
}

/// A photo of the same size and depth, with other levels.
fn like(photo: &Photo<'_>, levels: Vec<f32>, top: f32) -> Result<Photo<'static>> {
    let rounded = levels.into_iter().map(|level| level.round().clamp(0.0, top));
    if photo.bits() == 8 {
        Photo::new(photo.size, rounded.map(|level| level as u8).collect::<Vec<_>>())
    } else {
        Photo::new_16(photo.size, rounded.map(|level| level as u16).collect::<Vec<_>>())
    }
}
