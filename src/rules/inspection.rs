//! Looking inside a pack's conditions, for `check`, `coverage` and `explain`.
//!
//! A pack that is inspected keeps each rule's condition as its clauses: the parts joined by `and`
//! at the top. If it is also traced, its conditions report which clauses fail as they run, in
//! whichever job that is.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use crate::rules::condition::Test;
use crate::rules::{Pack, Text};

/// One of the parts of a condition that are joined by `and`.
#[derive(Debug, Clone)]
pub(crate) struct Clause {
    pub text: Text,
    pub test: Test,
}

/// A condition is known by where its text starts in the pack.
pub(crate) type ConditionId = usize;

#[derive(Debug, Default)]
pub(crate) struct Inspection {
    pub(super) is_traced: bool,
    pub(super) wanted: BTreeSet<ConditionId>,
    pub(super) clauses: Mutex<BTreeMap<ConditionId, Vec<Clause>>>,
    /// Each class that a condition tests a text for, and whether any item has had a word of it.
    pub(super) classes: Mutex<BTreeMap<String, Arc<AtomicBool>>>,
    /// For each clause that cannot hold with those before it: why.
    pub(super) impossible: Mutex<Vec<(Text, &'static str)>>,
}

impl Pack {
    /// Makes the next compilation keep its clauses and, if `is_traced`, report on them as they run.
    pub fn inspected(mut self, is_traced: bool) -> Self {
        let wanted = self.catalogue().into_iter().filter_map(|rule| Some(rule.when?.span().start)).collect();
        self.inspection = Some(Inspection { is_traced, wanted, ..Inspection::default() });
        self
    }

    /// The classes that conditions test for, and that no word has been in since the traced pack was compiled.
    pub fn absent_classes(&self) -> Vec<String> {
        let Some(Ok(classes)) = self.inspection.as_ref().map(|inspection| inspection.classes.lock()) else {
            return Vec::new();
        };
        classes.iter().filter(|(_, is_seen)| !is_seen.load(Ordering::Relaxed)).map(|(name, _)| name.clone()).collect()
    }

    /// The clauses of a rule's condition, once an inspected pack is compiled.
    pub fn clauses(&self, condition: &Text) -> Vec<Clause> {
        let all = self.inspection.as_ref().and_then(|inspection| inspection.clauses.lock().ok());
        all.and_then(|all| all.get(&condition.span().start).cloned()).unwrap_or_default()
    }
}
