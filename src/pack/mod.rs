//! Working on a rule pack of any job: making, checking, testing, explaining, comparing, scoring and tuning it.
//!
//! ```
//! use yojana::pack::Pack;
//!
//! let folder = tempfile::tempdir()?;
//! let mine = Pack::open("sa-minimal")?.copy_to(folder.path().join("my-rules"))?;
//! assert!(mine.check()?.examples.failures.is_empty());
//! assert!(mine.test(None)?.is_passed());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod check;
mod init;
mod reports;
mod scoring;
mod test;
mod tuning;

use std::sync::Arc;

pub use self::check::{Check, Examples};
pub(crate) use self::reports::Question;
pub use self::reports::Report;
pub use self::scoring::{Evaluation, Scoring};
pub use self::test::Test;
pub use self::tuning::{Fitting, Tuning};
use crate::error::Error;
use crate::job::Options;
use crate::rules::source::Source;
use crate::rules::{self, JobKind};
pub use crate::runner::Notice;
use crate::runner::{Audience, Runner, Threads};

/// A rule pack, by where it is. Each call reads its files anew, and so sees what was edited.
///
/// A call fails with [`Error::Pack`] if the pack is broken. Inputs that cannot be read are left out, and are listed in
/// its report. The inputs of one call are all texts or all paths, and have one script.
#[derive(Clone)]
pub struct Pack {
    pub(crate) source: Source,
    /// As the user wrote it.
    given: String,
    mode: Option<String>,
    is_exact: bool,
    threads: Threads,
    audience: Audience,
}

/// What a pack says of itself.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct About {
    /// The name of its folder.
    pub name: String,
    /// `parse`, `convert`, `compound`, `project`, `morphology` or `shared`.
    pub job: String,
    /// One line.
    pub description: String,
}

impl Pack {
    /// Finds the pack at a path, else under `./rules/`, else built in.
    pub fn open(name: &str) -> Result<Self, Error> {
        Ok(Self::at(Source::find(name).map_err(Error::Usage)?, name.to_owned()))
    }

    fn at(source: Source, given: String) -> Self {
        Self { source, given, mode: None, is_exact: false, threads: Threads::default(), audience: Arc::new(|_| ()) }
    }

    /// The packs that are built in.
    ///
    /// ```
    /// let all: Result<Vec<_>, _> = yojana::pack::Pack::built_in().map(|pack| pack.about()).collect();
    /// assert!(all?.iter().any(|pack| pack.name == "en-ud" && pack.job == "convert"));
    /// # Ok::<(), yojana::Error>(())
    /// ```
    pub fn built_in() -> impl Iterator<Item = Self> {
        Source::all_built_in().map(|source| Self::at(source.clone(), source.name()))
    }

    /// Its name, job and description.
    pub fn about(&self) -> Result<About, Error> {
        let pack = self.read()?;
        Ok(About { job: pack.job.to_string(), name: pack.name, description: pack.description })
    }

    /// Explains, compares and scores in one of the modes of a parse pack.
    pub fn with_mode(self, mode: &str) -> Self {
        Self { mode: Some(mode.to_owned()), ..self }
    }

    /// Explains, compares and scores a search over all arcs or splits, as `--exact` does.
    pub fn with_exact(self, is_exact: bool) -> Self {
        Self { is_exact, ..self }
    }

    /// The default, 0, is one for each core. Results are the same for any number.
    pub fn with_threads(self, count: usize) -> Self {
        Self { threads: Threads(count), ..self }
    }

    /// Tells `listener` of warnings, unread inputs and progress as they come. It is called from any thread.
    pub fn with_listener(self, listener: impl Fn(Notice<'_>) + Send + Sync + 'static) -> Self {
        Self { audience: Arc::new(listener), ..self }
    }

    fn read(&self) -> Result<rules::Pack, Error> {
        rules::Pack::from_source(self.source.clone())
    }

    /// Reads it for a run, and warns of the former names that it uses. It must be for `job`, if that is given.
    fn load(&self, job: Option<JobKind>) -> Result<rules::Pack, Error> {
        let pack = self.read()?;
        if let Some(job) = job.or(self.mode.as_ref().map(|_| JobKind::Parse)) {
            pack.require_job(&self.given, job)?;
        }
        pack.uses_of_former_names().iter().for_each(|warning| (self.audience)(Notice::Warning(warning)));
        Ok(pack)
    }

    fn options(&self) -> Options {
        Options { exact: self.is_exact, mode: self.mode.clone(), ..Options::default() }
    }

    fn runner(&self) -> Runner {
        Runner::new(self.threads, Arc::clone(&self.audience))
    }
}

impl std::fmt::Debug for Pack {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_tuple("Pack").field(&self.given).finish()
    }
}
