//! The functions and the class that simulate and decode photos.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::arguments::{Options, Source, slides, sources, text};
use super::arrays::{Given, array, to_bgr};
use super::errors::{Outcome, warn};
use crate::{
    Bayer, Decoder, ErrorKind, Map, Message, Photo, PhotoFiles, Rig, Simulation, Slides, Sources,
};

/// Decodes the photos of one pattern or set again and again, as from a video.
///
/// It keeps what it learns of the rig from stripes, so that later photos decode sooner.
/// `min_contrast` is the least difference between lit and unlit, in levels of 255. By default it
/// follows the noise.
#[pyclass(name = "Decoder", module = "fringehop", frozen)]
pub(super) struct PyDecoder {
    decoder: Mutex<Decoder>,
    slides: Slides,
    /// Advice on the pattern waits for the first map, so that it cannot hide an error.
    advice: Mutex<Vec<Message>>,
}

impl PyDecoder {
    /// `photos` are the paths that may have a manifest beside them.
    fn of(
        py: Python<'_>,
        sources: Sources,
        photos: Vec<PathBuf>,
        min_contrast: Option<f32>,
    ) -> Outcome<Self> {
        let slides = py.detach(|| sources.photos(photos).resolve())?;
        let decoder = py.detach(|| {
            min_contrast.into_iter().try_fold(Decoder::new(&slides)?, Decoder::min_contrast)
        })?;
        Ok(Self { decoder: decoder.into(), advice: slides.cautions().to_vec().into(), slides })
    }

    fn lock(&self) -> MutexGuard<'_, Decoder> {
        self.decoder.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn map(&self, photos: &Bound<'_, PyAny>, bgr: bool, bayer: Option<&str>) -> Outcome<Map> {
        let (py, bayer) = (photos.py(), bayer.map(str::parse::<Bayer>).transpose()?);
        let map = match Given::paths(photos) {
            Some(paths) => self.map_of_files(py, &paths, bayer)?,
            None => self.map_of_arrays(photos, bgr, bayer)?,
        };
        let advice =
            std::mem::take(&mut *self.advice.lock().unwrap_or_else(PoisonError::into_inner));
        warn(py, advice)?;
        Ok(map)
    }

    fn map_of_files(
        &self,
        py: Python<'_>,
        paths: &[PathBuf],
        bayer: Option<Bayer>,
    ) -> Outcome<Map> {
        let files =
            if paths.len() == 1 { PhotoFiles::find(paths) } else { PhotoFiles::in_order(paths) };
        let files = bayer.into_iter().fold(files?.matching(&self.slides, &[])?, PhotoFiles::bayer);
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
            let mut photos: Vec<Photo<'_>> =
                given.iter().map(|given| given.photo(py, bgr)).collect::<Outcome<_>>()?;
            if let Some(order) = bayer {
                photos = py.detach(|| {
                    photos.iter().map(|photo| photo.demosaic(order)).collect::<Result<_, _>>()
                })?;
            }
            Ok(py.detach(|| self.lock().decode_next(&photos)))
        };
        let map = attempt(bgr)?;
        if map.as_ref().is_err_and(|error| error.kind() == ErrorKind::NoMatch)
            && attempt(!bgr)?.is_ok()
        {
            let fix = if bgr {
                "it is RGB, so leave out bgr=True"
            } else {
                "OpenCV's images are BGR, so pass bgr=True"
            };
            return Err(PyValueError::new_err(format!(
                "red and blue are swapped in the photo; {fix}"
            ))
            .into());
        }
        Ok(map?)
    }
}

#[pymethods]
impl PyDecoder {
    #[new]
    #[pyo3(signature = (source = None, *, min_contrast = None, **options))]
    fn new(
        py: Python<'_>,
        source: Option<&Source<'_>>,
        min_contrast: Option<f32>,
        options: Option<&Options<'_>>,
    ) -> Outcome<Self> {
        Self::of(py, sources(source, options)?, Vec::new(), min_contrast)
    }

    /// As the function `decode`, for this decoder's pattern.
    #[pyo3(signature = (photos, *, bgr = false, bayer = None))]
    fn decode<'py>(
        &self,
        photos: &Bound<'py, PyAny>,
        bgr: bool,
        bayer: Option<&str>,
    ) -> Outcome<Bound<'py, PyAny>> {
        Ok(values(photos.py(), self.map(photos, bgr, bayer)?)?)
    }
}

