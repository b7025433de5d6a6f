//! The flags that name a job's input.

use std::path::PathBuf;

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
    /// Opens each input when it is reached. In a folder, only files with one of `extensions` are read.
    pub fn open<'a>(&'a self, extensions: &'a [&str]) -> Box<dyn Iterator<Item = Result<Input, Fault>> + 'a> {
        match (&self.text, &self.paths[..]) {
            (Some(text), _) => Box::new(std::iter::once(Ok(Input::from_text("text", text)))),
            (None, []) => Box::new(std::iter::once(Input::open("-".as_ref()))),
            (None, paths) => Box::new(open_all(paths, extensions)),
        }
    }
}

/// Opens the files under `paths`, and says which files of a folder it passes over.
pub(crate) fn open_all<'a>(
    paths: &'a [PathBuf],
    extensions: &'a [&str],
) -> impl Iterator<Item = Result<Input, Fault>> + 'a {
    find_files(paths, extensions).filter_map(move |found| match found {
        Ok(Found::File(path)) => Some(Input::open(&path)),
        Ok(Found::Stray(path)) if path.ends_with(snapshot::FILE) => None,
        Ok(Found::Stray(path)) => {
            let message = format!("passed over: in a folder, only .{} files are read", extensions.join(", ."));
            say(&Fault::in_file(path.display(), message).report(true));
            None
        }
        Err(fault) => Some(Err(fault)),
    })
}
