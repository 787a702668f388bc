//! A cloud as the camera would see it under a lamp, so that noise and steps stand out.

use glam::Vec3A;
use image::RgbImage;

use super::Cloud;
use crate::color::Rgb;
use crate::parallel;
use crate::preview::scale_bar;

const SHADES: usize = 256;
/// The share of points at each end that the colours do not tell apart, so that outliers do not
/// stretch the scale.
const STRAYS: f64 = 0.01;
/// A slope is taken over this share of the photo's width to each side: 2 pixels of 1600.
const REACH: f32 = 1.0 / 800.0;
/// From the upper left, as maps of relief are lit.
const LAMP: Vec3A = Vec3A::new(-0.45, -0.45, -0.77);
const BACKGROUND: [u8; 3] = [24, 24, 28];

/// How bright the surface is at a pixel, from 0 to 1.
pub(super) fn shade(cloud: &Cloud, index: usize) -> f32 {
    let columns = cloud.size.columns();
    let own = Vec3A::from(cloud.points[index]);
    let reach = ((columns as f32 * REACH).round() as usize).max(1);
    let slope = |place: usize, side: usize, stride: usize| {
        let at = |other: usize| {
            let point = Vec3A::from(cloud.points[index - place * stride + other * stride]);
            if point.is_nan() { own } else { point }
        };
        at((place + reach).min(side - 1)) - at(place.saturating_sub(reach))
    };
    let across = slope(index % columns, columns, 1);
    let down = slope(index / columns, cloud.size.rows(), columns);
    let normal = down.cross(across).try_normalize().unwrap_or(Vec3A::NEG_Z);
    0.2 + 0.8 * normal.dot(LAMP).clamp(0.0, 1.0)
}

/// The hue tells the depth, on the scale below the picture.
pub(super) fn draw(cloud: &Cloud) -> RgbImage {
    let mut depths = cloud.some_depths();
    depths.sort_by(f64::total_cmp);
    let [near, far] = [STRAYS, 1.0 - STRAYS]
        .map(|share| depths.get((share * depths.len() as f64) as usize).copied().unwrap_or(1.0));
    let far = far.max(near * (1.0 + STRAYS));
    let tint = |index: usize| {
        let hue = 40.0 + 210.0 * index as f32 / SHADES as f32;
        Rgb::from_oklch(0.88, 0.08, hue)
    };
    let tints: Vec<Rgb> = (0..SHADES).map(tint).collect();
    let pixel = |index: usize| match f64::from(cloud.points[index][2]) {
        depth if depth.is_nan() => BACKGROUND,
        depth => {
            let tint = ((depth - near) / (far - near) * SHADES as f64) as usize;
            let light = shade(cloud, index);
            tints[tint.min(SHADES - 1)].0.map(|level| (f32::from(level) * light) as u8)
        }
    };
    let mut pixels: Vec<[u8; 3]> = parallel::of_pixels(cloud.size.area(), pixel);
    let title = format!(
        "Depth, in {}. Black has no point.",
        cloud.unit().unwrap_or("the calibration's unit")
    );
    pixels.extend(scale_bar(&tints, near..far, &title, cloud.size.columns()).as_chunks().0);
    let rows = pixels.len() / cloud.size.columns();
    RgbImage::from_raw(cloud.size.width(), rows as u32, pixels.into_flattened()).unwrap_or_default()
}
