//! The points of one view, and their files.

mod normals;
mod picture;
mod save;

use std::fmt;

use crate::canvas::Size;
use crate::error::Message;
use crate::scan::numeric::median;
use crate::scan::photo::scattered;
use crate::text::counted;

/// For each camera pixel, a point in the camera's frame: x to the right, y down and z forward.
///
/// It displays as a one-line summary.
#[derive(Clone, Debug)]
pub struct Cloud {
    size: Size,
    points: Vec<[f32; 3]>,
    count: usize,
    disagreeing: usize,
    saves_normals: bool,
    unit: Option<String>,
    disagreement: Option<f32>,
    warnings: Vec<Message>,
}

/// Of camera pixels.
#[derive(Clone, Copy, Default)]
pub(super) struct Counts {
    pub(super) points: usize,
    pub(super) disagreeing: usize,
}

impl Cloud {
    pub(super) fn new(
        size: Size,
        points: Vec<[f32; 3]>,
        Counts { points: count, disagreeing }: Counts,
        unit: Option<String>,
        disagreement: Option<f32>,
        warnings: Vec<Message>,
    ) -> Self {
        Self {
            size,
            points,
            count,
            disagreeing,
            saves_normals: false,
            unit,
            disagreement,
            warnings,
        }
    }

    /// The size of the photos.
    pub fn size(&self) -> Size {
        self.size
    }

    /// One for each camera pixel, row by row from the top, with NaN where there is none.
    pub fn points(&self) -> &[[f32; 3]] {
        &self.points
    }

    /// The [points](Self::points), without a copy.
    pub fn into_points(self) -> Vec<[f32; 3]> {
        self.points
    }

    /// The point of a camera pixel, if it has one.
    pub fn at(&self, x: u32, y: u32) -> Option<[f32; 3]> {
        let index =
            (x < self.size.width()).then(|| y as usize * self.size.columns() + x as usize)?;
        self.points.get(index).copied().filter(|point| !point[2].is_nan())
    }

    /// How many camera pixels have a point.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The unit of the calibration, if that names one.
    pub fn unit(&self) -> Option<&str> {
        self.unit.as_deref()
    }

    /// The median distance along the camera's axis, from a sample of the points.
    pub fn median_depth(&self) -> f64 {
        median(self.some_depths())
    }

    /// Where the map had x and y: the median distance in projector pixels by which they miss the
    /// camera's ray. It grows when the rig moves.
    pub fn disagreement(&self) -> Option<f32> {
        self.disagreement
    }

    /// How many decoded pixels got no point because their x and y disagree.
    pub fn disagreeing(&self) -> usize {
        self.disagreeing
    }

    /// Whether a PLY file of it holds its [normals](Self::normals). By default it does not.
    pub fn with_normals(self, saves_normals: bool) -> Self {
        Self { saves_normals, ..self }
    }

    /// What a user should know of the rig or the stripes, and what to change.
    pub fn warnings(&self) -> &[Message] {
        &self.warnings
    }

    fn some_depths(&self) -> Vec<f64> {
        // About so many give each quantile to a few percent.
        const WANTED: usize = 4096;
        let depth =
            |index: usize| Some(f64::from(self.points[index][2])).filter(|depth| !depth.is_nan());
        match WANTED * (self.size.area() / self.count.max(1)) {
            tries if tries < self.size.area() => {
                scattered(self.size, tries).filter_map(depth).collect()
            }
            _ => (0..self.size.area()).filter_map(depth).collect(),
        }
    }
}

impl fmt::Display for Cloud {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let depth = self.median_depth();
        let share = 100.0 * self.count as f64 / self.size.area() as f64;
        let decimals = (3.0 - depth.log10().floor()).clamp(0.0, 9.0) as usize;
        write!(
            f,
            "{} points from {share:.1}% of {} pixels, at a median depth of {depth:.decimals$}",
            self.count, self.size
        )?;
        self.unit.iter().try_for_each(|unit| write!(f, " {unit}"))?;
        if self.disagreeing > 0 {
            write!(
                f,
                "; dropped {} at which x and y disagree",
                counted(self.disagreeing, "pixel")
            )?;
        }
        Ok(())
    }
}
