//! The one reader of TIFF files: their pages, and the samples of each.

use std::io::{Read, Seek};

use tiff::decoder::{Decoder, DecodingResult, Limits};
use tiff::tags::{CompressionMethod, PhotometricInterpretation, SampleFormat, Tag};
use tiff::{ColorType, TiffError};

use super::errors::{damaged, guarded, too_large, unsupported};
use super::jpeg;
use super::patched::Patched;
use super::ycbcr::{from_ycbcr, has_usual_ycbcr};
use crate::canvas::Size;
use crate::error::{Error, Result, invalid};
use crate::formats;

/// The bit of `NewSubfileType` that marks a smaller copy of another image.
const REDUCED: u16 = 1;
const ENTRY_BYTES: u64 = 12;
/// For each pixel: four channels of eight bytes, which a poor compression may even double.
const MOST_BYTES: usize = 64;

/// What the directory of one image says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TiffPage {
    /// Counted from 0, with the thumbnails.
    pub(crate) index: usize,
    /// Whether it is read as [`PageSamples::Floats`].
    pub(crate) has_floats: bool,
    pub(crate) channels: u16,
    pub(crate) tag: Option<formats::Tag>,
    /// Whether it asks viewers to turn or mirror it.
    pub(super) is_turned: bool,
    /// Where the directory lies in the file.
    directory: u64,
    area: u64,
    is_reduced: bool,
    is_indexed: bool,
}

/// The channels of each pixel together, row by row.
pub(crate) enum PageSamples {
    Bytes(Vec<u8>),
    Words(Vec<u16>),
    /// Also whole numbers with a sign or more than 16 bits, since they have no known range either.
    Floats(Vec<f32>),
}

fn explained(error: impl Into<TiffError>) -> Error {
    match error.into() {
        TiffError::UnsupportedError(cause) => unsupported(&cause.to_string()),
        other => damaged(&other.to_string()),
    }
}

fn first_number(decoder: &mut Decoder<Patched<'_>>, tag: Tag) -> Option<u16> {
    decoder.find_tag_unsigned_vec(tag).ok()??.first().copied()
}

/// The pages of the largest size, of which there is one at least. A smaller one is a thumbnail,
/// whether it says so or not.
pub(crate) fn tiff_pages(mut file: impl Read + Seek) -> Result<Vec<TiffPage>> {
    let mut pages = guarded(|| {
        let mut decoder = Decoder::new(Patched::new(&mut file)).map_err(explained)?;
        let mut pages = vec![TiffPage::current(&mut decoder, 0)?];
        while decoder.more_images() {
            decoder.next_image().map_err(explained)?;
            pages.push(TiffPage::current(&mut decoder, pages.len())?);
        }
        Ok(pages)
    })?;
    let largest = pages.iter().map(|page| page.area).max();
    pages.retain(|page| Some(page.area) == largest && !page.is_reduced);
    if pages.is_empty() {
        return Err(invalid!(
            "its pages are only thumbnails, as in a raw file; export the full image as TIFF or PNG"
        ));
    }
    Ok(pages)
}

impl TiffPage {
    fn current(decoder: &mut Decoder<Patched<'_>>, index: usize) -> Result<Self> {
        let (width, height) = decoder.dimensions().map_err(explained)?;
        let description = decoder.get_tag_ascii_string(Tag::ImageDescription).unwrap_or_default();
        let directory = decoder.ifd_pointer().map_or(0, |pointer| pointer.0);
        let mut number = |tag| first_number(decoder, tag);
        Ok(Self {
            index,
            has_floats: number(Tag::BitsPerSample) > Some(16)
                || number(Tag::SampleFormat) > Some(SampleFormat::Uint.to_u16()),
            channels: number(Tag::SamplesPerPixel).unwrap_or(1),
            tag: formats::Tag::named(&description),
            is_turned: number(Tag::Orientation).is_some_and(|turn| (2..=8).contains(&turn)),
            directory,
            area: u64::from(width) * u64::from(height),
            is_reduced: number(Tag::NewSubfileType).is_some_and(|kind| kind & REDUCED != 0),
            is_indexed: number(Tag::PhotometricInterpretation)
                == Some(PhotometricInterpretation::RGBPalette.to_u16()),
        })
    }

