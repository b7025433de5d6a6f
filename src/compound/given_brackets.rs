//! What the brackets and types that a line comes with leave open.

use std::ops::Range;

use super::types::{TypeId, Types, UNFINISHED};
use crate::model::compound::{Compound, Part};

/// What may stand over one run of members.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Limit {
    Free,
    Nothing,
    /// A bracket of any type.
    Bracket,
    /// This type, whatever the rules say.
    Only(TypeId),
}

/// A limit for each run of members, or none at all.
#[derive(Debug, Default)]
pub(super) struct Limits {
    count: usize,
    table: Vec<Limit>,
}

impl Limits {
    /// A bracket with a type keeps its parts as they are. One without may get more brackets inside, unless `exact`.
    pub fn of(given: &Compound, types: &Types, exact: bool) -> Self {
        if given.brackets.is_empty() {
            return Self::default();
        }
        let count = given.members.len();
        let mut limits = Self { count, table: vec![Limit::Free; count * (count + 1)] };
        for (bracket, parts) in given.brackets.iter().zip(given.parts()).filter(|(_, parts)| parts.len() > 1) {
            let kind = bracket.tag.as_deref().and_then(|tag| types.find(tag));
            limits.require(&bracket.members, kind);
            if kind.is_some() || exact {
                let open = kind.and_then(|kind| types.list[kind].many).unwrap_or(UNFINISHED);
                limits.keep_flat(given, &parts, open);
            }
        }
        limits
    }

    /// Like [`Limits::of`], with one more bracket, whose parts are left open. `None` if it conflicts with the others.
    pub fn with(given: &Compound, types: &Types, span: &Range<usize>, kind: Option<TypeId>) -> Option<Self> {
        let (mut limits, count) = (Self::of(given, types, false), given.members.len());
        limits.count = count;
        limits.table.resize(count * (count + 1), Limit::Free);
        match limits.at(span) {
            Limit::Free | Limit::Bracket => limits.require(span, kind),
            Limit::Only(own) if !types.list[own].is_open && kind.is_none_or(|kind| kind == own) => {}
            _ => return None,
        }
        Some(limits)
    }

    fn require(&mut self, span: &Range<usize>, kind: Option<TypeId>) {
        self.set(span.clone(), kind.map_or(Limit::Bracket, Limit::Only));
        for inside in span.start + 1..span.end {
            (0..span.start).for_each(|start| self.set(start..inside, Limit::Nothing));
            (span.end + 1..=self.count).for_each(|end| self.set(inside..end, Limit::Nothing));
        }
    }

    /// The chart takes the parts of a flat bracket one by one from the left.
    fn keep_flat(&mut self, given: &Compound, parts: &[Part], open: TypeId) {
        for (first, last) in (0..parts.len()).flat_map(|first| (first + 1..parts.len()).map(move |last| (first, last)))
        {
            let span = given.span(parts[first]).start..given.span(parts[last]).end;
            if first > 0 {
                self.set(span, Limit::Nothing);
            } else if last + 1 < parts.len() {
                self.set(span, Limit::Only(open));
            }
        }
    }

    fn set(&mut self, span: Range<usize>, limit: Limit) {
        self.table[span.start * (self.count + 1) + span.end] = limit;
    }

    #[inline]
    pub fn at(&self, span: &Range<usize>) -> Limit {
        self.table.get(span.start * (self.count + 1) + span.end).copied().unwrap_or(Limit::Free)
    }
}
