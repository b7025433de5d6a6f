//! What traced conditions report as they run. Each thread keeps its own log.

use std::cell::RefCell;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::rules::inspection::ConditionId;

/// No question about one sentence needs more.
const MAX_ATTEMPTS: usize = 2_000_000;

thread_local! {
    static LOG: RefCell<Option<Log>> = const { RefCell::new(None) };
}

#[derive(Debug, Default)]
pub(crate) struct Log {
    pub counts: FxHashMap<ConditionId, Counts>,
    /// Kept only if asked for.
    pub attempts: Option<Vec<Attempt>>,
}

#[derive(Debug, Default, Clone, Copy)]
pub(crate) struct Counts {
    pub held: u64,
    /// One bit for each clause that has been the only one to fail.
    pub deciding: u64,
}

/// One evaluation of a condition.
#[derive(Debug)]
pub(crate) struct Attempt {
    pub condition: ConditionId,
    /// The words covered by each variable that the condition reads.
    pub extents: Vec<(usize, Range<i64>)>,
    /// One bit for each clause that failed. Clauses past the 63rd share the last.
    pub failed: u64,
}

impl Counts {
    pub fn add(&mut self, other: Self) {
        self.held += other.held;
        self.deciding |= other.deciding;
    }
}

/// Runs `work`, and gives what the traced conditions that it evaluated on this thread reported.
pub(crate) fn record<T>(keep_attempts: bool, work: impl FnOnce() -> T) -> (T, Log) {
    let outer = LOG.replace(Some(Log { attempts: keep_attempts.then(Vec::new), ..Log::default() }));
    let result = work();
    (result, LOG.replace(outer).unwrap_or_default())
}

pub(super) fn report(condition: ConditionId, failed: u64, extents: impl FnOnce() -> Vec<(usize, Range<i64>)>) {
    LOG.with_borrow_mut(|log| {
        let Some(log) = log else { return };
        if failed.count_ones() <= 1 {
            log.counts.entry(condition).or_default().add(Counts { held: u64::from(failed == 0), deciding: failed });
        }
        if let Some(attempts) = log.attempts.as_mut().filter(|attempts| attempts.len() < MAX_ATTEMPTS) {
            attempts.push(Attempt { condition, extents: extents(), failed });
        }
    });
}
