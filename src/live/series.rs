//! All frames of a recipe: as thumbnails, and as the files of one command.

use std::path::Path;

use super::zip;
use crate::canvas::Size;
use crate::error::{Error, Result, invalid};
use crate::formats::Format;
use crate::manifest::{MANIFEST, ManifestEntry, write_manifest};
use crate::parallel;
use crate::photo::Photo;
use crate::recipe::{Recipe, render_command};
use crate::render::{Frame, ImageFile};

/// The pixels of all frames that one request may draw, which take a few seconds.
pub(super) const MOST_DRAWN: usize = 500_000_000;
/// The width and the height of a thumbnail.
const THUMBNAIL: [usize; 2] = [96, 54];
/// So many rows are averaged, so that the finest horizontal stripes look grey.
const ROWS_AVERAGED: usize = 4;

/// A recipe that picks no frame.
pub(super) struct Series(pub(super) Recipe);

impl Series {
    pub(super) fn command(&self) -> String {
        format!("{} --manifest {MANIFEST}", render_command(&self.0.flags()))
    }

    fn frames(&self) -> Result<Vec<Frame>> {
        let frames = Frame::series(&self.0)?;
        if frames[0].size().area() > MOST_DRAWN / frames.len() {
            return Err(invalid!(
                "these frames are too many and too large to draw here; run the command"
            ));
        }
        Ok(frames)
    }

    /// A PNG of the thumbnails, one below the other.
    pub(super) fn strip(&self) -> Result<Vec<u8>> {
        let frames = self.frames()?;
        let pixels: Vec<u8> = parallel::map(&frames, thumbnail).concat();
        let size = Size::new(THUMBNAIL[0] as u32, (THUMBNAIL[1] * frames.len()) as u32)?;
        let mut png = Vec::new();
        Photo::new(size, pixels)?.write_png(&mut png).map_err(in_memory)?;
        Ok(png)
    }

    /// The files that its [command](Self::command) writes.
    pub(super) fn zip(&self) -> Result<Vec<u8>> {
        let frames = self.frames()?;
        let images: Vec<ImageFile> = frames.iter().cloned().map(ImageFile::from).collect();
        let paths = ImageFile::paths(&images, Path::new("pattern.png"));
        let names: Vec<String> = paths.iter().map(|path| path.display().to_string()).collect();
        let mut manifest = Vec::new();
        let entries =
            names.iter().zip(&frames).map(|(name, frame)| ManifestEntry::new(name, frame));
        write_manifest(entries, &mut manifest).map_err(in_memory)?;
        let pngs = parallel::map(&frames, |frame| frame.encode(Format::Png))
            .into_iter()
            .collect::<Result<Vec<_>>>()?;
        let mut files: Vec<(String, Vec<u8>)> = names.into_iter().zip(pngs).collect();
        files.push((MANIFEST.to_owned(), manifest));
        Ok(zip::archive(&files))
    }
}

pub(super) fn in_memory(error: std::io::Error) -> Error {
    Error::writing("memory".as_ref(), error)
}

fn thumbnail(frame: &Frame) -> Vec<u8> {
    let ([width, height], size) = (THUMBNAIL, frame.size());
    let raster = frame.raster().into_rgb8();
    let mut rows = raster.rows();
    let mut levels = Vec::new();
    let mut sums = vec![[0; 4]; width];
    let mut next_row = 0;
    for y in 0..height {
        let first = (y * size.rows() / height).max(next_row);
        next_row = ((y + 1) * size.rows() / height).clamp(first, first + ROWS_AVERAGED).max(1);
        if first < next_row {
            sums.fill([0; 4]);
        }
        for row in first..next_row {
            let pixels = rows.pixels(row).as_chunks::<3>().0;
            for (x, sum) in sums.iter_mut().enumerate() {
                let left = x * pixels.len() / width;
                for &[red, green, blue] in
                    &pixels[left..((x + 1) * pixels.len() / width).max(left + 1)]
                {
                    *sum = [
                        sum[0] + u32::from(red),
                        sum[1] + u32::from(green),
                        sum[2] + u32::from(blue),
                        sum[3] + 1,
                    ];
                }
            }
        }
        levels.extend(
            sums.iter().flat_map(|sum| [0, 1, 2].map(|channel| (sum[channel] / sum[3]) as u8)),
        );
    }
    levels
}
