//! The colours of the surface under white light. Each channel is read where the pattern has it on.

use std::ops::Range;

use glam::Vec3A;

use super::cells::{Cells, Place};
use super::scene::LinearPhoto;
use super::shading::Shading;
use crate::parallel;
use crate::scan::numeric::rounded_bytes;
use crate::scan::photo::Photo;

/// In steps. A channel is off in nearly every second stripe, so finer cells would show no more.
const CELL: usize = 4;
/// As a share of a cell: what the shading's gain counts. It bridges stripes that lack a channel.
const SHADING_WEIGHT: f32 = 0.02;
/// It tells a black stripe from a gap.
const LEAST_WEIGHT: f32 = 1e-6;
/// The camera's curve is tabulated in so many steps of light.
const STEPS: usize = 4096;

/// A pixel without a column stays as the photo has it.
pub(super) fn of(
    scene: &LinearPhoto<'_>,
    shading: &Shading,
    columns: &[f32],
) -> Option<Photo<'static>> {
    let colours = colours(scene, shading, columns);
    let own = scene.lines.photo.to_rgb8();
    let mut levels = vec![[0_u8; 3]; columns.len()];
    parallel::for_each(levels.chunks_mut(scene.width).enumerate(), |(y, row)| {
        let cells = colours.at_height(y);
        let columns = &columns[y * scene.width..][..scene.width];
        row.copy_from_slice(&own[y * scene.width..][..scene.width]);
        for ((pixel, column), &Place { cell, share }) in
            row.iter_mut().zip(columns).zip(&colours.places)
        {
            if !column.is_nan() {
                *pixel = rounded_bytes(cells[cell][0].lerp(cells[cell + 1][0], share));
            }
        }
    });
    Photo::new(scene.lines.photo.size, levels.into_flattened()).ok()
}

/// In levels of 255.
fn colours(scene: &LinearPhoto<'_>, shading: &Shading, columns: &[f32]) -> Cells<1> {
    let optics = scene.optics;
    let of_row = |xs: Range<usize>, y: usize| {
        let [mut seen, mut sent, mut weights] = [Vec3A::ZERO; 3];
        for pixel in xs.map(|x| y * scene.width + x).filter(|&pixel| !columns[pixel].is_nan()) {
            let light = optics.pattern.at(columns[pixel]).light;
            let weight = light * light * light + LEAST_WEIGHT;
            seen += weight * scene.light(pixel);
            sent += weight * light;
            weights += weight;
        }
        [seen, sent, weights]
    };
    let side = CELL * optics.step;
    let bridge = SHADING_WEIGHT * (2 * side) as f32;
    let level = |step: usize| 255.0 * optics.curve.level(step as f32 / (STEPS - 1) as f32);
    let levels: Vec<f32> = (0..STEPS).map(level).collect();
    Cells::of_sums(scene, side, side / 2, of_row).blurred(|[seen, sent, weights], [x, y]| {
        if weights == Vec3A::ZERO {
            return [Vec3A::ZERO];
        }
        let lighting = shading.at(x, y);
        let gain = (seen - weights * lighting.ambient + bridge * lighting.gain) / (sent + bridge);
        let sensed = optics.mix * (gain + lighting.ambient);
        let steps = sensed.clamp(Vec3A::ZERO, Vec3A::ONE) * (STEPS - 1) as f32 + 0.5;
        [steps.map(|step| levels[step as u16 as usize])]
    })
}
