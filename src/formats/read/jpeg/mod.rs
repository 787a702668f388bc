//! Checking that a JPEG file is whole, since the decoder paints over lost data without a word.
//!
//! JPEG has no checksum. But a scan must hold exactly the blocks that its header promises, so
//! following its Huffman codes shows lost bytes, and most changed ones. The decoder also misreads
//! some valid forms, so `form` lets only those pass that the tests show it to read.

mod form;
mod huffman;
mod in_tiff;
mod scan;

use std::borrow::Cow;

use image::ExtendedColorType;
use image::codecs::jpeg::JpegEncoder;

pub(super) use in_tiff::check_page;
use scan::Layout;

use super::errors::{damaged, too_large, unsupported};
use crate::error::Result;

/// A JPEG starts and ends with a marker.
const MARKER_BYTES: usize = 2;
const HUFFMAN_TABLES: u8 = 0xc4;
const END_OF_IMAGE: u8 = 0xd9;
const START_OF_SCAN: u8 = 0xda;
const RESTART_INTERVAL: u8 = 0xdd;

/// The file as the decoder needs it: webcams leave out the standard Huffman tables.
pub(super) fn checked(file: &[u8], max_pixels: u64) -> Result<Cow<'_, [u8]>> {
    let mut file = Cow::Borrowed(file);
    if !headers(&file).any(|(marker, _)| marker == HUFFMAN_TABLES) {
        file = [&file[..MARKER_BYTES], &standard_tables(), &file[MARKER_BYTES..]].concat().into();
    }
    check(&file, max_pixels).map(|()| file)
}

/// Our encoder uses the tables of the standard, so they are taken from one of its files.
fn standard_tables() -> Vec<u8> {
    let mut sample = Vec::new();
    // Encoding one pixel to memory cannot fail.
    let _ = JpegEncoder::new(&mut sample).encode(&[0; 3], 1, 1, ExtendedColorType::Rgb8);
    let tables = headers(&sample).filter(|&(marker, _)| marker == HUFFMAN_TABLES);
    let segment = |(marker, content): (u8, &[u8])| {
        [&[0xff, marker], &(content.len() as u16 + 2).to_be_bytes(), content].concat()
    };
    tables.flat_map(segment).collect()
}

/// The marker and content of each segment before the first scan.
fn headers(file: &[u8]) -> impl Iterator<Item = (u8, &[u8])> {
    let mut rest = &file[MARKER_BYTES..];
    std::iter::from_fn(move || next_segment(&mut rest))
        .take_while(|&(marker, _)| !matches!(marker, START_OF_SCAN | END_OF_IMAGE))
}

fn next_segment<'a>(rest: &mut &'a [u8]) -> Option<(u8, &'a [u8])> {
    // Some cameras pad between segments.
    let is_marker = |pair: &[u8]| pair[0] == 0xff && matches!(pair[1], 0xc0..=0xcf | 0xd9..=0xfe);
    let start = rest.windows(2).position(is_marker)?;
    let marker = rest[start + 1];
    let after = &rest[start + 2..];
    if marker == END_OF_IMAGE {
        return Some((marker, &[]));
    }
    let length = usize::from(u16::from_be_bytes(*after.first_chunk()?));
    let content = after.get(2..length)?;
    *rest = &after[length..];
    Some((marker, content))
}

fn check(file: &[u8], max_pixels: u64) -> Result<()> {
    let broken_header = || damaged("a header is broken");
    let mut rest = &file[MARKER_BYTES..];
    let mut tables = huffman::Tables::default();
    let mut layout = None;
    let mut interval = 0;
    loop {
        match next_segment(&mut rest).ok_or_else(|| damaged("its end marker is missing"))? {
            (marker @ 0xc0..=0xc2, header) => {
                let stated = Layout::new(header, marker == 0xc2).ok_or_else(broken_header)?;
                form::check_frame(header, &stated)?;
                // Following a scan takes memory for each block that the header claims.
                if !stated.fits(max_pixels) {
                    return Err(too_large(max_pixels));
                }
                layout = Some(stated);
            }
            (HUFFMAN_TABLES, content) => tables.read(content).ok_or_else(broken_header)?,
            (0xc3..=0xcf, _) => {
                return Err(unsupported("it is a lossless, hierarchical or arithmetic JPEG"));
            }
            (RESTART_INTERVAL, &[high, low]) => interval = u16::from_be_bytes([high, low]),
            (START_OF_SCAN, header) => {
                let layout = layout.as_mut().ok_or_else(broken_header)?;
                form::check_scan(layout, header)?;
                rest = layout.follow_scan(header, &tables, interval.into(), rest).ok_or_else(|| {
                    damaged("its compressed data does not fit its size, so bytes were lost or changed")
                })?;
            }
            (END_OF_IMAGE, _) if layout.as_ref().is_some_and(Layout::is_complete) => return Ok(()),
            (END_OF_IMAGE, _) => return Err(damaged("a scan is missing")),
            _ => {}
        }
    }
}
