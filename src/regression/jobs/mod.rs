//! Each job behind one interface, so that `test`, `diff`, `explain` and `coverage` work alike for all.

pub(crate) mod charts;
mod compound;
mod convert;
mod parse;
mod project;

use std::path::PathBuf;

use crate::error::{Error, Fault};
use crate::formats::input::{Found, Input, find_files};
use crate::formats::script::Script;
use crate::regression::case::Case;
use crate::regression::explanation::{Absence, Sources, Wanted};
use crate::rules::{Job, Pack};

/// Where the inputs are. Gold is in them or beside them, as the job's `eval` has it.
#[derive(Debug, Default, Clone)]
pub(crate) struct Corpus {
    pub paths: Vec<PathBuf>,
    /// Read in place of `paths`.
    pub text: Option<String>,
    pub script: Option<Script>,
}

pub(crate) type Units<'a> = Box<dyn Iterator<Item = Result<Box<dyn Unit + 'a>, Fault>> + 'a>;

/// A compiled pack.
pub(crate) trait Runner: Sync {
    /// Runs the rules' own examples, and gives their number and the failures.
    fn run_examples(&self, pack: &Pack) -> (usize, Vec<Fault>);

    fn read<'a>(&'a self, corpus: &'a Corpus) -> Units<'a>;
}

/// One input, ready to run.
pub(crate) trait Unit: Send {
    fn case(&self) -> Result<Case, Fault>;

    /// The words or members that `--why-not` can name. `case` is this unit's own.
    fn words(&self, case: &Case) -> Vec<String> {
        case.decisions.iter().map(|decision| decision.subject.clone()).collect()
    }

    /// Why the result lacks `wanted`.
    fn why_not(&self, wanted: &Wanted, case: &Case, sources: &Sources<'_>) -> Result<Absence, Fault>;
}

pub(crate) fn runner(pack: &Pack) -> Result<Box<dyn Runner>, Error> {
    match pack.job {
        Job::Parse => Ok(Box::new(parse::load(pack)?)),
        Job::Convert => Ok(Box::new(crate::convert::Converter::new(pack)?)),
        Job::Compound => Ok(Box::new(crate::compound::Compounder::new(pack, Default::default(), true)?)),
        Job::Project => Ok(Box::new(crate::project::Projector::new(pack, true)?)),
        job => Err(Error::Usage(format!(
            "`{}` is a {job} pack, which makes no trees; use a pack that builds on it",
            pack.name
        ))),
    }
}

/// An input, with its path if it is a file.
type Opened = (Option<PathBuf>, Input);

impl Corpus {
    /// The inputs with one of `extensions`.
    fn open<'a>(&'a self, extensions: &'a [&str]) -> Box<dyn Iterator<Item = Result<Opened, Fault>> + 'a> {
        if let Some(text) = &self.text {
            return Box::new(std::iter::once(Ok((None, Input::from_text("text", text)))));
        }
        Box::new(find_files(&self.paths, extensions).filter_map(|found| match found {
            Ok(Found::File(path)) => Some(Input::open(&path).map(|input| (Some(path), input))),
            Ok(Found::Stray(_)) => None,
            Err(fault) => Some(Err(fault)),
        }))
    }

    /// The units that `read` finds in each input.
    fn units<'a>(
        &'a self,
        extensions: &'a [&str],
        read: impl Fn(Option<PathBuf>, Input) -> Result<Units<'a>, Fault> + 'a,
    ) -> Units<'a> {
        Box::new(self.open(extensions).flat_map(move |opened| {
            opened
                .and_then(|(path, input)| read(path, input))
                .unwrap_or_else(|fault| Box::new(std::iter::once(Err(fault))))
        }))
    }
}
