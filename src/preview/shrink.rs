//! The one way in which a picture is made smaller: on the live page, in thumbnails and on sheets.
//!
//! Dropping or averaging pixels would alias, so that fine lines turn into broad bands. This is a
//! low-pass filter, a sinc under a Hann window. Detail that the smaller picture cannot hold fades
//! to its mean level, and detail with a period of four or more of its pixels keeps its contrast.

use std::collections::HashMap;
use std::f32::consts::PI;

use crate::canvas::{Canvas, Mirrors, Orientation, Size};
use crate::formats::{Depth, Raster};
use crate::parallel;

/// In pixels of the smaller picture, on either side. It makes the filter fall off over about a
/// quarter of a cycle per pixel.
const WINDOW_RADIUS: f32 = 6.0;
/// In cycles per pixel of the smaller picture. The fall-off then ends at the Nyquist limit of 0.5.
const CUTOFF: f32 = 0.37;
/// So many rows are worth another thread.
const ROWS_AT_ONCE: usize = 32;
/// Of the variance of the levels. With less left, a viewer misses a part of the pattern.
const FAITHFUL_VARIANCE: f64 = 0.7;

pub(crate) struct Shrunk {
    /// In 8-bit colour.
    pub(crate) raster: Raster,
    /// Whether much of the pattern was too fine for it.
    #[cfg_attr(not(feature = "designer"), allow(dead_code, reason = "only the page says so"))]
    pub(crate) has_faded: bool,
}

/// The weights of the pixels from `first` on, which add up to 1.
struct Taps {
    first: usize,
    weights: Vec<f32>,
}

/// A row that is as narrow as the result, and the sum of the squared levels that it had before.
struct NarrowRow {
    levels: Vec<f32>,
    squares: u64,
}

/// The raster at `width` by `height`, of which neither is above its own.
pub(crate) fn shrink(raster: Raster, width: usize, height: usize) -> Shrunk {
    let raster = raster.into_rgb8();
    let size = Size::new(width as u32, height as u32).unwrap_or(raster.size());
    let canvas = Canvas { size, ..raster.canvas };
    // On a wall, diamond mirrors shrink unequally, which gives their diagonals another slope.
    let keeps_direction = canvas.mirrors == Mirrors::Square
        || matches!(canvas.orientation, Orientation::Vertical | Orientation::Horizontal);
    match raster.line().filter(|_| keeps_direction) {
        Some(line) => shrink_line(line, canvas),
        None => shrink_rows(&raster, canvas),
    }
}

/// One swept line shrinks to one swept line, which is far less work than all its rows.
fn shrink_line(line: &[u8], canvas: Canvas) -> Shrunk {
    let length = line.len() / 3;
    let NarrowRow { levels, squares } = narrow(line, &taps(length, canvas.span()));
    let pixels: Vec<u8> = levels.iter().map(|level| (level + 0.5) as u8).collect();
    let has_faded = has_faded(&pixels, squares as f64 / length as f64);
    Shrunk { raster: Raster::swept(canvas, Depth::Rgb8, pixels), has_faded }
}

fn shrink_rows(raster: &Raster, canvas: Canvas) -> Shrunk {
    let size = raster.size();
    let width = canvas.size.columns();

    // Most patterns repeat a few rows, and each is filtered once.
    let mut distinct = Vec::new();
    let mut indices = HashMap::new();
    let mut index_of_row = Vec::with_capacity(size.rows());
    for y in 0..size.rows() {
        index_of_row.push(*indices.entry(raster.row(y)).or_insert_with(|| {
            distinct.push(y);
            distinct.len() - 1
        }));
    }
    let across = taps(size.columns(), width);
    let narrowed = parallel::map(distinct.chunks(ROWS_AT_ONCE), |chunk| {
        let mut rows = raster.rows();
        chunk.iter().map(|&y| narrow(rows.pixels(y), &across)).collect::<Vec<_>>()
    });
    let narrowed: Vec<NarrowRow> = narrowed.into_iter().flatten().collect();

    let down = taps(size.rows(), canvas.size.rows());
    let mut image = vec![0; 3 * canvas.size.area()];
    let chunks = image.chunks_mut(3 * width * ROWS_AT_ONCE).zip(down.chunks(ROWS_AT_ONCE));
    parallel::for_each(chunks, |(rows, down)| {
        for (row, taps) in rows.chunks_mut(3 * width).zip(down) {
            blend(&narrowed, &index_of_row[taps.first..], &taps.weights, row);
        }
    });
    let squares: u64 = index_of_row.iter().map(|&index| narrowed[index].squares).sum();
    let has_faded = has_faded(&image, squares as f64 / size.area() as f64);
    Shrunk { raster: Raster::of_pixels(canvas, image), has_faded }
}

