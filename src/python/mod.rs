//! The Python module `fringehop._native`, on the library's public API.

mod arguments;
mod arrays;
mod calibration;
mod errors;
mod frame;
mod geometry;
mod patterns;
mod photos;
mod saving;
mod set_text;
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
    use super::patterns::{analyze, codes, edges, example, frames, locate, read_manifest, render};
    #[pymodule_export]
    use super::photos::{PyDecoder, contents, decode};
    #[pymodule_export]
    use super::saving::{check_set, save, save_set, save_table};
    #[pymodule_export]
    use super::simulate::{score, simulate, true_calibration, true_map};

    /// Runs the `fringehop` command, and gives its exit status.
    #[pyfunction]
    fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> PyResult<u8> {
        // Only the main thread may open a window.
        if arguments.iter().skip(1).any(|word| word == "show") {
            return Ok(py.detach(|| crate::cli::run_with(&arguments)));
        }
        let pool = super::threads::pool(py)?;
        Ok(py.detach(|| pool.install(|| crate::cli::run_with(&arguments))))
    }

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        let keywords: Vec<String> =
            crate::Recipe::option_names().map(super::errors::keyword).collect();
        module.add("OPTIONS", PyTuple::new(module.py(), keywords)?)
    }
}
