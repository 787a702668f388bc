//! Rasters as files.

mod bmp;
mod buffered;
mod png;
mod repeats;
mod shifts;
mod watched;

use std::io::{self, Write};

pub(crate) use self::png::RECIPE_KEYWORD;

use super::Format;
use crate::formats::Raster;

const ZLIB_HEADER: [u8; 2] = [0x78, 0x01];
/// Starts a PNG row that is stored as it is.
const FILTER_NONE: u8 = 0;

/// Writes a raster in a format that [`Format::check_depth`] has accepted. Only PNG keeps `recipe`.
pub(crate) fn encode(
    raster: &Raster,
    format: Format,
    recipe: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    match format {
        Format::Png => png::write_png(raster, recipe, out),
        Format::Bmp => bmp::write_bmp(raster, out),
        Format::Tiff => buffered::write_tiff(raster, out),
        Format::Ppm => buffered::write_ppm(raster, out),
    }
}

/// Appends levels of 0 and 255 as bits, the leftmost pixel highest, as PNG and BMP both want.
fn pack_bits(levels: &[u8], out: &mut Vec<u8>) {
    out.extend(levels.chunks(8).map(|pixels| {
        pixels.iter().enumerate().map(|(place, level)| (level & 0x80) >> place).sum::<u8>()
    }));
}
