//! A photo's range of levels and its noise, measured on a sample of its pixels.

use super::Photo;
use super::sampling::sample;
use super::thresholds::EXPOSURE;
use crate::parallel;
use crate::scan::numeric::quantile;

/// A pixel is lit if white and black differ by so many deviations of the noise.
pub(crate) const CONTRAST_IN_NOISE: f32 = 6.0;

/// In the photo's own levels.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Exposure {
    /// Of each stored sample.
    pub(crate) bits: u32,
    /// The level at which the sensor clips, going by the bits that the photo uses.
    pub(crate) full: f32,
    pub(crate) brightest: f32,
    /// The standard deviation of one channel.
    pub(crate) noise: f32,
}

impl Exposure {
    pub(crate) fn of(photo: &Photo<'_>) -> Self {
        Self::within(photo, full_scale(photo))
    }

    /// For one of several photos, which together have a full scale.
    pub(crate) fn within(photo: &Photo<'_>, full_scale: u16) -> Self {
        let levels = photo.pixels(&sample(photo.size).collect::<Vec<_>>()).into_flattened();
        let brightest = quantile(levels.iter().copied(), EXPOSURE.brightest_quantile);
        // The quantum is the least difference of two levels: 16 where 12 bits were shifted into 16.
        let mut quantum = 1;
        if photo.bits() > 8 {
            let usual = levels.iter().filter(|&&level| level <= brightest);
            quantum = usual.fold(0, |divisor, &level| gcd(level as u32, divisor)).clamp(1, 257);
        }
        let full = (u32::from(full_scale) / quantum * quantum) as f32;
        let step = block_step(photo).max(quantum as f32);
        let noise = noise(photo, full).max(EXPOSURE.least_noise * step);
        Self { bits: photo.bits(), full, brightest, noise }
    }

    pub(crate) fn is_clipped(&self, level: f32) -> bool {
        level >= EXPOSURE.clipped * self.full
    }
}

/// The highest level of the camera that took a photo. Cameras have 8, 10, 12, 14 or 16 bits, and a
/// few hot pixels do not count.
pub(crate) fn full_scale(photo: &Photo<'_>) -> u16 {
    let Some(words) = photo.words() else { return 255 };
    let used_bits = words.iter().fold(255, |used: u16, word| used | word);
    let mut full = u16::MAX >> (used_bits.leading_zeros() & !1);
    let most_hot = photo.channels + words.len() / EXPOSURE.one_hot_in;
    while full > 255 && words.iter().filter(|&&word| word > full >> 2).nth(most_hot).is_none() {
        full >>= 2;
    }
    full
}

fn gcd(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// The usual step in level between two flat blocks side by side, or 0 where there are few. JPEG
/// rounds the noise of a dark part away, and leaves it in such steps instead.
fn block_step(photo: &Photo<'_>) -> f32 {
    const BLOCK: usize = 8;
    let columns = photo.size.columns();
    let green = |index: usize| photo.pixel(index)[1];
    let is_flat = |at: usize| [2, 2 * columns].iter().all(|step| green(at + step) == green(at));
    let mut steps = Vec::new();
    for at in sample(photo.size).step_by(4) {
        if at + BLOCK + 2 * columns < photo.size.area() && is_flat(at) && is_flat(at + BLOCK) {
            let step = (green(at + BLOCK) - green(at)).abs();
            if step > 0.0 && step <= EXPOSURE.largest_block_step {
                steps.push(step);
            }
        }
    }
    // Shading makes some steps twice as large.
    if steps.len() < EXPOSURE.fewest_open { 0.0 } else { quantile(steps, 0.25) }
}

/// From the second differences in the direction where they are least, which is along any stripes.
/// They skip a pixel, since demosaicing and JPEG make neighbours share their noise.
fn noise(photo: &Photo<'_>, full: f32) -> f32 {
    let columns = photo.size.columns();
    let area = photo.size.area();
    let green = |index: usize| photo.pixel(index)[1];
    let inner = sample(photo.size)
        .filter(|&index| index >= 2 * columns + 2 && index + 2 * columns + 2 < area);
    let steps = [2, 2 * columns - 2, 2 * columns, 2 * columns + 2];
    // Where a photo is mostly black or clipped, the pixels between the two lie on edges.
    let is_open = |index: usize| green(index) > 0.0 && green(index) < full;
    let is_surrounded =
        |at: usize| steps.iter().all(|step| is_open(at - step) && is_open(at + step));
    let inner: Vec<usize> =
        inner.step_by(4).filter(|&at| is_open(at) && is_surrounded(at)).collect();
    if inner.len() < EXPOSURE.fewest_open {
        return 0.0;
    }
    let along = |step: usize| {
        let bends =
            inner.iter().map(|&at| (green(at - step) - 2.0 * green(at) + green(at + step)).abs());
        // Of a normal distribution, 40% lies within 0.524 deviations.
        quantile(bends, 0.4) / (0.524 * 6.0_f32.sqrt())
    };
    parallel::map(steps, along).into_iter().fold(f32::MAX, f32::min)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::canvas::Size;

    #[test]
    fn the_full_scale_is_that_of_the_bits_in_use() {
        let with_a_hot_pixel = |level: u16| {
            let words = [vec![u16::MAX], vec![level; 99]].concat();
            full_scale(&Photo::new_16(Size::new(10, 10).unwrap(), words).unwrap())
        };
        assert_eq!(
            [200, 900, 3000, 9000, 40_000].map(with_a_hot_pixel),
            [255, 1023, 4095, 16_383, 65_535]
        );
    }

    #[test]
    fn stripes_do_not_pass_for_noise() {
        let size = Size::new(120, 90).unwrap();
        let levels = (0..size.area()).map(|index| if index % 6 < 3 { 200 } else { 20 });
        let exposure = Exposure::of(&Photo::new(size, levels.collect::<Vec<u8>>()).unwrap());
        assert_eq!((exposure.brightest, exposure.noise), (200.0, EXPOSURE.least_noise));
    }
}
