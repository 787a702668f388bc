//! The functions that draw, save and describe patterns.

use std::path::PathBuf;

use pyo3::prelude::*;

use super::arguments::{Options, Source, frames_of, only, recipe, slides, text};
use super::arrays::array;
use super::errors::{Outcome, plain, warn};
use super::frame::PyFrame;
use super::threads::in_parallel;
use crate::{Analysis, Fringes, Manifest, PatternSet, Stripes};

/// One frame as an array: uint8 H×W×3 for colour, and H×W for a monochrome frame.
#[pyfunction]
#[pyo3(signature = (source = None, *, bgr = false, **options))]
pub(super) fn render<'py>(
    py: Python<'py>,
    source: Option<&Source<'_>>,
    bgr: bool,
    options: Option<&Options<'_>>,
) -> Outcome<Bound<'py, PyAny>> {
    Ok(PyFrame(only(&slides(py, source, options)?)?.clone()).array(py, bgr)?)
}

/// Every frame of a series or a set, in projection order.
#[pyfunction]
#[pyo3(signature = (source = None, **options))]
pub(super) fn frames(
    py: Python<'_>,
    source: Option<&Source<'_>>,
    options: Option<&Options<'_>>,
) -> Outcome<Vec<PyFrame>> {
    Ok(frames_of(&slides(py, source, options)?)?.into_iter().cloned().map(PyFrame).collect())
}

/// Writes one frame as PNG, BMP, TIFF or PPM, as the extension says. A PNG carries the recipe.
#[pyfunction]
#[pyo3(signature = (path, source = None, **options))]
pub(super) fn save(
    py: Python<'_>,
    path: PathBuf,
    source: Option<&Source<'_>>,
    options: Option<&Options<'_>>,
) -> Outcome<()> {
    PyFrame(only(&slides(py, source, options)?)?.clone()).save(py, path)
}

/// Writes a set's frames and manifest.json to a folder, as `batch` does. Gives each frame's file.
#[pyfunction]
#[pyo3(signature = (set_file, folder, *, pack = false))]
pub(super) fn save_set(
    py: Python<'_>,
    set_file: PathBuf,
    folder: PathBuf,
    pack: bool,
) -> Outcome<Vec<String>> {
    let set = in_parallel(py, || {
        PatternSet::read(set_file).and_then(|set| if pack { set.packed() } else { Ok(set) })
    })?;
    warn(py, set.warnings())?;
    let kept = in_parallel(py, || set.save(folder, || ()))?.kept;
    warn(py, (!kept.is_empty()).then(|| format!("the folder has other frames too: {kept:?}")))?;
    Ok(set.frames().map(|(name, _)| name.to_owned()).collect())
}

/// The text of a ready set file, as `batch --example=NAME` prints it.
#[pyfunction]
#[pyo3(signature = (name = "starter"))]
pub(super) fn example(name: &str) -> Outcome<&'static str> {
    Ok(PatternSet::example(name)?)
}

/// The name of each file of a manifest, with its frame.
#[pyfunction]
pub(super) fn read_manifest(py: Python<'_>, path: PathBuf) -> Outcome<Vec<(String, PyFrame)>> {
    let manifest = py.detach(|| Manifest::read(path))?;
    Ok(manifest.frames().map(|(name, frame)| (name.to_owned(), PyFrame(frame.clone()))).collect())
}

/// The code of each stripe, which is the index of its colour in the palette.
#[pyfunction]
#[pyo3(signature = (source = None, **options))]
pub(super) fn codes<'py>(
    py: Python<'py>,
    source: Option<&Source<'_>>,
    options: Option<&Options<'_>>,
) -> Outcome<Bound<'py, PyAny>> {
    let recipe = recipe(source, options)?;
    let fringes = py.detach(|| Fringes::new(&recipe))?;
    Ok(array(py, fringes.codes().to_vec(), &[fringes.codes().len()])?)
}

/// N×2: the stripe coordinate of each stripe's first lit pixel, and of the one after its last.
#[pyfunction]
#[pyo3(signature = (source = None, **options))]
pub(super) fn edges<'py>(
    py: Python<'py>,
    source: Option<&Source<'_>>,
    options: Option<&Options<'_>>,
) -> Outcome<Bound<'py, PyAny>> {
    let recipe = recipe(source, options)?;
    let lit = py.detach(|| Stripes::new(&recipe))?.ranges();
    Ok(array(
        py,
        lit.clone().flat_map(|lit| [lit.start as i64, lit.end as i64]).collect(),
        &[lit.len(), 2],
    )?)
}

/// The index of a window's first stripe. The window is codes, colour letters or colour names.
#[pyfunction]
#[pyo3(signature = (window, source = None, **options))]
pub(super) fn locate(
    window: &Bound<'_, PyAny>,
    source: Option<&Source<'_>>,
    options: Option<&Options<'_>>,
) -> Outcome<usize> {
    let (recipe, typed) = (recipe(source, options)?, text("window", window)?);
    Ok(window.py().detach(|| Fringes::new(&recipe)?.locate(&typed))?.start)
}

/// A stripe pattern's quality figures, with the keys of `fringehop analyze --json`.
#[pyfunction]
#[pyo3(signature = (source = None, **options))]
pub(super) fn analyze<'py>(
    py: Python<'py>,
    source: Option<&Source<'_>>,
    options: Option<&Options<'_>>,
) -> Outcome<Bound<'py, PyAny>> {
    let recipe = recipe(source, options)?;
    Ok(plain(py, &py.detach(|| Stripes::new(&recipe).map(|stripes| Analysis::new(&stripes)))?)?)
}
