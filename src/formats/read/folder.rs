//! The images of a folder, in the order that people mean.

use std::fs;
use std::path::{Path, PathBuf};

use image::ImageFormat;

use super::decoding::is_readable;
use crate::error::{Error, Result};

/// The files that are named like images we read, without hidden ones, in natural order.
pub(crate) fn images_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let entries = entries.map_err(|error| Error::reading(folder, error))?;
    let shown =
        entries.iter().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut images: Vec<PathBuf> = shown.map(fs::DirEntry::path).collect();
    images.retain(|path| is_image_name(path) && !path.is_dir());
    sort_naturally(&mut images);
    Ok(images)
}

pub(crate) fn is_image_name(path: &Path) -> bool {
    ImageFormat::from_path(path).is_ok_and(is_readable)
}

/// The path itself if it exists, or else the matches of its `*` and `?` in natural order.
/// No Windows shell expands those.
#[cfg(feature = "batch")]
pub(crate) fn expanded(path: &Path) -> Result<Vec<PathBuf>> {
    let Err(missing) = fs::metadata(path) else { return Ok(vec![path.to_owned()]) };
    let Some(pattern) = path.to_str().filter(|text| text.contains(['*', '?'])) else {
        return Err(Error::reading(path, missing));
    };
    let options = glob::MatchOptions { case_sensitive: !cfg!(windows), ..Default::default() };
    let matching = |pattern: &str| {
        let matches = glob::glob_with(pattern, options).into_iter().flatten().flatten();
        let is_hidden = |path: &PathBuf| {
            path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
        };
        matches.filter(|path| !is_hidden(path)).collect::<Vec<_>>()
    };
    // Brackets are more often part of a folder's name than a range of characters.
    let mut matches = matching(&pattern.replace('[', "[[]"));
    if matches.is_empty() {
        matches = matching(pattern);
    }
    if matches.is_empty() {
        let pattern = crate::error::quoted_path(path);
        return Err(crate::error::invalid!("no file matches {pattern}; check the path"));
    }
    sort_naturally(&mut matches);
    Ok(matches)
}

/// Puts `img9` before `img10`, whatever their letter case.
pub(crate) fn sort_naturally(paths: &mut [PathBuf]) {
    paths.sort_by_cached_key(|path| {
        let name = path.to_string_lossy().to_lowercase();
        let parts = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
        let padded = parts.flat_map(|part| {
            let zeros =
                if part[0].is_ascii_digit() { 32_usize.saturating_sub(part.len()) } else { 0 };
            std::iter::repeat_n(b'0', zeros).chain(part.iter().copied())
        });
        (padded.collect::<Vec<u8>>(), path.clone())
    });
}
