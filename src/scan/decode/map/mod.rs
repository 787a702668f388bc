//! The projector coordinates of each camera pixel.

mod confidence;
pub(super) mod picture;
mod score;

use std::fmt;

pub use score::Score;

use super::plan::coordinate_name;
use super::verify::Check;
use crate::canvas::{Canvas, Orientation, Size};
use crate::parallel;
use crate::scan::photo::Photo;

/// For each camera pixel, one stripe coordinate or both x and y, with NaN where it is undecoded.
///
/// The centres of projector pixels are whole numbers. It displays as a one-line summary.
#[derive(Clone, Debug)]
pub struct Map {
    pub(super) size: Size,
    /// One for each coordinate of a pixel.
    pub(crate) canvases: Vec<Canvas>,
    pub(super) values: Vec<f32>,
    /// For each coordinate, the error from which a position counts as wrong.
    pub(crate) tolerances: Vec<f32>,
    pub(super) warnings: Vec<String>,
    pub(super) check: Option<Check>,
    pub(super) confidence: Option<Vec<f32>>,
    pub(super) surface: Option<Photo<'static>>,
}

impl Map {
    /// Any two stripe coordinates become x and y. Each has a tolerance.
    pub(crate) fn new(
        size: Size,
        mut coordinates: Vec<(Canvas, Vec<f32>)>,
        tolerances: Vec<f32>,
    ) -> Self {
        let map = |canvases, values, tolerances| Self {
            size,
            canvases,
            values,
            tolerances,
            warnings: Vec::new(),
            check: None,
            confidence: None,
            surface: None,
        };
        let [(one, first), (other, second)] = &coordinates[..] else {
            let (canvas, values) = coordinates.remove(0);
            return map(vec![canvas], values, tolerances[..1].to_vec());
        };
        let [a, b, c] = one.linear();
        let [d, e, f] = other.linear();
        let scale = (a * e - b * d).recip();
        let point = |pixel: usize| {
            let first = (first[pixel] - c) * scale;
            let second = (second[pixel] - f) * scale;
            [e * first - b * second, a * second - d * first]
        };
        let points: Vec<[f32; 2]> = parallel::of_pixels(size.area(), point);
        let canvases = [Orientation::Vertical, Orientation::Horizontal]
            .map(|orientation| Canvas { orientation, ..*one });
        let tolerances = [[e, b], [d, a]].map(|[one, other]| {
            (one.abs() * tolerances[0] + other.abs() * tolerances[1]) * scale.abs()
        });
        map(canvases.into(), points.into_flattened(), tolerances.into())
    }

    /// The size of the photos.
    pub fn size(&self) -> Size {
        self.size
    }

    /// The name of each coordinate of a pixel: `x`, `y`, both, `diagonal` or `antidiagonal`.
    pub fn coordinates(&self) -> Vec<&'static str> {
        self.canvases.iter().map(coordinate_name).collect()
    }

    /// The shape of the values as an array: rows, columns and, if there are two coordinates, 2.
    pub fn shape(&self) -> Vec<usize> {
        let pair = Some(self.canvases.len()).filter(|&count| count > 1);
        [self.size.rows(), self.size.columns()].into_iter().chain(pair).collect()
    }

    /// Row by row from the top, with the coordinates of a pixel together.
    pub fn values(&self) -> &[f32] {
        &self.values
    }

    /// The [values](Self::values), without a copy.
    pub fn into_values(self) -> Vec<f32> {
        self.values
    }

    /// The coordinates of a camera pixel, if it is decoded.
    pub fn at(&self, x: u32, y: u32) -> Option<&[f32]> {
        let index =
            (x < self.size.width()).then(|| y as usize * self.size.columns() + x as usize)?;
        self.pixels().nth(index).filter(|pixel| pixel[0].is_finite())
    }

    pub(crate) fn pixels(&self) -> std::slice::ChunksExact<'_, f32> {
        self.values.chunks_exact(self.canvases.len())
    }

    /// In false colours, over the dimmed `backdrop`.
    pub(crate) fn picture(&self, backdrop: Option<&Photo<'_>>) -> image::RgbImage {
        picture::draw(self, backdrop)
    }

    /// How many camera pixels are decoded.
    pub fn decoded(&self) -> usize {
        self.values.iter().filter(|value| value.is_finite()).count() / self.canvases.len()
    }

    /// How well it explains its photos. A map that was not decoded from photos has no check.
    pub fn check(&self) -> Option<&Check> {
        self.check.as_ref()
    }

    /// Each pixel's confidence from 0 to 1, if [`Decoder::confidence`](crate::Decoder::confidence)
    /// asked for it. An undecoded pixel has 0.
    pub fn confidence(&self) -> Option<&[f32]> {
        self.confidence.as_deref()
    }

    /// A photo of the scene without the pattern, if [`Decoder::surface`](crate::Decoder::surface)
    /// asked for it.
    pub fn surface(&self) -> Option<&Photo<'static>> {
        self.surface.as_ref()
    }

    /// What a user should know of the photos, and what to change.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

impl fmt::Display for Map {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let share = 100.0 * self.decoded() as f64 / self.size.area() as f64;
        let names = self.coordinates();
        write!(
            f,
            "the projector's {} coordinate{} of {share:.1}% of {} pixels",
            names.join(" and "),
            if names.len() > 1 { "s" } else { "" },
            self.size
        )
    }
}
