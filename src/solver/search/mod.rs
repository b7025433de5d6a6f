//! The exact search for the cheapest trees. It knows arcs and prices, and nothing of rules.
//!
//! It is a branch and bound. The bound is the cheapest spanning tree over words, which relaxes the choice of analyses
//! and the constraints. Wherever that tree has a flaw (`flaws`), the search splits the parses in two so that the tree
//! is in neither half (`branch`), and goes on in the half with the lower bound first (`order`). Where that takes long,
//! Lagrangian multipliers on the flaws (`cuts`, `tolls`) give a much closer bound.
//!
//! Its words:
//! - A *flaw* is a violated constraint: something the relaxed tree has that a parse cannot have, or must pay for.
//! - A *need* is an existential constraint on an edge: some other edge of the parse must go with it.
//! - A *loose* edge is the dummy attachment by which a word stays without a head, in a partial parse.
//! - A *live* edge is one that is still in the domain of its word, in a branch.
//! - An edge's *slack* is its reduced cost.

mod arborescence;
mod branch;
mod cuts;
mod flaws;
mod memory;
mod order;
mod support;
#[cfg(test)]
mod tests;
mod tolls;

pub(crate) use order::solve;
pub(crate) use support::{Support, supports};

/// Costs are whole numbers, so that sums are exact and ties are the same on every machine.
pub(crate) type Cost = i64;

/// The price of what a hard constraint forbids.
pub(crate) const FORBIDDEN: Cost = Cost::MAX / 2;
/// Paid by every word without a head, so that fewer fragments always win.
const FRAGMENT: Cost = 1 << 52;
/// Paid besides by a fragment that no root rule allows.
const LOOSE: Cost = 1 << 48;

/// A way for one analysis of a word to be attached.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Edge {
    pub dep: End,
    /// `None` for the root of a tree or a fragment.
    pub head: Option<End>,
    pub cost: Cost,
    /// The last resort: the analysis hangs from nothing, and no constraint applies to it.
    pub is_loose: bool,
}

/// An analysis, numbered through the sentence, and its word.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct End {
    pub word: u32,
    pub node: u32,
}

/// A partner that an edge must have, or else pay for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Need {
    pub id: usize,
    pub price: Cost,
}

/// What is searched. No price is negative, and none is asked about a loose edge.
pub(crate) trait Problem {
    fn word_count(&self) -> usize;

    /// Sorted by their dependent's word. If every analysis has a loose edge, there is always a result.
    fn edges(&self) -> &[Edge];

    /// What it costs to have both edges, which belong to different words. The same in either order.
    fn pair_price(&self, a: usize, b: usize) -> Cost;

    fn needs(&self, edge: usize) -> &[Need];

    fn meets(&self, edge: usize, need: usize, partner: usize) -> bool;

    /// Two edges for which this is the same belong to one word, and the same edges meet their `need`.
    fn partners_key(&self, edge: usize, _need: usize) -> u64 {
        edge as u64
    }
}

/// One edge for each word.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Solution {
    /// The edges' costs and all prices.
    pub cost: Cost,
    pub edges: Vec<usize>,
}

#[derive(Debug)]
pub(crate) struct Solutions {
    /// The cheapest full parses in order or, if there is none, the best partial one.
    pub ranked: Vec<Solution>,
    /// False if the budget ran out, so that cheaper parses may exist.
    pub is_proven: bool,
    pub steps: u64,
}

/// How much to look for.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Limits {
    pub parses: usize,
    /// A step is one look at an edge, or at a pair of words or edges.
    pub steps: u64,
    /// After so many the search for one parse takes to tolls.
    pub plain_steps: u64,
    /// The size of a typical difference in cost. It steers the search, and never changes a proven result.
    pub stride: Cost,
}

impl Edge {
    /// What the search adds to the edge's own cost.
    fn surcharge(&self) -> Cost {
        Cost::from(self.head.is_none()) * FRAGMENT + Cost::from(self.is_loose) * LOOSE
    }
}
