//! Work on all sentences, a little in each request, so that the page stays alive and can stop it.

use crate::sorting::Sorting;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::{Duration, Instant};

const SLICE: Duration = Duration::from_millis(200);
/// As on the thread that answers requests.
pub(super) const STACK_BYTES: usize = 8 << 20;

/// Does `work` on the numbers from `from` to below `end`, on all cores, until the time for one request is up.
/// Gives what it found, in order, and the number to go on from unless all are done.
pub(super) fn sweep<T: Send>(
    from: usize,
    end: usize,
    work: impl Fn(usize) -> Option<T> + Sync,
) -> (Vec<T>, Option<usize>) {
    let (next, started) = (AtomicUsize::new(from.min(end)), Instant::now());
    let run = || {
        let mut found = Vec::new();
        loop {
            let number = next.fetch_add(1, Ordering::Relaxed);
            found.extend((number < end).then(|| Some((number, work(number)?))).flatten());
            if number >= end || started.elapsed() > SLICE {
                return found;
            }
        }
    };
    let mut found = thread::scope(|scope| {
        let spawn = |_| thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, run).ok();
        let others: Vec<_> = (1..thread::available_parallelism().map_or(1, usize::from)).filter_map(spawn).collect();
        let mut found = run();
        for other in others {
            found.extend(other.join().unwrap_or_else(|cause| std::panic::resume_unwind(cause)));
        }
        found
    });
    found.order_by_key(|(number, _)| *number);
    (found.into_iter().map(|(_, found)| found).collect(), Some(next.into_inner()).filter(|&next| next < end))
}
