//! The inputs whose result is not the accepted one: showing them, and accepting them.

use std::path::PathBuf;

use crate::error::Error;
use crate::formats::atomic::write_file;
use crate::formats::trees::terminal::printable;
use crate::job::{Case, counted};
use crate::regression::changes::{Change, Tally, between, folded};
use crate::regression::snapshot::Snapshot;
use crate::sorting::Sorting;

struct Difference {
    key: (String, String),
    /// `changed`, `new` or `removed`.
    kind: &'static str,
    /// `None` for an input that is no longer in the corpus.
    case: Option<Case>,
    changes: Vec<Change>,
}

pub(crate) struct Pending {
    file: PathBuf,
    accepted: Snapshot,
    shown: Vec<Difference>,
    hidden: usize,
    taken: usize,
}

impl Difference {
    fn order(&self) -> u8 {
        self.changes.iter().map(Change::order).min().unwrap_or(2)
    }

    fn report(&self) -> String {
        self.report_with(true)
    }

    fn report_with(&self, rule_changes: bool) -> String {
        let mut lines = vec![format!("{}: {}", self.kind, self.key.0)];
        lines.extend(
            self.changes.iter().filter(|it| rule_changes || !it.is_of_rule_alone()).map(|change| format!("  {change}")),
        );
        if let Some(case) = self.case.as_ref().filter(|_| self.kind == "new") {
            for decision in &case.decisions {
                let verdict =
                    if case.is_right(&decision.place, Some(decision)) == Some(false) { "  wrong" } else { "" };
                lines.push(format!(
                    "  {}: {} ({}){verdict}",
                    decision.subject,
                    case.phrase(&decision.label, &decision.head),
                    decision.rule()
                ));
            }
        }
        lines.extend(self.case.iter().flat_map(|case| &case.remarks).map(|remark| format!("  {remark}")));
        lines.iter().map(|line| printable(line) + "\n").collect::<String>() + "\n"
    }
}

impl Pending {
    /// Accepted inputs that `current` lacks count as removed only if it `is_complete`.
    pub fn new(file: PathBuf, accepted: Snapshot, current: Snapshot, is_complete: bool) -> Self {
        let gone = accepted.0.keys().filter(|key| is_complete && !current.0.contains_key(key));
        let mut shown: Vec<_> =
            gone.map(|key| Difference { key: key.clone(), kind: "removed", case: None, changes: Vec::new() }).collect();
        for (key, case) in current.0 {
            let changes = accepted.0.get(&key).map(|old| between(old, &case));
            if changes.as_ref().is_none_or(|changes| !changes.is_empty()) {
                let kind = if changes.is_some() { "changed" } else { "new" };
                shown.push(Difference { key, kind, case: Some(case), changes: changes.unwrap_or_default() });
            }
        }
        shown.iter_mut().for_each(|difference| difference.changes.order_by_key(Change::order));
        shown.order_by(|a, b| (a.order(), &a.key.0).cmp(&(b.order(), &b.key.0)));
        Self { file, accepted, shown, hidden: 0, taken: 0 }
    }

    pub fn filter(&mut self, text: Option<&str>) {
        let all = self.shown.len();
        self.shown.retain(|difference| text.is_none_or(|text| difference.report().contains(text)));
        self.hidden = all - self.shown.len();
    }

    pub fn reports(&self, rule_changes: bool) -> String {
        let is_folded = |it: &Difference| {
            !rule_changes && !it.changes.is_empty() && it.changes.iter().all(Change::is_of_rule_alone)
        };
        let reports: String =
            self.shown.iter().filter(|it| !is_folded(it)).map(|it| it.report_with(rule_changes)).collect();
        reports
            + &folded(
                self.shown
                    .iter()
                    .flat_map(|it| &it.changes)
                    .filter(|it| !rule_changes && it.is_of_rule_alone())
                    .count(),
            )
    }

    /// Empty if nothing differs.
    pub fn summary(&self) -> String {
        let mut tally = Tally::default();
        self.shown.iter().flat_map(|difference| &difference.changes).for_each(|change| tally.add(change));
        let count = |kind: &str| self.shown.iter().filter(|difference| difference.kind == kind).count();
        let changed = format!("changed, with {}{}", counted(tally.all, "change"), tally.verdicts());
        let parts = [
            (count("changed"), changed.as_str()),
            (count("new"), "new"),
            (count("removed"), "removed"),
            (self.hidden, "hidden by the filter"),
        ];
        parts
            .iter()
            .filter(|(count, _)| *count > 0)
            .map(|(count, what)| format!("{count} {what}"))
            .collect::<Vec<_>>()
            .join(", ")
    }

    pub fn outcome(&self) -> String {
        if self.taken > 0 { format!("{} accepted", self.taken) } else { "accept with --review or --accept".to_owned() }
    }

    pub fn is_settled(&self) -> bool {
        self.hidden == 0 && self.taken == self.shown.len()
    }

    pub fn accept(&mut self, range: std::ops::Range<usize>) -> Result<(), Error> {
        if range.is_empty() {
            return Ok(());
        }
        self.taken += range.len();
        for Difference { key, case, .. } in &self.shown[range] {
            match case {
                Some(case) => self.accepted.0.insert(key.clone(), case.clone()),
                None => self.accepted.0.remove(key),
            };
        }
        Ok(write_file(&self.file, self.accepted.write().as_bytes())?)
    }

    pub fn accept_all(&mut self) -> Result<(), Error> {
        self.accept(0..self.shown.len())
    }

    /// How many inputs differ and are shown.
    pub fn count(&self) -> usize {
        self.shown.len()
    }

    pub fn report(&self, at: usize) -> String {
        self.shown[at].report()
    }
}
