//! Running a job over a stream of inputs: on all cores, in input order, in flat memory.

use std::collections::{HashSet, VecDeque};
use std::num::NonZeroUsize;
use std::sync::{Mutex, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::ProgressBar;

use super::console::{progress_bar, say};
use crate::cli::Status;
use crate::error::{Error, Fault};

const MAX_THREADS: usize = 1024;
const STACK_BYTES: usize = 8 << 20;
/// Quick items are handed to a thread in chunks of about this much work, so that handing over costs little.
const CHUNK_TIME: Duration = Duration::from_micros(500);
const MAX_CHUNK_ITEMS: usize = 32;
/// About this much work is read ahead for each thread. Slow items have large results, so few of those wait.
const TIME_AHEAD: Duration = Duration::from_millis(100);
const MAX_CHUNKS_AHEAD: usize = 24;
/// So many different warnings are remembered, in order to show each only once.
const REMEMBERED_WARNINGS: usize = 10_000;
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
    fn count(&self) -> usize {
        self.threads.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get).min(MAX_THREADS)
    }

    pub fn pool(&self) -> Result<rayon::ThreadPool, Error> {
        rayon::ThreadPoolBuilder::new().num_threads(self.count()).stack_size(STACK_BYTES).build().map_err(cannot_start)
    }

    /// Does `work` on every item and hands the results to `take` in input order.
    /// Faults are reported as they come, and the other items go on.
    pub fn run<T: Send, R: Send>(
        &self,
        mut items: impl Iterator<Item = Result<T, Fault>>,
        work: impl Fn(T) -> Outcome<R> + Sync,
        mut take: impl FnMut(R) -> Result<(), Error>,
    ) -> Result<Status, Error> {
        let work = |item: Result<T, Fault>| item.map_or_else(Outcome::failed, &work);
        let mut reporter = Reporter::new();
        let mut deliver = |outcome: Outcome<R>| {
            reporter.add(&outcome.warnings, &outcome.errors);
            outcome.results.into_iter().try_for_each(&mut take)
        };
        match self.count() {
            1 => items.try_for_each(|item| deliver(work(item)))?,
            threads => map_in_order(threads, items.fuse(), work, deliver)?,
        }
        Ok(reporter.status)
    }
}

fn cannot_start(cause: impl std::fmt::Display) -> Error {
    Error::Usage(format!("cannot start threads: {cause}"))
}

/// Reads and delivers on this thread, while `threads` others work.
fn map_in_order<T: Send, R: Send>(
    threads: usize,
    mut items: impl Iterator<Item = T>,
    work: impl Fn(T) -> R + Sync,
    mut deliver: impl FnMut(R) -> Result<(), Error>,
) -> Result<(), Error> {
    let (orders, queue) = mpsc::channel::<(Vec<T>, mpsc::Sender<(Vec<R>, Duration)>)>();
    let queue = Mutex::new(queue);
    let serve = || {
        while let Some((chunk, reply)) = queue.lock().ok().and_then(|queue| queue.recv().ok()) {
            let started = Instant::now();
            let results = chunk.into_iter().map(&work).collect();
            // Nobody listens once the output has failed.
            let _ = reply.send((results, started.elapsed()));
        }
    };
    thread::scope(|scope| {
        // Dropped when this closure ends, which lets the threads end.
        let orders = orders;
        for _ in 0..threads {
            thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, serve).map_err(cannot_start)?;
        }
        let (mut replies, mut item_time) = (VecDeque::new(), None::<Duration>);
        loop {
            let times_in = |whole: Duration, part: Duration| whole.div_duration_f32(part) as usize;
            let size = item_time.map_or(1, |time| times_in(CHUNK_TIME, time).clamp(1, MAX_CHUNK_ITEMS));
            let ahead = item_time.map_or(2, |time| times_in(TIME_AHEAD, time).clamp(2, MAX_CHUNKS_AHEAD));
            while replies.len() < ahead * threads {
                let chunk: Vec<T> = items.by_ref().take(size).collect();
                let (reply, awaited) = mpsc::channel();
                if chunk.is_empty() || orders.send((chunk, reply)).is_err() {
                    break;
                }
                replies.push_back(awaited);
            }
            let Some((results, time)) = replies.pop_front().and_then(|awaited| awaited.recv().ok()) else {
                return Ok(());
            };
            let newest = time / results.len() as u32;
            item_time = Some(item_time.map_or(newest, |mean| (mean * 15 + newest) / 16));
            results.into_iter().try_for_each(&mut deliver)?;
        }
    })
}

/// Shows the faults and the progress of a run.
struct Reporter {
    status: Status,
    started: Instant,
    done: u64,
    progress: Option<ProgressBar>,
    warned: HashSet<String>,
}

impl Reporter {
    fn new() -> Self {
        Self { status: Status::Done, started: Instant::now(), done: 0, progress: None, warned: HashSet::new() }
    }

    fn add(&mut self, warnings: &[Fault], errors: &[Fault]) {
        self.done += 1;
        if self.started.elapsed() > QUIET_TIME {
            self.progress.get_or_insert_with(progress_bar).set_position(self.done);
        }
        if self.warned.len() >= REMEMBERED_WARNINGS {
            self.warned.clear();
        }
        let new = warnings.iter().filter(|warning| self.warned.insert(warning.message().to_owned()));
        for report in new.map(|warning| warning.report(true)).chain(errors.iter().map(|error| error.report(false))) {
            self.progress.as_ref().map_or_else(|| say(&report), |bar| bar.suspend(|| say(&report)));
        }
        if !errors.is_empty() {
            self.status = Status::Failed;
        }
    }
}
