//! The functions that draw, save and describe patterns.

use std::path::PathBuf;

use pyo3::prelude::*;

use super::arguments::{
    Options, Source, frames_of, keywords, only, recipe, slides, stored_stripes, text,
};
use super::arrays::array;
use super::errors::{Outcome, plain};
use super::frame::PyFrame;
use crate::{Analyses, Analysis, Fringes, Manifest, PatternSet, Stripes};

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
    let recipe = recipe(source, options)?;
    let typed = text("window", window)?;
    Ok(window.py().detach(|| Fringes::new(&recipe)?.locate(&typed))?.start)
}

/// A stripe pattern's quality measures, with the keys of `fringehop analyze --json`.
///
/// For a source with several patterns of stripes it is a list, in which each has its `name`.
#[pyfunction]
#[pyo3(signature = (source = None, **options))]
pub(super) fn analyze<'py>(
    py: Python<'py>,
    source: Option<&Source<'_>>,
    options: Option<&Options<'_>>,
) -> Outcome<Bound<'py, PyAny>> {
    let mut recipe = keywords(options)?;
    if let Some(source) = source {
        let slides = slides(py, Some(source), None)?;
        let patterns = slides.stripes();
        if patterns.len() > 1 {
            return Ok(plain(py, &Analyses::new(patterns, &recipe)?)?);
        }
        recipe = recipe.over(&stored_stripes(source, &slides)?);
    }
    Ok(plain(py, &py.detach(|| Stripes::new(&recipe).map(|stripes| Analysis::new(&stripes)))?)?)
}
