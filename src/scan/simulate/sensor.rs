//! From the light on the sensor to a photo: blur, crosstalk, gamma and noise.

use glam::{Mat3A, Vec3A};
use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use rayon::prelude::*;

use super::processing;
use super::rig::Rig;
use crate::canvas::Size;
use crate::error::{Result, invalid};
use crate::parallel;
use crate::scan::photo::Photo;

/// A value for each camera pixel, or an error where memory is short.
pub(super) fn filled<T: Send>(camera: Size, value: impl Fn(usize) -> T + Sync) -> Result<Vec<T>> {
    let mut values = Vec::new();
    values.try_reserve_exact(camera.area()).map_err(|_| {
        invalid!("there is not enough memory to simulate a camera of {camera}; use a smaller one")
    })?;
    values.par_extend((0..camera.area()).into_par_iter().map(&value));
    Ok(values)
}

/// `shot` varies the noise from one photo to the next.
pub(super) fn develop(light: &[[f32; 3]], rig: &Rig, shot: usize) -> Result<Photo<'static>> {
    let top = ((1 << rig.bits) - 1) as f32;
    let mut photo = if rig.bits == 8 {
        Photo::new(rig.camera, levels(light, rig, shot, |level| (level + 0.5) as u8)?)?
    } else {
        let word = |level: f32| (level * top / 255.0 + 0.5).min(top) as u16;
        Photo::new_16(rig.camera, levels(light, rig, shot, word)?)?
    };
    if rig.mosaic {
        photo = processing::through_mosaic(&photo, top)?;
    }
    if rig.sharpening > 0.0 {
        photo = processing::sharpened(&photo, rig.sharpening, top)?;
    }
    Ok(photo)
}

/// `store` takes a level on a scale of 0 to 255.
fn levels<T: Copy + Default + Send>(
    light: &[[f32; 3]],
    rig: &Rig,
    shot: usize,
    store: impl Fn(f32) -> T + Sync,
) -> Result<Vec<T>> {
    let columns = rig.camera.columns() as isize;
    let rows = rig.camera.rows() as isize;
    let reach = (3.0 * rig.blur).ceil() as isize;
    let bell = |offset: isize| (-0.5 * (offset as f32 / rig.blur.max(1e-3)).powi(2)).exp();
    let total: f32 = (-reach..=reach).map(bell).sum();
    let taps: Vec<(isize, f32)> =
        (-reach..=reach).map(|offset| (offset, bell(offset) / total)).collect();
    let near = rig.crosstalk;
    let far = rig.crosstalk * rig.crosstalk;
    let mix = Mat3A::from_cols_array(&[1.0, near, far, near, 1.0, near, far, near, 1.0]);
    let gain = rig.exposure / (1.0 + rig.ambient) / (mix * Vec3A::ONE);

    let mut photo = filled(rig.camera, |_| [T::default(); 3])?.into_flattened();
    parallel::for_each(photo.chunks_mut(3 * columns as usize).enumerate(), |(y, row)| {
        let at =
            |x: isize, y: isize| Vec3A::from(light[(y.clamp(0, rows - 1) * columns + x) as usize]);
        let down: Vec<Vec3A> = (0..columns)
            .map(|x| taps.iter().map(|&(offset, weight)| at(x, y as isize + offset) * weight).sum())
            .collect();
        let down = if rig.misregistration == 0.0 {
            down
        } else {
            misregistered(&down, rig.misregistration)
        };
        let stream =
            SplitMix64::seed_from_u64(rig.seed).next_u64() ^ ((shot as u64) << 32 | y as u64);
        let mut rng = SplitMix64::seed_from_u64(SplitMix64::seed_from_u64(stream).next_u64());
        for (x, pixel) in (0..).zip(row.chunks_exact_mut(3)) {
            let blurred: Vec3A = taps
                .iter()
                .map(|&(offset, weight)| down[(x + offset).clamp(0, columns - 1) as usize] * weight)
                .sum();
            for (level, light) in pixel.iter_mut().zip((mix * blurred * gain).to_array()) {
                // The sum of eight bytes is near enough to a normal distribution.
                let normal = (rng.next_u64().to_le_bytes().map(f32::from).iter().sum::<f32>()
                    - 1020.0)
                    / 209.0;
                *level = store(255.0 * light.powf(rig.camera_gamma.recip()) + rig.noise * normal);
            }
        }
    });
    Ok(photo)
}

/// Moves a row's red to the right by some pixels, and its blue to the left.
fn misregistered(row: &[Vec3A], by: f32) -> Vec<Vec3A> {
    let at = |x: f32| {
        let x = x.clamp(0.0, (row.len() - 1) as f32);
        row[x as usize].lerp(row[x.ceil() as usize], x.fract())
    };
    (0..row.len()).map(|x| Vec3A::new(at(x as f32 - by).x, row[x].y, at(x as f32 + by).z)).collect()
}
