//! The rules of one section, indexed so that few of them are tried on a node.

use super::rules::{Categories, Rule};
use super::world::{Tree, is_steady};
use crate::rules::condition::{Candidates, Ref, Screen};
use crate::rules::items::bits;

/// Rules in order, and for each category those that can apply to it.
pub(super) struct Indexed<A> {
    pub rules: Vec<(Categories, Rule<A>)>,
    pub blocks: Vec<Block>,
}

/// As many rules as one screen takes.
pub(super) struct Block {
    /// The place of its first rule.
    pub first: usize,
    by_category: Vec<Candidates>,
    /// By the category of a second node, in a section whose rules name one.
    by_other: Vec<Candidates>,
    screen: Screen,
}

impl Block {
    /// The rules that may fit `values`, among which are a node of `category` and perhaps one of an `other`.
    #[inline]
    pub fn candidates(&self, category: usize, other: Option<usize>, tree: &Tree<'_>, values: &[Ref]) -> Candidates {
        match self.by_category[category] & other.and_then(|other| self.by_other.get(other)).unwrap_or(&!0) {
            0 => 0,
            own => self.screen.narrow(own, tree, values),
        }
    }
}

/// For each of `count` categories, the rules that name it.
fn by_category<'c>(named: impl Iterator<Item = &'c Categories> + Clone, count: usize) -> Vec<Candidates> {
    let naming = |category| named.clone().zip(0..).map(|(own, at)| Candidates::from(own.has(category)) << at).sum();
    (0..count).map(naming).collect()
}

impl<A> Indexed<A> {
    pub fn new(rules: Vec<(Categories, Rule<A>)>, categories: usize) -> Self {
        let block = |(number, own): (usize, &[(Categories, Rule<A>)])| Block {
            first: number * Screen::SIZE,
            by_category: by_category(own.iter().map(|(categories, _)| categories), categories + 1),
            by_other: Vec::new(),
            screen: Screen::new(&own.iter().map(|(_, rule)| &rule.when).collect::<Vec<_>>(), is_steady),
        };
        Self { blocks: rules.chunks(Screen::SIZE).enumerate().map(block).collect(), rules }
    }

    /// Indexes the rules also by the categories that they name for a second node.
    pub fn also_by(mut self, other: fn(&A) -> &Categories) -> Self {
        for (block, own) in self.blocks.iter_mut().zip(self.rules.chunks(Screen::SIZE)) {
            block.by_other = by_category(own.iter().map(|(_, rule)| other(&rule.action)), block.by_category.len());
        }
        self
    }

    pub fn of(&self, category: usize) -> impl Iterator<Item = &Rule<A>> {
        self.among(move |block| block.by_category[category])
    }

    /// Those of `category`, without most that do not fit `values`.
    #[inline]
    pub fn likely<'s>(&'s self, category: usize, tree: &Tree<'_>, values: &[Ref]) -> impl Iterator<Item = &'s Rule<A>> {
        self.among(move |block| block.candidates(category, None, tree, values))
    }

    /// The `candidates` of each block, in order.
    #[inline]
    pub fn among(&self, candidates: impl Fn(&Block) -> Candidates) -> impl Iterator<Item = &Rule<A>> {
        let (mut blocks, mut first, mut open) = (self.blocks.iter(), 0, bits(0));
        std::iter::from_fn(move || {
            loop {
                if let Some(at) = open.next() {
                    return Some(&self.rules[first + at].1);
                }
                let block = blocks.next()?;
                (first, open) = (block.first, bits(candidates(block)));
            }
        })
    }
}
