//! What a job makes of a corpus, as it is asked for.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

use crate::error::{Error, Fault};
use crate::formats::input::Listener;
use crate::formats::script::Script;
use crate::regression::snapshot;
use crate::runner::{Outcome, Threads, Warned};

/// The work on one sentence, which any thread can do. Its error is of the pack, and not of the sentence.
type Task<'a, T> = Box<dyn FnOnce() -> Result<Outcome<T>, Error> + Send + 'a>;

/// The results of a job over a corpus, in input order and in flat memory.
///
/// A sentence that cannot be read is an [`Error::Input`] in its place, and the others go on.
/// As an iterator it works on the calling thread, and [`Results::in_parallel`] uses all cores.
///
/// ```
/// use yojana::{Error, Input};
///
/// let parser = yojana::parse::Parser::load("sa-karaka")?;
/// let results: Vec<_> = parser.parse_all([Input::named("story.txt", "rāmaḥ gacchati\n।\nsītā paṭhati")]).collect();
/// let [Ok(_), Err(Error::Input(fault)), Ok(_)] = &results[..] else { panic!("{results:?}") };
/// assert_eq!((fault.file(), fault.line()), ("story.txt", Some(2)));
/// # Ok::<(), Error>(())
/// ```
#[must_use = "nothing is read until the results are asked for"]
pub struct Results<'a, T> {
    tasks: Box<dyn Iterator<Item = Task<'a, T>> + 'a>,
    ready: VecDeque<Result<T, Error>>,
    warnings: Warnings,
    warned: Warned,
}

/// The ways to read one line, the best first.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Readings<T> {
    /// The line, without markup.
    pub line: String,
    /// The script that it was read in.
    pub script: Script,
    /// There is at least one.
    pub best: Vec<T>,
}

/// Passes warnings on to a listener that is named after the readers are set up.
#[derive(Clone, Default)]
pub(super) struct Warnings(Arc<Mutex<Option<Listener>>>);

impl Warnings {
    fn give(&self, warning: &Fault) {
        if let Some(listener) = self.0.lock().ok().and_then(|it| it.clone()).filter(|_| !snapshot::is_about(warning)) {
            listener(warning);
        }
    }

    pub fn listener(&self) -> Listener {
        let warnings = self.clone();
        Arc::new(move |warning| warnings.give(warning))
    }

    fn unpack<T>(&self, done: Result<Outcome<T>, Error>, warned: &mut Warned, ready: &mut VecDeque<Result<T, Error>>) {
        match done {
            Ok(Outcome { results, warnings, errors }) => {
                warnings.iter().filter(|warning| warned.is_new(warning)).for_each(|warning| self.give(warning));
                ready.extend(errors.into_iter().map(|fault| Err(fault.into())).chain(results.into_iter().map(Ok)));
            }
            Err(error) => ready.push_back(Err(error)),
        }
    }
}

impl<'a, T: Send + 'a> Results<'a, T> {
    /// `work` on each of `items`, whose readers report to `warnings`.
    pub(super) fn new<I: Send + 'a>(
        warnings: Warnings,
        items: impl Iterator<Item = Result<I, Fault>> + 'a,
        work: impl Fn(I) -> Result<Outcome<T>, Error> + Copy + Send + 'a,
    ) -> Self {
        let tasks = items.map(move |item| Box::new(move || work(item?)) as Task<'a, T>);
        Self { tasks: Box::new(tasks.fuse()), ready: VecDeque::new(), warnings, warned: Warned::default() }
    }

    /// Tells `listener` what is doubtful or passed over. Without one, warnings are dropped.
    pub fn with_warnings(self, listener: impl Fn(&Fault) + Send + Sync + 'static) -> Self {
        if let Ok(mut named) = self.warnings.0.lock() {
            *named = Some(Arc::new(listener));
        }
        self
    }

    /// Works on `threads` threads, or with 0 on one for each core, and hands each result to `take` on this one, in order.
    /// It stops at the first error that `take` returns.
    ///
    /// ```
    /// let parser = yojana::parse::Parser::load("sa-karaka")?;
    /// let corpus = ["rāmaḥ gacchati", "sītā pustakam paṭhati"].map(yojana::Input::text);
    /// let mut lengths = Vec::new();
    /// parser.parse_all(corpus).in_parallel(0, |sentence| sentence.map(|it| lengths.push(it.words.len())))?;
    /// assert_eq!(lengths, [2, 3]);
    /// # Ok::<(), yojana::Error>(())
    /// ```
    pub fn in_parallel<E: From<Error>>(
        self,
        threads: usize,
        mut take: impl FnMut(Result<T, Error>) -> Result<(), E>,
    ) -> Result<(), E> {
        let Self { tasks, mut ready, warnings, mut warned } = self;
        ready.drain(..).try_for_each(&mut take)?;
        let deliver = |done| {
            warnings.unpack(done, &mut warned, &mut ready);
            ready.drain(..).try_for_each(&mut take)
        };
        Threads(threads).map_in_order(tasks, |task| task(), deliver)
    }
}

impl<T> Iterator for Results<'_, T> {
    type Item = Result<T, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() {
            self.warnings.unpack(self.tasks.next()?(), &mut self.warned, &mut self.ready);
        }
        self.ready.pop_front()
    }
}
