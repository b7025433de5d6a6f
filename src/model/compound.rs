//! A compound: its members, and the brackets over them.

use crate::sorting::Sorting;
use std::ops::Range;

/// A compound, analysed in full or in part. It prints as `<<a-b>T6-c>K1`.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Compound {
    /// In the script in which they came.
    pub members: Vec<String>,
    /// In the order in which they close, so each comes after those inside it.
    pub brackets: Vec<Bracket>,
    /// The lower, the likelier. It compares only analyses of one line.
    pub cost: f32,
}

/// A group of members.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Bracket {
    /// The places of its members, counted from 0.
    pub members: Range<usize>,
    /// Its type, such as `T6`.
    pub tag: Option<String>,
    /// The id of the rule that proposes the type. A type that was given may have none.
    pub rule: Option<String>,
    /// The place of the member that is its head.
    pub head: usize,
    /// What this bracket adds to the cost of the analysis.
    pub cost: f32,
}

/// A member or a bracket, by its place in its list.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Part {
    Member(usize),
    Bracket(usize),
}

impl Bracket {
    pub(crate) fn new(members: Range<usize>, tag: Option<String>) -> Self {
        Self { head: members.end.saturating_sub(1), members, tag, rule: None, cost: 0.0 }
    }
}

impl Compound {
    pub(crate) fn of(members: Vec<String>) -> Self {
        Self { members, ..Self::default() }
    }

    pub(crate) fn span(&self, part: Part) -> Range<usize> {
        match part {
            Part::Member(at) => at..at + 1,
            Part::Bracket(at) => self.brackets[at].members.clone(),
        }
    }

    pub(crate) fn head(&self, part: Part) -> usize {
        match part {
            Part::Member(at) => at,
            Part::Bracket(at) => self.brackets[at].head,
        }
    }

    /// What stands directly inside each bracket and, as one more list, outside them all.
    pub(crate) fn parts(&self) -> Vec<Vec<Part>> {
        let (mut lists, mut waiting, mut next) = (Vec::with_capacity(self.brackets.len() + 1), Vec::new(), 0);
        for (at, bracket) in self.brackets.iter().enumerate() {
            waiting.extend((next..bracket.members.end).map(Part::Member));
            next = next.max(bracket.members.end);
            let first = waiting.partition_point(|&part| self.span(part).start < bracket.members.start);
            lists.push(waiting.split_off(first));
            waiting.push(Part::Bracket(at));
        }
        waiting.extend((next..self.members.len()).map(Part::Member));
        lists.push(waiting);
        lists
    }

    /// Restores the order of the brackets. Those over the same members keep theirs.
    pub(crate) fn sort_brackets(&mut self) {
        self.brackets.order_by_key(|bracket| (bracket.members.end, bracket.members.len()));
    }
}
