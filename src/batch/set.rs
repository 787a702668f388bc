//! A set file's frames, checked and named.

use std::path::{Path, PathBuf};

use super::expand::expand;
use super::files::{self, PackedNames, Series};
use super::maker::{Maker, Unlimited};
use super::options::SetOptions;
use super::write::{self, Change, Output, SetReport};
use super::{cautions, read};
use crate::error::{Error, Message, Result, message};
use crate::parallel;
use crate::render::{Frame, Image};
use crate::text::{self, MAX_TEXT_BYTES};

/// Jobs are checked so many at a time, so that an early fault is reported without the wait.
const JOBS_AT_ONCE: usize = 256;

/// Every frame of a set file, checked and named, in projection order.
///
/// Reading and saving run on the current `rayon` pool, and give the same result on any.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let (file, out) = (folder.path().join("set.toml"), folder.path().join("out"));
/// std::fs::write(&file, "[[pattern]]\nfringes = [64, 128]")?;
/// let set = fringehop::PatternSet::read(&file)?;
/// assert_eq!(set.save(&out, || ())?.written, 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct PatternSet {
    pub(crate) outputs: Vec<Output>,
    /// The index of each pattern's first frame.
    pub(crate) firsts: Vec<usize>,
    /// The files that the set reads recipes from.
    sources: Vec<PathBuf>,
    warnings: Vec<String>,
    /// The warnings, with their places and options as data.
    pub(crate) cautions: Vec<Message>,
    packed_names: PackedNames,
}

