//! Calibrating, and triangulating.

use std::path::PathBuf;

use numpy::{PyArrayDyn, PyArrayMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::prelude::*;

use super::arguments::{Options, Source, sources, text};
use super::arrays::{Given, array};
use super::calibration::PyCalibration;
use super::errors::{Outcome, warn, worded};
use super::photos::{PyDecoder, Settings};
use crate::wording::printable_path;
use crate::{
    CalibrationReport, Calibrator, Chessboard, Cloud, Error, ErrorKind, MapValues, Outputs,
    PhotoFiles,
};

/// One path or several.
fn paths(output: Option<&Bound<'_, PyAny>>) -> PyResult<Vec<PathBuf>> {
    output.map_or(Ok(Vec::new()), |output| {
        output.extract().map(|path| vec![path]).or_else(|_| output.extract())
    })
}

fn chessboard(square: f64, unit: &str, corners: Option<&Bound<'_, PyAny>>) -> Outcome<Chessboard> {
    let board = Chessboard::new(square, unit)?;
    Ok(match corners {
        Some(corners) => board.corners(text("size", corners)?.parse()?)?,
        None => board,
    })
}

/// Writes a chessboard as an SVG file that prints at true size.
#[pyfunction]
#[pyo3(signature = (path, *, square = 25.0, unit = "mm", corners = None))]
pub(super) fn save_board(
    path: PathBuf,
    square: f64,
    unit: &str,
    corners: Option<&Bound<'_, PyAny>>,
) -> Outcome<()> {
    Ok(chessboard(square, unit, corners)?.save(path)?)
}

/// Finds both lenses and their pose from captures of a chessboard.
///
/// Each pose is a folder, or photos as `decode` takes them. `square` is the side of one square. A
/// pose that cannot be used is skipped with a warning, and poses that do not determine the rig raise
/// `Refused`. `output` is a path or several: `.json` for the calibration, `.png` for a picture.
#[pyfunction]
#[pyo3(signature = (
    poses, source = None, *, square, unit = "mm", corners = None, output = None, bgr = false,
    bayer = None, min_contrast = None, force = false, **options
))]
#[expect(clippy::too_many_arguments, reason = "each is a keyword")]
pub(super) fn calibrate(
    poses: &Bound<'_, PyAny>,
    source: Option<&Source<'_>>,
    square: f64,
    unit: &str,
    corners: Option<&Bound<'_, PyAny>>,
    output: Option<&Bound<'_, PyAny>>,
    bgr: bool,
    bayer: Option<&str>,
    min_contrast: Option<f32>,
    force: bool,
    options: Option<&Options<'_>>,
) -> Outcome<PyCalibration> {
    let (py, files, sources) = (poses.py(), paths(output)?, sources(source, options)?);
    files.iter().try_for_each(CalibrationReport::check_path)?;
    let (mut calibrator, mut inputs) =
        (Calibrator::new(&chessboard(square, unit, corners)?), Vec::new());
    let poses = match Given::paths(poses) {
        Some(folders) => PhotoFiles::captures(&folders)?.into_pyobject(py)?,
        None => poses.clone(),
    };
    for (index, pose) in poses.try_iter()?.enumerate() {
        let pose = pose?;
        let given = Given::paths(&pose).unwrap_or_default();
        let name = given.first().map_or(format!("pose {index}"), |path| printable_path(path));
        let settings = Settings { min_contrast, force, debug: None };
        let added = PyDecoder::of(py, sources.clone(), given, settings).and_then(|decoder| {
            inputs.extend(decoder.inputs(&pose));
            let (map, photo) =
                (decoder.map(&pose, bgr, bayer)?, decoder.texture(&pose, bgr, bayer)?);
            warn(py, map.warnings().iter().map(|warning| format!("{name}: {warning}")))?;
            Ok(py.detach(|| calibrator.add(&name, &map, &photo))?)
        });
        match added {
            Err(failure) if failure.0.is_instance_of::<pyo3::exceptions::PyValueError>(py) => {
                let reason = Error::new(ErrorKind::NoMatch, failure.0.value(py).to_string());
                warn(py, [format!("skipped {name}: {}", worded(reason.message()))])?;
                calibrator.skip(&name, &reason);
            }
            other => drop(other?),
        }
        py.check_signals()?;
    }
    let known = calibrator.skipped().len();
    let report = py.detach(|| calibrator.fit())?;
    warn(
        py,
        report.skipped[known..]
            .iter()
            .map(|pose| format!("skipped {}: {}", pose.name, pose.reason)),
    )?;
    let mut outputs = Outputs::protecting(inputs);
    files.iter().try_for_each(|path| report.write(&mut outputs, path))?;
    outputs.commit()?;
    PyCalibration::of(&report.calibration.clone(), Some(report))
}

