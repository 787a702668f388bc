//! The TIFF forms that `image` refuses or misreads.

use std::io::Cursor;

use image::metadata::Orientation;
use image::{DynamicImage, ImageBuffer};
use tiff::ColorType;
use tiff::decoder::{Decoder, DecodingResult, Limits};
use tiff::tags::{ByteOrder, PhotometricInterpretation, Tag};

use crate::canvas::Size;

/// Names a form for which the decoder would give wrong pixels, or blame the file.
pub(super) fn misread_form(file: &[u8]) -> Option<&'static str> {
    let mut header = Decoder::new(Cursor::new(file)).ok()?;
    let mut number = |tag| header.find_tag_unsigned::<u16>(tag).ok().flatten();
    let (reversed, planar) = (number(Tag::FillOrder), number(Tag::PlanarConfiguration));
    let (predicted, tiled) = (number(Tag::Predictor) > Some(1), number(Tag::TileWidth).is_some());
    let is_color = number(Tag::SamplesPerPixel) > Some(2);
    let extra = header.get_tag_u16_vec(Tag::ExtraSamples).unwrap_or_default();
    if reversed == Some(2) {
        Some("its bits are stored in reverse order")
    } else if planar == Some(2) && tiled && is_color {
        Some("its colours are stored as separate planes of tiles")
    } else if predicted && is_color && (extra.contains(&0) || extra.len() > 1) {
        Some("it is compressed with an extra channel of unknown meaning")
    } else {
        None
    }
}

/// Reads indexed colour, grey of 2 or 4 bits, and grey with alpha. `None` for any other form,
/// and for a damaged file.
pub(super) fn decode(file: Vec<u8>, max_pixels: u64) -> Option<(DynamicImage, Orientation)> {
    let mut header = Decoder::new(Cursor::new(&file)).ok()?;
    let (width, height) = header.dimensions().ok()?;
    Size::new(width, height).ok().filter(|_| u64::from(width) * u64::from(height) <= max_pixels)?;
    let turn = header.find_tag_unsigned(Tag::Orientation).ok().flatten();
    let orientation = turn.and_then(Orientation::from_exif).unwrap_or(Orientation::NoTransforms);
    Some((samples(file, width, height)?, orientation))
}

fn samples(mut file: Vec<u8>, width: u32, height: u32) -> Option<DynamicImage> {
    let mut header = Decoder::new(Cursor::new(&file)).ok()?;
    let color_map = header.get_tag_u16_vec(Tag::ColorMap).ok();
    if color_map.is_some() {
        let (directory, order) = (header.ifd_pointer()?.0.try_into().ok()?, header.byte_order());
        call_it_grey(&mut file, directory, order)?;
    }

    let mut decoder = Decoder::new(Cursor::new(file)).ok()?;
    let color = decoder.colortype().ok()?;
    let mut limits = Limits::default();
    limits.decoding_buffer_size = 4 * width as usize * height as usize;
    let (bits, samples) = match (color, decoder.with_limits(limits).read_image().ok()?) {
        (ColorType::Gray(bits @ (1 | 2 | 4 | 8)), DecodingResult::U8(samples)) => {
            (usize::from(bits), samples)
        }
        (ColorType::Multiband { bit_depth: 8, num_samples: 2 }, DecodingResult::U8(samples)) => {
            return ImageBuffer::from_raw(width, height, samples).map(DynamicImage::ImageLumaA8);
        }
        (ColorType::Multiband { num_samples: 2, .. }, DecodingResult::U16(samples)) => {
            return ImageBuffer::from_raw(width, height, samples).map(DynamicImage::ImageLumaA16);
        }
        _ => return None,
    };
    let entries = 1 << bits;
    let entry = |index: usize, channel: usize| match &color_map {
        Some(map) => map.get(channel * entries + index).map(|level| (level >> 8) as u8),
        None => Some((index * 255 / (entries - 1)) as u8),
    };
    let palette: Vec<[u8; 3]> = (0..entries)
        .map(|i| Some([entry(i, 0)?, entry(i, 1)?, entry(i, 2)?]))
        .collect::<Option<_>>()?;
    let rows = samples.chunks_exact((width as usize * bits).div_ceil(8));
    let indices = rows.flat_map(|row| {
        (0..width as usize)
            .map(move |x| usize::from(row[x * bits / 8] >> (8 - bits - x * bits % 8)) % entries)
    });
    ImageBuffer::from_raw(width, height, indices.flat_map(|index| palette[index]).collect())
        .map(DynamicImage::ImageRgb8)
}

/// The decoder gives an indexed image's indices only if it takes them for grey levels.
fn call_it_grey(file: &mut [u8], directory: usize, order: ByteOrder) -> Option<()> {
    const ENTRY_BYTES: usize = 12;
    let stored = |value: u16| match order {
        ByteOrder::LittleEndian => value.to_le_bytes(),
        ByteOrder::BigEndian => value.to_be_bytes(),
    };
    let mut entries = file.get_mut(directory + 2..)?.chunks_exact_mut(ENTRY_BYTES);
    let entry =
        entries.find(|entry| entry[..2] == stored(Tag::PhotometricInterpretation.to_u16()))?;
    let is_indexed = entry[8..10] == stored(PhotometricInterpretation::RGBPalette.to_u16());
    is_indexed.then(|| {
        entry[8..10].copy_from_slice(&stored(PhotometricInterpretation::BlackIsZero.to_u16()))
    })
}
