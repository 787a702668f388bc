//! The colours of the surface under white light. Each channel is read where the pattern has it on.

use glam::Vec3A;
use rayon::prelude::*;

use super::cells::Cells;
use super::optics::Scene;
use super::shading::Shading;
use crate::photo::Photo;

/// In steps: the cells of the fine average, which keeps the texture, and of the wide one, which
/// bridges stripes that lack a channel.
const CELLS: [usize; 2] = [2, 8];
/// Two passes blur by the side of a cell.
const PASSES: usize = 2;
/// The wide average counts so much, which is nothing beside a stripe that has the channel.
const WIDE_WEIGHT: f32 = 0.02;

/// A pixel without a column stays as the photo has it, unless it lies among others.
pub(super) fn of(scene: &Scene<'_>, shading: &Shading, columns: &[f32]) -> Option<Photo<'static>> {
    let terms = |pixel: usize| {
        let column = Some(columns[pixel]).filter(|column| !column.is_nan())?;
        let sent = scene.optics.pattern.at(column).light.max(Vec3A::ZERO);
        let weight = sent * sent * sent;
        Some([weight * (scene.light(pixel) - shading.at(scene, pixel)[1]), weight * sent])
    };
    let size = [scene.width, scene.height];
    let [fine, wide] = CELLS.map(|steps| {
        let side = steps * scene.optics.step;
        let pixels = (2 * side) as f32;
        let sums = Cells::of_sums(size, side, side / 2, terms).blurred(PASSES);
        sums.map(|sums| sums.map(|sum| sum / pixels))
    });
    let level = |pixel: usize| {
        let (x, y) = (pixel % scene.width, pixel / scene.width);
        let ([seen, sent], [widely_seen, widely_sent]) = (fine.at(x, y), wide.at(x, y));
        let light = if columns[pixel].is_nan() && sent.max_element() < WIDE_WEIGHT {
            scene.light(pixel)
        } else {
            let gain =
                (seen + WIDE_WEIGHT * widely_seen) / (sent + WIDE_WEIGHT * widely_sent + 1e-6);
            gain + shading.at(scene, pixel)[1]
        };
        (scene.encoded(light) * 255.0 + 0.5).to_array().map(|level| level as u8)
    };
    let levels: Vec<[u8; 3]> = (0..columns.len()).into_par_iter().map(level).collect();
    Photo::new(scene.lines.photo.size, levels.into_flattened()).ok()
}