/// The point of each camera pixel, as float32 H×W×3 with NaN where there is none.
///
/// `photos` are what `decode` takes, or a map: an array of floats, or the file of one. `calibration`
/// is a `Calibration` or its file. `output` is a path or several: `.ply` for the cloud, `.npy`,
/// `.tif` for the depths, or `.png` for a shaded picture.
#[pyfunction]
#[pyo3(signature = (
    photos, calibration, source = None, *, output = None, bgr = false, bayer = None,
    min_contrast = None, force = false, **options
))]
#[expect(clippy::too_many_arguments, reason = "each is a keyword")]
pub(super) fn triangulate<'py>(
    photos: &Bound<'py, PyAny>,
    calibration: &Bound<'py, PyAny>,
    source: Option<&Source<'_>>,
    output: Option<&Bound<'_, PyAny>>,
    bgr: bool,
    bayer: Option<&str>,
    min_contrast: Option<f32>,
    force: bool,
    options: Option<&Options<'_>>,
) -> Outcome<Bound<'py, PyAny>> {
    let (py, files, sources) = (photos.py(), paths(output)?, sources(source, options)?);
    files.iter().try_for_each(Cloud::check_path)?;
    let (given, file) =
        (Given::paths(photos).unwrap_or_default(), calibration.extract::<PathBuf>().ok());
    let rig = match &file {
        Some(file) => Bound::new(py, PyCalibration::read(file.clone())?)?,
        None => calibration.cast::<PyCalibration>().map_err(PyErr::from)?.clone(),
    };
    let (triangulator, mut photo) = (&rig.get().triangulator, None);
    let source_file = source.and_then(|source| source.extract::<PathBuf>().ok());
    let mut inputs: Vec<PathBuf> = given.iter().cloned().chain(file).chain(source_file).collect();

    let is_float = |array: &Bound<'_, PyUntypedArray>| {
        array.dtype().getattr("kind").is_ok_and(|kind| kind.to_string() == "f")
    };
    let cloud = if photos.cast::<PyUntypedArray>().is_ok_and(is_float) {
        let plain = py.import("numpy")?.call_method1("require", (photos, "float32", "CAE"))?;
        let map = plain.cast_into::<PyArrayDyn<f32>>().map_err(PyErr::from)?.readonly();
        let map = MapValues::new(map.shape(), map.as_slice().map_err(PyErr::from)?, &sources)?;
        py.detach(|| triangulator.triangulate(map))?
    } else if MapValues::is_saved_in(&given) {
        py.detach(|| triangulator.triangulate(MapValues::read(&given, &sources)?))?
    } else {
        let decoder =
            PyDecoder::of(py, sources, given, Settings { min_contrast, force, debug: None })?;
        let map = decoder.map(photos, bgr, bayer)?;
        warn(py, map.warnings())?;
        inputs.extend(decoder.inputs(photos));
        photo = (!files.is_empty()).then(|| decoder.texture(photos, bgr, bayer)).transpose()?;
        py.detach(|| triangulator.triangulate(&map))?
    };
    warn(py, cloud.warnings().iter().cloned())?;
    if !files.is_empty() {
        let mut outputs = Outputs::protecting(inputs);
        files.iter().try_for_each(|path| cloud.write(&mut outputs, path, photo.as_ref()))?;
        outputs.commit()?;
    }
    let shape = [cloud.size().height() as usize, cloud.size().width() as usize, 3];
    Ok(array(py, cloud.into_points().into_flattened(), &shape)?)
}
