//! The flags that name a job's input.

use std::path::PathBuf;

use same_file::Handle;

use super::Output;
use super::console::say;
use crate::error::Fault;
use crate::formats::input::{Found, Input, find_files};
use crate::regression::snapshot;

/// Where the input is.
#[derive(Debug, clap::Args)]
pub(crate) struct Inputs {
    /// Files or folders to read [default: standard input]
    #[arg(value_name = "INPUT")]
    pub paths: Vec<PathBuf>,
    /// The input itself, in place of files
    #[arg(long, conflicts_with = "paths", allow_hyphen_values = true)]
    pub text: Option<String>,
}

impl Inputs {
    /// Opens each input when it is reached. Of a folder, the files with one of `extensions` are read, except `output`.
    pub fn open<'a>(
        &'a self,
        extensions: &'a [&str],
        output: &Output,
    ) -> Box<dyn Iterator<Item = Result<Input, Fault>> + 'a> {
        match (&self.text, &self.paths[..]) {
            (Some(text), _) => Box::new(std::iter::once(Ok(heard(Input::from_text("text", text))))),
            (None, []) => Box::new(std::iter::once(Input::open("-".as_ref()).map(heard))),
            (None, paths) => Box::new(open_except(paths, extensions, output.existing_file())),
        }
    }
}

/// `input`, with a warning for each part of it that is passed over.
fn heard(input: Input) -> Input {
    input.heard_by(std::sync::Arc::new(warn))
}

/// Says what is passed over, unless it is the snapshot of a corpus.
pub(crate) fn warn(warning: &Fault) {
    if !snapshot::is_about(warning) {
        say(&warning.report(true));
    }
}

/// Opens the files under `paths`, and says which files of a folder it passes over.
pub(crate) fn open_all<'a>(
    paths: &'a [PathBuf],
    extensions: &'a [&str],
) -> impl Iterator<Item = Result<Input, Fault>> + 'a {
    open_except(paths, extensions, None)
}

fn open_except<'a>(
    paths: &'a [PathBuf],
    extensions: &'a [&str],
    output: Option<Handle>,
) -> impl Iterator<Item = Result<Input, Fault>> + 'a {
    let output = output.filter(|_| paths.iter().any(|path| path.is_dir()));
    // A file that is named by itself may be meant to be replaced by its own result.
    let is_output = move |path: &PathBuf| {
        let is_same = |output: &Handle| path.is_file() && Handle::from_path(path).is_ok_and(|own| own == *output);
        output.as_ref().is_some_and(is_same) && !paths.contains(path)
    };
    find_files(paths, extensions).filter_map(move |found| {
        let warning = match found {
            Ok(Found::File(path)) if is_output(&path) => {
                Fault::in_file(path.display(), "passed over: it is the output")
            }
            Ok(Found::File(path)) => return Some(Input::open(&path).map(heard)),
            Ok(Found::Stray(warning)) => warning,
            Err(fault) => return Some(Err(fault)),
        };
        warn(&warning);
        None
    })
}
