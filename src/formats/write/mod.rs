//! Rasters as files.

mod bmp;
mod png;
mod ppm;
mod repeats;
mod shifts;
mod tiff;
mod watched;

use std::io::{self, Write};

pub(crate) use self::png::{RECIPE_KEYWORD, write_picture, write_samples};
pub(super) use self::tiff::tiff_header;

use super::Format;
use crate::formats::Raster;

const ZLIB_HEADER: [u8; 2] = [0x78, 0x01];
/// Starts a PNG row that is stored as it is.
const FILTER_NONE: u8 = 0;

/// Writes a raster in a format that [`Format::check_depth`] has accepted. Only PNG keeps `recipe`.
pub(crate) fn encode(
    raster: &Raster,
    format: Format,
    recipe: Option<&str>,
    out: &mut dyn Write,
) -> io::Result<()> {
    match format {
        Format::Png => png::write_png(raster, recipe, out),
        Format::Bmp => bmp::write_bmp(raster, out),
        Format::Tiff => tiff::write_tiff(raster, out),
        Format::Ppm => ppm::write_ppm(raster, out),
    }
}

/// Writes some rows as `store` turns their pixels into bytes. A repeated row is turned once.
fn write_rows(
    raster: &Raster,
    rows: impl Iterator<Item = usize>,
    out: &mut dyn Write,
    store: impl Fn(&[u8], &mut Vec<u8>),
) -> io::Result<()> {
    let (mut scratch, mut stored, mut previous) = (Vec::new(), Vec::new(), None);
    for row in rows.map(|y| raster.row(y)) {
        if previous.replace(row) != Some(row) {
            stored.clear();
            store(raster.pixels(row, &mut scratch), &mut stored);
        }
        out.write_all(&stored)?;
    }
    Ok(())
}

/// Appends levels of 0 and 255 as bits, the leftmost pixel highest, as PNG and BMP both want.
fn pack_bits(levels: &[u8], out: &mut Vec<u8>) {
    out.extend(levels.chunks(8).map(|pixels| {
        pixels.iter().enumerate().map(|(place, level)| (level & 0x80) >> place).sum::<u8>()
    }));
}
