//! The numbers of a map, fresh from the decoder or from a file.

use std::borrow::Cow;
use std::io::Cursor;
use std::path::Path;

use crate::canvas::{Canvas, Mirrors, Orientation, Size};
use crate::decode::Map;
use crate::error::{Message, Result, invalid, message, quoted_path};
use crate::formats::{MAX_IMAGE_BYTES, PageSamples, extension, read_npy, tiff_pages};
use crate::recipe::Planes;
use crate::slides::{Slide, Sources};
use crate::text::read_bytes;

/// Projector coordinates to triangulate: those of a [`Map`], of a saved map or of an array.
#[derive(Clone, Debug)]
pub struct MapValues<'a> {
    pub(super) size: Size,
    pub(super) values: Cow<'a, [f32]>,
    /// Of the stripes whose coordinate it holds. `None` where it holds x and y.
    pub(super) orientation: Option<Orientation>,
    pub(super) mirrors: Mirrors,
    pub(super) projector: Option<Size>,
    pub(super) warnings: Vec<Message>,
}

impl<'a> From<&'a Map> for MapValues<'a> {
    fn from(map: &'a Map) -> Self {
        let Canvas { size, mirrors, orientation } = map.canvases[0];
        Self {
            size: map.size(),
            values: map.values().into(),
            orientation: (map.canvases.len() == 1).then_some(orientation),
            mirrors,
            projector: Some(size),
            warnings: Vec::new(),
        }
    }
}

impl<'a> MapValues<'a> {
    /// Takes an array of the shape H×W or H×W×2, with NaN where a pixel is undecoded.
    ///
    /// An array does not say which coordinate it holds, so `projected` tells what was projected.
    /// If that says nothing, one coordinate is taken as x, with a warning.
    pub fn new(
        shape: &[usize],
        values: impl Into<Cow<'a, [f32]>>,
        projected: &Sources,
    ) -> Result<Self> {
        let values = values.into();
        let (&[rows, columns] | &[rows, columns, 1 | 2]) = shape else {
            return Err(invalid!(
                "a map cannot have the shape {shape:?}; give H×W or H×W×2, as decode writes it"
            ));
        };
        let size = Size::new(columns.try_into().unwrap_or(0), rows.try_into().unwrap_or(0))?;
        if values.len() != shape.iter().product::<usize>() {
            return Err(invalid!(
                "{} values do not fill the shape {shape:?}; give one for each",
                values.len()
            ));
        }
        let (stated, mirrors, projector) = stated(projected)?;
        let mut warnings = Vec::new();
        let orientation = (values.len() == size.area()).then(|| {
            stated.unwrap_or_else(|| {
                warnings.push(message!(
                    "the map does not say which coordinate it holds, so x is assumed; give " [from] " or "
                    [orientation] " if the stripes were not vertical"
                ));
                Orientation::Vertical
            })
        });
        Ok(Self { size, values, orientation, mirrors, projector, warnings })
    }

    /// Whether these files are a saved map and no photos: a `.npy` or `.csv` file, or one or two
    /// TIFF files of floats with gaps.
    pub fn is_saved_in(paths: &[impl AsRef<Path>]) -> bool {
        let is_map = |path: &Path| match extension(path).as_str() {
            "npy" | "csv" => true,
            "tif" | "tiff" => {
                path.is_file()
                    && read_tiff(path)
                        .is_ok_and(|(_, values)| values.iter().any(|value| value.is_nan()))
            }
            _ => false,
        };
        paths.len() <= 2 && paths.iter().any(|path| is_map(path.as_ref()))
    }

    /// Reads a `.npy` or TIFF file as `decode` writes it, or the two TIFF files of x and y.
    pub fn read(paths: &[impl AsRef<Path>], projected: &Sources) -> Result<Self> {
        let read = |path: &Path| match extension(path).as_str() {
            "tif" | "tiff" => read_tiff(path),
            "csv" => Err(invalid!(
                "{} does not say how large the photos were; save the map as .npy",
                quoted_path(path)
            )),
            _ => read_npy(&read_bytes(path, MAX_IMAGE_BYTES)?)
                .map_err(|error| error.at(quoted_path(path))),
        };
        let mut paths: Vec<&Path> = paths.iter().map(AsRef::as_ref).collect();
        paths.sort_by_key(|path| named_axis(path) != Some(Orientation::Vertical));
        let axes: Vec<_> = paths.iter().filter_map(|path| named_axis(path)).collect();
        match paths[..] {
            [path] => {
                let (shape, values) = read(path)?;
                let mut map = Self::new(&shape, values, projected)
                    .map_err(|error| error.at(quoted_path(path)))?;
                if let (&[axis], Some(_)) = (&axes[..], map.warnings.first()) {
                    (map.orientation, map.warnings) = (Some(axis), Vec::new());
                }
                Ok(map)
            }
            [x, y] if axes == [Orientation::Vertical, Orientation::Horizontal] => {
                let ((shape, x), (other, y)) = (read(x)?, read(y)?);
                if shape != other {
                    return Err(invalid!(
                        "the maps of x and y have the shapes {shape:?} and {other:?}; give those of one capture"
                    ));
                }
                let values: Vec<f32> = x.into_iter().zip(y).flat_map(<[f32; 2]>::from).collect();
                Self::new(&[&shape[..], &[2]].concat(), values, projected)
            }
            _ => Err(invalid!(
                "these files are not one map; give one file, or the two whose names end in _x and _y"
            )),
        }
    }
}

/// `decode` ends the names of a pair of TIFF files in `_x` and `_y`.
fn named_axis(path: &Path) -> Option<Orientation> {
    match path.file_stem()?.to_string_lossy().rsplit_once('_')?.1 {
        "x" => Some(Orientation::Vertical),
        "y" => Some(Orientation::Horizontal),
        _ => None,
    }
}

fn read_tiff(path: &Path) -> Result<(Vec<usize>, Vec<f32>)> {
    let bytes = read_bytes(path, MAX_IMAGE_BYTES)?;
    let page = tiff_pages(Cursor::new(&bytes)).and_then(|pages| match pages[..] {
        [page] if page.has_floats => page.read(Cursor::new(&bytes), MAX_IMAGE_BYTES / 4).map(Some),
        _ => Ok(None),
    });
    match page.map_err(|error| error.at(quoted_path(path)))? {
        Some((size, PageSamples::Floats(values))) => {
            Ok((vec![size.rows(), size.columns()], values))
        }
        _ => Err(invalid!(
            "{} is not one page of floats; give a map as decode writes it",
            quoted_path(path)
        )),
    }
}

/// What the sources say of the stripes' orientation, and of the projector's mirrors and size.
fn stated(sources: &Sources) -> Result<(Option<Orientation>, Mirrors, Option<Size>)> {
    // Options alone need not make a whole pattern, and their defaults say nothing of this map.
    if let Some(options) = sources.options_alone() {
        let of_planes = options.planes.and_then(|planes: Planes| planes.name().parse().ok());
        let mirrors = options.projector.map_or(Mirrors::Square, |projector| projector.mirrors());
        let size = options.size.or(options.projector.map(|projector| projector.size()));
        return Ok((options.orientation.or(of_planes), mirrors, size));
    }
    let slides = sources.resolve()?;
    let mut canvases: Vec<Canvas> = slides.all.iter().filter_map(Slide::canvas).collect();
    canvases.dedup();
    let mirrors = canvases.first().map_or(Mirrors::Square, |canvas| canvas.mirrors);
    Ok(((canvases.len() == 1).then(|| canvases[0].orientation), mirrors, Some(slides.size()?)))
}
