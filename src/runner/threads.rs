//! Work on all cores, in input order, in flat memory.

use std::collections::VecDeque;
use std::num::NonZeroUsize;
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use crate::error::Error;

const MAX_THREADS: usize = 1024;
const STACK_BYTES: usize = 8 << 20;
/// Quick items are handed to a thread in chunks of about this much work, so that handing over costs little.
const CHUNK_TIME: Duration = Duration::from_micros(500);
const MAX_CHUNK_ITEMS: usize = 32;
/// About this much work is read ahead for each thread. Slow items have large results, so few of those wait.
const TIME_AHEAD: Duration = Duration::from_millis(100);
const MAX_CHUNKS_AHEAD: usize = 24;

/// How many threads to use. 0 is one for each core.
#[derive(Debug, Default, Clone, Copy)]
pub(crate) struct Threads(pub usize);

impl Threads {
    fn count(self) -> usize {
        let named = NonZeroUsize::new(self.0);
        named.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get).min(MAX_THREADS)
    }

    pub fn pool(self) -> Result<rayon::ThreadPool, Error> {
        rayon::ThreadPoolBuilder::new().num_threads(self.count()).stack_size(STACK_BYTES).build().map_err(cannot_start)
    }

    /// Does `work` on every item and hands the results to `deliver` in input order, until that fails.
    pub fn map_in_order<T: Send, R: Send, E: From<Error>>(
        self,
        mut items: impl Iterator<Item = T>,
        work: impl Fn(T) -> R + Sync,
        mut deliver: impl FnMut(R) -> Result<(), E>,
    ) -> Result<(), E> {
        let threads = self.count();
        if threads == 1 {
            return items.try_for_each(|item| deliver(work(item)));
        }
        let mut run = Run { items: items.fuse(), work: &work, deliver, results: VecDeque::new(), outcome: Ok(()) };
        on_threads(threads, &mut run)?;
        run.outcome
    }
}

fn cannot_start(cause: impl std::fmt::Display) -> Error {
    Error::Usage(format!("cannot start threads: {cause}"))
}

/// The items of a run with their types hidden, so that the threads' code is compiled once for all kinds of run.
trait Chunks<'w> {
    /// The work on up to `size` further items. `None` if there are none.
    fn next(&mut self, size: usize) -> Option<Work<'w>>;

    /// Delivers the results of the oldest chunk, which is done, and counts them. `None` if the run is to stop.
    fn deliver(&mut self) -> Option<usize>;
}

type Work<'w> = Box<dyn FnOnce() + Send + 'w>;

struct Run<'w, I, W, D, R, E> {
    items: I,
    work: &'w W,
    deliver: D,
    /// For each chunk that has been handed out.
    results: VecDeque<Arc<Mutex<Vec<R>>>>,
    outcome: Result<(), E>,
}

impl<'w, I, W, D, R, E> Chunks<'w> for Run<'w, I, W, D, R, E>
where
    I: Iterator<Item: Send + 'w>,
    W: Fn(I::Item) -> R + Sync,
    D: FnMut(R) -> Result<(), E>,
    R: Send + 'w,
{
    fn next(&mut self, size: usize) -> Option<Work<'w>> {
        let chunk = Some(self.items.by_ref().take(size).collect::<Vec<_>>()).filter(|chunk| !chunk.is_empty())?;
        let (work, results) = (self.work, Arc::<Mutex<Vec<R>>>::default());
        self.results.push_back(Arc::clone(&results));
        Some(Box::new(move || {
            results.lock().unwrap_or_else(PoisonError::into_inner).extend(chunk.into_iter().map(work));
        }))
    }

    fn deliver(&mut self) -> Option<usize> {
        let results = std::mem::take(&mut *self.results.pop_front()?.lock().ok()?);
        let count = results.len();
        self.outcome = results.into_iter().try_for_each(&mut self.deliver);
        self.outcome.is_ok().then_some(count)
    }
}

/// Reads and delivers on this thread, while `threads` others work.
fn on_threads<'w>(threads: usize, chunks: &mut dyn Chunks<'w>) -> Result<(), Error> {
    let (orders, queue) = mpsc::channel::<(Work<'w>, mpsc::Sender<Duration>)>();
    let queue = Mutex::new(queue);
    let serve = || {
        while let Some((work, reply)) = queue.lock().ok().and_then(|queue| queue.recv().ok()) {
            let started = Instant::now();
            work();
            // Nobody listens once the output has failed.
            let _ = reply.send(started.elapsed());
        }
    };
    thread::scope(|scope| {
        // Dropped when this closure ends, which lets the threads end.
        let orders = orders;
        let mut unstarted = 0..threads;
        let (mut replies, mut item_time) = (VecDeque::new(), None::<Duration>);
        loop {
            let times_in = |whole: Duration, part: Duration| whole.div_duration_f32(part) as usize;
            let size = item_time.map_or(1, |time| times_in(CHUNK_TIME, time).clamp(1, MAX_CHUNK_ITEMS));
            let ahead = item_time.map_or(2, |time| times_in(TIME_AHEAD, time).clamp(2, MAX_CHUNKS_AHEAD));
            while replies.len() < ahead * threads {
                let (reply, awaited) = mpsc::channel();
                if chunks.next(size).is_none_or(|work| orders.send((work, reply)).is_err()) {
                    break;
                }
                replies.push_back(awaited);
                // A call for one sentence should not pay for a thread on each core.
                if unstarted.next().is_some() {
                    thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, serve).map_err(cannot_start)?;
                }
            }
            let Some(time) = replies.pop_front().and_then(|awaited| awaited.recv().ok()) else { return Ok(()) };
            let Some(count) = chunks.deliver() else { return Ok(()) };
            let newest = time / count as u32;
            item_time = Some(item_time.map_or(newest, |mean| (mean * 15 + newest) / 16));
        }
    })
}
