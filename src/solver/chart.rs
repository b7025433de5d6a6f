//! One sentence's analyses and the arcs that rules propose between them, as conditions see them.

use std::ops::Range;
use std::sync::atomic::AtomicU64;

use crate::rules::condition::{Condition, MAX_ARGUMENTS, Ref, Vocabulary, World};
use crate::rules::items::Item;
use crate::rules::items::Sort::{Arc, Node};

use crate::rules::{Compiler, Text};
use crate::solver::grammar::{Grammar, Rule};
use crate::solver::prune::Pruning;
use crate::solver::relations::Relation;

/// Past these a sentence is refused: the chart grows with the square of its analyses.
pub(crate) const MAX_WORDS: usize = 250;
const MAX_ANALYSES: usize = 2_500;
pub(super) const MAX_ARCS: usize = 1_000_000;

pub(crate) static VOCABULARY: Vocabulary = Vocabulary {
    links: &[("prev", Node, Node), ("next", Node, Node), ("word", Node, Node), ("head", Arc, Node), ("dep", Arc, Node)],
    ranges: &[
        ("words", &[], Node),
        ("between", &[Node, Node], Node),
        ("left", &[Node], Node),
        ("right", &[Node], Node),
        ("analyses_of", &[Node], Node),
        ("analyses", &[], Node),
        ("arcs", &[], Arc),
    ],
    long_ranges: &["words", "between", "left", "right", "analyses"],
    measures: &[("crosses", &[Arc, Arc]), ("word_count", &[])],
};

/// Indices of [`VOCABULARY`].
pub(crate) mod names {
    pub const PREV: usize = 0;
    pub const NEXT: usize = 1;
    pub const WORD: usize = 2;
    pub const HEAD: usize = 3;
    pub const DEP: usize = 4;

    pub const WORDS: usize = 0;
    pub const BETWEEN: usize = 1;
    pub const LEFT: usize = 2;
    pub const RIGHT: usize = 3;
    pub const ANALYSES_OF: usize = 4;
    pub const ANALYSES: usize = 5;
    pub const ARCS: usize = 6;

    pub const CROSSES: usize = 0;
    pub const WORD_COUNT: usize = 1;
}
use names::*;

/// Marks a reference to an arc. Words are `0..n`, and analyses follow them.
const ARC: u32 = 1 << 30;
/// Marks a reference that belongs to the chart's [`Chart::surroundings`].
pub(crate) const FOREIGN: u32 = 1 << 31;

/// A word for the chart: its analyses, and one item that stands for any of them.
#[derive(Debug, Clone)]
pub(crate) struct Entry<'a> {
    pub any: &'a Item,
    pub analyses: Vec<&'a Item>,
}

/// An arc that a rule proposes. Its ends are nodes: analyses, numbered through the sentence.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Proposal {
    pub rule: u32,
    pub dep: u32,
    /// `None` for a root.
    pub head: Option<u32>,
    /// The least that a rule asks for it. A rule that decides has the arc even where another is cheaper.
    pub cost: f32,
}

#[derive(Clone)]
pub(crate) struct Chart<'a> {
    pub grammar: &'a Grammar,
    /// The nodes of each word.
    pub words: Vec<Range<u32>>,
    /// In the order of their dependents.
    pub arcs: Vec<Proposal>,
    pub pruning: Pruning,
    /// The item and the word of every word, and then of every node.
    pub(super) items: Vec<(&'a Item, u32)>,
    /// Answers for the links, ranges and measures that a job adds to [`VOCABULARY`], which it is
    /// asked for by their index among the added ones. It knows a word of this sentence by its
    /// number, and marks its own things with [`FOREIGN`].
    pub(super) surroundings: Option<&'a (dyn World + Sync)>,
    /// Those about no variable, and then for each item those about it. Empty for a long sentence.
    pub(super) memos: std::sync::Arc<[AtomicU64]>,
}

/// Reports a condition that looks at `arcs` where no parse exists yet.
pub(crate) fn refuse_arcs(compiler: &mut Compiler<'_>, condition: &Condition, written: &Text) {
    if condition.test().ranges_over(ARCS) {
        compiler.reject(written.span(), "`arcs` can only be used in a constraint's `require`");
    }
}

