//! The function and the class that decode photos.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

use pyo3::prelude::*;

use super::arguments::{Options, Source, sources};
use super::arrays::{Given, array};
use super::errors::{Outcome, plain, warn};
use crate::{
    Bayer, Check, Decoder, Error, Map, Message, Outputs, Photo, PhotoFiles, Refusal, Slides,
    Sources, StagePictures,
};

/// Decodes the photos of one pattern or set again and again, as from a video.
///
/// It keeps what it learns of the rig from stripes, so that later photos decode sooner.
/// `min_contrast` is the least difference between lit and unlit, in levels of 255. By default it
/// follows the noise. With `force`, a map that fails its check is returned with a warning.
#[pyclass(name = "Decoder", module = "fringehop", frozen)]
pub(super) struct PyDecoder {
    decoder: Mutex<Decoder>,
    slides: Slides,
    /// Advice on the pattern waits for the first map, so that it cannot hide an error.
    advice: Mutex<Vec<Message>>,
    check: Mutex<Option<Check>>,
    pictures: StagePictures,
    debug: Option<PathBuf>,
}

/// The keywords that shape a decoder.
#[derive(Default)]
pub(super) struct Settings {
    pub(super) min_contrast: Option<f32>,
    pub(super) force: bool,
    pub(super) debug: Option<PathBuf>,
}

impl PyDecoder {
    /// `photos` are the paths that may have a manifest beside them.
    pub(super) fn of(
        py: Python<'_>,
        sources: Sources,
        photos: Vec<PathBuf>,
        settings: Settings,
    ) -> Outcome<Self> {
        let Settings { min_contrast, force, debug } = settings;
        let (slides, pictures) =
            (py.detach(|| sources.photos(photos).resolve())?, StagePictures::default());
        let decoder = py.detach(|| Decoder::new(&slides))?.force(force);
        let decoder = min_contrast.into_iter().try_fold(decoder, Decoder::min_contrast)?;
        let decoder = if debug.is_some() { decoder.debug(&pictures) } else { decoder }.into();
        let (advice, check) = (slides.cautions().to_vec().into(), None.into());
        Ok(Self { decoder, slides, advice, check, pictures, debug })
    }

    fn lock(&self) -> MutexGuard<'_, Decoder> {
        self.decoder.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn map(
        &self,
        photos: &Bound<'_, PyAny>,
        bgr: bool,
        bayer: Option<&str>,
    ) -> Outcome<Map> {
        let (py, bayer) = (photos.py(), bayer.map(str::parse::<Bayer>).transpose()?);
        let paths = Given::paths(photos);
        let map = match &paths {
            Some(paths) => self.map_of_files(py, paths, bayer),
            None => self.map_of_arrays(photos, bgr, bayer),
        };
        let check = map.as_ref().ok().and_then(|map| map.check().cloned());
        *self.check.lock().unwrap_or_else(PoisonError::into_inner) = check;
        if let Some(folder) = &self.debug {
            let mut outputs = Outputs::protecting(self.inputs(photos));
            self.pictures.write(&mut outputs, folder)?;
            outputs.commit()?;
        }
        let map = map?;
        let advice =
            std::mem::take(&mut *self.advice.lock().unwrap_or_else(PoisonError::into_inner));
        warn(py, advice)?;
        Ok(map)
    }

    fn files(&self, paths: &[PathBuf], bayer: Option<Bayer>) -> Outcome<PhotoFiles> {
        let files =
            if paths.len() == 1 { PhotoFiles::find(paths) } else { PhotoFiles::in_order(paths) };
        Ok(bayer.into_iter().fold(files?.matching(&self.slides, &[])?, PhotoFiles::bayer))
    }

    /// The files that decoding these photos reads.
    pub(super) fn inputs(&self, photos: &Bound<'_, PyAny>) -> Vec<PathBuf> {
        let files = Given::paths(photos).and_then(|paths| PhotoFiles::find(&paths).ok());
        files
            .iter()
            .flat_map(PhotoFiles::paths)
            .chain(self.slides.sources())
            .map(Into::into)
            .collect()
    }

    /// The scene without the pattern.
    pub(super) fn texture(
        &self,
        photos: &Bound<'_, PyAny>,
        bgr: bool,
        bayer: Option<&str>,
    ) -> Outcome<Photo<'static>> {
        let (py, bayer) = (photos.py(), bayer.map(str::parse::<Bayer>).transpose()?);
        if let Some(paths) = Given::paths(photos) {
            let files = self.files(&paths, bayer)?;
            return Ok(py.detach(|| self.lock().texture_of_capture(&files))?);
        }
        let given = Given::all(photos, self.slides.frames().len() > 1)?;
        let photos = developed(py, &given, bgr, bayer)?;
        Ok(py.detach(|| self.lock().texture(&photos))?)
    }

    fn map_of_files(
        &self,
        py: Python<'_>,
        paths: &[PathBuf],
        bayer: Option<Bayer>,
    ) -> Outcome<Map> {
        let files = self.files(paths, bayer)?;
        warn(py, files.warnings())?;
        Ok(py.detach(|| self.lock().decode_next_capture(&files, || ()))?)
    }

    fn map_of_arrays(
        &self,
        photos: &Bound<'_, PyAny>,
        bgr: bool,
        bayer: Option<Bayer>,
    ) -> Outcome<Map> {
        let (py, given) = (photos.py(), Given::all(photos, self.slides.frames().len() > 1)?);
        let attempt = |bgr: bool| -> Outcome<_> {
            let photos = developed(py, &given, bgr, bayer)?;
            Ok(py.detach(|| self.lock().decode_next(&photos)))
        };
        let map = attempt(bgr)?;
        if map.as_ref().is_err_and(|error| error.refusal() == Some(Refusal::SwappedChannels))
            && attempt(!bgr)?.is_ok()
        {
            let fix = if bgr {
                "it is RGB, so leave out bgr=True"
            } else {
                "OpenCV's images are BGR, so pass bgr=True"
            };
            let text = format!("red and blue are swapped in the photo; {fix}");
            return Err(Error::refused(Refusal::SwappedChannels, text).into());
        }
        Ok(map?)
    }
}

