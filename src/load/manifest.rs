//! Reading recipes back from a manifest.

use std::path::Path;

use serde::Deserialize;
use serde_json::Value as Json;

use super::text;
use crate::error::{Result, invalid, quoted, quoted_path};
use crate::manifest::{FORMAT, ManifestEntry};
use crate::recipe::Recipe;
use crate::render::Frame;

/// Room for the largest set of the default pattern, twice over.
const MAX_MANIFEST_BYTES: u64 = 1 << 30;

#[derive(Deserialize)]
pub(crate) struct ManifestFile {
    format: u64,
    pub(crate) frames: Vec<StoredFrame>,
}

#[derive(Deserialize)]
pub(crate) struct StoredFrame {
    pub(crate) file: String,
    pub(crate) sha256: Option<String>,
    recipe: Json,
    width: Option<u32>,
    height: Option<u32>,
    codes: Option<Vec<u8>>,
    starts: Option<Vec<u16>>,
    ends: Option<Vec<u16>>,
}

impl ManifestFile {
    pub(crate) fn read(path: &Path) -> Result<Self> {
        let text = text::read(path, MAX_MANIFEST_BYTES)?.content;
        let at_path = |error: crate::Error| error.at(quoted_path(path));
        let newer = |format| {
            invalid!(
                "it has format {format}, and this release reads format {FORMAT}; use a newer \
                 fringehop"
            )
        };
        match serde_json::from_str::<Self>(&text) {
            Ok(manifest) if manifest.format == FORMAT => Ok(manifest),
            Ok(manifest) => Err(at_path(newer(manifest.format))),
            Err(error) => Err(at_path(invalid!(
                "it is not a manifest ({}); use the JSON file that fringehop wrote",
                crate::error::printable(&error.to_string())
            ))),
        }
    }

    /// The frame of an image, by its name. A converted copy keeps the name but not the extension.
    pub(crate) fn frame_of(&self, image: &Path) -> Result<&StoredFrame> {
        if let [only] = &self.frames[..] {
            return Ok(only);
        }
        let find = |part: fn(&Path) -> Option<&std::ffi::OsStr>| {
            let wanted = part(image)?;
            let same = |name: &std::ffi::OsStr| name.eq_ignore_ascii_case(wanted);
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
        let frame = Frame::new(&Recipe::from_stored(&self.recipe)?)?;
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