impl<'a> Chart<'a> {
    /// Prunes the lattice if asked to, and proposes arcs. Fails with the cause if the sentence is too large.
    pub fn new(
        grammar: &'a Grammar,
        entries: &[Entry<'a>],
        surroundings: Option<&'a (dyn World + Sync)>,
        prune: bool,
    ) -> Result<Self, String> {
        let mut chart = Self::of_words(grammar, entries, surroundings)?;
        if prune {
            chart.pruning = Pruning::of(&chart);
        }
        chart.arcs = chart
            .propose()
            .ok_or_else(|| format!("the rules propose more than {MAX_ARCS} arcs; split the sentence"))?;
        Ok(chart)
    }

    /// The lattice alone, with no arcs.
    pub fn of_words(
        grammar: &'a Grammar,
        entries: &[Entry<'a>],
        surroundings: Option<&'a (dyn World + Sync)>,
    ) -> Result<Self, String> {
        let mut items: Vec<_> = entries.iter().map(|entry| entry.any).zip(0..).collect();
        let mut words = Vec::with_capacity(entries.len());
        for (entry, word) in entries.iter().zip(0..) {
            let first = (items.len() - entries.len()) as u32;
            items.extend(entry.analyses.iter().map(|&item| (item, word)));
            words.push(first..first + entry.analyses.len() as u32);
        }
        let (word_count, node_count) = (words.len(), items.len() - words.len());
        if word_count > MAX_WORDS || node_count > MAX_ANALYSES {
            return Err(format!(
                "the sentence has {word_count} words and {node_count} analyses; the limits are {MAX_WORDS} and {MAX_ANALYSES}, so split it"
            ));
        }
        let [of_sentence, of_item] = if word_count < 64 { grammar.schema.memos } else { [0; 2] };
        let memos = (0..of_sentence + of_item * items.len()).map(|_| AtomicU64::new(0)).collect();
        Ok(Self { grammar, words, arcs: Vec::new(), pruning: Pruning::none(node_count), items, surroundings, memos })
    }

    #[inline]
    pub fn rule(&self, arc: usize) -> &'a Rule {
        &self.grammar.rules[self.arcs[arc].rule as usize]
    }

    pub fn relation(&self, arc: usize) -> &'a Relation {
        &self.grammar.relations[self.rule(arc).relation]
    }

    /// The word that an arc attaches.
    #[inline]
    pub fn dep(&self, arc: usize) -> usize {
        self.word_of(self.arcs[arc].dep) as usize
    }

    pub fn head(&self, arc: usize) -> Option<usize> {
        self.arcs[arc].head.map(|head| self.word_of(head) as usize)
    }

    pub fn node_count(&self) -> u32 {
        (self.items.len() - self.words.len()) as u32
    }

    /// The nodes that pruning left.
    pub fn live_nodes(&self) -> impl Iterator<Item = u32> {
        (0..self.node_count()).filter(|&node| self.pruning.dropped_by(node).is_none())
    }

    #[inline]
    pub fn node(&self, node: u32) -> Ref {
        Ref(self.words.len() as u32 + node)
    }

    #[inline]
    pub fn arc(arc: usize) -> Ref {
        Ref(ARC | arc as u32)
    }

    #[inline]
    pub fn word_of(&self, node: u32) -> u32 {
        self.items[self.words.len() + node as usize].1
    }

    /// The word itself for one of its analyses, and anything else as it is.
    #[inline]
    fn whole(&self, at: Ref) -> Ref {
        self.items.get(at.0 as usize).map_or(at, |(_, word)| Ref(*word))
    }

    #[inline]
    fn proposal(&self, at: Ref) -> Option<&Proposal> {
        self.arcs.get((at.0 ^ ARC) as usize)
    }

    /// The first and last word of an arc that has a head.
    fn ends(&self, at: Ref) -> Option<(u32, u32)> {
        let arc = self.proposal(at)?;
        let (dep, head) = (self.word_of(arc.dep), self.word_of(arc.head?));
        Some((dep.min(head), dep.max(head)))
    }

    /// The item of what is neither a word nor an analysis.
    fn other_item(&self, at: Ref) -> &Item {
        static NOTHING: std::sync::LazyLock<Item> = std::sync::LazyLock::new(Item::default);
        match (self.proposal(at), self.surroundings) {
            (Some(arc), _) => &self.grammar.rules[arc.rule as usize].item,
            (None, Some(surroundings)) => surroundings.item(at),
            (None, None) => &NOTHING,
        }
    }

