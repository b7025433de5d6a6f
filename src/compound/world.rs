//! The members of one compound and the groups over them, as conditions see them.

use std::cell::{Cell, OnceCell};
use std::ops::Range;
use std::sync::Arc;

use super::counts::{ANY, Table, View};
use super::grammar::Grammar;
use super::members::Member;
use super::types::{Side, TypeId, UNTYPED};
use crate::rules::condition::{Ref, Vocabulary, World};
use crate::rules::items::{Item, Sort};

const NODE: Sort = Sort::Node;

#[rustfmt::skip]
pub(super) const VOCABULARY: Vocabulary = Vocabulary {
    links: &[("first", NODE, NODE), ("last", NODE, NODE), ("head", NODE, NODE), ("prev", NODE, NODE), ("next", NODE, NODE)],
    ranges: &[("members", &[NODE], NODE)],
    long_ranges: &["members"],
    measures: &[
        ("together", &[NODE, NODE]), ("apart", &[NODE, NODE]), ("split_apart", &[NODE, NODE]), ("leftward", &[NODE]),
        ("tagged", &[NODE]), ("split_off", &[NODE]), ("finality", &[NODE]), ("frequency", &[NODE]),
        ("lexicalised", &[NODE]), ("sounds", &[NODE]),
    ],
};

/// Why a group has its type.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Rule(usize),
    /// No rule proposes it, or this one stands against it.
    Unproposed(Option<usize>),
}

/// A member, or one analysis of a run of members. The members come first.
#[derive(Debug, Clone)]
pub(super) struct Node {
    pub span: Range<usize>,
    pub head: usize,
    pub kind: TypeId,
    pub origin: Origin,
    /// Its two parts. Nothing for a member.
    pub parts: [Ref; 2],
    /// With that of its parts.
    pub cost: f32,
}

pub(super) struct Scene<'a> {
    pub grammar: &'a Grammar,
    pub members: &'a [Arc<Member>],
    pub nodes: Vec<Node>,
    counts: View<'a>,
    /// Raised when an answer depends on how a group is analysed inside, and not only on its members.
    pub looked_inside: Cell<bool>,
    lexicalised: OnceCell<Vec<i64>>,
}

/// The number of binary digits of a count, so that 1, 2, 4, 8, … begin new classes.
fn magnitude(count: f32) -> i64 {
    i64::from(u32::BITS - (count.ceil() as u32).leading_zeros())
}

/// `part` as a share of it and `rest`, from 1 to 5. 0 if there is nothing to go by.
fn fifths(part: f32, rest: f32) -> i64 {
    if part + rest <= 0.0 { 0 } else { 1 + (5.0 * (part + 0.5) / (part + rest + 1.0)) as i64 }
}

impl<'a> Scene<'a> {
    pub fn new(grammar: &'a Grammar, members: &'a [Arc<Member>], counts: View<'a>) -> Self {
        let (origin, parts) = (Origin::Unproposed(None), [Ref(0); 2]);
        let mut nodes = Vec::with_capacity(8 * members.len());
        let node = |at: usize| Node { span: at..at + 1, head: at, kind: UNTYPED, origin, parts, cost: 0.0 };
        nodes.extend((0..members.len()).map(node));
        Self { grammar, members, nodes, counts, looked_inside: Cell::new(false), lexicalised: OnceCell::new() }
    }

    #[inline]
    pub fn node(&self, at: Ref) -> &Node {
        &self.nodes[at.0 as usize]
    }

    /// A group of two `parts`. `cost` is its own.
    pub fn group(&self, parts: [Ref; 2], kind: TypeId, origin: Origin, cost: f32) -> Node {
        let [left, right] = parts.map(|part| self.node(part));
        let head = if self.grammar.types.list[kind].head == Side::Left { left.head } else { right.head };
        Node { span: left.span.start..right.span.end, head, kind, origin, parts, cost: left.cost + right.cost + cost }
    }

