//! Where a job's inputs are. Gold is in them or beside them.

use std::path::{Path, PathBuf};

use crate::error::Fault;
use crate::formats::input::{Found, Input, Listener, find_files};
use crate::formats::script::Script;

#[derive(Default, Clone)]
pub(crate) struct Corpus {
    pub paths: Vec<PathBuf>,
    /// Read in place of `paths`.
    pub text: Option<String>,
    pub script: Option<Script>,
    /// Is told what is passed over.
    pub listener: Option<Listener>,
}

type Items<'a, T> = Box<dyn Iterator<Item = Result<T, Fault>> + 'a>;

impl Corpus {
    /// The files with one of `extensions`.
    pub fn files<'a>(&'a self, extensions: &'a [&str]) -> impl Iterator<Item = Result<PathBuf, Fault>> + 'a {
        find_files(&self.paths, extensions).filter_map(|found| match found {
            Ok(Found::File(path)) => Some(Ok(path)),
            Ok(Found::Stray(warning)) => {
                self.listener.as_ref().inspect(|listener| listener(&warning));
                None
            }
            Err(fault) => Some(Err(fault)),
        })
    }

    pub fn open(&self, path: &Path) -> Result<Input, Fault> {
        Ok(self.listener.iter().cloned().fold(Input::open(path)?, Input::heard_by))
    }

    /// What `read` finds in each input, which it is given with its path if it is a file.
    pub fn items<'a, T: 'a, I: Iterator<Item = Result<T, Fault>> + 'a>(
        &'a self,
        extensions: &'a [&str],
        read: impl Fn(Option<PathBuf>, Input) -> Result<I, Fault> + 'a,
    ) -> Items<'a, T> {
        let boxed = |items: Result<I, Fault>| -> Items<'a, T> {
            items.map_or_else(|fault| Box::new(std::iter::once(Err(fault))) as Items<'a, T>, |items| Box::new(items))
        };
        match &self.text {
            Some(text) => boxed(read(None, Input::from_text("text", text))),
            None => Box::new(self.files(extensions).flat_map(move |path| {
                boxed(path.and_then(|path| self.open(&path).and_then(|input| read(Some(path), input))))
            })),
        }
    }

    /// A fault of the corpus as a whole.
    pub fn fault(&self, message: &str) -> Fault {
        Fault::in_file(self.paths.first().map_or(Path::new("text"), PathBuf::as_path).display(), message)
    }
}
