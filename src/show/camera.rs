//! Running the user's camera command for each frame, into a folder of its own.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use super::device_error;
use crate::error::{Error, Result, invalid, quoted, quoted_path};
use crate::formats::{images_in, write_atomically};
use crate::manifest::MANIFEST;
use crate::slides::Slides;

const PLACEHOLDER: &str = "{}";

pub(crate) struct Camera {
    folder: PathBuf,
    command: Vec<OsString>,
    running: Option<Child>,
    /// The file of each photo so far.
    photos: Vec<String>,
}

impl Camera {
    pub(crate) fn new(folder: &Path, command: &[OsString]) -> Result<Self> {
        if !command.iter().any(|word| word.to_str().is_some_and(|word| word.contains(PLACEHOLDER)))
        {
            return Err(invalid!(
                "the camera command has no {PLACEHOLDER} for the photo's path; add it, as in {PLACEHOLDER}.jpg"
            ));
        }
        Ok(Self {
            folder: folder.to_owned(),
            command: command.to_vec(),
            running: None,
            photos: Vec::new(),
        })
    }

    /// Refuses a folder in which a photo could replace, or be mixed with, an earlier one.
    pub(super) fn check_folder(&self, slides: &Slides) -> Result<()> {
        if !self.folder.exists() {
            return Ok(());
        }
        let names = slides.frames().map(|(name, _)| name).chain([MANIFEST]);
        let (images, listed) = (images_in(&self.folder)?, self.listed());
        let taken = listed
            .iter()
            .find(|file| names.clone().any(|name| is_named(file, name)))
            .map(|file| self.folder.join(file));
        match taken.or(images.into_iter().next()) {
            Some(file) => Err(invalid!(
                "{} is there already, and earlier photos are never overwritten; use a new folder",
                quoted_path(&file)
            )),
            None => Ok(()),
        }
    }

    fn listed(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.folder).into_iter().flatten().flatten();
        entries.filter_map(|entry| entry.file_name().into_string().ok()).collect()
    }

    pub(super) fn start(&mut self, name: &str) -> Result<()> {
        fs::create_dir_all(&self.folder).map_err(|error| Error::writing(&self.folder, error))?;
        let path = self.folder.join(name).into_os_string();
        let filled = |word: &OsString| match word.to_str() {
            Some(word) => word.split(PLACEHOLDER).map(OsStr::new).collect::<Vec<_>>().join(&path),
            None => word.clone(),
        };
        let child = Command::new(&self.command[0])
            .args(self.command[1..].iter().map(filled))
            .stdin(Stdio::null())
            .spawn();
        let program = quoted(&self.command[0].to_string_lossy());
        self.running = Some(child.map_err(|error| {
            self.failure(name, &format!("{program} cannot be started: {error}"))
        })?);
        Ok(())
    }

    /// Whether the command has ended and left its photo.
    pub(super) fn has_photo(&mut self, name: &str, slides: &Slides) -> Result<bool> {
        match self.running.as_mut().map(Child::try_wait) {
            None | Some(Ok(None)) => return Ok(false),
            Some(Ok(Some(status))) if status.success() => self.running = None,
            Some(Ok(Some(status))) => {
                return Err(self.failure(name, &format!("ended with {status}")));
            }
            Some(Err(error)) => return Err(self.failure(name, &format!("was lost: {error}"))),
        }
        let is_filled = |file: &String| {
            fs::metadata(self.folder.join(file)).is_ok_and(|metadata| metadata.len() > 0)
        };
        let files =
            self.listed().into_iter().filter(|file| is_named(file, name) && is_filled(file));
        // Beside a raw file there may be one that we can read.
        let file =
            files.max_by_key(|file| (image::ImageFormat::from_path(file).is_ok(), file.clone()));
        self.photos.push(file.ok_or_else(|| self.failure(name, "wrote no file"))?);
        // The manifest is there from the first photo on, so that a stopped run shows what it lacks.
        let is_due = self.photos.len() == 1 || self.photos.len() == slides.frames().len();
        if is_due && slides.frames().all(|(_, frame)| frame.is_some()) {
            let ending = &self.photos[0][slides.all[0].name.len()..];
            let expected =
                slides.frames().skip(self.photos.len()).map(|(name, _)| format!("{name}{ending}"));
            let files: Vec<String> = self.photos.iter().cloned().chain(expected).collect();
            write_atomically(&self.folder.join(MANIFEST), |out| {
                slides.write_manifest(&files, out)
            })?;
        }
        Ok(true)
    }

    fn failure(&self, name: &str, cause: &str) -> Error {
        device_error(format!(
            "at the frame {}, the camera command {cause}; try the command by itself. The photos so far, {}, stay in {}",
            quoted(name),
            self.photos.len(),
            quoted_path(&self.folder)
        ))
    }
}

/// A photo that is taken after its frame has gone would be of something else.
impl Drop for Camera {
    fn drop(&mut self) {
        if let Some(mut child) = self.running.take() {
            let _ = child.kill();
            let _ = child.wait();
        }
    }
}

/// Whether a file has this name, with or without extensions.
fn is_named(file: &str, name: &str) -> bool {
    file.split_at_checked(name.len()).is_some_and(|(start, rest)| {
        start.eq_ignore_ascii_case(name) && (rest.is_empty() || rest.starts_with('.'))
    })
}
