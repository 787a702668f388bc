//! PNG files. They hold no gamma, colour or size chunk, since readers change values for those.

use std::io::{self, Write};

use image::DynamicImage;
use png::{BitDepth, ColorType, Compression, Encoder, EncodingError, chunk};

use super::repeats::compress_rows;
use super::texture::compress_texture;
use super::watched::Watched;
use super::{shifts, store_png_row, write_rows};
use crate::canvas::Orientation;
use crate::formats::{Depth, Raster, Tag};

/// The keyword of the text chunk that holds the recipe.
pub(crate) const RECIPE_KEYWORD: &str = "fringehop";

pub(super) fn write_png(
    raster: &Raster,
    recipe: Option<&str>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut out = Watched { out, failure: None };
    let written =
        encoder(raster, recipe, &mut out).and_then(|encoder| write_tuned(raster, encoder));
    out.failure.map_or_else(|| written.map_err(io::Error::other), Err)
}

/// Any 8-bit grey or RGB picture, such as a sheet or a photo.
pub(crate) fn write_picture(
    picture: &DynamicImage,
    compression: Compression,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (sides, is_rgb) = ([picture.width(), picture.height()], picture.color().has_color());
    write_samples(picture.as_bytes(), sides, is_rgb, false, compression, out)
}

/// As [`write_picture`], with a description.
pub(crate) fn write_tagged_picture(
    picture: &DynamicImage,
    tag: Option<Tag>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut out = Watched { out, failure: None };
    let mut encoder = Encoder::new(&mut out as &mut dyn Write, picture.width(), picture.height());
    encoder.set_color(if picture.color().has_color() {
        ColorType::Rgb
    } else {
        ColorType::Grayscale
    });
    encoder.set_compression(Compression::Fast);
    let described =
        tag.map_or(Ok(()), |tag| encoder.add_text_chunk("Description".into(), tag.text().into()));
    let written = described.and_then(|()| write_whole(encoder, picture.as_bytes()));
    out.failure.map_or_else(|| written.map_err(io::Error::other), Err)
}

fn write_whole(encoder: PngEncoder<'_>, samples: &[u8]) -> Result<(), EncodingError> {
    let mut writer = encoder.write_header()?;
    writer.write_image_data(samples)?;
    writer.finish()
}

/// Rows of grey or RGB samples. Those of 16 bits have their high byte first.
pub(crate) fn write_samples(
    samples: &[u8],
    [width, height]: [u32; 2],
    is_rgb: bool,
    has_16_bits: bool,
    compression: Compression,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut out = Watched { out, failure: None };
    let mut encoder = Encoder::new(&mut out as &mut dyn Write, width, height);
    encoder.set_color(if is_rgb { ColorType::Rgb } else { ColorType::Grayscale });
    encoder.set_depth(if has_16_bits { BitDepth::Sixteen } else { BitDepth::Eight });
    encoder.set_compression(compression);
    let written = write_whole(encoder, samples);
    out.failure.map_or_else(|| written.map_err(io::Error::other), Err)
}

type PngEncoder<'a> = Encoder<'static, &'a mut dyn Write>;

fn encoder<'a>(
    raster: &Raster,
    recipe: Option<&str>,
    out: &'a mut dyn Write,
) -> Result<PngEncoder<'a>, EncodingError> {
    let mut encoder = Encoder::new(out, raster.size().width(), raster.size().height());
    let (color, depth) = match raster.depth {
        Depth::Rgb8 => (ColorType::Rgb, BitDepth::Eight),
        Depth::Grey1 => (ColorType::Grayscale, BitDepth::One),
        Depth::Grey8 => (ColorType::Grayscale, BitDepth::Eight),
        Depth::Grey16 => (ColorType::Grayscale, BitDepth::Sixteen),
    };
    encoder.set_color(color);
    encoder.set_depth(depth);
    if let Some(recipe) = recipe {
        encoder.add_text_chunk(RECIPE_KEYWORD.to_owned(), recipe.to_owned())?;
    }
    Ok(encoder)
}

