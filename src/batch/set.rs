//! A set file's frames, checked and named.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::expand::{Job, expand};
use super::write::{self, Output, SetReport};
use super::{name, read};
use crate::error::{Error, Result};
use crate::parallel;
use crate::pattern::Memo;
use crate::recipe::Recipe;
use crate::render::{Frame, Image};
use crate::text::{self, MAX_TEXT_BYTES};

/// Jobs are checked so many at a time, so that an early fault is reported without the wait.
const JOBS_AT_ONCE: usize = 256;
const MAX_WARNINGS: usize = 10;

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
    outputs: Vec<Output>,
    /// The index of each pattern's first frame.
    pub(crate) firsts: Vec<usize>,
    /// The files that the set reads recipes from.
    sources: Vec<PathBuf>,
    warnings: Vec<String>,
}

impl PatternSet {
    /// Reads a TOML or CSV set and checks all of it. An error gives the file, line and key.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::from_bytes(&text::read_bytes(path, MAX_TEXT_BYTES)?, path)
    }

    /// Reads the content of a set file, as if it lay at `path`: messages name that file, and the
    /// set's own paths start from its folder.
    pub fn from_bytes(bytes: &[u8], path: impl AsRef<Path>) -> Result<Self> {
        Self::on_canvas(bytes, path.as_ref(), &Recipe::new())
    }

    /// The set with the size or the projector that `canvas` has, if any, in place of its own.
    pub(crate) fn on_canvas(bytes: &[u8], path: &Path, canvas: &Recipe) -> Result<Self> {
        Self::checked(bytes, path, canvas).map_err(Error::in_set_file)
    }

    fn checked(bytes: &[u8], path: &Path, canvas: &Recipe) -> Result<Self> {
        let (file, memo) = (read::parse(path, bytes)?, Memo::default());
        let mut expansion = expand(&file, path.parent().unwrap_or(Path::new("")))?;
        if *canvas != Recipe::new() {
            expansion.jobs.iter_mut().for_each(|job| job.recipe = canvas.over(&job.recipe));
        }

        let mut series = Vec::with_capacity(expansion.jobs.len());
        for jobs in expansion.jobs.chunks(JOBS_AT_ONCE) {
            let results: Vec<_> = parallel::map(jobs, |job| frames(job, &memo));
            for (job, frames) in jobs.iter().zip(results) {
                series.push((job, frames.map_err(|error| file.blame(error, job.pattern))?));
            }
        }

        let mut warnings = [&file.warnings[..], &expansion.warnings].concat();
        warnings.extend(expansion.unused_defaults.iter().map(|setting| {
            format!("{}: this default applies to none of the patterns", setting.place())
        }));
        let mut seen = HashSet::new();
        for (job, frames) in &series {
            for warning in frames.iter().take(1).flat_map(Frame::cautions) {
                // A sweep would repeat one warning with other numbers.
                let sort = warning.to_string().replace(|c: char| c.is_ascii_digit(), "");
                if seen.len() < MAX_WARNINGS && seen.insert((job.pattern.line.number, sort)) {
                    warnings.push(format!("{}: {warning}", file.place_of(&warning, job.pattern)));
                }
            }
        }

        warnings.extend(crossed_planes(&series));
        warnings.extend(mixed_sizes(&series));

        let count = series.iter().map(|(_, frames)| frames.len()).sum();
        let mut outputs = Vec::with_capacity(count);
        let (mut firsts, mut pattern) = (Vec::new(), None);
        for (job, frames) in series {
            if pattern.replace(std::ptr::from_ref(job.pattern)) != Some(job.pattern) {
                firsts.push(outputs.len());
            }
            for frame in frames {
                let name = name::file(outputs.len(), count, &job.stem, frame.label(), job.format);
                outputs.push(Output {
                    name,
                    format: job.format,
                    image: Image::Single(frame.into()),
                });
            }
        }
        Ok(Self { outputs, firsts, sources: expansion.sources, warnings })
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
    pub fn packed(mut self) -> Result<Self> {
        let images = Image::pack(self.frames()).map_err(Error::in_set_file)?;
        let wasted = Image::wasted_planes(self.frames().map(|(_, frame)| frame));
        self.warnings.extend(wasted.map(|warning| warning.to_string()));
        let (count, format) = (images.len(), self.outputs[0].format);
        let output = |(index, image)| Output {
            name: name::file(index, count, "packed", None, format),
            format,
            image,
        };
        Ok(Self { outputs: images.into_iter().enumerate().map(output).collect(), ..self })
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
    pub fn save(&self, folder: impl AsRef<Path>, progress: impl Fn() + Sync) -> Result<SetReport> {
        write::save(&self.outputs, &self.sources, folder.as_ref(), &progress)
    }

    /// Makes the checks of [`PatternSet::save`] and says what it would do, without any change.
    pub fn dry_run(&self, folder: impl AsRef<Path>) -> Result<SetReport> {
        write::dry_run(&self.outputs, &self.sources, folder.as_ref())
    }
}

fn frames(job: &Job<'_>, memo: &Memo) -> Result<Vec<Frame>> {
    let frames = Frame::series_with(&job.recipe, memo)?;
    frames.iter().try_for_each(|frame| frame.check_format(job.format))?;
    Ok(frames)
}

/// A warning, where sinusoids run another way than all of the set's Gray code.
fn crossed_planes(series: &[(&Job<'_>, Vec<Frame>)]) -> Option<String> {
    let frames =
        || series.iter().flat_map(|(job, frames)| frames.iter().map(move |frame| (job, frame)));
    let planes = frames().filter(|(_, frame)| frame.gray_plane().is_some());
    let coded: HashSet<_> = planes.map(|(_, frame)| frame.orientation()).collect();
    let mut sinusoids = frames().filter(|(_, frame)| frame.period().is_some());
    let (job, frame) =
        sinusoids.find(|(_, frame)| !coded.is_empty() && !coded.contains(&frame.orientation()))?;
    let orientation = frame.orientation();
    Some(format!(
        "{}: these sinusoids are {orientation} and the set's Gray planes are not, so the planes \
         cannot unwrap them; give the Gray code planes = \"{orientation}\"",
        job.pattern.line
    ))
}

/// A warning, where the frames do not fit one projector.
fn mixed_sizes(series: &[(&Job<'_>, Vec<Frame>)]) -> Option<String> {
    let mut sizes = series.iter().map(|(job, frames)| (&job.pattern.line, frames[0].size()));
    let (first_line, first) = sizes.next()?;
    let (line, other) = sizes.find(|&(_, size)| size != first)?;
    Some(format!(
        "{line}: this pattern has frames of {other}, and the one in line {} has frames of {first}, \
         while a projector has one size; unless that is meant, give all patterns the same",
        first_line.number
    ))
}
