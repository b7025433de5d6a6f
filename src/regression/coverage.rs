//! How often each rule fires, wins and is right, and what in a pack never matters.

use std::collections::BTreeMap;
use std::fmt::Write;

use rustc_hash::FxHashMap;

use crate::job::explanation::one_line;
use crate::job::{Case, counted};
use crate::rules::rule::Force;

use crate::rules::Pack;
use crate::rules::condition::trace::{Counts, Log};
use crate::rules::inspection::ConditionId;

#[derive(Default, Clone, Copy)]
struct Uses {
    fired: u64,
    won: u64,
    /// Wins that gold data speaks of, and those that it agrees with.
    judged: u64,
    right: u64,
}

#[derive(Default)]
pub(crate) struct Coverage {
    inputs: usize,
    rules: BTreeMap<String, Uses>,
    conditions: FxHashMap<ConditionId, Counts>,
}

impl Coverage {
    pub fn add(&mut self, case: &Case, log: Log) {
        self.inputs += 1;
        log.counts
            .into_iter()
            .for_each(|(condition, counts)| self.conditions.entry(condition).or_default().add(counts));
        case.fired.iter().for_each(|rule| self.rules.entry(rule.clone()).or_default().fired += 1);
        case.prices.iter().for_each(|(rule, ..)| self.rules.entry(rule.clone()).or_default().won += 1);
        for decision in &case.decisions {
            let is_right = case.is_right(&decision.place, Some(decision));
            for rule in &decision.rules {
                let uses = self.rules.entry(rule.clone()).or_default();
                uses.won += 1;
                uses.judged += u64::from(is_right.is_some());
                uses.right += u64::from(is_right == Some(true));
            }
        }
    }

    /// `pack` is the traced pack that made the cases.
    pub fn write(&self, pack: &Pack) -> String {
        let mut table = format!("{}\n\n   fired      won    right  rule\n", counted(self.inputs, "input"));
        let (mut silent, mut beaten, mut idle) = (Vec::new(), Vec::new(), Vec::new());
        let catalogue = pack.catalogue();
        let wins = |section: &str| {
            catalogue
                .iter()
                .any(|rule| rule.section == section && self.rules.get(&rule.id).is_some_and(|uses| uses.won > 0))
        };
        for rule in &catalogue {
            let counts = rule
                .when
                .as_ref()
                .and_then(|condition| self.conditions.get(&condition.span().start))
                .copied()
                .unwrap_or_default();
            let mut uses = self.rules.get(&rule.id).copied().unwrap_or_default();
            let is_constraint = rule.contains_key("require");
            if uses.fired == 0 && is_constraint {
                uses.fired = counts.held;
            }
            let named = format!("{} ({})", rule.id, pack.place(rule.span.clone()));
            match (uses.fired + uses.won, &rule.when) {
                (0, None) if is_constraint => continue,
                (0, _) => {
                    silent.push(named);
                    continue;
                }
                _ if uses.won == 0 && !is_constraint && rule.force != Force::Forbids && wins(&rule.section) => {
                    beaten.push(named)
                }
                _ => {}
            }
            table += &row(uses, &format!("{} ({})", rule.id, rule.section));
            let clauses = rule.when.iter().flat_map(|condition| pack.clauses(condition)).enumerate();
            for (_, clause) in clauses.filter(|(at, _)| counts.held > 0 && counts.deciding >> (*at).min(63) & 1 == 0) {
                idle.push(format!(
                    "{}: {} ({})",
                    rule.id,
                    one_line(clause.text.get_ref()),
                    pack.place(clause.text.span())
                ));
            }
        }
        // Rows of a table, such as a head table, are rules without an id of their own.
        table.extend(
            self.rules
                .iter()
                .filter(|(id, _)| catalogue.iter().all(|rule| rule.id != **id))
                .map(|(id, uses)| row(*uses, id)),
        );
        for (title, lines) in [
            ("Rules that never fire, or only where another rule comes first", silent),
            ("Rules that fire and never win", beaten),
            ("Clauses that are never the only one to fail, and so decide nothing", idle),
            ("Classes of which no word occurs", pack.absent_classes()),
            (
                "Classes and definitions that nothing uses",
                pack.unused_names().into_iter().map(|(_, name)| name.into_inner()).collect(),
            ),
        ] {
            if !lines.is_empty() {
                let _ = write!(table, "\n{title}\n  {}\n", lines.join("\n  "));
            }
        }
        table
    }
}

fn row(Uses { fired, won, judged, right }: Uses, name: &str) -> String {
    format!("{fired:8} {won:8} {:>8}  {name}\n", if judged == 0 { "-".to_owned() } else { right.to_string() })
}
