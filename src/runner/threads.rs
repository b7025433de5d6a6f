//! Work on all cores, in input order, in flat memory.

use std::collections::VecDeque;
use std::num::NonZeroUsize;
use std::sync::{Mutex, mpsc};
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
        match self.count() {
            1 => items.try_for_each(|item| deliver(work(item))),
            threads => on_threads(threads, items.fuse(), work, deliver),
        }
    }
}

fn cannot_start(cause: impl std::fmt::Display) -> Error {
    Error::Usage(format!("cannot start threads: {cause}"))
}

/// Reads and delivers on this thread, while `threads` others work.
fn on_threads<T: Send, R: Send, E: From<Error>>(
    threads: usize,
    mut items: impl Iterator<Item = T>,
    work: impl Fn(T) -> R + Sync,
    mut deliver: impl FnMut(R) -> Result<(), E>,
) -> Result<(), E> {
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
        let mut unstarted = 0..threads;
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
                // A call for one sentence should not pay for a thread on each core.
                if unstarted.next().is_some() {
                    thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, serve).map_err(cannot_start)?;
                }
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
