//! Keywords and sources, to recipes and frames.

use std::path::PathBuf;

use numpy::PyUntypedArray;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFloat, PyInt, PyString};

use super::arrays::Given;
use super::errors::{Outcome, warn, worded};
use super::frame::PyFrame;
use super::threads::in_parallel;
use crate::{Frame, Photo, Recipe, Response, Rgb, Scanner, Slides, Sources};

pub(super) type Source<'py> = Bound<'py, PyAny>;
pub(super) type Options<'py> = Bound<'py, PyDict>;

/// Turns numpy's arrays and scalars into plain ones.
pub(super) fn plain_value<'py>(value: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    if value.hasattr("tolist")? { value.call_method0("tolist") } else { Ok(value.clone()) }
}

/// One path or several.
pub(super) fn paths(output: Option<&Bound<'_, PyAny>>) -> PyResult<Vec<PathBuf>> {
    output.map_or(Ok(Vec::new()), |output| {
        output.extract().map(|path| vec![path]).or_else(|_| output.extract())
    })
}

/// A value as it would be typed after its flag.
pub(super) fn text(name: &str, value: &Bound<'_, PyAny>) -> PyResult<String> {
    let value = &plain_value(value)?;
    if value.is_instance_of::<PyString>()
        || value.is_instance_of::<PyInt>()
        || value.is_instance_of::<PyFloat>()
    {
        return value.str()?.extract();
    }
    let items = value.extract::<Vec<Bound<'_, PyAny>>>().ok();
    let Some(items) = items.filter(|_| {
        matches!(
            name,
            "size"
                | "camera"
                | "points"
                | "color"
                | "tint"
                | "object_color"
                | "palette"
                | "sequence"
                | "window"
        )
    }) else {
        let kind = value.get_type().name()?;
        return Err(PyTypeError::new_err(format!(
            "`{name}` cannot be a {kind}; give a number, a string or a bool"
        )));
    };
    let item = |item: &Bound<'_, PyAny>| match item.extract() {
        Ok(levels) if name == "palette" => Ok(Rgb(levels).to_string()),
        _ => text(&format!("{name}[…]"), item),
    };
    Ok(items
        .iter()
        .map(item)
        .collect::<PyResult<Vec<_>>>()?
        .join(if matches!(name, "size" | "camera" | "points") { "x" } else { "," }))
}

/// A keyword that is `None` counts as not given.
pub(super) fn keywords(options: Option<&Options<'_>>) -> Outcome<Recipe> {
    let mut recipe = Recipe::new();
    for (name, value) in options.into_iter().flatten() {
        let name: String = name.extract()?;
        recipe.get(&name).map_err(|error| PyTypeError::new_err(worded(error.message())))?;
        if value.is_none() {
            continue;
        }
        if name == "response" && !value.is_instance_of::<PyString>() {
            recipe = recipe.response(response(&value)?);
        } else {
            recipe.set(&name, &text(&name, &value)?)?;
        }
    }
    Ok(recipe)
}

/// From a path, or from rows of a level and its light.
fn response(value: &Bound<'_, PyAny>) -> Outcome<Response> {
    if let Ok(path) = value.extract::<PathBuf>() {
        return Ok(Response::read(path)?);
    }
    let rows: Vec<[f64; 2]> = plain_value(value)?.extract().map_err(|_| {
        PyTypeError::new_err("`response` takes a path, or N×2 numbers: each level and its light")
    })?;
    Ok(Response::new(rows.into_iter().map(<(f64, f64)>::from))?)
}

/// What the source and the keywords say is projected.
pub(super) fn sources(
    source: Option<&Source<'_>>,
    options: Option<&Options<'_>>,
) -> Outcome<Sources> {
    let sources = Sources::new(keywords(options)?);
    let Some(source) = source else { return Ok(sources) };
    Ok(match source.extract::<PathBuf>() {
        Ok(path) => sources.file(path),
        Err(_) => sources.slides(in_memory(source)?),
    })
}

/// What every job starts from.
pub(super) fn scanner(
    source: Option<&Source<'_>>,
    options: Option<&Options<'_>>,
    min_contrast: Option<f32>,
    force: bool,
) -> Outcome<Scanner> {
    Ok(Scanner::new(sources(source, options)?).min_contrast(min_contrast).force(force))
}

/// The frames that are to be projected.
pub(super) fn slides(
    py: Python<'_>,
    source: Option<&Source<'_>>,
    options: Option<&Options<'_>>,
) -> Outcome<Slides> {
    let sources = sources(source, options)?;
    // Keywords alone need no other thread, and waking one would slow a small frame.
    let slides = match source {
        Some(_) => in_parallel(py, || sources.resolve())?,
        None => py.detach(|| sources.resolve())?,
    };
    warn(py, slides.cautions().iter().cloned())?;
    let is_new = source.is_none() || options.is_some_and(|options| !options.is_empty());
    let first = slides.frames().next().and_then(|(_, frame)| frame).filter(|_| is_new);
    warn(py, first.map(Frame::cautions).unwrap_or_default())?;
    Ok(slides)
}

/// As [`slides`], for what needs the recipe of stripes but no image.
pub(super) fn recipe(
    source: Option<&Source<'_>>,
    options: Option<&Options<'_>>,
) -> Outcome<Recipe> {
    let recipe = keywords(options)?;
    let Some(source) = source else { return Ok(recipe) };
    let slides = slides(source.py(), Some(source), None)?;
    Ok(recipe.over(&stored_stripes(source, &slides)?))
}

/// The recipe of the one stripe pattern among the slides of a source.
pub(super) fn stored_stripes(source: &Source<'_>, slides: &Slides) -> Outcome<Recipe> {
    Ok(match source.extract::<PathBuf>() {
        Ok(path) => slides.only_stripes(&path)?,
        Err(_) => only(slides)?.recipe().clone(),
    })
}

fn in_memory(source: &Bound<'_, PyAny>) -> Outcome<Slides> {
    match source
        .extract::<Bound<'_, PyFrame>>()
        .map(|frame| vec![frame])
        .or_else(|_| source.extract())
    {
        Ok(frames) => Ok(Slides::new(frames.iter().map(|frame| frame.get().0.clone()))?),
        Err(_)
            if source.try_iter().is_ok_and(|mut all| {
                all.all(|it| it.is_ok_and(|it| it.cast::<PyUntypedArray>().is_ok()))
            }) =>
        {
            let given = Given::all(source, true)?;
            let images: Vec<Photo<'_>> =
                given.iter().map(|it| it.photo(source.py(), false)).collect::<Outcome<_>>()?;
            in_parallel(source.py(), || Slides::from_images(&images))
        }
        Err(_) => {
            let kind = source.get_type().name()?;
            Err(PyTypeError::new_err(format!(
                "the source cannot be a {kind}; give a path, Frames or arrays, or use keywords"
            ))
            .into())
        }
    }
}

pub(super) fn frames_of(slides: &Slides) -> PyResult<Vec<&Frame>> {
    let frames: Option<Vec<&Frame>> = slides.frames().map(|(_, frame)| frame).collect();
    frames.ok_or_else(|| {
        PyValueError::new_err("the source has no recipe; use the original PNG or its manifest")
    })
}

pub(super) fn only(slides: &Slides) -> PyResult<&Frame> {
    match frames_of(slides)?[..] {
        [frame] => Ok(frame),
        ref frames => Err(PyValueError::new_err(format!(
            "there are {} frames where one is needed; choose one with `frame`, or with `channel` in place of `split_channels`, or take it from frames()",
            frames.len()
        ))),
    }
}