impl PatternSet {
    /// Reads a TOML or CSV set and checks all of it. An error gives the file, line and key.
    ///
    /// # Errors
    /// If the file cannot be read, or anything in the set is invalid.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Self::read_with(path, &SetOptions::default())
    }

    /// As [`read`](Self::read), with options that override the whole set.
    ///
    /// # Errors
    /// As [`read`](Self::read).
    pub fn read_with(path: impl AsRef<Path>, options: &SetOptions) -> Result<Self> {
        let path = path.as_ref();
        Self::from_bytes_with(&text::read_bytes(path, MAX_TEXT_BYTES)?, path, options)
    }

    /// Reads the content of a set file, as if it lay at `path`: messages name that file, and the
    /// set's own paths start from its folder.
    ///
    /// # Errors
    /// If anything in the set is invalid.
    pub fn from_bytes(bytes: &[u8], path: impl AsRef<Path>) -> Result<Self> {
        Self::from_bytes_with(bytes, path, &SetOptions::default())
    }

    /// As [`from_bytes`](Self::from_bytes), with options that override the whole set.
    ///
    /// # Errors
    /// If anything in the set is invalid.
    pub fn from_bytes_with(
        bytes: &[u8],
        path: impl AsRef<Path>,
        options: &SetOptions,
    ) -> Result<Self> {
        options.check()?;
        Self::checked(bytes, path.as_ref(), options, &Unlimited::default())
            .map_err(Error::in_set_file)
    }

    pub(crate) fn checked(
        bytes: &[u8],
        path: &Path,
        options: &SetOptions,
        maker: &dyn Maker,
    ) -> Result<Self> {
        let mut file = read::parse(path, bytes)?;
        file.drop_settings(|setting| options.replaces(setting.field, setting.values.len() > 1));
        let folder = path.parent().unwrap_or(Path::new(""));
        let expansion = expand(&file, folder, options, maker)?;
        // A set that is too much work is sent to `batch`, which is no help if it is invalid too.
        for job in &expansion.jobs {
            maker.check_quickly(&job.recipe).map_err(|error| file.blame(error, job.pattern))?;
        }
        maker.admit(&expansion.jobs.iter().map(|job| &job.recipe).collect::<Vec<_>>())?;

        let mut series = Vec::with_capacity(expansion.jobs.len());
        for jobs in expansion.jobs.chunks(JOBS_AT_ONCE) {
            let results = parallel::map(jobs, |job| maker.series(&job.recipe));
            for (job, frames) in jobs.iter().zip(results) {
                let frames = frames.map_err(|error| file.blame(error, job.pattern))?;
                series.push(Series { job, frames });
            }
        }

        let mut set = Self {
            outputs: Vec::new(),
            firsts: firsts(&series),
            sources: [&expansion.sources[..], &options.sources].concat(),
            warnings: Vec::new(),
            cautions: Vec::new(),
            packed_names: PackedNames::new(&file, &expansion),
        };
        set.warn(file.warnings.iter().chain(&expansion.warnings).cloned());
        set.warn(expansion.unused_defaults.iter().map(|setting| {
            message!("this default applies to none of the patterns").in_line(&setting.place)
        }));
        set.warn(cautions::of_frames(&file, &series));
        if !options.is_packed {
            return Ok(Self { outputs: files::single(&file, series)?, ..set });
        }
        let mut named = Vec::new();
        for Series { job, frames } in &series {
            named.extend(frames.iter().map(|frame| (job.stem.as_str(), frame)));
        }
        set.packing(&named)
    }

    /// Each frame with the name of its file.
    pub fn frames(&self) -> impl ExactSizeIterator<Item = (&str, &Frame)> {
        let named = self.outputs.iter().flat_map(|output| {
            output.image.frames().map(|(frame, _)| (output.name.as_str(), frame))
        });
        named.collect::<Vec<_>>().into_iter()
    }

    /// The set with its monochrome frames packed into 24-bit images, as TI's controllers take them.
    ///
    /// Frames then share the names of their files. Any that cannot be packed is an error.
    ///
    /// # Errors
    /// If a frame cannot be packed.
    pub fn packed(self) -> Result<Self> {
        let named: Vec<(&str, &Frame)> = self.frames().collect();
        self.clone().packing(&named).map_err(Error::in_set_file)
    }

    /// The set with these frames, packed, in place of its files. The names serve messages.
    fn packing(mut self, frames: &[(&str, &Frame)]) -> Result<Self> {
        self.outputs = self.packed_names.files(Image::pack(frames.iter().copied())?)?;
        self.warn(Image::packing_cautions(frames.iter().map(|&(_, frame)| frame)));
        self.warn(self.packed_names.unused_template.clone().map(|place| {
            message!("packed images take only the default " [file] "; move it above the first pattern")
                .in_line(&place)
        }));
        Ok(self)
    }

    fn warn(&mut self, warnings: impl IntoIterator<Item = Message>) {
        for warning in warnings {
            self.warnings.push(warning.to_string());
            self.cautions.push(warning);
        }
    }

    /// The files that the set reads recipes or sequences from.
    pub fn sources(&self) -> impl Iterator<Item = &Path> {
        self.sources.iter().map(PathBuf::as_path)
    }

    /// What a user should know before projecting this.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Writes the frames and `manifest.json` to a folder, and calls `progress` after each file.
    ///
    /// Frames of an earlier set in the folder are replaced or removed. Any other file is left
    /// alone, and is an error if it has the name of a frame. After an interruption, saving again
    /// completes the set.
    ///
    /// # Errors
    /// If a frame would replace a file that is not of an earlier set, or a file cannot be written.
    pub fn save(&self, folder: impl AsRef<Path>, progress: impl Fn() + Sync) -> Result<SetReport> {
        write::save(&self.outputs, &self.sources, folder.as_ref(), &progress)
    }

    /// Makes the checks of [`PatternSet::save`] and says what it would do, without any change.
    ///
    /// # Errors
    /// If a frame would replace a file that is not of an earlier set.
    pub fn dry_run(&self, folder: impl AsRef<Path>) -> Result<SetReport> {
        write::dry_run(&self.outputs, &self.sources, folder.as_ref())
    }

    /// Each file that [`PatternSet::save`] would touch, with `manifest.json` last. It changes nothing,
    /// and is empty for a folder that is current.
    ///
    /// # Errors
    /// As [`dry_run`](Self::dry_run).
    pub fn changes(&self, folder: impl AsRef<Path>) -> Result<Vec<(Change, String)>> {
        write::changes(&self.outputs, &self.sources, folder.as_ref())
    }
}

/// The index of each pattern's first frame.
fn firsts(series: &[Series<'_>]) -> Vec<usize> {
    let mut firsts = Vec::new();
    let mut count = 0;
    for of_pattern in series.chunk_by(|a, b| std::ptr::eq(a.job.pattern, b.job.pattern)) {
        firsts.push(count);
        count += of_pattern.iter().map(|series| series.frames.len()).sum::<usize>();
    }
    firsts
}
