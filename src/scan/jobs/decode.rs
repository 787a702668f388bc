//! From the photos of one capture to a map and its files.

use std::path::{Path, PathBuf};

use super::photos::{Found, Photos};
use super::scanner::{Event, Listener, Scanner, warn};
use crate::error::{Error, Message, Result, invalid, message, quoted_path};
use crate::formats::{Outputs, SideFile, Tag, extension};
use crate::scan::decode::{Check, Decoder, Map, Picture, Score, StagePictures};
use crate::scan::photo::Photo;
use crate::slides::Slides;

/// Decodes captures of one pattern or set. It keeps what it learns of the rig from stripes, so later
/// captures decode sooner.
///
/// ```
/// use fringehop::{DecodeJob, DecodeTargets, Photos, Recipe, Rig, Scanner, Simulation, Sources};
///
/// let sources = Sources::new(Recipe::new().fringes(80));
/// let photo = Simulation::new(&sources.resolve()?, &Rig::default())?.photo(0)?;
///
/// let mut job = DecodeJob::new(&Scanner::new(sources), &[])?;
/// let decoded = job.run(Photos::in_memory(vec![photo]), &DecodeTargets::default(), &|_| ())?;
/// assert!(decoded.into_map()?.decoded() > 0);
/// # Ok::<(), fringehop::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct DecodeJob {
    pub(crate) slides: Slides,
    pub(super) decoder: Decoder,
    is_forced: bool,
    /// The files that describe the frames, and the others that must stay.
    pub(super) inputs: Vec<PathBuf>,
    /// Warnings of the frames that have not been given yet.
    advice: Vec<Message>,
}

/// What is wanted of a decoding. By default that is only the map, in memory.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DecodeTargets {
    /// Files for the map, as [`Map::save`] takes them.
    pub maps: Vec<PathBuf>,
    /// Whether the map gets a [confidence](Map::confidence), also without a file for it.
    pub has_confidence: bool,
    /// A file for the confidence.
    pub confidence: Option<PathBuf>,
    /// Whether the map gets the [surface](Map::surface) in its own colours, also without a file for it.
    pub has_texture: bool,
    /// A `.png` file for that surface.
    pub texture: Option<PathBuf>,
    /// A folder for a picture of each stage, which is also written if the photos are refused.
    pub debug: Option<PathBuf>,
    /// The true map, to score against.
    pub truth: Option<PathBuf>,
}

/// What became of one capture.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Decoded {
    /// A refused map is here too, with the measures of its check.
    pub map: Option<Map>,
    /// Why there is no map to use, if there is none.
    pub error: Option<Error>,
    /// Against the truth, where that was given.
    pub score: Option<Score>,
    /// The files that were written, without the pictures of the stages.
    pub files: Vec<PathBuf>,
}

impl Decoded {
    /// The map, unless it was refused.
    ///
    /// # Errors
    /// With the refusal.
    pub fn into_map(self) -> Result<Map> {
        match (self.map, self.error) {
            (Some(map), None) => Ok(map),
            (_, error) => Err(error.unwrap_or_else(|| invalid!("there is no map"))),
        }
    }
}

impl DecodeTargets {
    /// The map in these files, and nothing else.
    pub fn new(maps: Vec<PathBuf>) -> Self {
        Self { maps, ..Self::default() }
    }

    /// Checks the paths before the work begins.
    ///
    /// # Errors
    /// If a file cannot hold what it is for.
    pub fn check(&self) -> Result<()> {
        self.maps.iter().try_for_each(Map::check_path)?;
        if let Some(path) = self.texture.as_ref().filter(|path| extension(path) != "png") {
            return Err(invalid!(
                "cannot write {}: a texture is a picture; use .png",
                quoted_path(path)
            ));
        }
        self.confidence.iter().try_for_each(Map::check_confidence_path)
    }

    /// Fails if one of its files would replace what must stay.
    pub(super) fn check_replacing(&self, outputs: &Outputs) -> Result<()> {
        self.files().iter().try_for_each(|path| outputs.check(path))?;
        self.confidence.iter().try_for_each(|path| SideFile::Confidence.check(path))?;
        self.texture.iter().try_for_each(|path| SideFile::Texture.check(path))
    }

    pub(super) fn files(&self) -> Vec<PathBuf> {
        self.maps.iter().chain(&self.confidence).chain(&self.texture).cloned().collect()
    }
}

impl DecodeJob {
    /// Settles what was projected. `photos` are the paths that may have a record beside them.
    ///
    /// # Errors
    /// If the sources cannot be read, contradict each other, or give no position.
    pub fn new(scanner: &Scanner, photos: &[PathBuf]) -> Result<Self> {
        Self::of_slides(scanner, scanner.sources.clone().photos(photos).resolve()?)
    }

    pub(super) fn of_slides(scanner: &Scanner, slides: Slides) -> Result<Self> {
        // The decoder is always forced, so that a refused map still has its check.
        let subpixel = scanner.subpixel.unwrap_or(scanner.is_for_geometry);
        let mut decoder = Decoder::new(&slides)?.force(true).subpixel(subpixel);
        if let Some(levels) = scanner.min_contrast {
            decoder = decoder.min_contrast(levels)?;
        }
        let mut inputs = scanner.other_inputs.clone();
        inputs.extend(slides.sources().map(Path::to_owned));
        let mut advice = slides.cautions().to_vec();
        if scanner.subpixel.is_some() && !decoder.gives_cells() {
            advice.push(message!(
                [subpixel] " and " [no-subpixel] " have no effect, since no coordinate comes from a binary code alone"
            ));
        }
        Ok(Self { slides, decoder, is_forced: scanner.is_forced, inputs, advice })
    }

