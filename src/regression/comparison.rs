//! Two packs over one corpus: the changes by rule and by kind, and the change in score.

use std::collections::BTreeMap;
use std::fmt::Write;

use crate::job::attachment::percent;
use crate::job::{Case, counted};
use crate::regression::changes::{Change, Tally, arrow, between, folded};
use crate::sorting::Sorting;

/// Of what is broken or fixed, so many times more is shown than for one rule.
const JUDGED_SAMPLES: usize = 4;

#[derive(Default)]
struct Group {
    tally: Tally,
    /// The first few changes, each with its input.
    samples: Vec<String>,
}

/// Gold decisions, and those with the right head and with everything right.
#[derive(Default, Clone, Copy)]
struct Score {
    gold: usize,
    heads: usize,
    right: usize,
}

#[derive(Default)]
pub(crate) struct Comparison {
    samples: usize,
    inputs: usize,
    changed: usize,
    tally: Tally,
    /// The changes of rule alone, unless they are listed with the others.
    folded: Option<usize>,
    /// What is broken, and what is fixed.
    judged: [Group; 2],
    by_rule: BTreeMap<String, Group>,
    by_kind: BTreeMap<String, Group>,
    scores: [Score; 2],
}

impl Comparison {
    /// Up to `samples` changes are shown for each pair of rules.
    pub fn new(samples: usize, rule_changes: bool) -> Self {
        Self { samples, folded: (!rule_changes).then_some(0), ..Self::default() }
    }

    pub fn add(&mut self, old: &Case, new: &Case) {
        let changes = between(old, new);
        self.inputs += 1;
        self.changed += usize::from(!changes.is_empty());
        for change in &changes {
            self.tally.add(change);
            if let Some(count) = self.folded.as_mut().filter(|_| change.is_of_rule_alone()) {
                *count += 1;
                continue;
            }
            if let Some(group) = self.judged.get_mut(usize::from(change.order())) {
                group.tally.add(change);
                group.samples.extend(
                    (group.samples.len() < JUDGED_SAMPLES * self.samples)
                        .then(|| format!("{change}  in: {}", new.text)),
                );
            }
            self.by_kind.entry(kind(change)).or_default().tally.add(change);
            let group = self.by_rule.entry(arrow(&change.rules)).or_default();
            group.tally.add(change);
            if group.samples.len() < self.samples {
                let verdict = change.verdict.map(|verdict| format!("  {verdict}")).unwrap_or_default();
                group.samples.push(format!(
                    "{}: {}{verdict}  in: {}",
                    change.subject,
                    arrow(&change.outcome),
                    new.text
                ));
            }
        }
        for (score, case) in self.scores.iter_mut().zip([old, new]) {
            for expected in &case.gold {
                let found = case.at(&expected.place);
                score.gold += 1;
                score.heads += usize::from(found.is_some_and(|found| found.head == expected.head));
                score.right += usize::from(case.is_right(&expected.place, found) == Some(true));
            }
        }
    }

    pub fn write(&self) -> String {
        let (inputs, changes) = (counted(self.inputs, "input"), counted(self.tally.all, "change"));
        let mut text = format!("{} of {inputs} changed: {changes}{}\n", self.changed, self.tally.verdicts());
        for (title, Group { tally, samples }) in
            ["Broken", "Fixed"].into_iter().zip(&self.judged).filter(|(_, it)| it.tally.all > 0)
        {
            let _ = write!(text, "\n{title}: {}\n", tally.all);
            text.extend(samples.iter().map(|sample| format!("  {sample}\n")));
        }
        for (title, groups) in [("By rule", &self.by_rule), ("By kind", &self.by_kind)]
            .into_iter()
            .filter(|(_, groups)| !groups.is_empty())
        {
            let _ = write!(text, "\n{title}\n");
            let mut groups: Vec<_> = groups.iter().collect();
            groups.order_by_key(|(_, group)| std::cmp::Reverse(group.tally.all));
            for (name, Group { tally, samples }) in groups {
                let _ = writeln!(text, "{:6}  {name}{}", tally.all, tally.verdicts());
                text.extend(samples.iter().map(|sample| format!("          {sample}\n")));
            }
        }
        text.extend(self.folded.filter(|&count| count > 0).map(|count| "\n".to_owned() + &folded(count)));
        if self.scores.iter().all(|score| score.gold > 0) {
            let _ = write!(text, "\nScore on {}\n", counted(self.scores[1].gold, "gold decision"));
            for (name, right) in [
                ("unlabelled", self.scores.map(|score| score.heads)),
                ("labelled", self.scores.map(|score| score.right)),
            ] {
                let [old, new] = [0, 1].map(|at| percent(right[at], self.scores[at].gold));
                let _ = writeln!(text, "  {name:12}{old:5.1} → {new:5.1}  ({:+.1})", new - old);
            }
        }
        text
    }
}

fn kind(change: &Change) -> String {
    match (change.labels[0] == change.labels[1], change.has_moved) {
        (true, true) => format!("{}, to another head", change.labels[0]),
        (true, false) => format!("{}, by another rule", change.labels[0]),
        (false, true) if !change.labels.iter().any(|label| label == "nothing") => {
            format!("{}, to another head", arrow(&change.labels))
        }
        (false, _) => arrow(&change.labels),
    }
}