/// For each of `to` pixels that cover the same length as `from` pixels.
fn taps(from: usize, to: usize) -> Vec<Taps> {
    if from == to {
        return (0..to).map(|first| Taps { first, weights: vec![1.0] }).collect();
    }
    let factor = from as f32 / to as f32;
    let taps_of = |pixel: usize| {
        let centre = (pixel as f32 + 0.5) * factor - 0.5;
        let first = (centre - WINDOW_RADIUS * factor).ceil().max(0.0) as usize;
        let last = ((centre + WINDOW_RADIUS * factor) as usize).min(from - 1);
        let weights: Vec<f32> =
            (first..=last).map(|x| weight((x as f32 - centre) / factor)).collect();
        let sum: f32 = weights.iter().sum();
        Taps { first, weights: weights.iter().map(|weight| weight / sum).collect() }
    };
    (0..to).map(taps_of).collect()
}

fn weight(distance: f32) -> f32 {
    let angle = 2.0 * PI * CUTOFF * distance;
    let sinc = if angle == 0.0 { 1.0 } else { angle.sin() / angle };
    sinc * (1.0 + (PI * distance / WINDOW_RADIUS).cos())
}

fn narrow(row: &[u8], across: &[Taps]) -> NarrowRow {
    // A fourth channel makes a pixel one vector of the processor.
    let widen = |&[red, green, blue]: &[u8; 3]| [red, green, blue, 0].map(f32::from);
    let pixels: Vec<[f32; 4]> = row.as_chunks().0.iter().map(widen).collect();
    let mut levels = Vec::with_capacity(3 * across.len());
    for Taps { first, weights } in across {
        levels.extend(&weighted_sum(&pixels[*first..][..weights.len()], weights)[..3]);
    }
    NarrowRow { levels, squares: row.iter().map(|&level| u64::from(level).pow(2)).sum() }
}

fn weighted_sum(pixels: &[[f32; 4]], weights: &[f32]) -> [f32; 4] {
    let add = |sum: [f32; 4], pixel: [f32; 4], weight: f32| -> [f32; 4] {
        std::array::from_fn(|channel| sum[channel] + weight * pixel[channel])
    };
    // Two sums, so that an addition need not wait for the one before it.
    let mut even = [0.0; 4];
    let mut odd = [0.0; 4];
    for (pixels, weights) in pixels.as_chunks::<2>().0.iter().zip(weights.as_chunks::<2>().0) {
        even = add(even, pixels[0], weights[0]);
        odd = add(odd, pixels[1], weights[1]);
    }
    if weights.len() % 2 == 1 {
        even = add(even, pixels[weights.len() - 1], weights[weights.len() - 1]);
    }
    add(even, odd, 1.0)
}

/// Fills `row` with the weighted sum of the rows at `indices`.
fn blend(rows: &[NarrowRow], indices: &[usize], mut weights: &[f32], row: &mut [u8]) {
    let mut sums = vec![0.0; row.len()];
    for equal in indices[..weights.len()].chunk_by(|a, b| a == b) {
        let (own, later) = weights.split_at(equal.len());
        let weight: f32 = own.iter().sum();
        for (sum, level) in sums.iter_mut().zip(&rows[equal[0]].levels) {
            *sum += weight * level;
        }
        weights = later;
    }
    for (level, sum) in row.iter_mut().zip(sums) {
        *level = (sum + 0.5) as u8;
    }
}

