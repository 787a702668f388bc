//! Both lenses of a rig and their pose, and the files that hold them.

mod binary;
mod keys;
mod lens_model;
mod storage;
mod write;

use glam::DMat3;

use super::lens::Lens;
use crate::canvas::{Canvas, Mirrors, Orientation, Size};
use crate::error::{Result, invalid, quoted};

/// How far an entry of R·Rᵀ may be from the identity's. A rotation with four decimals passes.
const ROUNDING: f64 = 1e-3;
/// The most letters in the name of a unit.
const LONGEST_UNIT: usize = 16;
/// Diagonal stripes are advised only where both others cross the baseline at a sine below this.
const GOOD_CROSSING: f64 = 0.8;

/// A camera, a projector and their pose: X_projector = rotation · X_camera + translation.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Calibration {
    /// Points are in its frame: x to the right, y down and z forward.
    pub camera: Lens,
    /// The projector, as a second camera.
    pub projector: Lens,
    /// The rows of the rotation matrix.
    pub rotation: [[f64; 3]; 3],
    /// Its unit is that of all points.
    pub translation: [f64; 3],
    /// The name of that unit, such as `mm`. Other programs' files do not give one.
    pub unit: Option<String>,
}

impl Calibration {
    /// Fails for values that no rig can have.
    ///
    /// # Errors
    /// If no rig has these numbers.
    pub fn new(
        camera: Lens,
        projector: Lens,
        rotation: [[f64; 3]; 3],
        translation: [f64; 3],
    ) -> Result<Self> {
        let calibration = Self { camera, projector, rotation, translation, unit: None };
        calibration.check().map(|()| calibration)
    }

    /// The distance between camera and projector.
    pub fn baseline(&self) -> f64 {
        self.translation.iter().map(|part| part * part).sum::<f64>().sqrt()
    }

    /// The orientation of stripes that measures depth best on this rig.
    pub fn best_orientation(&self) -> Orientation {
        let size = self.projector.size.unwrap_or(Size::DEFAULT);
        let middle = match self.projector.size {
            Some(size) => [size.width(), size.height()].map(|side| f64::from(side) / 2.0),
            None => [self.projector.matrix[0][2], self.projector.matrix[1][2]],
        };
        let best = |pair: [Orientation; 2]| {
            let [one, other] = pair.map(|orientation| {
                let [a, b, _] = Canvas { size, mirrors: Mirrors::Square, orientation }.linear();
                (orientation, self.crossing([a.into(), b.into()], middle))
            });
            if one.1 >= other.1 { one } else { other }
        };
        match best([Orientation::Vertical, Orientation::Horizontal]) {
            (upright, crossing) if crossing >= GOOD_CROSSING => upright,
            _ => best([Orientation::Diagonal, Orientation::Antidiagonal]).0,
        }
    }

    /// The sine of the angle at which stripes cross the epipolar line through a projector pixel.
    /// Their coordinate grows along `normal`.
    pub(super) fn crossing(&self, normal: [f64; 2], [x, y]: [f64; 2]) -> f64 {
        let [[fx, skew, cx], [_, fy, cy], _] = self.projector.matrix;
        let [tx, ty, tz] = self.translation;
        let way = [fx * tx + skew * ty + (cx - x) * tz, fy * ty + (cy - y) * tz];
        let lengths = normal[0].hypot(normal[1]) * way[0].hypot(way[1]);
        (normal[0] * way[0] + normal[1] * way[1]).abs() / lengths.max(f64::MIN_POSITIVE)
    }

    pub(super) fn check(&self) -> Result<()> {
        self.camera.check("camera")?;
        self.projector.check("projector")?;
        let rotation = DMat3::from_cols_array_2d(&self.rotation);
        let keeps_lengths =
            (rotation * rotation.transpose()).abs_diff_eq(DMat3::IDENTITY, ROUNDING);
        if !(keeps_lengths && rotation.determinant() > 0.0) {
            return Err(invalid!(
                "{:?} is no rotation, since it stretches or mirrors; give the rotation from camera to projector",
                self.rotation
            ));
        }
        if !(self.baseline() as f32).is_normal() {
            return Err(invalid!(
                "the translation {:?} gives no baseline; camera and projector must stand apart",
                self.translation
            ));
        }
        self.unit.as_deref().map_or(Ok(()), check_unit)
    }
}

/// A unit goes into files as it is, so it must be a plain word.
pub(super) fn check_unit(unit: &str) -> Result<()> {
    match (1..=LONGEST_UNIT).contains(&unit.chars().count())
        && unit.chars().all(char::is_alphabetic)
    {
        true => Ok(()),
        false => Err(invalid!(
            "{} is not the name of a unit; use a word of up to {LONGEST_UNIT} letters, such as mm",
            quoted(unit)
        )),
    }
}
