//! Running a job over a stream of inputs, and telling a listener what happens on the way.

mod threads;

use std::collections::HashSet;
use std::sync::{Arc, Mutex, PoisonError};

pub(crate) use self::threads::Threads;
use crate::error::{Error, Fault};

/// So many different warnings are remembered, in order to give each only once.
const REMEMBERED_WARNINGS: usize = 10_000;
/// Of the inputs that fail, so many are kept for the report.
const KEPT_FAULTS: usize = 1_000;

/// What a run says on its way. The command prints these to standard error.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum Notice<'a> {
    /// Something is doubtful, or was passed over.
    Warning(&'a Fault),
    /// An input could not be read, and the others go on.
    Unread(&'a Fault),
    /// What is being done, or was written.
    Remark(&'a str),
    /// So many inputs, or passes of a fit, are done.
    Progress {
        /// Counted from 1.
        done: usize,
        /// How many there are, once that is known.
        total: Option<usize>,
    },
}

pub(crate) type Audience = Arc<dyn Fn(Notice<'_>) + Send + Sync>;

/// What became of one item.
#[derive(Debug)]
pub(crate) struct Outcome<R> {
    pub results: Vec<R>,
    /// Each message is shown once in a run.
    pub warnings: Vec<Fault>,
    /// Any of these makes the exit status 1.
    pub errors: Vec<Fault>,
}

impl<R> Outcome<R> {
    pub fn of(results: impl IntoIterator<Item = R>) -> Self {
        Self { results: results.into_iter().collect(), warnings: Vec::new(), errors: Vec::new() }
    }

    pub fn failed(fault: Fault) -> Self {
        Self { errors: vec![fault], ..Self::of([]) }
    }
}

/// The messages of the warnings that were given.
#[derive(Default)]
pub(crate) struct Warned(HashSet<String>);

impl Warned {
    pub fn is_new(&mut self, warning: &Fault) -> bool {
        if self.0.len() >= REMEMBERED_WARNINGS {
            self.0.clear();
        }
        self.0.insert(warning.message().to_owned())
    }
}

/// One run.
pub(crate) struct Runner {
    pub threads: Threads,
    audience: Audience,
    warned: Mutex<Warned>,
    unread: Mutex<Vec<Fault>>,
}

impl Runner {
    pub fn new(threads: Threads, audience: Audience) -> Self {
        Self { threads, audience, warned: Mutex::default(), unread: Mutex::default() }
    }

    pub fn tell(&self, notice: Notice<'_>) {
        (self.audience)(notice);
    }

    /// Each message is given once.
    pub fn warn(&self, warning: &Fault) {
        if self.warned.lock().is_ok_and(|mut warned| warned.is_new(warning)) {
            self.tell(Notice::Warning(warning));
        }
    }

    pub fn fail(&self, fault: Fault) {
        self.tell(Notice::Unread(&fault));
        let mut unread = self.unread.lock().unwrap_or_else(PoisonError::into_inner);
        if unread.len() < KEPT_FAULTS {
            unread.push(fault);
        }
    }

    /// The first faults of the inputs that failed.
    pub fn into_unread(self) -> Vec<Fault> {
        self.unread.into_inner().unwrap_or_else(PoisonError::into_inner)
    }

    /// Does `work` on every item and hands the results to `take` in input order.
    /// Faults are told as they come, and the other items go on.
    pub fn run<T: Send, R: Send>(
        &self,
        items: impl Iterator<Item = Result<T, Fault>>,
        work: impl Fn(T) -> Outcome<R> + Sync,
        mut take: impl FnMut(R) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut done = 0;
        let deliver = |outcome: Outcome<R>| {
            done += 1;
            self.tell(Notice::Progress { done, total: None });
            outcome.warnings.iter().for_each(|warning| self.warn(warning));
            outcome.errors.into_iter().for_each(|fault| self.fail(fault));
            outcome.results.into_iter().try_for_each(&mut take)
        };
        let result = self.threads.map_in_order(items, |item| item.map_or_else(Outcome::failed, &work), deliver);
        self.tell(Notice::Progress { done, total: Some(done) });
        result
    }
}
