//! Reading a manifest back.

use std::ffi::OsStr;
use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::entry::{FORMAT, ManifestEntry};
use crate::error::{Error, Result, invalid, printable, quoted_path};
use crate::formats::MAX_IMAGE_BYTES;
use crate::pattern::Memo;
use crate::render::Frame;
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
}

impl Manifest {
    /// Reads a manifest file of any length.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::of(Entries::read(path)?).map_err(|error| error.at(quoted_path(path)))
    }

    /// Reads the content of a manifest file, in any usual encoding.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::of(Entries::parse(bytes)?)
    }

    fn of(entries: Entries) -> Result<Self> {
        let memo = Memo::default();
        let named = |entry: ManifestEntry<'_>| entry.frame(&memo).map(|f| (entry.file.into(), f));
        Ok(Self { frames: entries.frames.into_iter().map(named).collect::<Result<_>>()? })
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
        match file.and_then(|file| serde_json::from_reader(BufReader::new(file)).ok()) {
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
        if let Ok(entries) = serde_json::from_slice(bytes) {
            return Self::checked(entries);
        }
        let json = text::decode(bytes)?.content;
        serde_json::from_str(&json).map(Self::checked).unwrap_or_else(|error| {
            Err(match serde_json::from_str(&json) {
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

fn other_format(format: u64) -> Error {
    invalid!(
        "it has format {format}, and this release reads format {FORMAT}; use a newer fringehop"
    )
}

impl Entries {
    /// The entry of an image, by its name. A converted copy keeps the name but not the extension.
    pub(crate) fn of_image(&self, image: &Path) -> Result<&ManifestEntry<'static>> {
        if let [only] = &self.frames[..] {
            return Ok(only);
        }
        let find = |part: fn(&Path) -> Option<&OsStr>| {
            let wanted = part(image)?;
            let same = |name: &OsStr| name.eq_ignore_ascii_case(wanted);
            self.frames.iter().find(|entry| part(Path::new(&*entry.file)).is_some_and(same))
        };
        find(Path::file_name).or_else(|| find(Path::file_stem)).ok_or_else(|| {
            invalid!(
                "none of the manifest's {} frames is named like {}; give the image the name that \
                 it has in the manifest",
                self.frames.len(),
                quoted_path(image)
            )
        })
    }
}
