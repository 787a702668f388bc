//! What the pixels alone tell of a pattern's history.

use std::ops::Range;

use super::line::Strays;
use super::runs::{Runs, has_ripples};
use super::segment::Stripe;
use crate::canvas::{Fit, Layout, Projector, Size};
use crate::color::Rgb;
use crate::sequence::{self, Shape};

pub(super) const JPEG: &str =
    "it was saved as JPEG, which blurs stripe edges; render it again, and keep it as PNG or BMP";
pub(super) const LIMITED_RANGE: &str = "its levels were squeezed to limited range (16-235), as \
    video tools and HDMI do; render it again, and set every step to full range";
pub(super) const SWAPPED: &str = "red and blue were swapped, as happens between RGB and OpenCV's \
    BGR; render it again, or convert the channel order before saving";
pub(super) const EDITED: &str = "it was edited or drawn on; render it again";
const RESCALED: &str =
    "it was rescaled with smoothing; render it again at the projector's own size";
pub(super) const LOSSY: &str =
    "it passed through JPEG or video compression; render it again, and keep it lossless";

pub(super) fn no_pattern(cause: &str) -> String {
    format!("it is no stripe pattern: {cause}; give the file that is projected, or its manifest")
}

/// Whether so few pixels changed that an edit is likelier than a conversion of the whole image.
pub(super) fn is_local(changed: usize, size: Size) -> bool {
    /// Pixels for each changed one. A conversion changes at least the pixels along the edges.
    const RARE: usize = 50;
    changed * RARE < size.columns() * size.rows()
}

/// For a pattern whose stripes are not the same all along.
pub(super) fn of_strays(strays: &Strays, size: Size, line: &[Rgb]) -> String {
    /// In levels. Scaling rounds each row by itself, which changes a stripe by this much.
    const ROUNDING: u8 = 2;
    let Strays { first: (x, y), count, largest, .. } = *strays;
    let cause = if is_local(count, size) {
        EDITED
    } else if largest <= ROUNDING && !has_ripples(line) {
        RESCALED
    } else {
        "it passed through JPEG or video compression, or was rescaled or warped; render it again"
    };
    format!(
        "the colour changes along a stripe, first at x={x}, y={y} ({count} in all). Likely \
         cause: {cause}"
    )
}

/// Why a line is not made of flat stripes, if it is not.
pub(super) fn of_line(line: &[Rgb]) -> Option<String> {
    let runs = Runs::of(line);
    if runs.are_a_gradient() {
        return Some(no_pattern("its shades change smoothly, as in a gradient or a blur"));
    }
    if !runs.are_blended() {
        return None;
    }
    let cause = if has_ripples(line) { LOSSY } else { RESCALED };
    let doubt = if runs.may_be_noise() { ", or it is no stripe pattern" } else { "" };
    Some(format!("its stripes blend into {} colours{doubt}. Likely cause: {cause}", runs.colors))
}

/// Scaling without smoothing keeps the colours. It shows only where the edges are those of a
/// regular layout on a common projector, moved to the nearest pixel.
pub(super) fn of_edges(starts: &[usize], span: usize) -> Option<String> {
    const FEWEST_TO_TELL: usize = 12;
    let count = starts.len();
    let sides =
        Projector::all().iter().flat_map(|preset| [preset.size().columns(), preset.size().rows()]);
    let fits = |side: usize, centre: f64| {
        let moved = |start: usize| (start * span) as f64 / side as f64 - centre;
        Layout::new(side, count, Fit::Fill, None, 0).is_ok_and(|layout| {
            // An edge that falls exactly on a sample may go either way.
            let lands = |(lit, &start): (Range<usize>, &usize)| {
                (-0.01..=1.01).contains(&(start as f64 - moved(lit.start)))
            };
            layout.lit().zip(starts).all(lands)
        })
    };
    let mut sides = sides.filter(|&side| side != span && count >= FEWEST_TO_TELL);
    let scaled = sides.any(|side| [0.0, 0.5].into_iter().any(|centre| fits(side, centre)));
    let problem = "its stripes are uneven. Likely cause: it was rescaled without smoothing; \
        render it again at the projector's own size";
    scaled.then(|| problem.to_owned())
}

/// The level of black, if the line spans video's range and no more.
pub(super) fn limited_black(line: &[Rgb]) -> Option<u8> {
    let levels = || line.iter().flat_map(|color| color.0);
    levels().min().filter(|min| {
        min.abs_diff(16) <= 1 && levels().max().is_some_and(|max| max.abs_diff(235) <= 1)
    })
}

/// A swapped pattern is still a valid one, so this can only recognise our default sequences.
pub(super) fn is_swapped_default(stripes: &[Stripe], dark: Rgb) -> bool {
    const FEWEST_TO_TELL: usize = 16;
    const HIGHEST_ORDER: usize = 6;
    let bits = |weights: [u8; 3]| -> Vec<u8> {
        let on =
            |color: Rgb| (0..3).filter(|&c| color.0[c] > dark.0[c]).map(|c| weights[c]).sum::<u8>();
        stripes.iter().map(|&(_, color)| on(color)).collect()
    };
    let hopping = |codes: usize, order: usize| {
        let cycle = Shape::new(codes, order).and_then(sequence::hierholzer).unwrap_or_default();
        cycle.into_iter().map(|code| code + 1).collect()
    };
    if stripes.len() < FEWEST_TO_TELL {
        return false;
    }
    let cycles: Vec<Vec<u8>> = (2..=HIGHEST_ORDER)
        .flat_map(|order| [hopping(7, order), hopping(6, order), sequence::xor_cycle(order)])
        .map(|cycle| cycle.repeat(3))
        .collect();
    let is_default = |bits: Vec<u8>| {
        cycles.iter().any(|cycle| cycle.windows(bits.len()).any(|cut| *cut == bits))
    };
    is_default(bits([1, 2, 4])) && !is_default(bits([4, 2, 1]))
}
