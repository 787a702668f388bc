//! The arithmetic of phases, on chunks of pixels.

use std::f32::consts::TAU;

use glam::{Vec2, Vec4};

pub(super) const CHUNK: usize = 512;

pub(super) type Chunk = [f32; CHUNK];

/// Sets `x` and `y` to the cosine and sine sums of each pixel.
pub(super) fn weigh(photos: &[Chunk], weights: &[Vec2], [x, y]: &mut [Chunk; 2]) {
    const LANES: usize = 16;
    for (block, (x, y)) in x.as_chunks_mut().0.iter_mut().zip(y.as_chunks_mut().0).enumerate() {
        let (mut cosines, mut sines) = ([0.0; LANES], [0.0; LANES]);
        for (levels, weight) in photos.iter().zip(weights) {
            for (lane, level) in levels.as_chunks::<LANES>().0[block].iter().enumerate() {
                cosines[lane] += weight.x * level;
                sines[lane] += weight.y * level;
            }
        }
        (*x, *y) = (cosines, sines);
    }
}

/// The angles of four points in turns, to 2e-6.
#[inline(always)]
pub(super) fn turns(x: Vec4, y: Vec4) -> Vec4 {
    let ratio = x.abs().min(y.abs()) / (x.abs().max(y.abs()) + 1e-30);
    let terms = [-0.085_133, 0.180_141, -0.330_299_5, 0.999_866];
    let series = terms
        .into_iter()
        .fold(Vec4::splat(0.020_835_1 / TAU), |sum, term| sum * (ratio * ratio) + term / TAU);
    let octant = ratio * series;
    let quadrant = Vec4::select(y.abs().cmpgt(x.abs()), 0.25 - octant, octant);
    Vec4::select(x.cmplt(Vec4::ZERO), 0.5 - quadrant, quadrant).copysign(y)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_quick_angle_matches_the_plain_one() {
        for step in -1000..1000 {
            let (y, x) = (step as f32 * 0.003_14).sin_cos();
            let quick = super::turns(super::Vec4::splat(7.0 * x), super::Vec4::splat(7.0 * y));
            assert!((quick.x - y.atan2(x) / super::TAU).abs() < 3e-6);
        }
    }
}