fn values(py: Python<'_>, map: Map) -> PyResult<Bound<'_, PyAny>> {
    warn(py, map.warnings())?;
    let shape = map.shape();
    array(py, map.into_values(), &shape)
}

/// The projector coordinate of each camera pixel, as float32 with NaN where it is undecoded.
///
/// `photos` is one array or path, or one for each frame in projection order. Arrays are grey or in
/// colour, of uint8 or uint16. The result is H×W, or H×W×2 where the frames give both x and y.
#[pyfunction]
#[pyo3(signature = (photos, source = None, *, bgr = false, bayer = None, min_contrast = None, **options))]
pub(super) fn decode<'py>(
    photos: &Bound<'py, PyAny>,
    source: Option<&Source<'_>>,
    bgr: bool,
    bayer: Option<&str>,
    min_contrast: Option<f32>,
    options: Option<&Options<'_>>,
) -> Outcome<Bound<'py, PyAny>> {
    let paths = Given::paths(photos).unwrap_or_default();
    PyDecoder::of(photos.py(), sources(source, options)?, paths, min_contrast)?
        .decode(photos, bgr, bayer)
}

/// What a camera would see: uint8 H×W×3 for one frame, and N×H×W×3 for several.
///
/// The rig has the keywords `scene`, `camera`, `blur`, `crosstalk`, `ambient`, `noise`, `exposure`,
/// `roll`, `camera_gamma` and `seed`, as `fringehop simulate --help` explains them.
#[pyfunction]
#[pyo3(signature = (source = None, *, bgr = false, **options))]
pub(super) fn simulate<'py>(
    py: Python<'py>,
    source: Option<&Source<'_>>,
    bgr: bool,
    options: Option<&Options<'_>>,
) -> Outcome<Bound<'py, PyAny>> {
    let (simulation, shape) = simulation(py, source, options)?;
    let mut pixels = Vec::new();
    for index in 0..shape[0] {
        py.detach(|| {
            simulation.photo(index).map(|photo| pixels.extend(photo.bytes().unwrap_or_default()))
        })?;
        py.check_signals()?;
    }
    py.detach(|| bgr.then(|| to_bgr(&mut pixels)));
    Ok(array(py, pixels, &shape[usize::from(shape[0] == 1)..])?)
}

/// The map that a perfect decoder would give for `simulate` with the same arguments.
#[pyfunction]
#[pyo3(signature = (source = None, **options))]
pub(super) fn true_map<'py>(
    py: Python<'py>,
    source: Option<&Source<'_>>,
    options: Option<&Options<'_>>,
) -> Outcome<Bound<'py, PyAny>> {
    let (simulation, _) = simulation(py, source, options)?;
    Ok(values(py, py.detach(|| simulation.truth()))?)
}

/// The simulation, and the shape of all its photos.
fn simulation(
    py: Python<'_>,
    source: Option<&Source<'_>>,
    options: Option<&Options<'_>>,
) -> Outcome<(Simulation, [usize; 4])> {
    let (mut rig, recipe) = (Rig::default(), PyDict::new(py));
    let seeds_sequence =
        source.is_none() && options.map_or(Ok(false), |options| options.contains("method"))?;
    for (name, value) in options.into_iter().flatten().filter(|(_, value)| !value.is_none()) {
        let name: String = name.extract()?;
        let number = || {
            text(&name, &value)?.parse().map_err(|_| {
                PyValueError::new_err(format!("`{name}` is {value:?}, which is no number"))
            })
        };
        match name.as_str() {
            "scene" => rig.scene = text(&name, &value)?.parse()?,
            "camera" => rig.camera = text(&name, &value)?.parse()?,
            "blur" => rig.blur = number()?,
            "crosstalk" => rig.crosstalk = number()?,
            "ambient" => rig.ambient = number()?,
            "noise" => rig.noise = number()?,
            "exposure" => rig.exposure = number()?,
            "roll" => rig.roll = number()?,
            "camera_gamma" => rig.camera_gamma = number()?,
            "seed" => {
                rig.seed = text(&name, &value)?.parse().map_err(|_| {
                    PyValueError::new_err(format!(
                        "`seed` is {value:?}; use a whole number of 0 or more"
                    ))
                })?
            }
            _ => recipe.set_item(&name, &value)?,
        }
        if name == "seed" && seeds_sequence {
            recipe.set_item(&name, &value)?;
        }
    }
    let slides = slides(py, source, Some(&recipe))?;
    let shape =
        [slides.frames().len(), rig.camera.height() as usize, rig.camera.width() as usize, 3];
    Ok((py.detach(|| Simulation::new(&slides, &rig))?, shape))
}
