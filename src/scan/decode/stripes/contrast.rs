//! Dropping the pixels whose contrast is too low.

use glam::Vec3A;

use crate::parallel;
use crate::scan::decode::positions::{drop_halo, median_step};
use crate::scan::photo::Photo;

/// In stripes to either side. Within so many, some channel of any pattern goes on and off.
const CONTRAST_REACH: usize = 1;

/// Drops the pixels at which white and black differ by less than `least`. Dividing by white makes
/// the blurred boundary of a shadow look fully lit, so that goes too.
pub(super) fn drop_unlit(
    coordinates: &mut [f32],
    white: &Photo<'_>,
    black: Option<&Photo<'_>>,
    least: f32,
) {
    let mut contrasts = vec![0.0; coordinates.len()];
    let mut dark = vec![0.0; coordinates.len()];
    white.levels(0, &mut contrasts);
    if let Some(black) = black {
        black.levels(0, &mut dark);
    }
    for ((coordinate, contrast), dark) in coordinates.iter_mut().zip(&mut contrasts).zip(dark) {
        *contrast -= dark;
        *coordinate = if *contrast < least { f32::NAN } else { *coordinate };
    }
    drop_halo(coordinates, &contrasts, white.size, least);
}

/// Drops the pixels around which no channel changes by `least`. The photo's rows cross the stripes,
/// whose `pitch` is in projector pixels.
pub(super) fn drop_faint(coordinates: &mut [f32], photo: &Photo<'_>, pitch: f32, least: f32) {
    let columns = photo.size.columns();
    let stripe_width =
        ((pitch / median_step(coordinates, photo.size)).ceil() as usize).clamp(1, columns);
    parallel::for_each(coordinates.chunks_mut(columns).enumerate(), |(y, row)| {
        for (stripe, coordinates) in row.chunks_mut(stripe_width).enumerate() {
            let first = stripe.saturating_sub(CONTRAST_REACH) * stripe_width;
            let end = columns.min((stripe + 1 + CONTRAST_REACH) * stripe_width);
            let mut lowest = Vec3A::MAX;
            let mut highest = Vec3A::ZERO;
            for x in first..end {
                let levels = Vec3A::from(photo.pixel(y * columns + x));
                lowest = lowest.min(levels);
                highest = highest.max(levels);
            }
            if (highest - lowest).max_element() < least {
                coordinates.fill(f32::NAN);
            }
        }
    });
}
