//! Dropping positions that their neighbours or their light do not confirm.

use super::thresholds::OUTLIERS;
use crate::canvas::Size;
use crate::parallel;
use crate::scan::numeric::{quantile, vectorised};
use crate::scan::photo::{sample, scan_lines};

/// In camera pixels: how far even a sharp lens carries light into a shadow.
const SHARP_BOUNDARY: usize = 2;

/// The median change of the coordinate from one pixel to the next.
pub(crate) fn median_step(values: &[f32], size: Size) -> f32 {
    const APART: usize = 4;
    let change =
        |index: usize, step: usize| values.get(index + APART * step).map(|far| far - values[index]);
    let slopes = sample(size)
        .step_by(4)
        .filter_map(|index| Some(change(index, 1)?.hypot(change(index, size.columns())?)));
    quantile(slopes.filter(|slope| slope.is_finite()), 0.5) / APART as f32
}

/// Drops each value that fewer than three of its eight neighbours come near. Those are noise, or
/// pixels that see two surfaces. `step` is what neighbours may differ by even on a flat one.
/// The result overwrites `kept`, of the same length: fresh pages cost as much as the work.
pub(crate) fn without_specks(
    values: &[f32],
    size: Size,
    step: f32,
    mut kept: Vec<f32>,
) -> Vec<f32> {
    let columns = size.columns();
    let near = step + OUTLIERS.same_surface * median_step(values, size);
    parallel::for_each(kept.chunks_mut(columns).enumerate(), |(y, kept)| {
        let row = |y: usize| &values[y.min(size.rows() - 1) * columns..][..columns];
        let [above, here, below] = [row(y.saturating_sub(1)), row(y), row(y + 1)];
        let agree = move |other: f32, own: f32| i32::from((other - own).abs() <= near);
        let inner = columns.saturating_sub(2);
        // Slices of one length leave no bounds check in the loop, so that it vectorises.
        let shifted =
            [0, 1, 2].map(|x| [above, here, below].map(|row| &row[x.min(columns)..][..inner]));
        let ([a, b, c], [d, own, e], [f, g, h]) = shifted.into();
        let middle = &mut kept[1..][..inner];
        vectorised(
            #[inline(always)]
            move || {
                let a = &a[..inner];
                let b = &b[..inner];
                let c = &c[..inner];
                let d = &d[..inner];
                let e = &e[..inner];
                let f = &f[..inner];
                let g = &g[..inner];
                let h = &h[..inner];
                let own = &own[..inner];
                let middle = &mut middle[..inner];
                for x in 0..inner {
                    let three = |a: f32, b: f32, c: f32| {
                        agree(a, own[x]) + agree(b, own[x]) + agree(c, own[x])
                    };
                    let count = three(a[x], b[x], c[x])
                        + three(d[x], own[x], e[x])
                        + three(f[x], g[x], h[x]);
                    middle[x] = if count > 3 { own[x] } else { f32::NAN };
                }
            },
        );
        for (end, inner) in [(0, 1), (columns - 1, columns.wrapping_sub(2))] {
            let is_backed = columns < 3 || agree(kept[inner], here[end]) == 1;
            kept[end] = if is_backed { here[end] } else { f32::NAN };
        }
    });
    kept
}

/// Drops each value that does not lie between those on its two sides, where these are of one surface.
/// Planes that share an edge do not all change at the same pixel, which leaves a sliver of other words.
pub(crate) fn without_slivers(values: &[f32], size: Size, step: f32) -> Vec<f32> {
    const APART: usize = 2;
    let near = step + OUTLIERS.same_surface * (2 * APART) as f32 * median_step(values, size);
    let kept = |index: usize| {
        let value = values[index];
        let is_outside = |stride: usize| {
            let sides = values
                .get(index.wrapping_sub(APART * stride))
                .zip(values.get(index + APART * stride));
            sides.is_some_and(|(a, b)| {
                (a - b).abs() <= near && (value < a.min(*b) || value > a.max(*b))
            })
        };
        if is_outside(1) || is_outside(size.columns()) { f32::NAN } else { value }
    };
    parallel::of_pixels(values.len(), kept)
}