fn developed<'a>(
    py: Python<'_>,
    given: &'a [Given<'_>],
    bgr: bool,
    bayer: Option<Bayer>,
) -> Outcome<Vec<Photo<'a>>> {
    let photos: Vec<Photo<'_>> =
        given.iter().map(|given| given.photo(py, bgr)).collect::<Outcome<_>>()?;
    let Some(order) = bayer else { return Ok(photos) };
    Ok(py.detach(|| photos.iter().map(|photo| photo.demosaic(order)).collect::<Result<_, _>>())?)
}

#[pymethods]
impl PyDecoder {
    #[new]
    #[pyo3(signature = (source = None, *, min_contrast = None, force = false, debug = None, **options))]
    fn new(
        py: Python<'_>,
        source: Option<&Source<'_>>,
        min_contrast: Option<f32>,
        force: bool,
        debug: Option<PathBuf>,
        options: Option<&Options<'_>>,
    ) -> Outcome<Self> {
        Self::of(py, sources(source, options)?, Vec::new(), Settings { min_contrast, force, debug })
    }

    /// As the function `decode`, for this decoder's pattern.
    #[pyo3(signature = (photos, *, bgr = false, bayer = None, confidence = false))]
    fn decode<'py>(
        &self,
        photos: &Bound<'py, PyAny>,
        bgr: bool,
        bayer: Option<&str>,
        confidence: bool,
    ) -> Outcome<Bound<'py, PyAny>> {
        let py = photos.py();
        py.detach(|| {
            let mut decoder = self.lock();
            *decoder = decoder.clone().confidence(confidence);
        });
        let map = self.map(photos, bgr, bayer)?;
        let rated =
            map.confidence().map(|all| array(py, all.to_vec(), &map.shape()[..2])).transpose()?;
        let values = values(py, map)?;
        Ok(match rated {
            Some(rated) => (values, rated).into_pyobject(py)?.into_any(),
            None => values,
        })
    }

    /// The figures of the check of the last map that it returned, or `None`.
    #[getter]
    fn check<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        plain(py, &self.check.lock().unwrap_or_else(PoisonError::into_inner).clone())
    }
}

pub(super) fn values(py: Python<'_>, map: Map) -> PyResult<Bound<'_, PyAny>> {
    warn(py, map.warnings())?;
    let shape = map.shape();
    array(py, map.into_values(), &shape)
}

/// The projector coordinate of each camera pixel, as float32 with NaN where it is undecoded.
///
/// `photos` is one array or path, or one for each frame in projection order. Arrays are grey or in
/// colour, of uint8 or uint16. The result is H×W, or H×W×2 where the frames give both x and y.
///
/// A map that fails its check raises `Refused`, unless `force` is set. With `confidence`, the result
/// is the map and each pixel's confidence. `debug` is a folder for a picture of each stage.
#[pyfunction]
#[pyo3(signature = (
    photos, source = None, *, bgr = false, bayer = None, min_contrast = None, force = false,
    confidence = false, debug = None, **options
))]
#[expect(clippy::too_many_arguments, reason = "each is a keyword")]
pub(super) fn decode<'py>(
    photos: &Bound<'py, PyAny>,
    source: Option<&Source<'_>>,
    bgr: bool,
    bayer: Option<&str>,
    min_contrast: Option<f32>,
    force: bool,
    confidence: bool,
    debug: Option<PathBuf>,
    options: Option<&Options<'_>>,
) -> Outcome<Bound<'py, PyAny>> {
    let (paths, settings) =
        (Given::paths(photos).unwrap_or_default(), Settings { min_contrast, force, debug });
    PyDecoder::of(photos.py(), sources(source, options)?, paths, settings)?
        .decode(photos, bgr, bayer, confidence)
}

/// What some images hold and which coordinates they code, as `fringehop inspect DIR --json` says.
#[pyfunction]
pub(super) fn contents<'py>(source: &Source<'py>) -> Outcome<Bound<'py, PyAny>> {
    let (py, sources) = (source.py(), sources(Some(source), None)?);
    Ok(plain(py, &py.detach(|| crate::Contents::new(&sources.resolve()?))?)?)
}
