//! A pinhole with OpenCV's distortion. The projector is a second camera.

use glam::{DMat3, DQuat, DVec3};

use std::ops::{Add, Div, Mul, Sub};

use crate::canvas::Size;
use crate::error::{Result, invalid};

/// The share of a photo's side within which the principal point lies, around the middle. A
/// calibration for photos of half or twice the size puts it outside.
const CENTRAL: f64 = 0.46;

/// The lens of a camera or a projector. Pixel centres are whole numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lens {
    /// The rows of the camera matrix: `[[fx, skew, cx], [0, fy, cy], [0, 0, 1]]`.
    pub matrix: [[f64; 3]; 3],
    /// In OpenCV's order: k1, k2, p1, p2, k3, k4, k5, k6.
    pub distortion: [f64; 8],
    /// The size of its images, where it is known.
    pub size: Option<Size>,
}

impl Lens {
    /// A lens with no distortion, from its focal lengths and its principal point in pixels.
    pub fn new([fx, fy]: [f64; 2], [cx, cy]: [f64; 2], size: Option<Size>) -> Self {
        let matrix = [[fx, 0.0, cx], [0.0, fy, cy], [0.0, 0.0, 1.0]];
        Self { matrix, distortion: [0.0; 8], size }
    }

    /// The pixel at which a point in the lens's own frame appears.
    pub fn project(&self, [x, y, z]: [f64; 3]) -> [f64; 2] {
        let ([x, y], _) = Distortion(self.distortion).at([x / z, y / z]);
        let [[fx, skew, cx], [_, fy, cy], _] = self.matrix;
        [fx * x + skew * y + cx, fy * y + cy]
    }

    /// The point at depth 1 that appears at a pixel.
    pub fn ray(&self, pixel: [f64; 2]) -> [f64; 3] {
        let distorted = self.normalised(pixel);
        let distortion = Distortion(self.distortion);
        let mut ray = distorted;
        for _ in 0..MOST_STEPS {
            let last = ray;
            ray = distortion.step_to(distorted, ray);
            if (ray[0] - last[0]).abs() + (ray[1] - last[1]).abs() < SETTLED.into() {
                break;
            }
        }
        [ray[0], ray[1], 1.0]
    }

    /// Fails for numbers that no lens has. `name` says whose it is.
    pub(super) fn check(&self, name: &str) -> Result<()> {
        let [[fx, ..], [zero, fy, _], last] = self.matrix;
        let mut numbers = self.matrix.as_flattened().iter().chain(&self.distortion);
        let is_finite = numbers.all(|&number| (number as f32).is_finite());
        if is_finite && fx > 0.0 && fy > 0.0 && zero == 0.0 && last == [0.0, 0.0, 1.0] {
            return Ok(());
        }
        Err(invalid!(
            "the {name}'s matrix {:?} with the distortion {:?} is no lens; it needs finite numbers in the rows [fx, 0, cx], [0, fy, cy] and [0, 0, 1], with fx and fy above 0",
            self.matrix,
            self.distortion
        ))
    }

    /// Fails if a camera's lens is for photos of another size.
    pub(super) fn check_photo_size(&self, size: Size) -> Result<()> {
        let is_central =
            |centre: f64, side: u32| (centre / f64::from(side) - 0.5).abs() < CENTRAL / 2.0;
        let [[_, _, cx], [_, _, cy], _] = self.matrix;
        match self.size {
            Some(own) if own != size => Err(invalid!(
                "the calibration is for photos of {own}, and these are {size}; use that size, or calibrate again"
            )),
            None if !(is_central(cx, size.width()) && is_central(cy, size.height())) => {
                Err(invalid!(
                    "the calibration seems to be for another size than {size}, since its camera's centre is at ({cx:.0}, {cy:.0}); calibrate again, or add `camera_size` to it if it is right"
                ))
            }
            _ => Ok(()),
        }
    }

    /// A pixel without the camera matrix, but still distorted.
    pub(super) fn normalised(&self, [column, row]: [f64; 2]) -> [f64; 2] {
        let [[fx, skew, cx], [_, fy, cy], _] = self.matrix;
        let y = (row - cy) / fy;
        [(column - cx - skew * y) / fx, y]
    }
}

/// Newton's method needs three or four steps for a usual lens, and this many for a very wide one.
pub(super) const MOST_STEPS: usize = 12;
/// A step this short, as a share of the focal length, leaves an error of about its square.
pub(super) const SETTLED: f32 = 2e-5;

/// The fit needs `f64`, and `f32` is twice as fast for a whole image.
pub(super) trait Real:
    Copy + From<f32> + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
}

impl Real for f32 {}
impl Real for f64 {}

#[derive(Clone, Copy)]
pub(super) struct Distortion<T>(pub(super) [T; 8]);

impl<T: Real> Distortion<T> {
    /// The distorted point, and the entries xx, xy and yy of its symmetric derivative.
    #[inline(always)]
    pub(super) fn at(&self, [x, y]: [T; 2]) -> ([T; 2], [T; 3]) {
        let [k1, k2, p1, p2, k3, k4, k5, k6] = self.0;
        let [one, two, three] = [T::from(1.0), T::from(2.0), T::from(3.0)];
        let square = x * x + y * y;
        let below = one / (one + square * (k4 + square * (k5 + square * k6)));
        let radial = (one + square * (k1 + square * (k2 + square * k3))) * below;
        let slope = k1 + square * (two * k2 + square * three * k3)
            - radial * (k4 + square * (two * k5 + square * three * k6));
        let slope = two * slope * below;
        let scale = radial + two * (p1 * y + p2 * x);
        let along_x = slope * x + two * p2;
        let along_y = slope * y + two * p1;
        (
            [x * scale + p2 * square, y * scale + p1 * square],
            [
                scale + x * (along_x + two * p2),
                x * along_y + two * p2 * y,
                scale + y * (along_y + two * p1),
            ],
        )
    }

    /// One step of Newton's method towards the point that is distorted to `goal`.
    #[inline(always)]
    pub(super) fn step_to(&self, goal: [T; 2], guess: [T; 2]) -> [T; 2] {
        let ([x, y], [xx, xy, yy]) = self.at(guess);
        let x = x - goal[0];
        let y = y - goal[1];
        let scale = T::from(1.0) / (xx * yy - xy * xy);
        [guess[0] - (yy * x - xy * y) * scale, guess[1] - (xx * y - xy * x) * scale]
    }
}

/// The matrix of a rotation vector.
pub(super) fn rotation(turn: DVec3) -> DMat3 {
    DMat3::from_quat(DQuat::from_scaled_axis(turn))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_derivative_is_that_of_the_distortion_and_rays_undo_it() {
        let mut lens = Lens::new([900.0, 450.0], [600.0, 700.0], None);
        lens.distortion = [-0.3, 0.1, 0.01, -0.02, 0.05, 0.1, -0.04, 0.02];
        let at = |x: f64, y: f64| Distortion(lens.distortion).at([x, y]);
        let ([x, y], [xx, xy, yy]) = at(0.3, -0.4);
        let step = 1e-7;
        let right = at(0.3 + step, -0.4).0;
        let down = at(0.3, -0.4 + step).0;
        for (moved, slope) in
            [(right[0] - x, xx), (right[1] - y, xy), (down[0] - x, xy), (down[1] - y, yy)]
        {
            assert!((moved / step - slope).abs() < 1e-6);
        }
        let ray = lens.ray(lens.project([0.6, -0.8, 2.0]));
        assert!((ray[0] - 0.3).abs() < 1e-8 && (ray[1] + 0.4).abs() < 1e-8);
    }
}
