//! Lines of a photo as the projector's light: smoothed along the stripes, linear and unmixed.

use std::ops::Range;

use glam::{Mat3A, Vec3A, Vec4};

use super::thresholds::LIGHT;
use crate::scan::numeric::vectorised;
use crate::scan::photo::{Exposure, Photo, Samples};

/// Smoothed samples are held in 12 bits.
const LEVELS: usize = 4096;
/// The weights of the lines around one, which sum to 16.
const WEIGHTS: [(isize, u16); 5] = [(-2, 1), (-1, 4), (0, 6), (1, 4), (2, 1)];
/// Lines so smoothed say little that their neighbours do not, so only every second one is read.
pub(super) const STRIDE: usize = 2;

/// RGB photos of one size, whose rows cross the stripes.
pub(super) struct AlignedPhotos<'a> {
    pub(super) photo: Photo<'a>,
    pub(super) white: Option<Photo<'a>>,
    pub(super) black: Option<Photo<'a>>,
    pub(super) exposure: Exposure,
}

impl AlignedPhotos<'_> {
    pub(super) fn count(&self) -> usize {
        self.photo.size.rows()
    }

    /// The photo's line for each one that is read. The last is always among them.
    pub(super) fn of_stride(&self, index: usize) -> usize {
        (index * STRIDE).min(self.count() - 1)
    }

    pub(super) fn length(&self) -> usize {
        self.photo.size.columns()
    }
}

/// A camera's tone curve. Levels are shares of full scale.
#[derive(Clone, Copy, Debug)]
pub(super) struct ToneCurve {
    gamma: f32,
    black: f32,
}

impl ToneCurve {
    pub(super) fn new(gamma: f32) -> Self {
        Self { gamma, black: Self::lifted(0.0).powf(gamma) }
    }

    fn lifted(level: f32) -> f32 {
        (level + LIGHT.toe) / (1.0 + LIGHT.toe)
    }

    pub(super) fn light(self, level: f32) -> f32 {
        Self::lifted(level).powf(self.gamma) - self.black
    }

    pub(super) fn level(self, light: f32) -> f32 {
        (light + self.black).powf(self.gamma.recip()) * (1.0 + LIGHT.toe) - LIGHT.toe
    }
}

/// Turns levels into light, with the standard deviation of its noise as a fourth number.
pub(super) struct Light<'a> {
    pub(super) lines: &'a AlignedPhotos<'a>,
    /// The light of each level, and its noise.
    curves: Box<[[f32; LEVELS]; 2]>,
    unmix: [Vec4; 3],
    /// How far a stripe moves from one line to the next.
    slope: f32,
    /// How far 16-bit samples are shifted down to 12 bits; negative for up.
    shift: i32,
}

#[derive(Default)]
pub(super) struct Scratch {
    sums: Vec<u16>,
    white: Vec<Vec4>,
    black: Vec<Vec4>,
}

impl<'a> Light<'a> {
    pub(super) fn new(lines: &'a AlignedPhotos<'a>, gamma: f32, unmix: Mat3A, slope: f32) -> Self {
        let Exposure { full, noise, .. } = lines.exposure;
        let shift = (full as u32).ilog2() as i32 - 11;
        let top = full * 0.5_f32.powi(shift);
        let noise = LIGHT.smoothed_noise * noise / full;
        let gain = unmix.transpose().to_cols_array_2d().map(|row| Vec3A::from(row).length());
        let gain = gain.iter().sum::<f32>() / 3.0;
        let mut curves = Box::new([[0.0; LEVELS]; 2]);
        let curve = ToneCurve::new(gamma);
        for index in 0..LEVELS {
            let level = index as f32 / top;
            let light = curve.light(level);
            let steepness = gamma * (light + curve.black) / ToneCurve::lifted(level);
            curves[0][index] = light;
            curves[1][index] = gain * noise * steepness;
        }
        let unmix = [unmix.x_axis, unmix.y_axis, unmix.z_axis].map(|column| column.extend(0.0));
        Self { lines, curves, unmix, slope, shift }
    }