    /// The samples are grey or RGB, with or without alpha.
    pub(crate) fn read(
        self,
        mut file: impl Read + Seek,
        max_pixels: u64,
    ) -> Result<(Size, PageSamples)> {
        guarded(|| {
            let file = self.as_first_page(Patched::new(&mut file)).map_err(explained)?;
            let mut decoder = Decoder::new(file).map_err(explained)?;
            let (width, height) = decoder.dimensions().map_err(explained)?;
            let size = Size::new(width, height).ok().filter(|_| self.area <= max_pixels);
            let size = size.ok_or_else(|| too_large(max_pixels))?;
            if let Some(form) = misread_form(&mut decoder) {
                return Err(unsupported(form));
            }
            let color = decoder.colortype().map_err(explained)?;
            let color_map = decoder.get_tag_u16_vec(Tag::ColorMap).ok().filter(|_| self.is_indexed);
            let has_usual_ycbcr = has_usual_ycbcr(&mut decoder);
            let samples = match (color, checked_samples(decoder, size, max_pixels)?) {
                (ColorType::Gray(bits @ (1 | 2 | 4 | 8)), PageSamples::Bytes(packed))
                    if bits < 8 || self.is_indexed =>
                {
                    PageSamples::Bytes(looked_up(&packed, size, bits.into(), color_map)?)
                }
                (ColorType::YCbCr(8), PageSamples::Bytes(stored)) if has_usual_ycbcr => {
                    PageSamples::Bytes(stored.as_chunks().0.iter().flat_map(from_ycbcr).collect())
                }
                (ColorType::CMYK(8), PageSamples::Bytes(inks)) => {
                    PageSamples::Bytes(inked(&inks, 255.0).map(|level| level as u8).collect())
                }
                (ColorType::CMYK(16), PageSamples::Words(inks)) => {
                    PageSamples::Words(inked(&inks, 65_535.0).map(|level| level as u16).collect())
                }
                (
                    ColorType::Gray(bits)
                    | ColorType::GrayA(bits)
                    | ColorType::Multiband { bit_depth: bits, num_samples: 2 }
                    | ColorType::RGB(bits)
                    | ColorType::RGBA(bits),
                    samples,
                ) if matches!(bits, 8 | 16 | 32 | 64) && !self.is_indexed => samples,
                _ => return Err(unsupported(&format!("it holds {color:?}"))),
            };
            Ok((size, samples))
        })
    }

