//! Comparing every pixel with the frame that a recipe draws.

use std::fmt;
use std::ops::Range;

use serde::Serialize;

use super::damage::{JPEG, LIMITED_RANGE, LOSSY, SWAPPED};
use crate::error::some_of;
use crate::formats::{Depth, Pixels, Raster, narrow};
use crate::render::{Frame, Image, planes_in};

type Pixel = [u16; 3];

/// The first pixel, row by row from the top, that is not what the recipe draws.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// Its column.
    pub x: usize,
    /// Its row.
    pub y: usize,
    /// Its colour in the file, as hex. That has four digits a channel where 16 bits are compared.
    pub found: String,
    /// Its colour by the recipe, in the same form.
    pub expected: String,
    /// How many pixels differ in all.
    pub count: usize,
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { x, y, found, expected, count } = self;
        write!(f, "the pixel at x={x}, y={y} is {found}, where the recipe has {expected}")?;
        match count {
            1 => f.write_str(" (no other differs)"),
            _ => write!(f, " ({count} pixels differ)"),
        }
    }
}

/// The two must have one size.
pub(crate) fn first_difference(pixels: &Pixels, raster: &Raster) -> Option<Difference> {
    let hex = |pixel: Pixel| match pixels.has_16_bits() || raster.depth == Depth::Grey16 {
        true => format!("#{:04x}{:04x}{:04x}", pixel[0], pixel[1], pixel[2]),
        false => narrow(pixel).to_string(),
    };
    let mut first = None;
    let mut count = 0;
    let mut in_row = 0;
    for y in 0..pixels.size.rows() {
        let repeats = y > 0
            && raster.row(y) == raster.row(y - 1)
            && pixels.row_bytes(y) == pixels.row_bytes(y - 1);
        if !repeats {
            let pairs = pixels.row(y).zip(expected_row(raster, y)).enumerate();
            let mut differing = pairs.filter(|(_, (found, expected))| found != expected).peekable();
            first = first.or_else(|| differing.peek().map(|&(x, pair)| (x, y, pair)));
            in_row = differing.count();
        }
        count += in_row;
    }
    first.map(|(x, y, (found, expected))| Difference {
        x,
        y,
        found: hex(found),
        expected: hex(expected),
        count,
    })
}

/// Names the frames of a packed image whose planes differ.
pub(super) fn spoilt_planes(pixels: &Pixels, raster: &Raster, image: &Image) -> Option<String> {
    let mut differing = 0;
    for y in (0..pixels.size.rows()).filter(|_| matches!(image, Image::Packed(_))) {
        for (found, expected) in pixels.row(y).zip(expected_row(raster, y)) {
            differing |= planes_in(narrow(found).0) ^ planes_in(narrow(expected).0);
        }
    }
    let name = |(frame, planes): (&Frame, Option<Range<u8>>)| {
        let first = planes.as_ref()?.start;
        planes?.any(|plane| differing >> plane & 1 == 1).then(|| {
            format!(
                "{} at plane {first}",
                frame.label().unwrap_or_else(|| frame.kind().to_string())
            )
        })
    };
    let names: Vec<String> = image.frames().filter_map(name).collect();
    (!names.is_empty()).then(|| format!("the packed frames that differ are {}", some_of(&names)))
}

fn expected_row(raster: &Raster, y: usize) -> Vec<Pixel> {
    raster.depth.widen_all(raster.rows().pixels(y)).collect()
}

/// The one change that turns the recipe's pixels into the file's, if it is a known one.
pub(super) fn known_cause(pixels: &Pixels, raster: &Raster) -> Option<&'static str> {
    let last = pixels.size.rows() - 1;
    let explains = |alike: &dyn Fn(Pixel, Pixel) -> bool| {
        (0..=last).all(|y| {
            pixels
                .row(y)
                .zip(expected_row(raster, y))
                .all(|(found, expected)| alike(found, expected))
        })
    };
    let near = |a: u16, b: u32| u32::from(a).abs_diff(b) <= 2 * 257;
    let squeezed = |level: u16| 16 * 257 + u32::from(level) * 219 / 255;
    let is_grey = |[red, green, blue]: Pixel| red == green && green == blue;
    Some(if pixels.is_jpeg() {
        JPEG
    } else if explains(&|found, [red, green, blue]| found == [blue, green, red]) {
        SWAPPED
    } else if explains(&|found, expected| (0..3).all(|c| near(found[c], squeezed(expected[c])))) {
        LIMITED_RANGE
    } else if raster.depth == Depth::Grey16
        && !pixels.has_16_bits()
        && explains(&|a, b| near(a[0], b[0].into()))
    {
        "it was reduced to 8 bits; render it again, and keep all 16"
    } else if (0..=last).all(|y| pixels.row(y).rev().eq(expected_row(raster, y)))
        || (0..=last).all(|y| pixels.row(last - y).eq(expected_row(raster, y)))
    {
        "it was mirrored; render it again, and flip the image in the projector if you need to"
    } else if raster
        .find(|some| raster.depth.widen_all(some).find(|&pixel| !is_grey(pixel)))
        .is_some()
        && explains(&|found, _| is_grey(found))
    {
        "it was converted to grey; render it again, with split channels for monochrome files"
    } else if explains(&|found, expected| (0..3).all(|c| near(found[c], expected[c].into()))) {
        LOSSY
    } else {
        return None;
    })
}
