//! The pages of a TIFF stack, and the floating-point samples that scientific cameras save.

use std::io::{Read, Seek};

use tiff::decoder::{Decoder, DecodingResult, Limits};
use tiff::tags::{SampleFormat, Tag};
use tiff::{ColorType, TiffError};

use super::decoding::{damaged, too_large, unsupported};
use crate::canvas::Size;
use crate::error::{Error, Result, catching, invalid};

/// The bit of `NewSubfileType` that marks a smaller copy of another image.
const REDUCED: u32 = 1;

/// An image of a TIFF file that is no thumbnail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TiffPage {
    /// Counted from 0, with the thumbnails.
    pub(crate) index: usize,
    /// Whether its samples are unsigned whole numbers of up to 16 bits, as in other formats.
    pub(crate) is_plain: bool,
}

/// The channels of each pixel together, row by row.
pub(crate) enum PageSamples {
    Bytes(Vec<u8>),
    Words(Vec<u16>),
    /// Also whole numbers with a sign or more than 16 bits, since they have no known range either.
    Floats(Vec<f32>),
}

fn explained(error: TiffError) -> Error {
    match error {
        TiffError::UnsupportedError(cause) => unsupported(&cause.to_string()),
        other => damaged(&other.to_string()),
    }
}

fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catching(work).unwrap_or_else(|_| Err(unsupported("the image library fails on it")))
}

/// The pages of the largest size. A smaller one is a thumbnail, whether it says so or not.
pub(crate) fn tiff_pages(file: impl Read + Seek) -> Result<Vec<TiffPage>> {
    let list = || {
        let (mut decoder, mut pages) = (Decoder::new(file)?, Vec::new());
        for index in 0.. {
            let (width, height) = decoder.dimensions()?;
            let kind: Option<u32> = decoder.find_tag_unsigned(Tag::NewSubfileType)?;
            let mut first = |tag| Some(*decoder.find_tag_unsigned_vec::<u16>(tag).ok()??.first()?);
            let is_plain = first(Tag::BitsPerSample) <= Some(16)
                && first(Tag::SampleFormat) <= Some(SampleFormat::Uint.to_u16());
            let is_marked = kind.is_some_and(|kind| kind & REDUCED != 0);
            pages.push((
                u64::from(width) * u64::from(height),
                is_marked,
                TiffPage { index, is_plain },
            ));
            if !decoder.more_images() {
                break;
            }
            decoder.next_image()?;
        }
        Ok(pages)
    };
    let mut pages = guarded(|| list().map_err(explained))?;
    let largest = pages.iter().map(|page| page.0).max();
    pages.retain(|&(area, is_marked, _)| Some(area) == largest && !is_marked);
    if pages.is_empty() {
        return Err(invalid!(
            "its pages are only thumbnails, as in a raw file; export the full image as TIFF or PNG"
        ));
    }
    Ok(pages.into_iter().map(|page| page.2).collect())
}

impl TiffPage {
    pub(crate) fn read(
        self,
        file: impl Read + Seek,
        max_pixels: u64,
    ) -> Result<(Size, PageSamples)> {
        guarded(|| {
            let mut decoder = Decoder::new(file).map_err(explained)?;
            decoder.seek_to_image(self.index).map_err(explained)?;
            let (width, height) = decoder.dimensions().map_err(explained)?;
            let size =
                Size::new(width, height).ok().filter(|size| size.area() as u64 <= max_pixels);
            let size = size.ok_or_else(|| too_large(max_pixels))?;
            match decoder.colortype().map_err(explained)? {
                ColorType::Gray(8..) | ColorType::RGB(8..) | ColorType::RGBA(8..) => {}
                other => return Err(unsupported(&format!("a page holds {other:?}"))),
            }
            let (mut limits, mut samples) = (Limits::default(), DecodingResult::U8(Vec::new()));
            // Four channels of eight bytes, which a poor compression may even enlarge.
            limits.decoding_buffer_size = 32 * size.area();
            limits.intermediate_buffer_size = limits.intermediate_buffer_size.max(64 * size.area());
            let layout = decoder.with_limits(limits).read_image_to_buffer(&mut samples);
            let planes = layout.map_err(explained)?.planes;
            let floats = |floats: Vec<f32>| PageSamples::Floats(interleaved(floats, planes));
            let samples = match samples {
                DecodingResult::U8(bytes) => PageSamples::Bytes(interleaved(bytes, planes)),
                DecodingResult::U16(words) => PageSamples::Words(interleaved(words, planes)),
                DecodingResult::F16(all) => floats(all.iter().map(|s| s.to_f32()).collect()),
                DecodingResult::F32(all) => floats(all),
                DecodingResult::F64(all) => floats(all.iter().map(|&s| s as f32).collect()),
                DecodingResult::I16(all) => floats(all.iter().map(|&s| s.into()).collect()),
                DecodingResult::I32(all) => floats(all.iter().map(|&s| s as f32).collect()),
                DecodingResult::U32(all) => floats(all.iter().map(|&s| s as f32).collect()),
                _ => return Err(unsupported("its samples have 64 bits, or 8 with a sign")),
            };
            Ok((size, samples))
        })
    }
}

fn interleaved<T: Copy>(samples: Vec<T>, planes: usize) -> Vec<T> {
    if planes < 2 {
        return samples;
    }
    let area = samples.len() / planes;
    (0..area * planes).map(|index| samples[index % planes * area + index / planes]).collect()
}
