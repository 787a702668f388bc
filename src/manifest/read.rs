//! Reading a manifest back.

use std::fs::File;
use std::io::{BufReader, Read};
use std::ops::Range;
use std::path::Path;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::entry::{FORMAT, ManifestEntry};
use super::name_index::NameIndex;
use crate::error::{Error, Result, invalid, printable, quoted_path};
use crate::formats::{MAX_IMAGE_BYTES, SideFile};
use crate::pattern::Memo;
use crate::render::{Frame, Image};
use crate::text;

/// The frames that a manifest lists, each checked against its entry.
///
/// ```
/// use fringehop::{Frame, Manifest, ManifestEntry, Recipe, write_manifest};
///
/// let (frame, mut json) = (Frame::new(&Recipe::new())?, Vec::new());
/// write_manifest([ManifestEntry::new("scan.png", &frame)], &mut json)?;
/// let manifest = Manifest::from_bytes(&json)?;
/// assert_eq!(manifest.frames().next().map(|(file, _)| file), Some("scan.png"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Manifest {
    frames: Vec<(String, Frame)>,
    planes: Vec<Option<Range<u8>>>,
}

impl Manifest {
    /// Reads a manifest file of any length.
    ///
    /// # Errors
    /// If the file cannot be read, has a newer format, or an entry contradicts its recipe.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::of(Entries::read(path)?).map_err(|error| error.at(quoted_path(path)))
    }

    /// Reads the content of a manifest file, in any usual encoding.
    ///
    /// # Errors
    /// As [`read`](Self::read).
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::of(Entries::parse(bytes)?)
    }

    /// Checks that a manifest may be written to a path.
    ///
    /// # Errors
    /// As [`SideFile::check`].
    #[doc(hidden)]
    pub fn check_path(path: impl AsRef<Path>) -> Result<()> {
        SideFile::Manifest.check(path)
    }

    fn of(entries: Entries) -> Result<Self> {
        let memo = Memo::default();
        let mut manifest = Self { frames: Vec::new(), planes: Vec::new() };
        for entry in entries.frames {
            let frame = entry.frame(&memo)?;
            manifest.planes.push(entry.planes_of(&frame)?);
            manifest.frames.push((entry.file.into(), frame));
        }
        Ok(manifest)
    }

    /// For the frame at an index, if it is packed: the planes of its file that hold it.
    pub fn planes(&self, index: usize) -> Option<Range<u8>> {
        self.planes.get(index)?.clone()
    }

    /// Each file, with all that it holds.
    pub(crate) fn into_images(self) -> Vec<(String, Image)> {
        let mut images: Vec<(String, Image)> = Vec::new();
        for ((file, frame), planes) in self.frames.into_iter().zip(self.planes) {
            match (images.last_mut(), planes) {
                (Some((last, Image::Packed(frames))), Some(planes))
                    if *last == file && frames[0].0.size() == frame.size() =>
                {
                    frames.push((frame, planes))
                }
                (_, Some(planes)) => images.push((file, Image::Packed(vec![(frame, planes)]))),
                (_, None) => images.push((file, Image::Single(frame.into()))),
            }
        }
        images
    }

    /// Each frame with the name of its file, in projection order.
    pub fn frames(&self) -> impl ExactSizeIterator<Item = (&str, &Frame)> {
        self.frames.iter().map(|(file, frame)| (file.as_str(), frame))
    }
}

/// A manifest as it is stored. `E` may be a part of each entry, to save memory.
#[derive(Deserialize)]
pub(crate) struct Entries<E = ManifestEntry<'static>> {
    format: u64,
    pub(crate) frames: Vec<E>,
}

impl<E: DeserializeOwned> Entries<E> {
    pub(crate) fn read(path: &Path) -> Result<Self> {
        // A manifest as we wrote it streams, however large its set. A pipe can be read only once.
        let file = path.is_file().then(|| File::open(path).ok()).flatten();
        match file.and_then(|mut file| from_json(&mut file).ok()) {
            Some(entries) => Self::checked(entries),
            None => Self::parse(&text::read_bytes(path, MAX_IMAGE_BYTES)?),
        }
        .map_err(|error| error.at(quoted_path(path)))
    }

    pub(crate) fn parse(bytes: &[u8]) -> Result<Self> {
        #[derive(Deserialize)]
        struct Version {
            format: u64,
        }
        if let Ok(entries) = from_json(&mut &*bytes) {
            return Self::checked(entries);
        }
        let json = text::decode(bytes)?.content;
        from_json(&mut json.as_bytes()).map(Self::checked).unwrap_or_else(|error| {
            Err(match from_json(&mut json.as_bytes()) {
                Ok(Version { format }) if format != FORMAT => other_format(format),
                _ => invalid!(
                    "it is not a manifest ({}); use the JSON file that fringehop wrote",
                    printable(&error.to_string())
                ),
            })
        })
    }

    fn checked(self) -> Result<Self> {
        if self.format == FORMAT { Ok(self) } else { Err(other_format(self.format)) }
    }
}

fn from_json<T: DeserializeOwned>(json: impl Read) -> serde_json::Result<T> {
    serde_json::from_reader(BufReader::new(json))
}

fn other_format(format: u64) -> Error {
    invalid!(
        "it has format {format}, and this release reads format {FORMAT}; use a newer fringehop"
    )
}

impl Entries {
    /// What a file should hold, by its name. A converted copy keeps the name but not the extension.
    pub(crate) fn into_image(mut self, path: &Path) -> Result<Image> {
        let mut files: Vec<&str> = self.frames.iter().map(|entry| &*entry.file).collect();
        files.dedup();
        let whole_path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let found = match files[..] {
            [_] => Some(0),
            _ => NameIndex::new(files.iter().map(Path::new)).find(&whole_path),
        };
        let Some(file) = found.map(|index| files[index].to_owned()) else {
            return Err(invalid!(
                "none of the manifest's {} frames is named like {}; give the image the name and \
                 the subfolder that it has in the manifest",
                self.frames.len(),
                quoted_path(path)
            ));
        };
        self.frames.retain(|entry| entry.file == file);
        Ok(Manifest::of(self)?.into_images().swap_remove(0).1)
    }
}
