//! numpy arrays, to photos and from pixels.

use std::path::PathBuf;

use numpy::{
    Element, PyArray1, PyArrayDyn, PyArrayMethods, PyReadonlyArrayDyn, PyUntypedArray,
    PyUntypedArrayMethods,
};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

use super::errors::Outcome;
use super::threads::in_parallel;
use crate::{Bayer, Error, Photo, Photos, Refusal, Size};

/// Takes over the values, without a copy.
pub(super) fn array<'py, T: Element>(
    py: Python<'py>,
    values: Vec<T>,
    shape: &[usize],
) -> PyResult<Bound<'py, PyAny>> {
    Ok(PyArray1::from_vec(py, values).reshape(shape)?.into_any())
}

pub(super) fn to_bgr(pixels: &mut [u8]) {
    pixels.as_chunks_mut::<3>().0.iter_mut().for_each(|pixel| pixel.reverse());
}

/// A photo as it was given. An array is copied only if its rows do not lie one after the other.
pub(super) enum Given<'py> {
    Bytes(Size, PyReadonlyArrayDyn<'py, u8>),
    Words(Size, PyReadonlyArrayDyn<'py, u16>),
    File(PathBuf),
}

impl<'py> Given<'py> {
    /// The paths, if all the photos are given by those.
    pub(super) fn paths(photos: &Bound<'py, PyAny>) -> Option<Vec<PathBuf>> {
        let several = || photos.extract().ok().filter(|paths: &Vec<PathBuf>| !paths.is_empty());
        photos.extract().ok().map(|path| vec![path]).or_else(several)
    }

    /// One photo, or a list or stack of them. An array is a stack if there are `several` frames.
    pub(super) fn all(photos: &Bound<'py, PyAny>, several: bool) -> Outcome<Vec<Self>> {
        let is_list = match photos.cast::<PyUntypedArray>() {
            Ok(array) => {
                array.ndim() == 4 || (several && array.ndim() == 3 && array.shape()[2] > 4)
            }
            Err(_) => photos.extract::<PathBuf>().is_err() && photos.try_iter().is_ok(),
        };
        if is_list {
            photos.try_iter()?.map(|photo| Self::new(&photo?)).collect()
        } else {
            Ok(vec![Self::new(photos)?])
        }
    }

    fn new(photo: &Bound<'py, PyAny>) -> Outcome<Self> {
        if let Ok(path) = photo.extract() {
            return Ok(Self::File(path));
        }
        let Ok(array) = photo.cast::<PyUntypedArray>() else {
            let hint = if photo.is_none() {
                ", which cv2.imread gives for a file that it cannot read"
            } else {
                ""
            };
            return Err(PyTypeError::new_err(format!(
                "a photo cannot be a {}{hint}; give a numpy array or a path",
                photo.get_type().name()?
            ))
            .into());
        };
        let (&[rows, columns] | &[rows, columns, 1 | 3 | 4]) = array.shape() else {
            return Err(PyValueError::new_err(format!(
                "a photo cannot have the shape {:?}; give H×W, H×W×3 or H×W×4",
                array.shape()
            ))
            .into());
        };
        let size =
            Size::new(columns.try_into().unwrap_or(u32::MAX), rows.try_into().unwrap_or(u32::MAX))?;
        let name: String = array.dtype().getattr("name")?.extract()?;
        let plain = || photo.py().import("numpy")?.call_method1("require", (photo, &name, "CAE"));
        Ok(match name.as_str() {
            "uint8" => Self::Bytes(
                size,
                plain()?.cast_into::<PyArrayDyn<u8>>().map_err(PyErr::from)?.readonly(),
            ),
            "uint16" => Self::Words(
                size,
                plain()?.cast_into::<PyArrayDyn<u16>>().map_err(PyErr::from)?.readonly(),
            ),
            _ => {
                return Err(PyTypeError::new_err(format!(
                    "a photo cannot hold {name}; scale it to uint8 or uint16"
                ))
                .into());
            }
        })
    }

    /// A file is RGB whatever `bgr` says.
    pub(super) fn photo(&self, py: Python<'_>, bgr: bool) -> Outcome<Photo<'_>> {
        let photo = match self {
            Self::Bytes(size, array) => Photo::new(*size, array.as_slice().map_err(PyErr::from)?)?,
            Self::Words(size, array) => {
                Photo::new_16(*size, array.as_slice().map_err(PyErr::from)?)?
            }
            Self::File(path) => return in_parallel(py, || Photo::read(path)),
        };
        Ok(if bgr { py.detach(|| photo.swap_red_and_blue()) } else { photo })
    }
}

/// The argument `photos` with its keywords. It holds the arrays that a job borrows.
pub(super) struct Capture<'py> {
    given: Vec<Given<'py>>,
    /// Where all photos are given by their paths.
    paths: Option<Vec<PathBuf>>,
    bgr: bool,
    bayer: Option<Bayer>,
}

impl<'py> Capture<'py> {
    /// An array may be a stack if there can be `several` frames.
    pub(super) fn new(
        photos: &Bound<'py, PyAny>,
        several: bool,
        bgr: bool,
        bayer: Option<&str>,
    ) -> Outcome<Self> {
        let bayer = bayer.map(str::parse).transpose()?;
        let paths = Given::paths(photos);
        let given = if paths.is_some() { Vec::new() } else { Given::all(photos, several)? };
        Ok(Self { given, paths, bgr, bayer })
    }

    pub(super) fn photos(&self, py: Python<'_>) -> Outcome<Photos<'_>> {
        let photos = match self.paths.as_deref() {
            Some([only]) => Photos::files([only]),
            Some(paths) => Photos::files_in_order(paths),
            None => {
                let photos = self.given.iter().map(|given| given.photo(py, self.bgr));
                Photos::in_memory(photos.collect::<Outcome<_>>()?)
            }
        };
        Ok(photos.bayer(self.bayer))
    }

    /// Words the fix for arrays whose channels are in the other order.
    pub(super) fn explainer(&self) -> impl Fn(Error) -> Error + Send + use<> {
        let are_arrays = self.paths.is_none();
        let fix = if self.bgr {
            "it is RGB, so leave out bgr=True"
        } else {
            "OpenCV's images are BGR, so pass bgr=True"
        };
        move |error| match error.refusal() {
            Some(refusal @ Refusal::SwappedChannels) if are_arrays && error.is_bgr() => {
                Error::refused(refusal, format!("red and blue are swapped in the photo; {fix}"))
            }
            _ => error,
        }
    }
}