/// Drops the boundary that blur carries into a shadow: pixels with next to no light on one side, and
/// far more than their own on the other. `least` is the contrast that counts as light.
pub(crate) fn drop_halo<T: Copy + Into<f32> + Sync>(
    values: &mut [f32],
    contrasts: &[T],
    size: Size,
    least: f32,
) {
    drop_boundary(values, contrasts, size, least, (SHARP_BOUNDARY, OUTLIERS.halo));
}

/// As [`drop_halo`], and further into the shadow where the photo is blurred.
pub(crate) fn drop_wide_halo(values: &mut [f32], contrasts: &[f32], size: Size, least: f32) {
    drop_halo(values, contrasts, size, least);
    let mut widths = Vec::new();
    for line in scan_lines(size) {
        let line: Vec<f32> = line.map(|index| contrasts[index]).collect();
        let ramps = line.chunk_by(|a, b| *b >= least && *b > OUTLIERS.rising * a);
        let is_edge =
            |ramp: &&[f32]| ramp[0] < least && ramp[ramp.len() - 1] > OUTLIERS.clear_edge * least;
        widths.extend(ramps.filter(is_edge).map(|ramp| (ramp.len() - 1) as f32));
    }
    let is_known = widths.len() >= OUTLIERS.fewest_edges;
    // The sharpest edges show the lens's blur, and the others also a slanting surface.
    let reach = (OUTLIERS.boundary_share * quantile(widths, 0.25)) as usize;
    if is_known && reach > SHARP_BOUNDARY {
        drop_boundary(values, contrasts, size, least, (reach, OUTLIERS.wide_halo));
    }
}

/// Compares each pixel with those `reach` pixels to either side, by a `share` of the brighter.
fn drop_boundary<T: Copy + Into<f32> + Sync>(
    values: &mut [f32],
    contrasts: &[T],
    size: Size,
    least: f32,
    (reach, share): (usize, f32),
) {
    let steps = [reach, reach * size.columns()];
    let Some(inner) = values.len().checked_sub(2 * steps[1]) else { return };
    parallel::for_each(
        values[steps[1]..][..inner].chunks_mut(size.columns()).enumerate(),
        |(row, values)| {
            let start = steps[1] + row * size.columns();
            vectorised(
                #[inline(always)]
                || {
                    for step in steps {
                        let around =
                            contrasts[start - step..].iter().zip(&contrasts[start + step..]);
                        for ((value, &own), (&before, &after)) in
                            values.iter_mut().zip(&contrasts[start..]).zip(around)
                        {
                            let [own, before, after]: [f32; 3] = [own, before, after].map(T::into);
                            let (dim, bright) =
                                if before < after { (before, after) } else { (after, before) };
                            // A sum vectorises, where a choice would become a branch.
                            *value +=
                                if (dim < least) & (own < share * bright) { f32::NAN } else { 0.0 };
                        }
                    }
                },
            );
        },
    );
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_speck_goes_and_the_border_between_two_surfaces_stays() {
        let size = Size::new(20, 20).unwrap();
        let at = |x: usize| x as f32 + if x < 10 { 0.0 } else { 100.0 };
        let mut values: Vec<f32> = (0..400).map(|index| at(index % 20)).collect();
        values[105] = 500.0;
        let kept = without_specks(&values, size, 1.0, vec![0.0; 400]);
        assert!((0..400).all(|index| kept[index].is_nan() == (index == 105)));
    }

    #[test]
    fn the_dim_boundary_of_a_shadow_goes() {
        let row = [100.0_f32, 100.0, 100.0, 80.0, 20.0, 0.0, 0.0, 0.0];
        let mut values = [1.0; 40];
        drop_halo(&mut values, &row.repeat(5), Size::new(8, 5).unwrap(), 5.0);
        assert!(values[19].is_finite() && values[20].is_nan());
    }
}
