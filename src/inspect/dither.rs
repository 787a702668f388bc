//! Recognising a dithered profile in an image of two levels.

use crate::canvas::{Canvas, Mirrors, Orientation};
use crate::formats::Pixels;

/// In pixels, across and along the stripes: a block in which any dither has evened out.
const BLOCK: [usize; 2] = [4, 16];
/// As a share of white: how much the blocks of a dither differ along its stripes, on average. Those
/// of speckle differ by a twentieth, and those of a grid by more.
const MOST_UNEVEN: f32 = 0.04;
/// As a share of white. The profile of a chessboard or of speckle is flatter.
const LEAST_SWING: f32 = 0.3;

/// The share of lit pixels at each stripe coordinate, if the image is nothing but that.
pub(super) fn profile(pixels: &Pixels) -> Option<(Canvas, Vec<f32>)> {
    let rows = || {
        (0..pixels.size.rows())
            .map(|y| pixels.row(y).map(|[red, green, blue]| red.max(green).max(blue)))
    };
    let white = rows().flatten().max()?;
    [Orientation::Vertical, Orientation::Horizontal].into_iter().find_map(|orientation| {
        let canvas = Canvas { size: pixels.size, mirrors: Mirrors::Square, orientation };
        let length = pixels.size.area() / canvas.span();
        let [across, along] = [canvas.span() / BLOCK[0], length / BLOCK[1]];
        let mut profile = vec![0.0; canvas.span()];
        let mut blocks = vec![vec![0.0; along + 1]; across + 1];
        for (y, row) in rows().enumerate() {
            for (x, _) in row.enumerate().filter(|&(_, level)| level == white) {
                let (place, on) =
                    if orientation == Orientation::Vertical { (x, y) } else { (y, x) };
                profile[place] += 1.0 / length as f32;
                blocks[place / BLOCK[0]][on / BLOCK[1]] += 1.0 / (BLOCK[0] * BLOCK[1]) as f32;
            }
        }
        let mut means = Vec::new();
        let mut uneven = 0.0;
        for stripe in &blocks[..across] {
            let mean = stripe[..along].iter().sum::<f32>() / along as f32;
            uneven += stripe[..along].iter().map(|block| (block - mean).abs()).sum::<f32>();
            means.push(mean);
        }
        let swing =
            means.iter().copied().fold(0.0, f32::max) - means.iter().copied().fold(1.0, f32::min);
        let is_even = along > 1 && uneven < MOST_UNEVEN * (across * along) as f32;
        (is_even && swing > LEAST_SWING).then_some((canvas, profile))
    })
}