/// `squares_before` is the mean over the original's pixels of their three squared levels.
fn has_faded(pixels: &[u8], squares_before: f64) -> bool {
    let mut sums = [0_u64; 3];
    let mut squares = 0_u64;
    for pixel in pixels.as_chunks::<3>().0 {
        for (sum, &level) in sums.iter_mut().zip(pixel) {
            *sum += u64::from(level);
            squares += u64::from(level).pow(2);
        }
    }
    let count = (pixels.len() / 3) as f64;
    let of_the_mean: f64 = sums.iter().map(|&sum| (sum as f64 / count).powi(2)).sum();
    // The mean of a smooth picture is the same before and after, but for rounding.
    let rounding = 2.0 * of_the_mean.sqrt();
    squares as f64 / count - of_the_mean + rounding
        < FAITHFUL_VARIANCE * (squares_before - of_the_mean)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::Drawing;

    const SIDE: usize = 420;

    /// Squares or lines, which are white for the first half of each period, rounded down.
    #[derive(Clone, Copy, Debug)]
    struct Checks {
        across: Option<usize>,
        down: Option<usize>,
    }

    impl Checks {
        fn is_lit(self, x: usize, y: usize) -> bool {
            let is_first_half =
                |period: Option<usize>, at: usize| period.is_none_or(|p| at % p < p / 2);
            is_first_half(self.across, x) == is_first_half(self.down, y)
        }
    }

    impl Drawing for Checks {
        fn first_alike(&self, y: usize) -> usize {
            self.down.map_or(0, |period| y % period)
        }

        fn draw(&self, y: usize, row: &mut Vec<u8>) {
            row.extend((0..SIDE).map(|x| if self.is_lit(x, y) { 255 } else { 0 }));
        }
    }

    fn canvas(orientation: Orientation) -> Canvas {
        let size = Size::new(SIDE as u32, SIDE as u32).unwrap();
        Canvas { size, mirrors: Mirrors::Square, orientation }
    }

    fn drawn(across: Option<usize>, down: Option<usize>) -> Raster {
        Raster::drawn(canvas(Orientation::Vertical), Depth::Grey8, Checks { across, down })
    }

    fn swept(period: usize, orientation: Orientation) -> Raster {
        let canvas = canvas(orientation);
        let line = (0..canvas.span()).map(|x| if x % period < period / 2 { 255 } else { 0 });
        Raster::swept(canvas, Depth::Grey8, line.collect())
    }

    /// How far the levels range away from the border, and whether the picture says that it faded.
    fn contrast(raster: Raster, side: usize) -> (u8, bool) {
        let shrunk = shrink(raster, side, side);
        let pixels = shrunk.raster.to_vec();
        let inner = WINDOW_RADIUS as usize..side - WINDOW_RADIUS as usize;
        let mut levels = Vec::new();
        for y in inner.clone() {
            levels.extend(inner.clone().map(|x| pixels[3 * (y * side + x)]));
        }
        (levels.iter().max().unwrap() - levels.iter().min().unwrap(), shrunk.has_faded)
    }

    #[test]
    fn what_is_too_fine_comes_out_even_and_what_is_coarse_keeps_its_contrast() {
        for period in 2..=8 {
            let fine = Some(period);
            let patterns = [
                drawn(fine, None),
                drawn(None, fine),
                drawn(fine, fine),
                swept(period, Orientation::Vertical),
                swept(period, Orientation::Horizontal),
                swept(period, Orientation::Diagonal),
            ];
            for side in [20, 39, 53, 60, 84, 105, 139, 170, 209, 211, 280, 333, 419] {
                let shown_period = (period * side) as f64 / SIDE as f64;
                for (index, pattern) in patterns.iter().enumerate() {
                    let (range, has_faded) = contrast(pattern.clone(), side);
                    let case = format!("pattern {index} of {period} px at {side}: {range}");
                    assert!(shown_period > 2.0 || (range <= 4 && has_faded), "{case}");
                    assert!(shown_period < 4.0 || range >= 200, "{case}");
                }
            }
        }
    }

    #[test]
    fn white_and_broad_stripes_have_not_faded() {
        assert_eq!(contrast(drawn(None, None), 50), (0, false));
        assert_eq!(contrast(drawn(Some(70), None), 50), (255, false));
    }
}
