//! The files that `render` writes: one image or a numbered series, and their manifest.

use std::collections::HashSet;
use std::fs;
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};

use super::entry::{ManifestEntry, write_manifest};
use super::read::Manifest;
use crate::error::{Message, Result, invalid, message, quoted_path, some_of};
use crate::formats::{Format, Outputs, extension};
use crate::render::{Frame, ImageFile};
use crate::text::counted;

/// Some frames as the files that one path stands for. Several get numbered names.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// use fringehop::{Frame, Outputs, Recipe, SeriesFiles};
///
/// let frames = Frame::series(&Recipe::new().split_channels(true))?;
/// let files = SeriesFiles::new(&frames, &folder.path().join("scan.bmp"), false)?;
/// let mut outputs = Outputs::default();
/// files.write_images(&mut outputs)?;
/// files.write_manifest(&mut outputs, &folder.path().join("scan.json"))?;
/// assert_eq!(outputs.commit()?.len(), 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct SeriesFiles {
    path: PathBuf,
    format: Format,
    images: Vec<ImageFile>,
    paths: Vec<PathBuf>,
    cautions: Vec<Message>,
}

impl SeriesFiles {
    /// The extension of `path` picks the format. The path `-` stands for a PNG in a pipe.
    ///
    /// # Errors
    /// If there is no frame, if the format cannot hold one, or if one cannot be packed.
    pub fn new(frames: &[Frame], path: &Path, is_packed: bool) -> Result<Self> {
        let format = if is_pipe(path) { Format::Png } else { Format::from_path(path)? };
        if frames.is_empty() {
            return Err(invalid!("there is no frame; give at least one"));
        }
        let (images, cautions) = if is_packed {
            ImageFile::packed(frames)?
        } else {
            (frames.iter().cloned().map(ImageFile::from).collect(), Vec::new())
        };
        images.iter().try_for_each(|image| image.check_format(format))?;
        let paths = ImageFile::paths(&images, path);
        let mut files = Self { path: path.to_owned(), format, images, paths, cautions };
        files.cautions.extend(files.leftovers());
        Ok(files)
    }

    /// The path of each image, in projection order.
    pub fn paths(&self) -> &[PathBuf] {
        &self.paths
    }

    /// What each of those files holds.
    pub fn images(&self) -> &[ImageFile] {
        &self.images
    }

    /// What a user should know of these files. The frames have [their own](Frame::cautions).
    pub fn cautions(&self) -> &[Message] {
        &self.cautions
    }

    /// Writes the images.
    ///
    /// # Errors
    /// If one would replace an input of `outputs`, or cannot be written.
    pub fn write_images(&self, outputs: &mut Outputs) -> Result<()> {
        for (path, image) in self.paths.iter().zip(&self.images) {
            outputs.write(path, |out| image.write(self.format, out))?;
        }
        Ok(())
    }

    /// Writes their manifest, and gives a warning if its name promises another format.
    ///
    /// # Errors
    /// If it would replace anything but an earlier one, or cannot be written.
    pub fn write_manifest(&self, outputs: &mut Outputs, path: &Path) -> Result<Option<Message>> {
        outputs.check(path)?;
        Manifest::check_path(path)?;
        outputs.write(path, |out| self.print_manifest(path, out))?;
        let is_named_as_table = matches!(extension(path).as_str(), "csv" | "tsv" | "xls" | "xlsx");
        Ok(is_named_as_table.then(|| {
            message!(
                "{} holds JSON, as every manifest does; for a table of the stripes, use \
                 `fringehop sequence --format csv`",
                quoted_path(path)
            )
        }))
    }

    /// Sends their manifest to `out`, with the names that the images have as seen from `path`.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn print_manifest(&self, path: &Path, out: &mut dyn Write) -> io::Result<()> {
        let name =
            |file: &PathBuf| if is_pipe(file) { "-".to_owned() } else { relative_to(path, file) };
        let names: Vec<String> = self.paths.iter().map(name).collect();
        let files = names.iter().zip(&self.images);
        write_manifest(files.flat_map(|(name, image)| ManifestEntry::of_file(name, image)), out)
    }

    /// A warning of the frames that an earlier series left under the same name.
    fn leftovers(&self) -> Option<Message> {
        let stem = self.path.file_stem()?.to_str()?;
        let extension = self.path.extension()?.to_str()?;
        let number_in_series = |name: &str| {
            let numbered = name.strip_prefix(stem)?.strip_prefix('_')?.strip_suffix(extension)?;
            numbered.split_once('_')?.0.parse::<usize>().ok()
        };
        let folder = self.path.parent().filter(|folder| !folder.as_os_str().is_empty());
        let own: HashSet<_> = self.paths.iter().filter_map(|path| path.file_name()).collect();
        let entries = fs::read_dir(folder.unwrap_or(Path::new("."))).ok()?.flatten();
        let mut left: Vec<String> = entries
            .map(|entry| entry.file_name())
            .filter(|name| !own.contains(name.as_os_str()))
            .filter_map(|name| name.into_string().ok())
            .filter(|name| number_in_series(name).is_some())
            .collect();
        left.sort();
        (!left.is_empty()).then(|| {
            message!(
                "an earlier series left {} under this name, which a player would mix in: {}; \
                 remove them, or write to another name",
                counted(left.len(), "file"),
                some_of(&left)
            )
        })
    }
}

fn is_pipe(path: &Path) -> bool {
    path == Path::new("-")
}

/// The path from the root, with the links in its folder resolved. The file need not exist.
fn absolute(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let resolved = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    resolved().unwrap_or(path)
}

/// The way from a manifest's folder to a file, with `/` on every platform.
fn relative_to(manifest: &Path, file: &Path) -> String {
    let manifest = absolute(manifest);
    let file = absolute(file);
    let folder = manifest.parent().unwrap_or(&manifest);
    let shared = folder.components().zip(file.components()).take_while(|(a, b)| a == b).count();
    if shared == 0 {
        // They lie on different drives.
        return file.to_string_lossy().into_owned();
    }
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    let steps = up.chain(file.components().skip(shared));
    steps.map(|step| step.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/")
}
