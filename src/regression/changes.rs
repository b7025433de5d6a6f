//! What differs between two results for one input.

use std::fmt;

use crate::job::{Case, Decision};

/// What gold data makes of a change.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Verdict {
    Fixed,
    Broken,
    /// Right both before and after, or wrong both times.
    Neutral,
}

#[derive(Debug, Clone)]
pub(crate) struct Change {
    pub subject: String,
    /// The label before and after, with its head where that has changed.
    pub outcome: [String; 2],
    pub labels: [String; 2],
    pub rules: [String; 2],
    pub has_moved: bool,
    /// The place holds another word, or other members.
    has_other_words: bool,
    /// `None` without gold.
    pub verdict: Option<Verdict>,
}

/// The changes from `old` to `new`, which has the gold.
pub(crate) fn between(old: &Case, new: &Case) -> Vec<Change> {
    let gone = old.decisions.iter().filter(|decision| new.at(&decision.place).is_none());
    let change = |present: &Decision| {
        let place = &present.place;
        let both = [old.at(place), new.at(place)];
        let [before, after] = both.map(|decision| {
            decision.map(|decision| (&decision.subject, &decision.label, &decision.head, &decision.rules))
        });
        if before == after {
            return None;
        }
        let has_moved = before.map(|before| before.2) != after.map(|after| after.2);
        let outcome = |(case, decision): (&Case, Option<&Decision>)| match decision {
            Some(decision) if has_moved => case.phrase(&decision.label, &decision.head),
            Some(decision) => decision.label.clone(),
            None => "nothing".to_owned(),
        };
        // Of several rules, the last that differs says the most.
        let rule = |[own, other]: [Option<&Decision>; 2]| {
            let Some(own) = own else { return "no rule".to_owned() };
            own.rules
                .iter()
                .rfind(|rule| other.is_none_or(|other| !other.rules.contains(rule)))
                .map_or(own.rule(), String::as_str)
                .to_owned()
        };
        let verdict = new.is_right(place, both[0]).zip(new.is_right(place, both[1])).map(|right| match right {
            (false, true) => Verdict::Fixed,
            (true, false) => Verdict::Broken,
            _ => Verdict::Neutral,
        });
        Some(Change {
            subject: present.subject.clone(),
            outcome: [(old, both[0]), (new, both[1])].map(outcome),
            labels: both.map(|decision| decision.map_or("nothing", |decision| &decision.label).to_owned()),
            rules: [both, [both[1], both[0]]].map(rule),
            has_moved,
            has_other_words: before.map(|it| it.0) != after.map(|it| it.0),
            verdict,
        })
    };
    gone.chain(&new.decisions).filter_map(change).collect()
}

/// `a → b`, or just `a` if they are the same.
pub(crate) fn arrow([before, after]: &[String; 2]) -> String {
    if before == after { before.clone() } else { format!("{before} → {after}") }
}

impl Change {
    /// Only the rule behind the decision is another.
    pub fn is_of_rule_alone(&self) -> bool {
        self.labels[0] == self.labels[1] && !self.has_moved && !self.has_other_words
    }

    /// What is broken comes first, then what is fixed, and changes of rule alone last.
    pub fn order(&self) -> u8 {
        match self.verdict {
            Some(Verdict::Broken) => 0,
            Some(Verdict::Fixed) => 1,
            _ => 2 + u8::from(self.is_of_rule_alone()),
        }
    }
}

/// The one line for `count` changes of rule alone, or nothing for none.
pub(crate) fn folded(count: usize) -> String {
    if count == 0 {
        String::new()
    } else {
        format!("{} of rule alone; --rule-changes lists them\n", crate::job::counted(count, "change"))
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(["fixed", "broken", "neutral"][*self as usize])
    }
}

impl fmt::Display for Change {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}: {} ({})", self.subject, arrow(&self.outcome), arrow(&self.rules))?;
        self.verdict.iter().try_for_each(|verdict| write!(out, "  {verdict}"))
    }
}

/// Changes counted by their verdict.
#[derive(Debug, Default, Clone, Copy)]
pub(crate) struct Tally {
    pub all: usize,
    verdicts: [usize; 3],
}

impl Tally {
    pub fn add(&mut self, change: &Change) {
        self.all += 1;
        change.verdict.iter().for_each(|&verdict| self.verdicts[verdict as usize] += 1);
    }

    /// ` (2 fixed, 1 broken, 0 neutral)`, or nothing without gold.
    pub fn verdicts(&self) -> String {
        match self.verdicts {
            [0, 0, 0] => String::new(),
            [fixed, broken, neutral] => format!(" ({fixed} fixed, {broken} broken, {neutral} neutral)"),
        }
    }
}
