//! A map in false colours, with a scale.

use image::RgbImage;

use super::Map;
use crate::color::Rgb;
use crate::parallel;
use crate::preview::scale_bar;
use crate::scan::photo::{Exposure, Photo};

const SHADES: usize = 2048;
/// The hue tells the coordinate, and so many ramps of lightness make a small jump stand out.
const RAMPS: usize = 32;

/// One panel for each coordinate, each above its scale.
pub(in crate::scan::decode) fn draw(map: &Map, backdrop: Option<&Photo<'_>>) -> RgbImage {
    let shade = |index: usize| {
        let along = index as f32 / SHADES as f32;
        let ramp = (index * RAMPS % SHADES) as f32 / SHADES as f32;
        Rgb::from_oklch(0.58 + 0.27 * ramp, 0.16, 300.0 - 290.0 * along)
    };
    let shades: Vec<Rgb> = (0..SHADES).map(shade).collect();
    let dimming = backdrop.map_or(0.0, |photo| 110.0 / Exposure::of(photo).brightest.max(1.0));
    let mut pixels = Vec::<[u8; 3]>::new();
    let count = map.canvases.len();
    for (coordinate, (canvas, name)) in map.canvases.iter().zip(map.coordinates()).enumerate() {
        let per_pixel = SHADES as f32 / canvas.span() as f32;
        pixels.extend(parallel::of_pixels(map.size.area(), |index| {
            match map.values[index * count + coordinate] {
                value if value.is_finite() => {
                    shades[(((value + 0.5) * per_pixel) as usize).min(SHADES - 1)].0
                }
                _ => {
                    [backdrop.map_or(0.0, |photo| (photo.level(index) * dimming).min(120.0)) as u8;
                        3]
                }
            }
        }));
        let title = format!("Projector {name} coordinate, in pixels. Grey is undecoded.");
        let range = -0.5..canvas.span() as f64 - 0.5;
        pixels.extend(scale_bar(&shades, range, &title, map.size.columns()).as_chunks().0);
    }
    let rows = pixels.len() / map.size.columns();
    RgbImage::from_raw(map.size.width(), rows as u32, pixels.into_flattened()).unwrap_or_default()
}
