//! The library's errors as the exceptions of `yojana._errors`.

use pyo3::prelude::*;
use yojana::{Error, Fault};

/// The file, the line, the cause, and all of it as the command prints it.
pub type FaultFields = (String, Option<usize>, String, String);

pub fn fields(fault: &Fault) -> FaultFields {
    (fault.file().to_owned(), fault.line(), fault.message().to_owned(), fault.to_string())
}

pub fn all_fields(faults: &[Fault]) -> Vec<FaultFields> {
    faults.iter().map(fields).collect()
}

pub fn exception<'py>(py: Python<'py>, error: &Error) -> PyResult<Bound<'py, PyAny>> {
    let errors = py.import("yojana._errors")?;
    match error {
        Error::Input(fault) => errors.call_method1("input_error", (fields(fault),)),
        Error::Pack(faults) => errors.call_method1("pack_error", (all_fields(faults),)),
        _ => errors.call_method1("UsageError", (error.to_string(),)),
    }
}

pub fn raised(error: Error) -> PyErr {
    Python::attach(|py| exception(py, &error).map_or_else(|failure| failure, PyErr::from_value))
}

/// Does `work` while other Python threads run.
pub fn detached<T: Send>(py: Python<'_>, work: impl FnOnce() -> Result<T, Error> + Send) -> PyResult<T> {
    py.detach(work).map_err(raised)
}
