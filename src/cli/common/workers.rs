//! Running a job over a stream of inputs: on all cores, in input order, in flat memory.

use std::collections::HashSet;
use std::num::NonZeroUsize;
use std::time::{Duration, Instant};

use indicatif::ProgressBar;
use rayon::prelude::*;

use super::console::{progress_bar, say};
use crate::cli::Status;
use crate::error::{Error, Fault};

/// Items read for each thread before their results are written.
const ITEMS_PER_THREAD: usize = 256;
/// A shorter run shows no progress.
const QUIET_TIME: Duration = Duration::from_secs(1);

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

/// How many threads to use.
#[derive(Debug, Default, clap::Args)]
pub(crate) struct Workers {
    /// Threads to use; the output is the same for any number [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
}

impl Workers {
    pub fn pool(&self) -> Result<rayon::ThreadPool, Error> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, NonZeroUsize::get).min(1024));
        pool.stack_size(8 << 20).build().map_err(|cause| Error::Usage(format!("cannot start threads: {cause}")))
    }

    /// Does `work` on every item and hands the results to `take` in input order.
    /// Faults are reported as they come, and the other items go on.
    pub fn run<T: Send, R: Send>(
        &self,
        mut items: impl Iterator<Item = Result<T, Fault>>,
        work: impl Fn(T) -> Outcome<R> + Sync,
        mut take: impl FnMut(R) -> Result<(), Error>,
    ) -> Result<Status, Error> {
        let pool = self.pool()?;
        let (started, mut progress, mut done) = (Instant::now(), None, 0);
        let (mut status, mut warned) = (Status::Done, HashSet::new());
        loop {
            let batch: Vec<_> = items.by_ref().take(ITEMS_PER_THREAD * pool.current_num_threads()).collect();
            if batch.is_empty() {
                return Ok(status);
            }
            done += batch.len() as u64;
            let outcomes: Vec<Outcome<R>> = pool.install(|| {
                batch.into_par_iter().with_max_len(4).map(|item| item.map_or_else(Outcome::failed, &work)).collect()
            });
            if started.elapsed() > QUIET_TIME {
                progress.get_or_insert_with(progress_bar).set_position(done);
            }
            for outcome in outcomes {
                let warnings = outcome.warnings.iter().filter(|warning| warned.insert(warning.message().to_owned()));
                for report in warnings
                    .map(|warning| warning.report(true))
                    .chain(outcome.errors.iter().map(|error| error.report(false)))
                {
                    progress.as_ref().map_or_else(|| say(&report), |bar: &ProgressBar| bar.suspend(|| say(&report)));
                }
                if !outcome.errors.is_empty() {
                    status = Status::Failed;
                }
                outcome.results.into_iter().try_for_each(&mut take)?;
            }
        }
    }
}