    /// The light at some pixels of a line. With a white photo, that is a share of white.
    pub(super) fn read(
        &self,
        line: usize,
        pixels: Range<usize>,
        scratch: &mut Scratch,
        light: &mut Vec<Vec4>,
    ) {
        let Scratch { sums, white, black } = scratch;
        self.read_one(&self.lines.photo, line, pixels.clone(), sums, light);
        let without_noise = Vec4::new(1.0, 1.0, 1.0, 0.0);
        black.resize(light.len(), Vec4::ZERO);
        if let Some(photo) = &self.lines.black {
            self.read_one(photo, line, pixels.clone(), sums, black);
            light
                .iter_mut()
                .zip(&*black)
                .for_each(|(light, &black)| *light -= black * without_noise);
        }
        if let Some(photo) = &self.lines.white {
            self.read_one(photo, line, pixels, sums, white);
            for ((light, &white), &black) in light.iter_mut().zip(&*white).zip(&*black) {
                // The noise in the divisor fades the light out where the projector does not reach.
                let contrast =
                    Vec3A::from_vec4(white - black).max(Vec3A::ZERO) + LIGHT.white_floor * white.w;
                let contrast =
                    contrast.max(Vec3A::splat(LIGHT.weakest_white * contrast.max_element()));
                *light /= contrast.extend(contrast.element_sum() / 4.0);
            }
        }
    }

    fn read_one(
        &self,
        photo: &Photo<'_>,
        line: usize,
        pixels: Range<usize>,
        sums: &mut Vec<u16>,
        light: &mut Vec<Vec4>,
    ) {
        vectorised(
            #[inline(always)]
            || self.smooth(photo, line, pixels, sums),
        );
        let [red, green, blue] = self.unmix;
        let [lights, noises] = &*self.curves;
        light.resize(sums.len() / 3, Vec4::ZERO);
        vectorised(
            #[inline(always)]
            || {
                for (light, &[r, g, b]) in light.iter_mut().zip(sums.as_chunks::<3>().0) {
                    let r = usize::from(r >> 4);
                    let g = usize::from(g >> 4);
                    let b = usize::from(b >> 4);
                    *light = red * lights[r]
                        + green * lights[g]
                        + blue * lights[b]
                        + Vec4::W * noises[r.max(g).max(b)];
                }
            },
        );
    }

    /// Sums the lines around one, along the stripes.
    #[inline(always)]
    fn smooth(&self, photo: &Photo<'_>, line: usize, pixels: Range<usize>, sums: &mut Vec<u16>) {
        sums.clear();
        sums.resize(3 * pixels.len(), 0);
        let length = self.lines.length();
        let last = self.lines.count() - 1;
        let down = self.shift.max(0);
        let up = (-self.shift).max(0);
        for (offset, weight) in WEIGHTS {
            // At the photo's border the line itself stands in, on both sides, so nothing shifts.
            let offset = if offset.unsigned_abs() > line.min(last - line) { 0 } else { offset };
            let row = 3 * length * line.saturating_add_signed(offset);
            let start = pixels.start as isize + (offset as f32 * self.slope).round() as isize;
            match &photo.samples {
                Samples::Bytes(bytes) => {
                    let weight = weight << up;
                    add_row(sums, &bytes[row..][..3 * length], start, |byte| {
                        u16::from(byte).wrapping_mul(weight)
                    });
                }
                Samples::Words(words) => {
                    add_row(sums, &words[row..][..3 * length], start, |word| {
                        ((word >> down).min(4095 >> up) << up).wrapping_mul(weight)
                    })
                }
            }
        }
    }
}

/// Adds the pixels of a row from `start` on. Past its ends, the end pixel repeats.
#[inline(always)]
fn add_row<T: Copy>(sums: &mut [u16], row: &[T], start: isize, weighted: impl Fn(T) -> u16) {
    let (before, rest) = sums.split_at_mut((3 * (-start).max(0) as usize).min(sums.len()));
    let inside = &row[(3 * start.max(0) as usize).min(row.len())..];
    let (within, after) = rest.split_at_mut(inside.len().min(rest.len()));
    let add = |(sum, &sample): (&mut u16, &T)| *sum = sum.wrapping_add(weighted(sample));
    within.iter_mut().zip(inside).for_each(add);
    before.iter_mut().zip(row[..3].iter().cycle()).for_each(add);
    after.iter_mut().zip(row[row.len() - 3..].iter().cycle()).for_each(add);
}
