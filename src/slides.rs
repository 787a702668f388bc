//! What a projector shows in turn, from whichever file describes it.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::batch::PatternSet;
use crate::canvas::Size;
use crate::error::{Result, invalid, quoted, quoted_path};
use crate::formats::{MAX_IMAGE_BYTES, Pixels, image_format, narrow};
use crate::manifest::{MANIFEST, Manifest, ManifestEntry, recipe_in_png, write_manifest};
use crate::render::Frame;
use crate::text;

/// The images of a scan, in projection order: our frames, or another program's pattern.
#[derive(Clone, Debug)]
pub struct Slides {
    pub(crate) all: Vec<Slide>,
    /// The files that they were read from.
    pub(crate) sources: Vec<PathBuf>,
    warnings: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Slide {
    /// Fit for a file name, with no extension. Name order is projection order.
    pub(crate) name: String,
    pub(crate) picture: Picture,
}

#[derive(Clone, Debug)]
pub(crate) enum Picture {
    Own(Box<Frame>),
    Foreign(Arc<Pixels>),
}

impl Slides {
    /// Fails where there is no frame.
    pub fn new(frames: impl IntoIterator<Item = Frame>) -> Result<Self> {
        let name = |frame: &Frame| frame.label().unwrap_or_else(|| frame.kind().to_string());
        Self::numbered(
            frames.into_iter().map(|frame| (name(&frame), Picture::Own(frame.into()))).collect(),
        )
    }

    /// Reads a pattern image with or without a recipe, a manifest, a set file, or a folder's
    /// `manifest.json`.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let path = &if path.is_dir() { path.join(MANIFEST) } else { path.to_owned() };
        let bytes = text::read_bytes(path, MAX_IMAGE_BYTES)?;
        let is_json = || {
            let start = bytes.iter().find(|byte| byte.is_ascii_graphic());
            start == Some(&b'{') || path.extension().is_some_and(|e| e.eq_ignore_ascii_case("json"))
        };
        let mut slides = if image_format(&bytes).is_some() {
            Self::of_image(&bytes).map_err(|error| error.at(quoted_path(path)))?
        } else if is_json() {
            let slides =
                Manifest::from_bytes(&bytes).and_then(|manifest| Self::of_files(manifest.frames()));
            slides.map_err(|error| error.at(quoted_path(path)))?
        } else {
            let set = PatternSet::from_bytes(&bytes, path)?;
            Self {
                sources: set.sources.clone(),
                warnings: set.warnings().to_vec(),
                ..Self::of_files(set.frames())?
            }
        };
        slides.sources.push(path.clone());
        Ok(slides)
    }

    fn of_image(bytes: &[u8]) -> Result<Self> {
        match recipe_in_png(bytes)? {
            Some(recipe) => Self::new([Frame::new(&recipe)?]),
            None => Self::numbered(vec![(
                "pattern".to_owned(),
                Picture::Foreign(Pixels::decode(bytes)?.into()),
            )]),
        }
    }

    /// A manifest's names may be any text, so only what is safe in a file name is kept of them.
    fn of_files<'a>(files: impl Iterator<Item = (&'a str, &'a Frame)>) -> Result<Self> {
        let slide = |(file, frame): (&str, &Frame)| {
            let stem = Path::new(file).file_stem().unwrap_or_default().to_string_lossy();
            let stem = stem
                .split_once('_')
                .filter(|(index, _)| text::is_digits(index))
                .map_or(&*stem, |(_, rest)| rest);
            let stem = frame
                .label()
                .filter(|_| stem.ends_with("packed"))
                .unwrap_or_else(|| stem.to_owned());
            let safe = stem.chars().filter(|&c| c.is_alphanumeric() || "-_.".contains(c));
            (safe.take(100).collect(), Picture::Own(frame.clone().into()))
        };
        Self::numbered(files.map(slide).collect())
    }

    fn numbered(pictures: Vec<(String, Picture)>) -> Result<Self> {
        let Some(last) = pictures.len().checked_sub(1) else {
            return Err(invalid!("there is no frame; give at least one"));
        };
        let digits = last.to_string().len().max(3);
        let slide =
            |(index, (name, picture))| Slide { name: format!("{index:0digits$}_{name}"), picture };
        let all = pictures.into_iter().enumerate().map(slide).collect();
        Ok(Self { all, sources: Vec::new(), warnings: Vec::new() })
    }

    /// Each image's name without an extension, and its frame unless another program drew it.
    pub fn frames(&self) -> impl ExactSizeIterator<Item = (&str, Option<&Frame>)> + Clone {
        self.all.iter().map(|slide| (slide.name.as_str(), slide.frame()))
    }

    /// Fails unless all have one size, as the images of one projector do.
    pub fn size(&self) -> Result<Size> {
        let first = &self.all[0];
        match self.all.iter().find(|slide| slide.size() != first.size()) {
            Some(other) => Err(invalid!(
                "{} is {} and {} is {}, while a projector has one size; make a set for each size",
                quoted(&first.name),
                first.size(),
                quoted(&other.name),
                other.size()
            )),
            None => Ok(first.size()),
        }
    }

    /// Writes the manifest of photos with these file names.
    /// Another program's pattern has no entry.
    pub(crate) fn write_manifest(&self, files: &[String], out: &mut dyn Write) -> io::Result<()> {
        let entries = files
            .iter()
            .zip(&self.all)
            .filter_map(|(file, slide)| Some(ManifestEntry::new(file, slide.frame()?)));
        write_manifest(entries, out)
    }

    /// What a user should know of the set file that they were read from.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

impl Slide {
    pub(crate) fn frame(&self) -> Option<&Frame> {
        match &self.picture {
            Picture::Own(frame) => Some(frame),
            Picture::Foreign(_) => None,
        }
    }

    pub(crate) fn size(&self) -> Size {
        match &self.picture {
            Picture::Own(frame) => frame.size(),
            Picture::Foreign(pixels) => pixels.size,
        }
    }

    pub(crate) fn to_rgb8(&self) -> Vec<u8> {
        match &self.picture {
            Picture::Own(frame) => frame.to_rgb8(),
            Picture::Foreign(pixels) => (0..pixels.size.rows())
                .flat_map(|y| pixels.row(y))
                .flat_map(|pixel| narrow(pixel).0)
                .collect(),
        }
    }
}
