//! A saved map, as values to triangulate.

use std::path::Path;

use crate::canvas::Orientation;
use crate::error::{Result, invalid, quoted_path};
use crate::scan::geometry::MapValues;
use crate::scan::photo::{Array, Content};
use crate::slides::Sources;

impl MapValues<'_> {
    /// Whether these files are surely a saved map and no photos: a `.npy` or `.csv` file, or one or
    /// two TIFF files of floats that have our tag or have gaps.
    pub fn is_saved_in(paths: &[impl AsRef<Path>]) -> bool {
        let has_gaps = |path: &Path| {
            Array::read(path).is_ok_and(|array| array.values.iter().any(|value| value.is_nan()))
        };
        match Content::of(paths) {
            Content::Map => true,
            Content::GreyFloats => paths.iter().any(|path| has_gaps(path.as_ref())),
            Content::Photos => false,
        }
    }

    /// Reads a `.npy` or TIFF file as `decode` writes it, or the two TIFF files of x and y.
    ///
    /// # Errors
    /// If the files cannot be read, or hold no map.
    pub fn read(paths: &[impl AsRef<Path>], projected: &Sources) -> Result<Self> {
        let mut paths: Vec<&Path> = paths.iter().map(AsRef::as_ref).collect();
        paths.sort_by_key(|path| named_axis(path) != Some(Orientation::Vertical));
        let axes: Vec<_> = paths.iter().filter_map(|path| named_axis(path)).collect();
        match paths[..] {
            [path] => {
                let Array { shape, values } = Array::read(path)?;
                Self::with_likely_axis(&shape, values.into(), projected, named_axis(path))
                    .map_err(|error| error.at(quoted_path(path)))
            }
            [x, y] if axes == [Orientation::Vertical, Orientation::Horizontal] => {
                let x = Array::read(x)?;
                let y = Array::read(y)?;
                if x.shape != y.shape {
                    return Err(invalid!(
                        "the maps of x and y have the shapes {:?} and {:?}; give those of one capture",
                        x.shape,
                        y.shape
                    ));
                }
                let pairs = x.values.into_iter().zip(y.values);
                let values: Vec<f32> = pairs.flat_map(<[f32; 2]>::from).collect();
                Self::new(&[&x.shape[..], &[2]].concat(), values, projected)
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
