//! Reading recipes back from a manifest.

use std::ffi::OsStr;
use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

use super::entry::{FORMAT, ManifestEntry};
use crate::error::{Result, invalid, printable, quoted, quoted_path};
use crate::recipe::Recipe;
use crate::render::Frame;
use crate::text;

/// The limit for a manifest that has to be converted from another encoding, in memory.
const MAX_CONVERTED_BYTES: u64 = 256 << 20;

/// `F` holds what the reader needs of each frame.
#[derive(Deserialize)]
pub(crate) struct ManifestFile<F = StoredFrame> {
    format: u64,
    pub(crate) frames: Vec<F>,
}

#[derive(Deserialize)]
pub(crate) struct StoredFrame {
    file: String,
    /// Parsed only for the one frame that is wanted.
    recipe: Box<RawValue>,
    width: Option<u32>,
    height: Option<u32>,
    codes: Option<Vec<u8>>,
    starts: Option<Vec<u16>>,
    ends: Option<Vec<u16>>,
}

impl<F: DeserializeOwned> ManifestFile<F> {
    pub(crate) fn read(path: &Path) -> Result<Self> {
        // A manifest as we wrote it streams, however large its set. A pipe can be read only once.
        let file = path.is_file().then(|| File::open(path).ok()).flatten();
        let parsed = match file.and_then(|file| serde_json::from_reader(BufReader::new(file)).ok())
        {
            Some(manifest) => Ok(manifest),
            None => serde_json::from_str::<Self>(&text::read(path, MAX_CONVERTED_BYTES)?.content),
        };
        let fault = match parsed {
            Ok(manifest) if manifest.format == FORMAT => return Ok(manifest),
            Ok(Self { format, .. }) => invalid!(
                "it has format {format}, and this release reads format {FORMAT}; \
                 use a newer fringehop"
            ),
            Err(error) => invalid!(
                "it is not a manifest ({}); use the JSON file that fringehop wrote",
                printable(&error.to_string())
            ),
        };
        Err(fault.at(quoted_path(path)))
    }
}

impl ManifestFile {
    /// The frame of an image, by its name. A converted copy keeps the name but not the extension.
    pub(crate) fn frame_of(&self, image: &Path) -> Result<&StoredFrame> {
        if let [only] = &self.frames[..] {
            return Ok(only);
        }
        let find = |part: fn(&Path) -> Option<&OsStr>| {
            let wanted = part(image)?;
            let same = |name: &OsStr| name.eq_ignore_ascii_case(wanted);
            self.frames.iter().find(|frame| part(frame.file.as_ref()).is_some_and(same))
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

impl StoredFrame {
    /// The frame that the recipe draws. An entry whose figures say otherwise has been edited.
    pub(crate) fn frame(&self) -> Result<Frame> {
        let frame = Frame::new(&Recipe::from_json(self.recipe.get())?)?;
        let drawn = serde_json::json!(ManifestEntry::new(&self.file, &frame));
        let stored = serde_json::json!({
            "width": self.width,
            "height": self.height,
            "codes": self.codes,
            "starts": self.starts,
            "ends": self.ends,
        });
        let mut figures = stored.as_object().into_iter().flatten();
        match figures.find(|&(key, value)| !value.is_null() && *value != drawn[key]) {
            None => Ok(frame),
            Some((key, _)) => Err(invalid!(
                "in the entry for {}, '{key}' does not match the recipe; restore the manifest, \
                 and change options when you render",
                quoted(&self.file)
            )),
        }
    }
}
