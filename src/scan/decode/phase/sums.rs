//! The arithmetic of phases, on chunks of pixels. It has no branches, so that it vectorises.

use std::f32::consts::TAU;

use glam::Vec2;

pub(super) const CHUNK: usize = 256;

pub(super) type Chunk = [f32; CHUNK];

/// Adds a photo's part to the cosine and sine sums of each pixel.
#[inline(always)]
pub(super) fn add(
    levels: &Chunk,
    weight: Vec2,
    [x, y]: &mut [Chunk; 2],
    light: impl Fn(f32) -> f32,
) {
    for at in 0..CHUNK {
        let light = light(levels[at]);
        x[at] += weight.x * light;
        y[at] += weight.y * light;
    }
}

/// The angle of a point in turns, to 2e-6.
#[inline(always)]
pub(super) fn turns(x: f32, y: f32) -> f32 {
    // A minimax polynomial for the arctangent from 0 to 1, in powers of the square.
    const TERMS: [f32; 5] = [0.020_835_1, -0.085_133, 0.180_141, -0.330_299_5, 0.999_866];
    let is_steep = y.abs() > x.abs();
    let (short, long) = if is_steep { (x.abs(), y.abs()) } else { (y.abs(), x.abs()) };
    let ratio = short / (long + f32::MIN_POSITIVE);
    let mut series = TERMS[0] / TAU;
    for term in &TERMS[1..] {
        series = series * (ratio * ratio) + term / TAU;
    }
    let quadrant = if is_steep { 0.25 - ratio * series } else { ratio * series };
    (if x < 0.0 { 0.5 - quadrant } else { quadrant }).copysign(y)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_quick_angle_matches_the_plain_one() {
        for step in -1000..1000 {
            let (y, x) = (step as f32 * 0.003_14).sin_cos();
            assert!((super::turns(7.0 * x, 7.0 * y) - y.atan2(x) / super::TAU).abs() < 3e-6);
        }
    }
}
