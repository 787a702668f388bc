//! What a projector shows in turn.
//!
//! `read` takes the frames from one file or folder, and `sources` settles between several that
//! describe them. `record` keeps them beside their photos, and `select` takes some of them.

mod foreign;
mod margins;
mod read;
mod record;
mod select;
mod sources;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use foreign::Foreign;
#[cfg(feature = "geometry")]
pub(crate) use sources::GivenFrames;
pub use sources::Sources;

use crate::canvas::{Canvas, Size};
use crate::error::{Message, Result, invalid, quoted};
use crate::inspect::Signal;
use crate::render::Frame;

/// The images of a scan, in projection order: our frames, or another program's patterns.
#[derive(Clone, Debug)]
pub struct Slides {
    pub(crate) all: Vec<Slide>,
    /// The files that they were read from.
    sources: Vec<PathBuf>,
    /// What a manifest calls the file of each, which is also the name of its photo. Else empty.
    pub(crate) file_names: Vec<String>,
    warnings: Vec<String>,
    cautions: Vec<Message>,
}

#[derive(Clone, Debug)]
pub(crate) struct Slide {
    /// Fit for a file name, with no extension. Name order is projection order.
    pub(crate) name: String,
    pub(crate) picture: Picture,
    /// The image file, where each slide has its own.
    file: Option<PathBuf>,
}

#[derive(Clone, Debug)]
pub(crate) enum Picture {
    Own(Box<Frame>),
    Foreign(Arc<Foreign>),
}

impl Slides {
    /// Our own frames, in projection order.
    ///
    /// # Errors
    /// If there is none.
    pub fn new(frames: impl IntoIterator<Item = Frame>) -> Result<Self> {
        Self::numbered(
            frames.into_iter().map(|frame| (frame.name(), Picture::Own(frame.into()))).collect(),
        )
    }

    fn numbered(mut pictures: Vec<(String, Picture)>) -> Result<Self> {
        let Some(last) = pictures.len().checked_sub(1) else {
            return Err(invalid!("there is no frame; give at least one"));
        };
        let foreign = pictures.iter_mut().map(|(_, picture)| match picture {
            Picture::Foreign(image) => Some(image),
            Picture::Own(_) => None,
        });
        if let Some(images) = foreign.collect() {
            margins::read_within(images)?;
        }
        let digits = last.to_string().len().max(3);
        let slide = |(index, (name, picture))| Slide {
            name: format!("{index:0digits$}_{name}"),
            picture,
            file: None,
        };
        let all = pictures.into_iter().enumerate().map(slide).collect();
        Ok(Self {
            all,
            sources: Vec::new(),
            file_names: Vec::new(),
            warnings: Vec::new(),
            cautions: Vec::new(),
        })
    }

    /// Each image's name without an extension, and its frame unless another program drew it.
    pub fn frames(&self) -> impl ExactSizeIterator<Item = (&str, Option<&Frame>)> + Clone {
        self.all.iter().map(|slide| (slide.name.as_str(), slide.frame()))
    }

    /// The size of the images.
    ///
    /// # Errors
    /// Unless all have one size, as the images of one projector do.
    pub fn size(&self) -> Result<Size> {
        let first = &self.all[0];
        match self.all.iter().find(|slide| slide.size() != first.size()) {
            Some(other) => Err(invalid!(
                "{} is {} and {} is {}, while a projector has one size; {}",
                quoted(&first.title()),
                first.size(),
                quoted(&other.title()),
                other.size(),
                match other.file {
                    Some(_) =>
                        "give only the images that were projected, with a wildcard if need be",
                    None => "make a set for each size",
                }
            )),
            None => Ok(first.size()),
        }
    }

    /// The files that they were read from, which no output should replace.
    pub fn sources(&self) -> impl Iterator<Item = &Path> {
        self.sources.iter().map(PathBuf::as_path)
    }

    /// What a user should know of the files that they were read from.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The [warnings](Self::warnings), with the options that they mention as data.
    pub fn cautions(&self) -> &[Message] {
        &self.cautions
    }

    fn warn(&mut self, warning: Message) {
        self.warnings.push(warning.to_string());
        self.cautions.push(warning);
    }
}

impl Slide {
    /// What messages call it.
    pub(crate) fn title(&self) -> String {
        let file = self.file.as_deref().and_then(Path::file_name);
        file.map_or_else(|| self.name.clone(), |name| name.to_string_lossy().into())
    }

    /// The direction in which it carries a position, if it does.
    pub(crate) fn canvas(&self) -> Option<Canvas> {
        match &self.picture {
            Picture::Own(frame) => frame.has_position().then_some(frame.canvas),
            Picture::Foreign(image) => {
                image.signal.canvas().map(|canvas| Canvas { size: image.size, ..canvas })
            }
        }
    }

    pub(crate) fn shows_foreign_stripes(&self) -> bool {
        matches!(&self.picture, Picture::Foreign(image) if matches!(image.signal, Signal::Stripes { .. }))
    }

    pub(crate) fn frame(&self) -> Option<&Frame> {
        match &self.picture {
            Picture::Own(frame) => Some(frame),
            Picture::Foreign(_) => None,
        }
    }

    pub(crate) fn size(&self) -> Size {
        match &self.picture {
            Picture::Own(frame) => frame.size(),
            Picture::Foreign(image) => image.size,
        }
    }

    pub(crate) fn to_rgb8(&self) -> Vec<u8> {
        match &self.picture {
            Picture::Own(frame) => frame.to_rgb8(),
            Picture::Foreign(image) => image.to_rgb8(),
        }
    }

    /// Whether a projector shows the same for both, whatever recipes or files they came from.
    fn looks_like(&self, other: &Self) -> bool {
        match (self.frame(), other.frame()) {
            (Some(own), Some(other)) => own.looks_like(other),
            _ => self.size() == other.size() && self.to_rgb8() == other.to_rgb8(),
        }
    }
}
