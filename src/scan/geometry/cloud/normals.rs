//! The direction in which the surface faces at each point.

use glam::Vec3A;

use super::Cloud;
use crate::parallel;

/// In pixels to each side. A slope over fewer shows mostly the noise of depth.
const REACH: usize = 3;
/// The tangent of the steepest slope against the camera's ray: 83 degrees. The projector hardly
/// lights a steeper surface, so that is a jump.
const STEEPEST: f32 = 8.0;

impl Cloud {
    /// The unit normal of each of the [points](Self::points), with NaN where there is none. It faces
    /// the camera, and takes no neighbour across a jump in depth.
    pub fn normals(&self) -> Vec<[f32; 3]> {
        parallel::of_pixels(self.size.area(), |index| self.normal(index).into())
    }

    fn normal(&self, index: usize) -> Vec3A {
        let own = Vec3A::from(self.points[index]);
        if own.is_nan() {
            return own;
        }
        let columns = self.size.columns();
        let rows = self.size.rows();
        let x = index % columns;
        let y = index / columns;
        let right = self.furthest(own, (x + 1..columns).map(|x| y * columns + x));
        let left = self.furthest(own, (0..x).rev().map(|x| y * columns + x));
        let below = self.furthest(own, (y + 1..rows).map(|y| y * columns + x));
        let above = self.furthest(own, (0..y).rev().map(|y| y * columns + x));
        // Rows run down and columns to the right, so this order faces the camera.
        let normal = (below - above).normalize_or_zero().cross((right - left).normalize_or_zero());
        match normal.try_normalize() {
            Some(normal) if normal.dot(own) < 0.0 => normal,
            _ => -own.normalize(),
        }
    }

    /// The last point along some pixels that lies on the same surface.
    fn furthest(&self, own: Vec3A, pixels: impl Iterator<Item = usize>) -> Vec3A {
        let mut last = own;
        for pixel in pixels.take(REACH) {
            let next = Vec3A::from(self.points[pixel]);
            let sideways = (next * (last.z / next.z) - last).length();
            if next.is_nan() || (next.z - last.z).abs() > STEEPEST * sideways {
                break;
            }
            last = next;
        }
        last
    }
}

#[cfg(test)]
mod tests {
    use super::super::Counts;
    use super::*;
    use crate::canvas::Size;

    #[test]
    fn each_side_of_a_jump_keeps_the_normal_of_its_own_plane() {
        let plane = |index: usize| match index % 20 {
            ..10 => (Vec3A::new(0.5, 0.2, -1.0).normalize(), 500.0),
            _ => (Vec3A::new(-0.3, 0.0, -1.0).normalize(), 600.0),
        };
        let point = |index: usize| {
            let ray = Vec3A::new((index % 20) as f32 / 1e3, (index / 20) as f32 / 1e3, 1.0);
            (ray * -plane(index).1 / ray.dot(plane(index).0)).into()
        };
        let size = Size::new(20, 10).unwrap();
        let points = (0..200).map(point).collect();
        let cloud = Cloud::new(size, points, Counts::default(), None, None, Vec::new());
        for (index, normal) in cloud.normals().into_iter().enumerate() {
            assert!(Vec3A::from(normal).distance(plane(index).0) < 1e-3, "{index}: {normal:?}");
        }
    }
}
