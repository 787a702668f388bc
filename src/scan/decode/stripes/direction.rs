//! Which way the stripes run, and which lines of a photo are worth a first look.

use glam::Vec3A;

use super::thresholds::LIGHT;
use crate::scan::photo::{Exposure, Photo, sample};

/// One way to cross the stripes.
pub(super) struct Crossing {
    /// Whether the lines are the photo's columns.
    pub(super) transposed: bool,
    /// How far a stripe moves from one line to the next.
    pub(super) slope: f32,
    /// Lines, spread over the part of the photo that has edges.
    pub(super) sampled: Vec<usize>,
}

/// Along rows and along columns, the likelier first.
pub(super) fn crossings(photo: &Photo<'_>, exposure: Exposure) -> [Crossing; 2] {
    let columns = photo.size.columns();
    let rows = photo.size.rows();
    let mut tensor = [0.0_f32; 3];
    let mut edges = Vec::new();
    for (x, y) in sample(photo.size).map(|index| (index % columns, index / columns)) {
        if x + 1 >= columns || y + 1 >= rows {
            continue;
        }
        let [a, b, c, d] = [0, 1, columns, columns + 1]
            .map(|step| Vec3A::from(photo.pixel(y * columns + x + step)));
        // Stripes change colour, while most other edges change brightness.
        let coloured =
            |change: Vec3A| change - LIGHT.brightness_removed * change.element_sum() / 3.0;
        let across = coloured(b + d - a - c);
        let down = coloured(c + d - a - b);
        let energy = across.length_squared() + down.length_squared();
        let weight = 1.0 / (energy + (LIGHT.edge_in_noise * exposure.noise).powi(2));
        let terms = [across.dot(across), down.dot(down), across.dot(down)];
        tensor.iter_mut().zip(terms).for_each(|(sum, term)| *sum += weight * term);
        edges.push(([y, x], (weight * energy).powi(2)));
    }
    let normal = 0.5 * (2.0 * tensor[2]).atan2(tensor[0] - tensor[1]);
    let first = normal.abs() > std::f32::consts::FRAC_PI_4;
    [first, !first].map(|transposed| {
        let slope = if transposed { -normal.tan().recip() } else { -normal.tan() };
        let mut weights = vec![1e-6; if transposed { columns } else { rows }];
        edges.iter().for_each(|(line, weight)| weights[line[usize::from(transposed)]] += weight);
        Crossing {
            transposed,
            slope: if slope.abs() < LIGHT.steepest_slope { slope } else { 0.0 },
            sampled: spread_by(&weights),
        }
    })
}

/// Indices at even steps of the running sum of their weights.
fn spread_by(weights: &[f32]) -> Vec<usize> {
    let step = weights.iter().sum::<f32>() / LIGHT.sampled_lines as f32;
    let mut due = 0.5 * step;
    let is_due = |&index: &usize| {
        due -= weights[index];
        let reached = due <= 0.0;
        due = due.rem_euclid(step);
        reached
    };
    (0..weights.len()).filter(is_due).collect()
}