    /// What was projected.
    pub fn slides(&self) -> &Slides {
        &self.slides
    }

    /// Decodes one capture, and writes its files. A refusal is an outcome, and any other fault is an
    /// error.
    ///
    /// # Errors
    /// If the photos cannot be read or do not match the frames, or a file may not or cannot be
    /// written.
    pub fn run(
        &mut self,
        photos: Photos<'_>,
        targets: &DecodeTargets,
        listener: Listener<'_>,
    ) -> Result<Decoded> {
        targets.check()?;
        let files = targets.files();
        let photos = self.matched(photos.find(Some(&self.slides))?, &files, listener)?;
        let mut outputs = self.outputs(&photos, targets.truth.as_deref());
        targets.check_replacing(&outputs)?;

        let pictures = self.prepare_for(targets);
        let map = self.decode(&photos, listener);
        self.finish(map, &pictures, targets, &mut outputs)
    }

    /// The photos of the frames, without those `outputs` that an earlier run left among them.
    pub(super) fn matched<'a>(
        &mut self,
        photos: Found<'a>,
        outputs: &[PathBuf],
        listener: Listener<'_>,
    ) -> Result<Found<'a>> {
        self.give_advice(listener);
        let Found::Files(files) = photos else { return Ok(photos) };
        let files = files.matching(&self.slides, outputs)?;
        warn(listener, files.warnings());
        Ok(Found::Files(files))
    }

    pub(super) fn give_advice(&mut self, listener: Listener<'_>) {
        warn(listener, self.advice.drain(..));
    }

    pub(super) fn outputs(&self, photos: &Found<'_>, other: Option<&Path>) -> Outputs {
        let inputs = self.inputs.iter().map(PathBuf::as_path);
        Outputs::protecting(inputs.chain(photos.paths()).chain(other))
    }

    /// Asks the decoder for what the targets need, and gives the pictures that it will draw.
    pub(super) fn prepare_for(&mut self, targets: &DecodeTargets) -> StagePictures {
        let pictures = StagePictures::default();
        let has_picture = targets.maps.iter().any(|path| extension(path) == "png");
        self.decoder.picture = if targets.has_texture || targets.texture.is_some() {
            Some(Picture::Surface)
        } else {
            has_picture.then_some(Picture::Backdrop)
        };
        self.decoder.extras.confidence = targets.has_confidence || targets.confidence.is_some();
        self.decoder.extras.pictures = targets.debug.as_ref().map(|_| pictures.clone());
        pictures
    }

    /// The map need not have passed its check.
    fn decode(&mut self, photos: &Found<'_>, listener: Listener<'_>) -> Result<Map> {
        listener(Event::Decoding(self.slides.frames().len()));
        let map = match photos {
            Found::Files(files) => {
                self.decoder.decode_next_capture(files, || listener(Event::PhotoRead))
            }
            Found::InMemory(photos) => self.decoder.decode_next(photos),
        };
        listener(Event::Decoded);
        map
    }

    /// For the jobs that go on from a map.
    #[cfg(feature = "geometry")]
    pub(super) fn valid_map(
        &mut self,
        photos: &Found<'_>,
        with_surface: bool,
        listener: Listener<'_>,
    ) -> Result<Map> {
        self.decoder.picture = with_surface.then_some(Picture::Surface);
        let map = self.decode(photos, listener)?;
        self.refusal_of(&map).map_or(Ok(map), Err)
    }

    fn refusal_of(&self, map: &Map) -> Option<Error> {
        if self.is_forced { None } else { map.check().and_then(Check::error) }
    }

    pub(super) fn finish(
        &self,
        map: Result<Map>,
        pictures: &StagePictures,
        targets: &DecodeTargets,
        outputs: &mut Outputs,
    ) -> Result<Decoded> {
        let mut decoded = match map {
            Ok(map) => {
                Decoded { error: self.refusal_of(&map), map: Some(map), ..Decoded::default() }
            }
            Err(error) if error.refusal().is_some() => {
                Decoded { error: Some(error), ..Decoded::default() }
            }
            Err(error) => return Err(error),
        };
        if let Some(folder) = &targets.debug {
            pictures.write(outputs, folder)?;
        }
        if let (Some(map), None) = (&decoded.map, &decoded.error) {
            if let Some(truth) = &targets.truth {
                decoded.score = Some(map.score_file(truth)?);
            }
            for path in &targets.maps {
                map.write(outputs, path, map.surface())?;
            }
            if let Some(path) = &targets.confidence {
                map.write_confidence(outputs, path)?;
            }
            if let Some((path, surface)) = targets.texture.as_ref().zip(map.surface()) {
                let colors = surface.to_rgb8();
                let picture = Photo::new(surface.size(), colors.as_flattened())?;
                outputs.write(path, |out| picture.write_tagged_png(Some(Tag::Texture), out))?;
            }
        }
        decoded.files = outputs.commit_so_far()?.split_off(pictures.count());
        Ok(decoded)
    }
}