    pub fn add(&mut self, node: Node) -> Ref {
        self.nodes.push(node);
        Ref(self.nodes.len() as u32 - 1)
    }

    /// The groups of the analysis `top`, each after those inside it.
    pub fn groups(&self, top: Ref) -> Vec<&Node> {
        let (mut groups, mut waiting) = (Vec::with_capacity(self.members.len()), vec![top]);
        while let Some(node) = waiting.pop().map(|at| self.node(at)) {
            if node.span.len() > 1 {
                groups.push(node);
                waiting.extend(node.parts);
            }
        }
        groups.reverse();
        groups
    }

    #[inline]
    fn head(&self, at: Ref) -> usize {
        if at.0 as usize >= self.members.len() {
            self.looked_inside.set(true);
        }
        self.node(at).head
    }

    /// For each member, how common the stem is that it makes with the next.
    fn lexicalised(&self) -> &[i64] {
        let Grammar { sandhi, lexicon, .. } = self.grammar;
        let of_pair = |pair: &[Arc<Member>]| {
            let second = &pair[1].facts.stem;
            let usage = lexicon.usage(&sandhi.join([&*sandhi.form(&pair[0].sounds, second, None).0, second]));
            magnitude(usage.free + usage.last).min(3)
        };
        self.lexicalised.get_or_init(|| self.members.windows(2).map(of_pair).chain([0]).collect())
    }
}

impl World for Scene<'_> {
    #[inline]
    fn item(&self, at: Ref) -> &Item {
        self.members.get(at.0 as usize).map(|member| &member.item).unwrap_or_else(|| {
            self.looked_inside.set(true);
            &self.grammar.type_items[self.node(at).kind]
        })
    }

    #[inline]
    fn extent(&self, at: Ref) -> Range<i64> {
        let span = &self.node(at).span;
        span.start as i64..span.end as i64
    }

    #[inline]
    fn follow(&self, link: usize, from: Ref) -> Option<Ref> {
        let span = &self.node(from).span;
        let member = match link {
            0 => span.start,
            1 => span.end - 1,
            2 => self.head(from),
            3 => span.start.checked_sub(1)?,
            _ => Some(span.end).filter(|&next| next < self.members.len())?,
        };
        Some(Ref(member as u32))
    }

    fn any(&self, _: usize, arguments: &[Ref], visit: &mut dyn FnMut(Ref) -> bool) -> bool {
        arguments.first().is_some_and(|&at| self.node(at).span.clone().any(|member| visit(Ref(member as u32))))
    }

    fn measure(&self, measure: usize, arguments: &[Ref]) -> i64 {
        let (Some(&first), Some(&last)) = (arguments.first(), arguments.last()) else { return 0 };
        let (at, other) = (self.head(first), self.head(last));
        let (x, y, count) = (&self.members[at], &self.members[other], |table, a, b| self.counts.get(table, a, b));
        let is_last = |at: usize| at + 1 == self.members.len();
        match measure {
            0 => magnitude(count(Table::Heads, x.stem, y.stem)),
            1 => magnitude(count(Table::Neighbours, x.stem, y.stem)),
            2 => magnitude(count(Table::Splits, x.form, if is_last(other) { y.stem } else { y.form })),
            3 => fifths(count(Table::Heads, ANY, x.stem), count(Table::Heads, x.stem, ANY)),
            4 => magnitude(count(Table::Heads, ANY, x.stem) + count(Table::Heads, x.stem, ANY)),
            5 if is_last(at) => magnitude(count(Table::Splits, ANY, x.stem) + count(Table::Splits, x.stem, ANY)),
            5 => magnitude(count(Table::Splits, x.form, ANY)),
            6 => fifths(x.counts[1], x.counts[0]),
            7 => magnitude(x.counts.iter().sum()),
            8 => self.lexicalised()[at],
            _ => x.sounds.len() as i64,
        }
    }
}
