//! A pack's examples, and its corpus against the accepted snapshot.

use std::fmt;
use std::path::{Path, PathBuf};

use super::{Examples, Pack};
use crate::error::{Error, Fault};
use crate::formats::input::Input;
use crate::formats::script::Script;
use crate::job::{Corpus, Unit, counted};
use crate::regression::corpora;
use crate::regression::pending::Pending;
use crate::regression::snapshot::{self, Snapshot};
use crate::rules::source::Source;
use crate::runner::Outcome;

/// What [`Pack::test`] finds. It prints as the changes and their sum.
#[non_exhaustive]
pub struct Test {
    /// How the examples of the rules fared.
    pub examples: Examples,
    /// How many different inputs the corpus has.
    pub inputs: usize,
    /// The faults of the inputs that were left out, up to a thousand. Their accepted results are kept.
    pub unread: Vec<Fault>,
    pub(crate) pending: Pending,
    /// That of the corpus, or the refusal to change one that is built in.
    folder: Result<PathBuf, Error>,
}

impl Pack {
    /// Runs the pack's examples, and compares a corpus with its accepted snapshot, as `yojana test` does.
    /// `corpus` is a folder; the default is the pack's own.
    ///
    /// ```
    /// let corpus = tempfile::tempdir()?;
    /// std::fs::write(corpus.path().join("gulls.ptb"), "(S (NP (NNS Gulls)) (VP (VBP sit)))")?;
    /// let pack = yojana::pack::Pack::open("en-ud")?;
    /// let mut test = pack.test(Some(corpus.path()))?;
    /// assert_eq!((test.changed(), test.is_passed()), (1, false));
    /// test.accept()?;
    /// assert!(pack.test(Some(corpus.path()))?.is_passed());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn test(&self, corpus: Option<&Path>) -> Result<Test, Error> {
        self.test_in_script(corpus, None)
    }

    pub(crate) fn test_in_script(&self, corpus: Option<&Path>, script: Option<Script>) -> Result<Test, Error> {
        if let Some(folder) = self.corpus_folder(corpus)? {
            return self.test_on(&folder, script);
        }
        let scratch = tempfile::tempdir().and_then(|it| corpora::copy(&self.source, it.path()).map(|()| it));
        let scratch = scratch
            .map_err(|cause| Fault::in_file(std::env::temp_dir().display(), format!("cannot write: {cause}")))?;
        Ok(Test { folder: self.folder().map(Path::to_owned), ..self.test_on(scratch.path(), script)? })
    }

    /// The folder that is `named`, else the pack's own. `None` if that is built in.
    pub(crate) fn corpus_folder(&self, named: Option<&Path>) -> Result<Option<PathBuf>, Error> {
        match (named, &self.source) {
            (Some(folder), _) if !folder.is_dir() => {
                Err(Error::Usage(format!("the corpus {} is not a folder", folder.display())))
            }
            (Some(folder), _) => Ok(Some(folder.to_owned())),
            (None, Source::Folder(pack)) => Ok(Some(corpora::folder_of(pack))),
            (None, Source::BuiltIn(_)) => Ok(None),
        }
    }

    fn test_on(&self, folder: &Path, script: Option<Script>) -> Result<Test, Error> {
        let pack = self.load(None)?;
        let job = crate::jobs::load(&pack)?;
        let examples = Examples::of(pack.run_examples(&|rule, example| job.try_example(rule, example)));
        let file = folder.join(snapshot::FILE);
        let accepted = if file.exists() { Snapshot::read(Input::open(&file)?)? } else { Snapshot::default() };
        let paths = Vec::from_iter(folder.is_dir().then(|| folder.to_owned()));
        let (corpus, runner) = (Corpus { paths, script, ..Corpus::default() }, self.runner());
        let mut current = Snapshot::default();
        let case = |unit: Box<dyn Unit + '_>| {
            unit.case().map_or_else(Outcome::failed, |case| Outcome::of([snapshot::storable(case)]))
        };
        runner.run(job.read(&corpus), case, |case| {
            current.0.entry(case.key()).or_insert(case);
            Ok(())
        })?;
        let (inputs, unread) = (current.0.len(), runner.into_unread());
        // An input that could not be read is not gone, and its accepted result must be kept.
        let pending = Pending::new(file, accepted, current, unread.is_empty());
        Ok(Test { examples, inputs, unread, pending, folder: Ok(folder.to_owned()) })
    }
}

impl Test {
    /// No example failed, every input was read, and every result is the accepted one.
    pub fn is_passed(&self) -> bool {
        self.examples.failures.is_empty() && self.unread.is_empty() && self.pending.is_settled()
    }

    /// How many inputs are new, gone, or have another result than the snapshot had.
    pub fn changed(&self) -> usize {
        self.pending.count()
    }

    /// Writes every change into the snapshot.
    pub fn accept(&mut self) -> Result<(), Error> {
        self.folder.clone()?;
        if self.pending.is_settled() { Ok(()) } else { self.pending.accept_all() }
    }

    /// The last lines of the report.
    pub(crate) fn sum(&self) -> String {
        let Examples { count, failures, wins, .. } = &self.examples;
        let (inputs, changes) = (counted(self.inputs, "input"), self.pending.summary());
        let corpus = match &self.folder {
            _ if !changes.is_empty() => format!("{inputs}; {changes}; {}", self.pending.outcome()),
            Ok(folder) if self.inputs == 0 => format!("no inputs; put some in {}", folder.display()),
            _ => format!("{inputs}, as accepted"),
        };
        format!("{wins}examples: {} passed, {} failed\ncorpus: {corpus}\n", count - failures.len(), failures.len())
    }
}

impl fmt::Display for Test {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}{}", self.pending.reports(false), self.sum())
    }
}

impl fmt::Debug for Test {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.sum())
    }
}
