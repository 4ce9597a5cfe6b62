//! The compiled part of the Python package. It hands keywords to `lfs-api`, and reports back as JSON.
//!
//! What users see, with its types and its documentation, is in `python/lfs_tool`.

mod call;
mod commands;
mod keywords;
mod model;
mod report;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{model::Model, report::Report};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn start(_module: &Bound<'_, PyModule>) -> PyResult<()> {
        // A panic becomes an exception, so it need not be printed too. The hook is this library's own.
        std::panic::set_hook(Box::new(|_| {}));
        Ok(())
    }

    /// Runs the command line, and returns its exit status.
    #[pyfunction]
    fn main(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        drop(std::panic::take_hook());
        py.detach(|| lfs_tool::run(&arguments))
    }
}
