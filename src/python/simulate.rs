//! The functions that simulate photos.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::arguments::{Options, Source, keywords, slides, text};
use super::arrays::array;
use super::calibration::PyCalibration;
use super::errors::{Outcome, plain};
use super::photos::values;
use super::threads::in_parallel;
use crate::{Candidates, Rig, Simulation, Slides};

/// What a camera would see: uint8 H×W×3 for one frame, and N×H×W×3 for several.
///
/// The rig has the keywords `scene`, `object_color`, `camera`, `blur`, `crosstalk`, `ambient`, `noise`, `exposure`,
/// `auto_exposure`, `room`, `roll`, `camera_gamma`, `projector_gamma`, `misregistration`, `mosaic`,
/// `sharpening`, `bits` and `seed`, as `fringehop simulate --help` explains them. More than 8 bits give uint16.
#[pyfunction]
#[pyo3(signature = (source = None, *, bgr = false, **options))]
pub(super) fn simulate<'py>(
    py: Python<'py>,
    source: Option<&Source<'_>>,
    bgr: bool,
    options: Option<&Options<'_>>,
) -> Outcome<Bound<'py, PyAny>> {
    let (simulation, shape) = simulation(py, source, options)?;
    let mut bytes = Vec::<u8>::new();
    let mut words = Vec::<u16>::new();
    for index in 0..shape[0] {
        let photo = in_parallel(py, || simulation.photo(index))?;
        let photo = if bgr { photo.swap_red_and_blue() } else { photo };
        bytes.extend(photo.bytes().unwrap_or_default());
        words.extend(photo.words().unwrap_or_default());
        py.check_signals()?;
    }
    let shape = &shape[usize::from(shape[0] == 1)..];
    Ok(if words.is_empty() { array(py, bytes, shape) } else { array(py, words, shape) }?)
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
    Ok(values(py, in_parallel(py, || Ok(simulation.truth()))?)?)
}

/// The calibration of the rig that `simulate` has with the same arguments, in millimetres.
#[pyfunction]
#[pyo3(signature = (source = None, **options))]
pub(super) fn true_calibration(
    py: Python<'_>,
    source: Option<&Source<'_>>,
    options: Option<&Options<'_>>,
) -> Outcome<PyCalibration> {
    PyCalibration::of(&simulation(py, source, options)?.0.calibration(), None)
}

/// How well each candidate decodes, as the list of `fringehop simulate --score --json`.
///
/// Each frame of stripes is a candidate, and so are the other frames together. It takes the
/// keywords of `simulate`.
#[pyfunction]
#[pyo3(signature = (source = None, **options))]
pub(super) fn score<'py>(
    py: Python<'py>,
    source: Option<&Source<'_>>,
    options: Option<&Options<'_>>,
) -> Outcome<Bound<'py, PyAny>> {
    let (slides, rig) = slides_and_rig(py, source, options)?;
    Ok(plain(py, &in_parallel(py, || Candidates::new(&slides)?.score(&rig, || ()))?)?)
}

/// The simulation, and the shape of all its photos.
fn simulation(
    py: Python<'_>,
    source: Option<&Source<'_>>,
    options: Option<&Options<'_>>,
) -> Outcome<(Simulation, [usize; 4])> {
    let (slides, rig) = slides_and_rig(py, source, options)?;
    let shape =
        [slides.frames().len(), rig.camera.height() as usize, rig.camera.width() as usize, 3];
    Ok((in_parallel(py, || Simulation::new(&slides, &rig))?, shape))
}

fn slides_and_rig(
    py: Python<'_>,
    source: Option<&Source<'_>>,
    options: Option<&Options<'_>>,
) -> Outcome<(Slides, Rig)> {
    let mut rig = Rig::default();
    let recipe = PyDict::new(py);
    for (name, value) in options.into_iter().flatten().filter(|(_, value)| !value.is_none()) {
        let name: String = name.extract()?;
        let number = || {
            text(&name, &value)?.parse().map_err(|_| {
                PyValueError::new_err(format!("`{name}` is {value:?}, which is no number"))
            })
        };
        match name.as_str() {
            "scene" => rig.scene = text(&name, &value)?.parse()?,
            "object_color" => rig.set_object_color(&text(&name, &value)?)?,
            "camera" => rig.camera = text(&name, &value)?.parse()?,
            "blur" => rig.blur = number()?,
            "crosstalk" => rig.crosstalk = number()?,
            "ambient" => rig.ambient = number()?,
            "noise" => rig.noise = number()?,
            "exposure" => rig.exposure = number()?,
            "auto_exposure" => rig.auto_exposure = value.extract()?,
            "mosaic" => rig.mosaic = value.extract()?,
            "sharpening" => rig.sharpening = number()?,
            "room" => rig.room = number()?,
            "roll" => rig.roll = number()?,
            "camera_gamma" => rig.camera_gamma = number()?,
            "projector_gamma" => rig.projector_gamma = Some(number()?),
            "misregistration" => rig.misregistration = number()?,
            "bits" => rig.bits = value.extract()?,
            "seed" => {
                rig.seed = text(&name, &value)?.parse().map_err(|_| {
                    PyValueError::new_err(format!(
                        "`seed` is {value:?}; use a whole number of 0 or more"
                    ))
                })?
            }
            _ => recipe.set_item(&name, &value)?,
        }
    }
    if source.is_none() && keywords(Some(&recipe))?.takes_seed() {
        recipe.set_item("seed", rig.seed)?;
    }
    Ok((slides(py, source, Some(&recipe))?, rig))
}