/// Takes the shortcut that the raster's rows allow.
fn write_tuned(raster: &Raster, encoder: PngEncoder<'_>) -> Result<(), EncodingError> {
    if let Some(repetition) = raster.repetition() {
        let mut writer = encoder.write_header()?;
        compress_texture(raster, repetition, |part| writer.write_chunk(chunk::IDAT, part))?;
        return writer.finish();
    }
    let is_slanted = raster.line().is_some()
        && !matches!(raster.canvas.orientation, Orientation::Vertical | Orientation::Horizontal);
    let data = match is_slanted {
        false => compress_rows(raster)?,
        true if shifts::can_compress(raster) => shifts::compress_shifted(raster),
        true => return write_plain(raster, encoder),
    };
    let mut writer = encoder.write_header()?;
    writer.write_chunk(chunk::IDAT, &data)?;
    writer.finish()
}

/// Streams any raster through the general encoder.
fn write_plain(raster: &Raster, mut encoder: PngEncoder<'_>) -> Result<(), EncodingError> {
    encoder.set_compression(Compression::Fastest);
    let mut writer = encoder.write_header()?;
    let mut stream = writer.stream_writer_with_size(1 << 16)?;
    write_rows(raster, 0..raster.size().rows(), &mut stream, |pixels, stored| {
        store_png_row(pixels, raster.depth, stored);
    })?;
    stream.finish()?;
    writer.finish()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::canvas::{Canvas, Mirrors, Size};

    fn decoded(
        raster: &Raster,
        write: fn(&Raster, PngEncoder<'_>) -> Result<(), EncodingError>,
    ) -> Vec<u8> {
        let mut bytes = Vec::new();
        write(raster, encoder(raster, None, &mut bytes).unwrap()).unwrap();
        let mut decoder = png::Decoder::new(io::Cursor::new(bytes));
        decoder.ignore_checksums(false);
        decoder.set_transformations(png::Transformations::EXPAND);
        let mut reader = decoder.read_info().unwrap();
        let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
        reader.next_frame(&mut pixels).unwrap();
        reader.finish().unwrap();
        pixels
    }

    fn assert_tuned_matches_plain(
        width: u32,
        height: u32,
        mirrors: Mirrors,
        orientation: Orientation,
    ) {
        for depth in [Depth::Rgb8, Depth::Grey1, Depth::Grey8, Depth::Grey16] {
            let canvas = Canvas { size: Size::new(width, height).unwrap(), mirrors, orientation };
            let line = (0..canvas.span() * depth.bytes()).map(|byte| {
                let stripe = (byte / depth.bytes()).isqrt();
                let level = (stripe % 29 * 61 + byte % depth.bytes() * 90) as u8;
                if depth == Depth::Grey1 { level % 2 * 255 } else { level }
            });
            let raster = Raster::swept(canvas, depth, line.collect());
            assert!(
                decoded(&raster, write_tuned) == decoded(&raster, write_plain),
                "{canvas:?} {depth:?}"
            );
        }
    }

    #[test]
    fn repeated_rows_match_the_plain_encoder() {
        let small = [1, 2, 3, 8, 9, 86, 87].into_iter().flat_map(|w| (1..=5).map(move |h| (w, h)));
        let around_blocks = (15..=36).map(|height| (2100, height));
        let past_the_deflate_window = [(10_923, 2), (16_384, 1), (16_384, 35), (1, 16_384)];
        for (width, height) in small.chain(around_blocks).chain(past_the_deflate_window) {
            for orientation in [Orientation::Vertical, Orientation::Horizontal] {
                assert_tuned_matches_plain(width, height, Mirrors::Square, orientation);
            }
        }
    }

    #[test]
    fn shifted_rows_match_the_plain_encoder() {
        // Every match length, both sides of every distance code, and the end of the window.
        let distances =
            (8..14).flat_map(|bits| [2 << bits, 3 << bits]).flat_map(|edge| edge - 2..=edge + 1);
        for width in
            (1..=262).chain(distances).chain(10_920..=10_923).filter(|&width| width <= 16_384)
        {
            for mirrors in [Mirrors::Square, Mirrors::Diamond] {
                for orientation in [Orientation::Diagonal, Orientation::Antidiagonal] {
                    assert_tuned_matches_plain(width, 1 + width % 7, mirrors, orientation);
                }
            }
        }
    }
}
