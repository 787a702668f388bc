//! PNG files. Patterns hold no gamma, colour or size chunk, since readers change values for those.

use std::borrow::Cow;
use std::io::{self, Write};

use image::DynamicImage;
use png::{BitDepth, ColorType, Compression, Encoder, EncodingError, PixelDimensions, Unit, chunk};

use super::repeats::compress_rows;
use super::texture::compress_texture;
use super::watched::Watched;
use super::{shifts, store_png_row, write_rows};
use crate::canvas::Orientation;
use crate::formats::{Depth, Raster, Tag};

/// The keyword of the text chunk that holds the recipe.
pub(crate) const RECIPE_KEYWORD: &str = "fringehop";

/// What a PNG file says before its pixels.
struct Header<'a> {
    width: u32,
    height: u32,
    color: ColorType,
    depth: BitDepth,
    /// A keyword and its text.
    text: Option<(&'a str, &'a str)>,
}

type PngEncoder<'a> = Encoder<'static, &'a mut dyn Write>;

impl<'a> Header<'a> {
    fn of_raster(raster: &Raster, recipe: Option<&'a str>) -> Self {
        let (color, depth) = match raster.depth {
            Depth::Rgb8 => (ColorType::Rgb, BitDepth::Eight),
            Depth::Grey1 => (ColorType::Grayscale, BitDepth::One),
            Depth::Grey8 => (ColorType::Grayscale, BitDepth::Eight),
            Depth::Grey16 => (ColorType::Grayscale, BitDepth::Sixteen),
        };
        let text = recipe.map(|recipe| (RECIPE_KEYWORD, recipe));
        Self { width: raster.size().width(), height: raster.size().height(), color, depth, text }
    }

    /// Every PNG file is written here. `write_pixels` gets an encoder that knows the header.
    fn write(
        self,
        out: &mut dyn Write,
        write_pixels: impl FnOnce(PngEncoder<'_>) -> Result<(), EncodingError>,
    ) -> io::Result<()> {
        let mut out = Watched { out, failure: None };
        let mut encoder = Encoder::new(&mut out as &mut dyn Write, self.width, self.height);
        encoder.set_color(self.color);
        encoder.set_depth(self.depth);
        if let Some((keyword, text)) = self.text {
            encoder.add_text_chunk(keyword.to_owned(), text.to_owned())?;
        }
        let written = write_pixels(encoder);
        out.failure.map_or_else(|| written.map_err(io::Error::other), Err)
    }
}

pub(super) fn write_png(
    raster: &Raster,
    recipe: Option<&str>,
    out: &mut dyn Write,
) -> io::Result<()> {
    Header::of_raster(raster, recipe).write(out, |encoder| write_tuned(raster, encoder))
}

/// Any grey or RGB picture of 8 or 16 bits, such as a sheet or a photo.
pub(crate) fn write_picture(
    picture: &DynamicImage,
    tag: Option<Tag>,
    compression: Compression,
    out: &mut dyn Write,
) -> io::Result<()> {
    write_samples(picture, tag, |encoder| encoder.set_compression(compression), out)
}

/// A sheet, which is for people, and so may state its size on paper.
pub(crate) fn write_sheet(
    picture: &DynamicImage,
    pixels_per_inch: Option<f64>,
    out: &mut dyn Write,
) -> io::Result<()> {
    const METRES_PER_INCH: f64 = 0.0254;
    let per_metre = pixels_per_inch.map(|per_inch| (per_inch / METRES_PER_INCH).round() as u32);
    let density =
        per_metre.map(|count| PixelDimensions { xppu: count, yppu: count, unit: Unit::Meter });
    let set_up = |encoder: &mut PngEncoder<'_>| {
        encoder.set_compression(Compression::Balanced);
        encoder.set_pixel_dims(density);
    };
    write_samples(picture, Some(Tag::Sheet), set_up, out)
}

fn write_samples(
    picture: &DynamicImage,
    tag: Option<Tag>,
    set_up: impl FnOnce(&mut PngEncoder<'_>),
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut samples = Cow::Borrowed(picture.as_bytes());
    let mut depth = BitDepth::Eight;
    if let Some(words) = picture.as_flat_samples_u16() {
        samples = words.samples.iter().flat_map(|word| word.to_be_bytes()).collect();
        depth = BitDepth::Sixteen;
    }
    let header = Header {
        width: picture.width(),
        height: picture.height(),
        color: if picture.color().has_color() { ColorType::Rgb } else { ColorType::Grayscale },
        depth,
        text: tag.map(|tag| ("Description", tag.text())),
    };
    header.write(out, |mut encoder| {
        set_up(&mut encoder);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&samples)?;
        writer.finish()
    })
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
        Header::of_raster(raster, None)
            .write(&mut bytes, |encoder| write(raster, encoder))
            .unwrap();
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
