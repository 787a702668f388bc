//! The strips or tiles of a TIFF page that are each a JPEG. The same decoder reads those.

use std::io::{Read, Seek, SeekFrom};

use tiff::decoder::Decoder;
use tiff::tags::Tag;

use super::{MARKER_BYTES, check};
use crate::error::Result;
use crate::formats::read::errors::damaged;

/// Holds each to what a JPEG file is held to.
pub(in crate::formats::read) fn check_page(
    decoder: &mut Decoder<impl Read + Seek>,
    max_pixels: u64,
) -> Result<()> {
    let tables = decoder.get_tag_u8_vec(Tag::JPEGTables).unwrap_or_default();
    let [starts, lengths] =
        [[Tag::StripOffsets, Tag::TileOffsets], [Tag::StripByteCounts, Tag::TileByteCounts]]
            .map(|tags| tags.into_iter().find_map(|tag| decoder.get_tag_u64_vec(tag).ok()));
    for (start, length) in starts.into_iter().flatten().zip(lengths.into_iter().flatten()) {
        let file = decoder.inner();
        let mut part = Vec::new();
        file.seek(SeekFrom::Start(start))
            .and_then(|_| file.take(length).read_to_end(&mut part))
            .map_err(|error| damaged(&error.to_string()))?;
        if part.len() < MARKER_BYTES {
            return Err(damaged("a strip is missing"));
        }
        // The shared tables are a JPEG with no image. They go between the part's start and its rest.
        let shared = tables.get(MARKER_BYTES..tables.len().saturating_sub(MARKER_BYTES));
        part.splice(MARKER_BYTES..MARKER_BYTES, shared.unwrap_or_default().iter().copied());
        check(&part, max_pixels)?;
    }
    Ok(())
}
