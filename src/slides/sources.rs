//! The one place that settles what was projected, from everything that says so.

use std::path::{Path, PathBuf};

use super::{Slide, Slides};
use crate::error::{Message, Result, invalid, message, quoted, quoted_path};
use crate::formats::expanded;
use crate::recipe::{Key, Recipe};
use crate::render::Frame;
use crate::text::counted;

/// Everything that says what is projected: recipe options, a file or frames, and the record that a
/// folder of photos keeps. Sources that agree are fine, and a conflict is an error that names both.
///
/// ```
/// use fringehop::{Recipe, Sources};
///
/// let slides = Sources::new(Recipe::new().fringes(80)).resolve()?;
/// assert_eq!(slides.frames().len(), 1);
/// # Ok::<(), fringehop::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Sources {
    options: Recipe,
    given: Option<Given>,
    /// Files that must say the same.
    confirming: Vec<PathBuf>,
    /// `None` where the frames are still to be projected.
    photos: Option<Vec<PathBuf>>,
}

#[derive(Clone, Debug)]
enum Given {
    File(PathBuf),
    Slides(Slides),
}

/// The frames that were given, once they have been read. A record decides how the options apply.
#[cfg(feature = "geometry")]
#[derive(Debug, Default)]
pub(crate) struct GivenFrames {
    with_record: Option<Slides>,
    without_record: Option<Slides>,
}

impl Sources {
    /// Starts from the options that a user typed, which may be none.
    pub fn new(options: Recipe) -> Self {
        Self { options, given: None, confirming: Vec::new(), photos: None }
    }

    /// Adds whatever [`Slides::read`] takes. The options may change the recipe of a single frame,
    /// and the size of a set file.
    pub fn file(self, path: impl Into<PathBuf>) -> Self {
        Self { given: Some(Given::File(path.into())), ..self }
    }

    /// Adds one more file, which must describe the same frames as the first.
    pub fn another_file(mut self, path: impl Into<PathBuf>) -> Self {
        if self.given.is_none() {
            return self.file(path);
        }
        self.confirming.push(path.into());
        self
    }

    /// Adds frames from memory, in place of a [`file`](Self::file).
    pub fn slides(self, slides: Slides) -> Self {
        Self { given: Some(Given::Slides(slides)), ..self }
    }

    /// Says that the frames have been photographed, and adds the record beside those photos.
    /// The paths are files, folders or wildcards, and may be none.
    pub fn photos(self, paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        Self { photos: Some(paths.into_iter().map(Into::into).collect()), ..self }
    }

    /// The frames that all sources agree on. With no source, that is the default pattern.
    ///
    /// # Errors
    /// If a source cannot be read, or two contradict each other.
    pub fn resolve(&self) -> Result<Slides> {
        let recorded = self.recorded()?;
        self.settled(self.given_frames(recorded.is_some())?, recorded)
    }

    /// For several captures of the same sources, whose files are then read once.
    #[cfg(feature = "geometry")]
    pub(crate) fn resolve_with(&self, known: &mut GivenFrames) -> Result<Slides> {
        let recorded = self.recorded()?;
        let has_record = recorded.is_some();
        let known = if has_record { &mut known.with_record } else { &mut known.without_record };
        if known.is_none() {
            *known = self.given_frames(has_record)?;
        }
        self.settled(known.clone(), recorded)
    }

    fn given_frames(&self, has_record: bool) -> Result<Option<Slides>> {
        self.given.as_ref().map(|given| self.confirmed(given, has_record)).transpose()
    }

    fn settled(&self, given: Option<Slides>, recorded: Option<(Slides, String)>) -> Result<Slides> {
        match (given, recorded) {
            (Some(given), None) => Ok(given),
            (Some(given), Some((mut recorded, name))) => {
                if let Some(difference) = difference(&given, &recorded) {
                    return Err(invalid!(
                        {self.given_name()} " and {name} disagree on what was projected: "
                        "{difference}; leave out the first, or remove the second if it is outdated"
                    ));
                }
                recorded.sources.extend(given.sources);
                Ok(recorded)
            }
            (None, Some((recorded, name))) => match self.contradicting(&recorded) {
                Some(key) => Err(self.conflict(key, name.into())),
                None => Ok(recorded),
            },
            (None, None) => {
                let mut slides = Slides::new(Frame::series(&self.options)?)?;
                if self.photos.is_some() && self.options == Recipe::new() {
                    // Fewer fringes of the same sequence would decode too, to wrong columns.
                    slides.warn(message!("no pattern was named, so the default one is assumed; give " [from] " if you projected any other"));
                }
                Ok(slides)
            }
        }
    }

    /// The options, where nothing else was given.
    #[cfg(feature = "geometry")]
    pub(crate) fn options_alone(&self) -> Option<&Recipe> {
        self.given.is_none().then_some(&self.options)
    }

