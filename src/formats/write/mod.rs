//! Rasters as files.

mod bmp;
mod deflate;
mod png;
mod ppm;
mod repeats;
mod shifts;
mod texture;
mod tiff;
mod watched;

use std::io::{self, Write};

pub(crate) use self::png::{RECIPE_KEYWORD, write_picture, write_sheet};
pub(super) use self::tiff::tiff_header;

use super::Format;
use crate::formats::{Depth, Raster};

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
    let mut source = raster.rows();
    let mut stored = Vec::new();
    let mut previous = None;
    for row in rows.map(|y| raster.row(y)) {
        if previous.replace(row) != Some(row) {
            stored.clear();
            store(source.pixels_of(row), &mut stored);
        }
        out.write_all(&stored)?;
    }
    Ok(())
}

/// Appends levels of 0 and 255 as bits, the leftmost pixel highest, as PNG and BMP both want.
fn pack_bits(levels: &[u8], out: &mut Vec<u8>) {
    // The product gathers the lowest bit of each byte in its highest byte.
    const GATHER: u64 = 0x8040_2010_0804_0201;
    const LOWEST_BITS: u64 = 0x0101_0101_0101_0101;
    let packed = |eight: [u8; 8]| {
        ((u64::from_le_bytes(eight) & LOWEST_BITS).wrapping_mul(GATHER) >> 56) as u8
    };
    let (whole, rest) = levels.as_chunks::<8>();
    out.extend(whole.iter().map(|&eight| packed(eight)));
    if !rest.is_empty() {
        let mut last = [0; 8];
        last[..rest.len()].copy_from_slice(rest);
        out.push(packed(last));
    }
}

/// Appends a row's pixels as PNG stores them.
fn store_png_row(pixels: &[u8], depth: Depth, out: &mut Vec<u8>) {
    match depth {
        Depth::Grey1 => pack_bits(pixels, out),
        _ => out.extend_from_slice(pixels),
    }
}

/// The bytes of a row in a PNG, with its filter byte.
fn png_row_length(raster: &Raster) -> usize {
    let columns = raster.size().columns();
    match raster.depth {
        Depth::Grey1 => 1 + columns.div_ceil(8),
        depth => 1 + columns * depth.bytes(),
    }
}