    /// The decoder reaches a page only by way of all before it, and gives an indexed image's
    /// indices only if it takes them for grey levels. So it is shown a file that starts with this
    /// page, in grey.
    fn as_first_page(self, mut file: Patched<'_>) -> std::io::Result<Patched<'_>> {
        let start: [u8; 4] = file.bytes_at(0)?;
        let stored = |number: u64, length: usize| {
            let mut bytes = number.to_le_bytes()[..length].to_vec();
            if start[0] == b'M' {
                bytes.reverse();
            }
            bytes
        };
        let is_big_tiff = start.contains(&b'+');
        let offset_bytes = if is_big_tiff { 8 } else { 4 };
        file.change(offset_bytes as u64, &stored(self.directory, offset_bytes));
        if self.is_indexed && !is_big_tiff {
            let wanted = stored(Tag::PhotometricInterpretation.to_u16().into(), 2);
            let mut entry = self.directory + 2;
            while file.bytes_at::<2>(entry)?[..] != wanted {
                entry += ENTRY_BYTES;
            }
            let grey = PhotometricInterpretation::BlackIsZero.to_u16();
            file.change(entry + 8, &stored(grey.into(), 2));
        }
        file.rewind()?;
        Ok(file)
    }
}

/// Names a form for which the decoder would give wrong pixels, or blame the file.
fn misread_form(decoder: &mut Decoder<Patched<'_>>) -> Option<&'static str> {
    let extra = decoder.get_tag_u16_vec(Tag::ExtraSamples).unwrap_or_default();
    let mut number = |tag| first_number(decoder, tag);
    let is_color = number(Tag::SamplesPerPixel) > Some(2);
    let is_planar = number(Tag::PlanarConfiguration) == Some(2);
    let has_unknown_channel = extra.contains(&0) || extra.len() > 1;
    if number(Tag::FillOrder) == Some(2) {
        Some("its bits are stored in reverse order")
    } else if is_color && is_planar && number(Tag::TileWidth).is_some() {
        Some("its colours are stored as separate planes of tiles")
    } else if is_color && has_unknown_channel && number(Tag::Predictor) > Some(1) {
        Some("it is compressed with an extra channel of unknown meaning")
    } else {
        None
    }
}

fn checked_samples(
    mut decoder: Decoder<Patched<'_>>,
    size: Size,
    max_pixels: u64,
) -> Result<PageSamples> {
    let compression = first_number(&mut decoder, Tag::Compression);
    if compression != Some(CompressionMethod::ModernJPEG.to_u16()) {
        return stored_samples(decoder, size);
    }
    jpeg::check_page(&mut decoder, max_pixels)?;
    // The data is whole, so a failure now is the decoder's.
    stored_samples(decoder, size).map_err(|_| unsupported("it holds a rare form of JPEG"))
}

fn stored_samples(decoder: Decoder<Patched<'_>>, size: Size) -> Result<PageSamples> {
    let mut limits = Limits::default();
    limits.decoding_buffer_size = size.area().saturating_mul(MOST_BYTES).max(1 << 20);
    limits.intermediate_buffer_size =
        limits.intermediate_buffer_size.max(limits.decoding_buffer_size);
    let mut samples = DecodingResult::U8(Vec::new());
    let layout = decoder.with_limits(limits).read_image_to_buffer(&mut samples);
    let planes = layout.map_err(explained)?.planes;
    let floats = |floats: Vec<f32>| PageSamples::Floats(interleaved(floats, planes));
    Ok(match samples {
        DecodingResult::U8(bytes) => PageSamples::Bytes(interleaved(bytes, planes)),
        DecodingResult::U16(words) => PageSamples::Words(interleaved(words, planes)),
        DecodingResult::F16(all) => floats(all.iter().map(|s| s.to_f32()).collect()),
        DecodingResult::F32(all) => floats(all),
        DecodingResult::F64(all) => floats(all.iter().map(|&s| s as f32).collect()),
        DecodingResult::I16(all) => floats(all.iter().map(|&s| s.into()).collect()),
        DecodingResult::I32(all) => floats(all.iter().map(|&s| s as f32).collect()),
        DecodingResult::U32(all) => floats(all.iter().map(|&s| s as f32).collect()),
        _ => return Err(unsupported("its samples have 64 bits, or 8 with a sign")),
    })
}

fn interleaved<T: Copy>(samples: Vec<T>, planes: usize) -> Vec<T> {
    if planes < 2 {
        return samples;
    }
    let area = samples.len() / planes;
    (0..area * planes).map(|index| samples[index % planes * area + index / planes]).collect()
}

/// Numbers of a few bits as the colours of a map, or as grey levels where there is none.
fn looked_up(
    packed: &[u8],
    size: Size,
    bits: usize,
    color_map: Option<Vec<u16>>,
) -> Result<Vec<u8>> {
    let entries = 1 << bits;
    let rows = packed.chunks_exact((size.columns() * bits).div_ceil(8));
    let numbers = rows.flat_map(|row| {
        let number = move |bit: usize| usize::from(row[bit / 8] >> (8 - bits - bit % 8)) % entries;
        (0..size.columns()).map(move |x| number(x * bits))
    });
    let Some(map) = color_map else {
        return Ok(numbers.map(|number| (number * 255 / (entries - 1)) as u8).collect());
    };
    if map.len() < 3 * entries {
        return Err(damaged("its palette is too short"));
    }
    let color =
        |number: usize| [0, 1, 2].map(|channel| (map[channel * entries + number] >> 8) as u8);
    Ok(numbers.flat_map(color).collect())
}

/// Cyan, magenta, yellow and black as red, green and blue.
fn inked<T: Copy + Into<f64>>(inks: &[T], full: f64) -> impl Iterator<Item = f64> {
    inks.as_chunks::<4>().0.iter().flat_map(move |&[cyan, magenta, yellow, black]| {
        [cyan, magenta, yellow]
            .map(|ink| ((full - ink.into()) * (full - black.into()) / full).round())
    })
}
