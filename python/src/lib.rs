//! `yojana._native`: the library's calls, with their results as tuples. The Python files beside it give them their names.

mod errors;
mod jobs;
mod pack;
mod stream;
mod values;

use std::ffi::OsString;

use pyo3::prelude::*;

// Sentences are made on one thread and freed on another, which is slow in the system allocator.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[pyfunction]
fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| yojana::run_command(arguments))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::jobs::{Analyzer, Compounder, Converter, Finder, Parser, Projector, Splitter, read_conllu, rules_for};
    #[pymodule_export]
    use super::pack::{Pack, Unsaved, built_in_packs};
    #[pymodule_export]
    use super::run_command;
    #[pymodule_export]
    use super::stream::Stream;
    #[pymodule_export]
    use super::values::{Input, Tree};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
