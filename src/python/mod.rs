//! The Python module `fringehop._native`, on the library's public API.

mod arguments;
mod arrays;
mod calibration;
mod errors;
mod frame;
mod geometry;
mod patterns;
mod photos;
mod simulate;
mod threads;

use pyo3::prelude::*;

#[pymodule(name = "_native")]
mod native {
    use std::ffi::OsString;

    use pyo3::prelude::*;
    use pyo3::types::PyTuple;

    #[pymodule_export]
    use super::calibration::PyCalibration;
    #[pymodule_export]
    use super::errors::Refused;
    #[pymodule_export]
    use super::frame::PyFrame;
    #[pymodule_export]
    use super::geometry::{calibrate, save_board, triangulate};
    #[pymodule_export]
    use super::patterns::{
        analyze, codes, edges, example, frames, locate, read_manifest, render, save, save_set,
    };
    #[pymodule_export]
    use super::photos::{PyDecoder, contents, decode};
    #[pymodule_export]
    use super::simulate::{simulate, true_calibration, true_map};

    /// Runs the `fringehop` command, and gives its exit status.
    #[pyfunction]
    fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| crate::cli::run_with(&arguments))
    }

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        let keywords: Vec<String> =
            crate::Recipe::option_names().map(super::errors::keyword).collect();
        module.add("OPTIONS", PyTuple::new(module.py(), keywords)?)
    }
}
