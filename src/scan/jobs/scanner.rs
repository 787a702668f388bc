//! What decoding, calibrating and triangulating have in common.

use std::path::{Path, PathBuf};

use crate::error::Message;
use crate::slides::Sources;

/// What was projected, and how strictly its photos are decoded. Every job starts from one.
#[derive(Clone, Debug)]
#[must_use]
pub struct Scanner {
    pub(super) sources: Sources,
    pub(super) is_forced: bool,
    pub(super) min_contrast: Option<f32>,
    pub(super) subpixel: Option<bool>,
    /// If so, cells are refined unless `subpixel` says otherwise.
    pub(super) is_for_geometry: bool,
    pub(super) other_inputs: Vec<PathBuf>,
}

impl Scanner {
    /// A record beside the photos is added to `sources` by each job.
    pub fn new(sources: Sources) -> Self {
        Self {
            sources,
            is_forced: false,
            min_contrast: None,
            subpixel: None,
            is_for_geometry: false,
            other_inputs: Vec::new(),
        }
    }

    /// Goes on with a warning where a check fails.
    pub fn force(self, is_forced: bool) -> Self {
        Self { is_forced, ..self }
    }

    /// As [`Decoder::min_contrast`](crate::Decoder::min_contrast). `None` follows the noise.
    pub fn min_contrast(self, levels: Option<f32>) -> Self {
        Self { min_contrast: levels, ..self }
    }

    /// As [`Decoder::subpixel`](crate::Decoder::subpixel). With `None`, it is off for decoding, and on
    /// for calibrating and triangulating.
    pub fn subpixel(self, is_wanted: Option<bool>) -> Self {
        Self { subpixel: is_wanted, ..self }
    }

    #[cfg(feature = "geometry")]
    pub(super) fn for_geometry(&self) -> Self {
        Self { is_for_geometry: true, ..self.clone() }
    }

    /// Names more files that no job may replace. Each protects those that it reads itself.
    pub fn protecting(mut self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        self.other_inputs.extend(paths.into_iter().map(|path| path.as_ref().to_owned()));
        self
    }
}

/// What a job tells while it runs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// Something that a user should know, also if the job then fails.
    Warning(Message),
    /// So many photos are about to be decoded.
    Decoding(usize),
    /// A photo has been read from its file.
    PhotoRead,
    /// Those photos are done with.
    Decoded,
}

/// Gets each [`Event`], from any thread.
pub type Listener<'a> = &'a (dyn Fn(Event) + Sync);

pub(super) fn warn(listener: Listener<'_>, warnings: impl IntoIterator<Item = impl Into<Message>>) {
    for warning in warnings {
        listener(Event::Warning(warning.into()));
    }
}
