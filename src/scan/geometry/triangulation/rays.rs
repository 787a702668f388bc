//! The ray of each camera pixel, and where it meets what the projector sent.

use crate::scan::geometry::calibration::Calibration;
use crate::scan::geometry::lens::{Distortion, Lens, MOST_STEPS, SETTLED};
use crate::scan::numeric::vectorised;

/// Fills the rays of some pixels of a row, from `start` on, with their x and y at depth 1. NaN is
/// where the lens's model has no ray.
pub(super) fn trace(lens: &Lens, [start, row]: [usize; 2], xs: &mut [f32], ys: &mut [f32]) {
    let [first, y] = lens.normalised([0.0, row as f64]);
    let pitch = lens.matrix[0][0].recip();
    for (x, column) in xs.iter_mut().zip(start as i32..) {
        *x = (first + pitch * f64::from(column)) as f32;
    }
    ys.fill(y as f32);
    if lens.distortion == [0.0; 8] {
        return;
    }
    let goals = xs.to_vec();
    let distortion = Distortion(lens.distortion.map(|term| term as f32));
    for steps_left in (0..MOST_STEPS).rev() {
        let moving = vectorised(
            #[inline(always)]
            || {
                let mut moving = 0_u32;
                for ((ray_x, ray_y), &x) in xs.iter_mut().zip(ys.iter_mut()).zip(&goals) {
                    let next = distortion.step_to([x, y as f32], [*ray_x, *ray_y]);
                    let is_moving = (next[0] - *ray_x).abs() + (next[1] - *ray_y).abs() > SETTLED;
                    moving += u32::from(is_moving);
                    *ray_x = if is_moving & (steps_left == 0) { f32::NAN } else { next[0] };
                    *ray_y = next[1];
                }
                moving
            },
        );
        if moving == 0 {
            break;
        }
    }
}

/// Where a camera ray meets the projector's light.
#[derive(Clone, Copy)]
pub(super) struct Intersection {
    /// Along the camera's axis. It is not above 0 behind the camera or the projector.
    pub(super) depth: f32,
    /// The projector pixel that shines on that point.
    pub(super) pixel: [f32; 2],
    /// How far the map's pixel lies off the ray's epipolar line, in projector pixels and with a
    /// sign. With one coordinate it is what is left of that coordinate's error.
    pub(super) epipolar_error: f32,
}

/// A rig, prepared for maps with `N` coordinates.
#[derive(Clone, Copy)]
pub(super) struct Intersector<const N: usize> {
    rotation: [[f32; 3]; 3],
    translation: [f32; 3],
    matrix: [[f32; 3]; 2],
    distortion: Distortion<f32>,
    /// Each coordinate as a·x + b·y + c of a distorted point at depth 1.
    lines: [[f32; 3]; N],
}

impl<const N: usize> Intersector<N> {
    /// `lines` give each coordinate as a·x + b·y + c of a projector pixel.
    pub(super) fn new(calibration: &Calibration, lines: [[f32; 3]; N]) -> Self {
        let single = |row: [f64; 3]| row.map(|number| number as f32);
        let [across, down, _] = calibration.projector.matrix.map(single);
        Self {
            rotation: calibration.rotation.map(single),
            translation: single(calibration.translation),
            matrix: [across, down],
            distortion: Distortion(calibration.projector.distortion.map(|term| term as f32)),
            lines: lines.map(|[a, b, c]| {
                [a * across[0], a * across[1] + b * down[1], a * across[2] + b * down[2] + c]
            }),
        }
    }

    /// The ray at depth 1 in the projector's frame, and each coordinate as a line that is 0 where
    /// the projector shows that value.
    #[inline(always)]
    fn prepared(&self, [x, y]: [f32; 2], coordinates: [f32; N]) -> ([f32; 3], [[f32; 3]; N]) {
        let turn = &self.rotation;
        let mut lines = self.lines;
        for index in 0..N {
            lines[index][2] -= coordinates[index];
        }
        ([dot(turn[0], [x, y, 1.0]), dot(turn[1], [x, y, 1.0]), dot(turn[2], [x, y, 1.0])], lines)
    }

    /// The inverse of the depth, as if the projector did not distort.
    #[inline(always)]
    pub(super) fn start(&self, ray: [f32; 2], coordinates: [f32; N]) -> f32 {
        let (way, lines) = self.prepared(ray, coordinates);
        let mut above = 0.0;
        let mut below = 0.0;
        for line in &lines {
            above += dot(*line, way) * dot(*line, self.translation);
            below += dot(*line, self.translation) * dot(*line, self.translation);
        }
        -above / below
    }

    /// Improves the inverse of a depth by one step of Gauss-Newton. It has no branch, so that whole
    /// rows run as vectors.
    #[inline(always)]
    pub(super) fn step(
        &self,
        ray: [f32; 2],
        coordinates: [f32; N],
        inverse: &mut f32,
    ) -> Intersection {
        let (way, lines) = self.prepared(ray, coordinates);
        let shift = self.translation;
        let ahead = 1.0 / (way[2] + *inverse * shift[2]);
        let u = (way[0] + *inverse * shift[0]) * ahead;
        let v = (way[1] + *inverse * shift[1]) * ahead;
        let du = (shift[0] - u * shift[2]) * ahead;
        let dv = (shift[1] - v * shift[2]) * ahead;
        let ([u, v], [xx, xy, yy]) = self.distortion.at([u, v]);
        let seen = [u, v, 1.0];
        let mut errors = [0.0; N];
        let mut slopes = [0.0; N];
        let mut above = 0.0;
        let mut below = 0.0;
        for index in 0..N {
            errors[index] = dot(lines[index], seen);
            slopes[index] =
                lines[index][0] * (xx * du + xy * dv) + lines[index][1] * (xy * du + yy * dv);
            above += errors[index] * slopes[index];
            below += slopes[index] * slopes[index];
        }
        *inverse -= above / below;
        let depth = 1.0 / *inverse;
        let beside = errors[0] * slopes[N - 1] - errors[N - 1] * slopes[0];
        Intersection {
            depth: if ahead > 0.0 { depth } else { -depth.abs() },
            pixel: [dot(self.matrix[0], seen), dot(self.matrix[1], seen)],
            epipolar_error: if N == 1 { errors[0] } else { beside / below.sqrt() },
        }
    }
}

#[inline(always)]
fn dot(a: [f32; 3], b: [f32; 3]) -> f32 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}