    /// The record beside the photos, and what to call it. A folder may hold several captures, so
    /// listed files count only if the record names exactly them.
    fn recorded(&self) -> Result<Option<(Slides, String)>> {
        let paths = self.photos.iter().flatten().map(|path| expanded(path));
        let paths = paths.collect::<Result<Vec<_>>>()?.concat();
        let read = |folder: &Path| {
            let name = Slides::record_in(folder).map(|record| quoted_path(&record));
            Ok(Slides::recorded_in(folder)?.zip(name))
        };
        if let Some(folder) = paths.iter().find(|path| Slides::record_in(path).is_some()) {
            return read(folder);
        }
        let files: Vec<&Path> = paths.iter().map(PathBuf::as_path).collect();
        let names_them = |(slides, _): &(Slides, String)| {
            let found = slides.photos_by_name(&files);
            !found.is_empty() && found.iter().all(|(_, photo)| photo.is_some())
        };
        let folder = files.first().and_then(|file| file.parent());
        Ok(folder.and_then(|folder| read(folder).ok().flatten()).filter(names_them))
    }

    /// The given frames, if every other file agrees with them.
    fn confirmed(&self, given: &Given, has_record: bool) -> Result<Slides> {
        let mut slides = self.changed(given, has_record)?;
        for path in &self.confirming {
            let other = self.changed(&Given::File(path.clone()), has_record)?;
            if let Some(difference) = difference(&slides, &other) {
                return Err(invalid!(
                    {self.source_name()} " and " (quoted_path(path)) " disagree on what was "
                    "projected: {difference}; give only the right one"
                ));
            }
            slides.sources.extend(other.sources);
        }
        Ok(slides)
    }

    /// The given frames, as the options change them.
    fn changed(&self, given: &Given, has_record: bool) -> Result<Slides> {
        let mut canvas = Recipe::new();
        // Photos are of one size already. Only their record could show that it is the new one.
        if self.photos.is_none() || has_record {
            canvas.size = self.options.size;
            canvas.projector = self.options.projector;
        }
        let slides = match given {
            Given::File(path) => Slides::read_on(path, &canvas)?,
            Given::Slides(slides) => slides.clone(),
        };
        let Some(key) = self.contradicting(&slides) else { return Ok(slides) };
        let [Some(frame)] = slides.all.iter().map(Slide::frame).collect::<Vec<_>>()[..] else {
            return Err(self.conflict(key, self.source_name()));
        };
        let changed = Slides::new(Frame::series(&self.options.over(frame.recipe()))?)?;
        let mut changed = Slides { sources: slides.sources.clone(), ..changed };
        if self.photos.is_some() && !has_record {
            changed.warn(message!(
                {self.typed(key)} " overrides the recipe of " {self.source_name()} "; leave it out "
                "if that was projected as it is, or the map will be wrong"
            ));
        }
        Ok(changed)
    }

    /// The first option that would change one of the frames, or that applies to none.
    fn contradicting(&self, slides: &Slides) -> Option<Key> {
        let holds = |keys: &[Key]| {
            let of_slide = |slide: &Slide| {
                let Some(frame) = slide.frame() else {
                    return Some(keys == [Key::Size] && self.options.size == Some(slide.size()));
                };
                let mut options = self.options.clone();
                let is_idle = |key: &Key| !keys.contains(key) || !frame.recipe().takes(*key);
                self.options.keys().filter(is_idle).for_each(|key| options.clear(key));
                options.keys().next()?;
                let series = Frame::series(&options.over(frame.recipe()));
                Some(series.is_ok_and(|series| series.iter().any(|new| new.looks_like(frame))))
            };
            let mut verdicts = slides.all.iter().filter_map(of_slide).peekable();
            verdicts.peek().is_some() && verdicts.all(|holds| holds)
        };
        let keys: Vec<Key> = self.options.keys().collect();
        let applies = |key: &Key| {
            slides.frames().any(|(_, frame)| frame.is_none_or(|frame| frame.recipe().takes(*key)))
        };
        if keys.is_empty() || (keys.iter().all(applies) && holds(&keys)) {
            return None;
        }
        keys.iter().find(|&&key| !holds(&[key])).or(keys.first()).copied()
    }

    fn conflict(&self, key: Key, source: Message) -> crate::error::Error {
        invalid!(
            {self.typed(key)} " conflicts with " {source} ", whose frames it does not describe; "
            "leave it out, or give frames that were made with it"
        )
    }

    fn typed(&self, key: Key) -> Message {
        message!({key} " " (quoted(&self.options.text(key).unwrap_or_default())))
    }

    fn source_name(&self) -> Message {
        match &self.given {
            Some(Given::File(path)) => quoted_path(path).into(),
            _ => "the given source".into(),
        }
    }

    fn given_name(&self) -> Message {
        match self.options.keys().next() {
            Some(key) => message!({self.source_name()} " with " {self.typed(key)}),
            None => self.source_name(),
        }
    }
}

fn difference(one: &Slides, other: &Slides) -> Option<String> {
    if one.all.len() != other.all.len() {
        return Some(format!("{} against {}", counted(one.all.len(), "frame"), other.all.len()));
    }
    let index = one.all.iter().zip(&other.all).position(|(one, other)| !one.looks_like(other))?;
    Some(match (one.all[index].frame(), other.all[index].frame()) {
        (Some(one), Some(other)) if one.to_string() != other.to_string() => {
            format!("frame {index} is ({one}) against ({other})")
        }
        _ => format!("frame {index} has other pixels"),
    })
}