    /// The words or analyses in one of the chart's own ranges.
    #[inline(always)]
    fn members(&self, range: usize, arguments: &[Ref]) -> Range<u32> {
        let word = |argument: usize| self.items.get(arguments.get(argument)?.0 as usize).map(|(_, word)| *word);
        let count = self.words.len() as u32;
        match (range, word(0), word(1)) {
            (WORDS, ..) => 0..count,
            (BETWEEN, Some(a), Some(b)) => a.min(b) + 1..a.max(b),
            (LEFT, Some(word), _) => 0..word,
            (RIGHT, Some(word), _) => word + 1..count,
            (ANALYSES_OF, Some(word), _) => {
                count + self.words[word as usize].start..count + self.words[word as usize].end
            }
            (ANALYSES, ..) => count..self.items.len() as u32,
            _ => 0..0,
        }
    }

    fn wholes(&self, arguments: &[Ref]) -> [Ref; MAX_ARGUMENTS] {
        std::array::from_fn(|at| arguments.get(at).map_or(Ref::default(), |&one| self.whole(one)))
    }
}

/// Whether two spans, each its first and last word, overlap without one holding the other.
#[inline]
pub(crate) fn cross(a: (u32, u32), b: (u32, u32)) -> bool {
    (a.0 < b.0 && b.0 < a.1 && a.1 < b.1) || (b.0 < a.0 && a.0 < b.1 && b.1 < a.1)
}

impl World for Chart<'_> {
    #[inline(always)]
    fn item(&self, at: Ref) -> &Item {
        match self.items.get(at.0 as usize) {
            Some((item, _)) => item,
            None => self.other_item(at),
        }
    }

    #[inline]
    fn extent(&self, at: Ref) -> Range<i64> {
        if let Some(&(_, word)) = self.items.get(at.0 as usize) {
            return i64::from(word)..i64::from(word) + 1;
        }
        match (self.proposal(at), self.surroundings) {
            (Some(arc), _) => {
                let (first, last) = self.ends(at).unwrap_or((self.word_of(arc.dep), self.word_of(arc.dep)));
                i64::from(first)..i64::from(last) + 1
            }
            (None, surroundings) => surroundings.map_or(0..0, |surroundings| surroundings.extent(at)),
        }
    }

    #[inline]
    fn identity(&self, at: Ref) -> Ref {
        self.whole(at)
    }

    #[inline(always)]
    fn follow(&self, link: usize, from: Ref) -> Option<Ref> {
        let word = || self.items.get(from.0 as usize).map(|(_, word)| *word);
        match link {
            PREV => word()?.checked_sub(1).map(Ref),
            NEXT => Some(Ref(word()? + 1)).filter(|next| (next.0 as usize) < self.words.len()),
            WORD => word().map(Ref),
            HEAD => self.proposal(from)?.head.map(|head| self.node(head)),
            DEP => Some(self.node(self.proposal(from)?.dep)),
            added => self.surroundings?.follow(added - VOCABULARY.links.len(), self.whole(from)),
        }
    }

    #[inline]
    fn any(&self, range: usize, arguments: &[Ref], visit: &mut dyn FnMut(Ref) -> bool) -> bool {
        if let Some(added) = range.checked_sub(VOCABULARY.ranges.len()) {
            return self.surroundings.is_some_and(|surroundings| {
                surroundings.any(added, &self.wholes(arguments)[..arguments.len().min(MAX_ARGUMENTS)], visit)
            });
        }
        self.members(range, arguments).any(|member| visit(Ref(member)))
    }

    #[inline(always)]
    fn words_in(&self, range: usize, arguments: &[Ref]) -> Option<u64> {
        let words = matches!(range, WORDS | BETWEEN | LEFT | RIGHT).then(|| self.members(range, arguments))?;
        Some(((1 << words.end) - 1) & !((1 << words.start) - 1))
    }

    #[inline(always)]
    fn memo(&self, number: usize, about: Option<Ref>) -> Option<(&AtomicU64, usize)> {
        let [of_sentence, of_item] = self.grammar.schema.memos;
        // What is no word and no analysis has a number beyond them all.
        let row = about.map_or(0, |about| of_sentence.saturating_add(of_item.saturating_mul(about.0 as usize)));
        Some((self.memos.get(row.saturating_add(number))?, self.words.len()))
    }

    #[inline]
    fn measure(&self, measure: usize, arguments: &[Ref]) -> i64 {
        match (measure, arguments) {
            (CROSSES, &[a, b]) => self.ends(a).zip(self.ends(b)).is_some_and(|(a, b)| cross(a, b)).into(),
            (WORD_COUNT, _) => self.words.len() as i64,
            _ => {
                let added = measure.checked_sub(VOCABULARY.measures.len()).zip(self.surroundings);
                added.map_or(0, |(added, surroundings)| {
                    surroundings.measure(added, &self.wholes(arguments)[..arguments.len().min(MAX_ARGUMENTS)])
                })
            }
        }
    }
}
