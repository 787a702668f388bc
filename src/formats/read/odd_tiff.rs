//! The TIFF forms that `image` refuses: indexed, grey of 2 or 4 bits, and grey with alpha.

use std::io::Cursor;

use image::{DynamicImage, ImageBuffer};
use tiff::ColorType;
use tiff::decoder::{Decoder, DecodingResult, Limits};
use tiff::tags::{ByteOrder, PhotometricInterpretation, Tag};

use crate::canvas::Size;

/// `None` for any other form, and for a damaged file.
pub(super) fn decode(mut file: Vec<u8>) -> Option<DynamicImage> {
    let mut header = Decoder::new(Cursor::new(&file)).ok()?;
    let (width, height) = header.dimensions().ok()?;
    Size::new(width, height).ok()?;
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
