//! Simulated photos as files. In a folder, only what an earlier simulation wrote is replaced.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use image::codecs::jpeg::JpegEncoder;
use image::{ExtendedColorType, ImageFormat};
use serde::{Deserialize, Serialize};

use super::{Rig, Simulation};
use crate::error::{Error, Result, invalid, quoted_path};
use crate::formats::checksum::{self, Ledger};
use crate::formats::{Outputs, images_in, write_atomically};
use crate::scan::photo::Photo;
use crate::slides::Slides;

/// Records the rig in a folder of photos, and the checksums that prove them to be simulated.
const RIG_FILE: &str = "rig.json";
const JPEG_QUALITY: u8 = 90;

/// A file's path within the folder, and its checksum.
type Record = (String, String);

#[derive(Serialize)]
struct RigFile<'a> {
    #[serde(flatten)]
    rig: &'a Rig,
    sha256: &'a [Record],
}

impl Simulation {
    /// Writes the photo of a single frame, as the extension says: `.png` or `.jpg`.
    ///
    /// # Errors
    /// If there are several frames, the extension is another, or the file may not or cannot be
    /// written.
    pub fn write_photo(&self, outputs: &mut Outputs, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let count = self.slides.frames().len();
        let name = quoted_path(path);
        outputs.check(path)?;
        match ImageFormat::from_path(path) {
            _ if count > 1 => {
                Err(invalid!("{name} is one file, and there are {count} frames; give a folder"))
            }
            Ok(ImageFormat::Png) => {
                let photo = self.photo(0)?;
                outputs.write(path, |out| photo.write_png(out))
            }
            Ok(ImageFormat::Jpeg) if self.rig.bits > 8 => {
                Err(invalid!("cannot write {name}: JPEG holds only 8 bits; use .png"))
            }
            Ok(ImageFormat::Jpeg) => {
                let photo = self.photo(0)?;
                outputs.write(path, |out| write_jpeg(&photo, out))
            }
            _ => Err(invalid!(
                "cannot write {name}: a simulated photo is PNG or JPEG; use .png or .jpg"
            )),
        }
    }

    /// Writes the [true map](Self::truth), in any format of maps. It replaces no file but an earlier one.
    ///
    /// # Errors
    /// If the file may not or cannot be written.
    pub fn write_truth(&self, outputs: &mut Outputs, path: impl AsRef<Path>) -> Result<()> {
        self.truth().write_as_truth(outputs, path.as_ref())
    }

    /// Writes the [calibration](Self::calibration) as JSON, marked as simulated. It replaces no file
    /// without that mark.
    ///
    /// # Errors
    /// If the file may not or cannot be written.
    #[cfg(feature = "geometry")]
    pub fn write_calibration(&self, outputs: &mut Outputs, path: impl AsRef<Path>) -> Result<()> {
        self.calibration().write_as_simulated(outputs, path.as_ref())
    }

    /// Writes a photo of each frame to a folder, with the record of what was projected and of the
    /// rig. It calls `progress` after each photo, and commits them together with `outputs`.
    ///
    /// A file is replaced or removed only if its checksum shows that a simulation wrote it.
    ///
    /// # Errors
    /// If the folder holds photos that are not simulated, or a file cannot be written.
    pub fn save(
        &self,
        mut outputs: Outputs,
        folder: impl AsRef<Path>,
        progress: impl Fn(),
    ) -> Result<()> {
        let folder = folder.as_ref();
        let photos: Vec<String> =
            self.slides.frames().map(|(name, _)| format!("{name}.png")).collect();
        let names = [&photos[..], &self.slides.record_names()].concat();
        let earlier = earlier_files(folder, &names)?;
        let stale = earlier.iter().filter(|(name, _)| !names.contains(name));
        let stale: Vec<PathBuf> = stale.map(|(name, _)| folder.join(name)).collect();
        let rig_file = folder.join(RIG_FILE);
        stale.iter().chain([&rig_file]).try_for_each(|path| outputs.check(path))?;

        let mut written = Vec::new();
        for (index, name) in names.iter().enumerate() {
            let photo = (index < photos.len()).then(|| self.photo(index)).transpose()?;
            let content = |out: &mut dyn Write| match &photo {
                Some(photo) => photo.write_png(out).map(|()| progress()),
                None => self.slides.write_record(index - photos.len(), &photos, out),
            };
            outputs.write(folder.join(name), |out| {
                checksum::while_writing(out, content).map(|sum| written.push((name.clone(), sum)))
            })?;
        }
        let record = |sha256: &[Record]| {
            let content = RigFile { rig: &self.rig, sha256 };
            write_atomically(&rig_file, |out| Ok(serde_json::to_writer_pretty(out, &content)?))
        };
        // Wherever the run stops, the record covers every file that is there.
        record(&[&earlier[..], &written].concat())?;
        outputs.commit()?;
        for path in &stale {
            fs::remove_file(path).map_err(|error| Error::writing(path, error))?;
            // Only an empty subfolder goes.
            path.parent().filter(|&parent| parent != folder).map(fs::remove_dir);
        }
        record(&written)
    }
}

/// The files in a folder that an earlier simulation wrote. Any other file in the way is an error.
fn earlier_files(folder: &Path, names: &[String]) -> Result<Vec<Record>> {
    #[derive(Deserialize)]
    struct Checksums {
        sha256: Vec<Record>,
    }
    let stored = fs::read(folder.join(RIG_FILE)).ok();
    let records = stored.and_then(|json| serde_json::from_slice::<Checksums>(&json).ok());
    let is_simulated = records.is_some();
    let ledger = Ledger::new(records.into_iter().flat_map(|stored| stored.sha256));

    // Only listed files are ever touched, so no record can point outside the folder.
    let images = if folder.is_dir() { images_in(folder)? } else { Vec::new() };
    let record = match Slides::record_in(folder) {
        Some(copies) if copies.is_dir() => images_in(&copies)?,
        manifest => manifest.into_iter().collect(),
    };
    let mut ours = Vec::new();
    for path in images.iter().chain(&record) {
        let name = path.strip_prefix(folder).unwrap_or(path).to_string_lossy().replace('\\', "/");
        let file =
            path.symlink_metadata().ok().filter(|file| file.is_file() && ledger.lists(&name));
        let sum = file.and_then(|file| {
            checksum::of_file(path).ok().filter(|sum| ledger.proves(&name, sum, file.len()))
        });
        let is_replaced = names.iter().any(|new| new.to_lowercase() == name.to_lowercase());
        match sum {
            Some(sum) => ours.push((name, sum)),
            None if is_replaced || !is_simulated || record.contains(path) => {
                return Err(not_ours(path));
            }
            None => {}
        }
    }
    if !is_simulated && folder.join(RIG_FILE).symlink_metadata().is_ok() {
        return Err(not_ours(&folder.join(RIG_FILE)));
    }
    Ok(ours)
}

fn not_ours(path: &Path) -> Error {
    invalid!(
        "{} was not simulated, or has changed since, so it must stay; use another folder",
        quoted_path(path)
    )
}

fn write_jpeg(photo: &Photo<'_>, out: &mut dyn Write) -> io::Result<()> {
    let bytes = photo.bytes().ok_or_else(|| io::Error::other("JPEG holds only 8 bits"))?;
    let mut jpeg = Vec::new();
    JpegEncoder::new_with_quality(&mut jpeg, JPEG_QUALITY)
        .encode(bytes, photo.size.width(), photo.size.height(), ExtendedColorType::Rgb8)
        .map_err(io::Error::other)?;
    out.write_all(&jpeg)
}
