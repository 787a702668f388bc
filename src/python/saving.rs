//! The functions that write the files of `render`, `batch` and `sequence`.

use std::path::{Path, PathBuf};

use pyo3::prelude::*;

use super::arguments::{Options, Source, frames_of, keywords, recipe, slides};
use super::errors::{Outcome, misuse, warn};
use super::set_text::as_toml;
use super::threads::in_parallel;
use crate::error::some_of;
use crate::{Frame, Outputs, PatternSet, Recipe, SeriesFiles, SetOptions, Stripes};

/// Writes PNG, BMP, TIFF or PPM, as the extension says and as `fringehop render` does.
///
/// Several frames get numbered names. `manifest` is a path for their manifest, and `pack` puts
/// monochrome frames into 24-bit images. Gives the path of each image.
#[pyfunction]
#[pyo3(signature = (path, source = None, *, manifest = None, pack = false, **options))]
pub(super) fn save(
    py: Python<'_>,
    path: PathBuf,
    source: Option<&Source<'_>>,
    manifest: Option<PathBuf>,
    pack: bool,
    options: Option<&Options<'_>>,
) -> Outcome<Vec<PathBuf>> {
    crate::Format::from_path(&path)?;
    let frames: Vec<Frame> =
        frames_of(&slides(py, source, options)?)?.into_iter().cloned().collect();
    let files = py.detach(|| SeriesFiles::new(&frames, &path, pack))?;
    // The source may be replaced by its own update.
    let mut outputs = Outputs::protecting(response_file(options));
    let mut warnings = files.cautions().to_vec();
    py.detach(|| {
        files.write_images(&mut outputs)?;
        if let Some(manifest) = &manifest {
            warnings.extend(files.write_manifest(&mut outputs, manifest)?);
        }
        outputs.commit()
    })?;
    warn(py, warnings)?;
    Ok(files.paths().to_vec())
}

fn response_file(options: Option<&Options<'_>>) -> Option<PathBuf> {
    options?.get_item("response").ok()??.extract().ok()
}

/// Writes the table of `fringehop sequence --format csv`: each stripe's colour, pixels and window.
#[pyfunction]
#[pyo3(signature = (path, source = None, **options))]
pub(super) fn save_table(
    py: Python<'_>,
    path: PathBuf,
    source: Option<&Source<'_>>,
    options: Option<&Options<'_>>,
) -> Outcome<()> {
    let recipe = recipe(source, options)?;
    let source_file = source.and_then(|source| source.extract::<PathBuf>().ok());
    let mut outputs = Outputs::protecting(source_file.into_iter().chain(response_file(options)));
    py.detach(|| {
        let stripes = Stripes::new(&recipe)?;
        outputs.write(path, |out| stripes.write_csv(out))?;
        outputs.commit()
    })?;
    Ok(())
}

/// Writes a set's frames and manifest.json to a folder, as `batch` does. Gives each frame's file.
///
/// `set_file` is a path, or a list with one dict for each pattern. In its place, `text` takes the
/// content of a set file. `file` is the default for a list's file names, which also names packed
/// images. Any other keyword, such as `projector`, `gamma` or `format`, is set in every pattern that
/// it applies to.
#[pyfunction]
#[pyo3(signature = (set_file = None, folder = None, *, text = None, pack = false, file = None, **keys))]
pub(super) fn save_set(
    py: Python<'_>,
    set_file: Option<&Bound<'_, PyAny>>,
    folder: Option<PathBuf>,
    text: Option<&str>,
    pack: bool,
    file: Option<&str>,
    keys: Option<&Options<'_>>,
) -> Outcome<Vec<String>> {
    let options = set_options(keys)?.pack(pack);
    let (set, folder) = set_and_folder(py, set_file, folder, text, file, &options)?;
    let kept = in_parallel(py, || set.save(folder, || ()))?.kept;
    if !kept.is_empty() {
        warn(py, [format!("the folder has other frames too: {}", some_of(&kept))])?;
    }
    Ok(set.frames().map(|(name, _)| name.to_owned()).collect())
}

/// What `save_set` would do with the same arguments, as `batch --check` prints it. It writes nothing.
///
/// Gives "new", "changed" or "removed" with the name of each file, and so nothing for a current folder.
#[pyfunction]
#[pyo3(signature = (set_file = None, folder = None, *, text = None, pack = false, file = None, **keys))]
pub(super) fn check_set(
    py: Python<'_>,
    set_file: Option<&Bound<'_, PyAny>>,
    folder: Option<PathBuf>,
    text: Option<&str>,
    pack: bool,
    file: Option<&str>,
    keys: Option<&Options<'_>>,
) -> Outcome<Vec<(String, String)>> {
    let options = set_options(keys)?.pack(pack);
    let (set, folder) = set_and_folder(py, set_file, folder, text, file, &options)?;
    let changes = in_parallel(py, || set.changes(folder))?;
    Ok(changes.into_iter().map(|(change, name)| (change.to_string(), name)).collect())
}

fn set_options(keys: Option<&Options<'_>>) -> Outcome<SetOptions> {
    let mut options = SetOptions::default();
    let Some(keys) = keys else { return Ok(options) };
    let of_recipes = keys.copy()?;
    for key in ["name", "format"] {
        let Some(value) = keys.get_item(key)? else { continue };
        of_recipes.del_item(key)?;
        if let Some(value) = value.extract::<Option<String>>()? {
            options = options.with(key, &value)?;
        }
    }
    let recipe = keywords(Some(&of_recipes))?;
    for key in Recipe::option_names() {
        if let Some(value) = recipe.get(key)? {
            options = options.with(key, &value)?;
        }
    }
    Ok(options)
}

fn set_and_folder(
    py: Python<'_>,
    set_file: Option<&Bound<'_, PyAny>>,
    folder: Option<PathBuf>,
    text: Option<&str>,
    file: Option<&str>,
    options: &SetOptions,
) -> Outcome<(PatternSet, PathBuf)> {
    let from_text = |text: &str, name: &str| {
        in_parallel(py, || PatternSet::from_bytes_with(text.as_bytes(), name, options))
    };
    let path = set_file.and_then(|given| given.extract::<PathBuf>().ok());
    if file.is_some() && (path.is_some() || text.is_some()) {
        return Err(misuse(
            "`file` is for a list of dicts; in a set file, put it above the first pattern",
        ));
    }
    let (set, folder) = match (set_file, path, text, folder) {
        (_, Some(path), None, Some(folder)) => {
            refuse_text_as_path(&path)?;
            (in_parallel(py, || PatternSet::read_with(path, options))?, folder)
        }
        (Some(patterns), None, None, Some(folder)) => {
            (from_text(&as_toml(patterns, file)?, "patterns.toml")?, folder)
        }
        (None, _, Some(text), Some(folder)) | (_, Some(folder), Some(text), None) => {
            (from_text(text, "text")?, folder)
        }
        _ => {
            return Err(misuse(
                "give a `folder`, and one of a set file, a list of dicts and `text`",
            ));
        }
    };
    warn(py, set.warnings())?;
    Ok((set, folder))
}

fn refuse_text_as_path(path: &Path) -> Outcome<()> {
    if path.to_string_lossy().contains('\n') && !path.exists() {
        return Err(misuse("`set_file` is a path; give the content of a set file as `text`"));
    }
    Ok(())
}
