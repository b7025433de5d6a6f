//! A tree as conditions see it: displaced phrases at home, gaps gone, and the arcs made so far.

use std::iter::successors;
use std::ops::Range;

use super::items::Items;
use super::rules::{RuleId, Rules};
use super::sections::Side;
use super::{ArcTrace, Trace};
use crate::rules::condition::{Path, Ref, Vocabulary, World};
use crate::rules::items::Item;
use crate::rules::items::Sort::{Arc, Node as Any};

/// [`Tree`] answers for these by their places, in this order.
pub(super) static VOCABULARY: Vocabulary = Vocabulary {
    links: &[
        ("parent", Any, Any),
        ("head", Any, Any),
        ("word", Any, Any),
        ("next", Any, Any),
        ("prev", Any, Any),
        ("first", Any, Any),
        ("last", Any, Any),
        ("top", Any, Any),
        ("governor", Any, Any),
        ("first_word", Any, Any),
        ("last_word", Any, Any),
        ("next_word", Any, Any),
        ("prev_word", Any, Any),
        ("arc", Any, Arc),
    ],
    ranges: &[
        ("children", &[Any], Any),
        ("siblings", &[Any], Any),
        ("earlier", &[Any], Any),
        ("later", &[Any], Any),
        ("ancestors", &[Any], Any),
        ("spine", &[Any], Any),
        ("words", &[Any], Any),
        ("dependents", &[Any], Any),
    ],
    long_ranges: &["words"],
    measures: &[("is_word", &[Any]), ("displaced", &[Any]), ("supplied", &[Any]), ("would_cross", &[Any, Any])],
};

/// Whether re-attaching a word changes what the path leads to only for that word, its head, and their dependents.
pub(super) fn is_steady(path: &Path) -> bool {
    let mut links = path.links.iter().map(|&link| VOCABULARY.links[link].0);
    links.clone().eq(["arc"]) || links.all(|link| link != "arc" && link != "governor")
}

/// Set in a [`Ref`] that stands for the arc of a word, and not for the word.
pub(super) const ARC: u32 = 1 << 31;

#[derive(Debug, Clone, Copy)]
pub(super) enum Relation {
    /// A place in the pack's relations.
    Named(usize),
    /// A place in the cache of items.
    Read(usize),
}

#[derive(Debug, Clone, Default)]
pub(super) struct Node {
    /// Its place in the cache of items.
    pub entry: usize,
    pub category: usize,
    pub parent: Option<Ref>,
    pub first: Option<Ref>,
    pub last: Option<Ref>,
    pub next: Option<Ref>,
    pub prev: Option<Ref>,
    /// The head child of a phrase.
    pub head: Option<Ref>,
    /// The word that heads it; for a word, itself.
    pub word: Option<Ref>,
    /// The words that are spoken inside its brackets.
    pub extent: Range<u32>,
    pub is_displaced: bool,
}

/// What only a word has.
#[derive(Debug, Clone, Default)]
pub(super) struct Word {
    pub node: Ref,
    /// The largest phrase that it heads, or else itself.
    pub top: Ref,
    pub governor: Option<Ref>,
    pub relation: Option<Relation>,
    /// Its form and the rule behind it, if it is not in the input.
    pub supplied: Option<(String, RuleId)>,
    pub trace: ArcTrace,
}

pub(super) struct Tree<'a> {
    pub rules: &'a Rules,
    pub items: &'a mut Items,
    /// Numbered as in the phrase tree.
    pub nodes: Vec<Node>,
    /// In spoken order.
    pub words: Vec<Word>,
    pub trace: Trace,
    /// Each with the node that it is about.
    pub warnings: Vec<(usize, String)>,
}

impl std::ops::Index<Ref> for Tree<'_> {
    type Output = Node;

    #[inline]
    fn index(&self, at: Ref) -> &Node {
        &self.nodes[at.0 as usize]
    }
}

impl std::ops::IndexMut<Ref> for Tree<'_> {
    fn index_mut(&mut self, at: Ref) -> &mut Node {
        &mut self.nodes[at.0 as usize]
    }
}

impl<'a> Tree<'a> {
    pub fn new(rules: &'a Rules, items: &'a mut Items, nodes: usize) -> Self {
        let (words, trace, warnings) = (Vec::with_capacity(nodes), Trace::default(), Vec::new());
        Self { rules, items, nodes: vec![Node::default(); nodes], words, trace, warnings }
    }

    pub fn set_entry(&mut self, node: Ref, entry: usize) {
        (self[node].entry, self[node].category) = (entry, self.items.entries[entry].category);
    }

    /// Makes `node` the next word.
    pub fn push_word(&mut self, node: Ref, supplied: Option<(String, RuleId)>) {
        let place = self.words.len() as u32;
        (self[node].word, self[node].extent) = (Some(node), place..place + 1);
        self.words.push(Word { node, top: node, supplied, ..Word::default() });
    }

    /// The place in the sentence of the word that heads `node`.
    #[inline]
    pub fn place(&self, node: Ref) -> Option<usize> {
        Some(self[self[node].word?].extent.start as usize)
    }

    /// The word that heads `node`.
    #[inline]
    pub fn word(&self, node: Ref) -> Option<&Word> {
        self.words.get(self.place(node)?)
    }

    pub fn word_mut(&mut self, node: Ref) -> Option<&mut Word> {
        self.place(node).and_then(|place| self.words.get_mut(place))
    }

    pub fn children(&self, phrase: Ref, from: Side) -> impl Iterator<Item = Ref> {
        let is_forward = from == Side::Left;
        let start = if is_forward { self[phrase].first } else { self[phrase].last };
        successors(start, move |&child| if is_forward { self[child].next } else { self[child].prev })
    }

    pub fn relation_name(&self, relation: Relation) -> &str {
        match relation {
            Relation::Named(at) => &self.rules.relations[at].0,
            Relation::Read(entry) => &self.items.entries[entry].text,
        }
    }

    /// Whether an arc from `dep` to `head` would pass over a word that is not under `head`, or cross an arc over `dep`.
    fn would_cross(&self, dep: Ref, head: Ref) -> bool {
        let (Some(dep), Some(head)) = (self.place(dep), self.place(head)) else { return false };
        let above = |&place: &usize| self.place(self.words[place].governor?);
        let is_between = |place: usize| dep.min(head) < place && place < dep.max(head);
        let is_beyond_dep = |place: usize| if dep < head { place < dep } else { place > dep };
        let crosses = |place: usize| match (is_between(place), above(&place)) {
            (true, Some(other)) if is_between(other) => false,
            (true, Some(other)) if is_beyond_dep(other) => true,
            (true, other) => !successors(other, above).any(|word| word == head || word == dep),
            (false, other) => is_beyond_dep(place) && other.is_some_and(is_between),
        };
        dep.abs_diff(head) > 1 && (0..self.words.len()).any(crosses)
    }

    fn word_at(&self, place: u32) -> Option<Ref> {
        self.words.get(place as usize).map(|word| word.node)
    }
}

impl World for Tree<'_> {
    #[inline(always)]
    fn item(&self, at: Ref) -> &Item {
        if at.0 & ARC == 0 {
            return &self.items.entries[self[at].entry].item;
        }
        match self.word(Ref(at.0 & !ARC)).and_then(|word| word.relation) {
            Some(Relation::Read(entry)) => &self.items.entries[entry].item,
            Some(Relation::Named(relation)) => &self.rules.relations[relation].1,
            None => &self.rules.relations[self.rules.default_relation].1,
        }
    }

    fn extent(&self, at: Ref) -> Range<i64> {
        let words = &self[Ref(at.0 & !ARC)].extent;
        words.start.into()..words.end.into()
    }

    #[inline(always)]
    fn follow(&self, link: usize, from: Ref) -> Option<Ref> {
        let node = &self[from];
        match link {
            0..7 => [node.parent, node.head, node.word, node.next, node.prev, node.first, node.last][link],
            7 => Some(self.word(from)?.top),
            8 => self.word(from)?.governor,
            9 => self.word_at(node.extent.clone().next()?),
            10 => self.word_at(node.extent.clone().next_back()?),
            11 => self.word_at(node.extent.end),
            12 => self.word_at(node.extent.start.checked_sub(1)?),
            _ => self.word(from).and_then(|word| word.relation.map(|_| Ref(word.node.0 | ARC))),
        }
    }

    fn any(&self, range: usize, arguments: &[Ref], visit: &mut dyn FnMut(Ref) -> bool) -> bool {
        let Some(&of) = arguments.first() else { return false };
        let node = &self[of];
        match range {
            0 => self.children(of, Side::Left).any(visit),
            1 => node
                .parent
                .is_some_and(|parent| self.children(parent, Side::Left).filter(|&other| other != of).any(visit)),
            2 => successors(node.prev, |&other| self[other].prev).any(visit),
            3 => successors(node.next, |&other| self[other].next).any(visit),
            4 => successors(node.parent, |&other| self[other].parent).any(visit),
            5 => successors(Some(of), |&other| self[other].head).any(visit),
            6 => node.extent.clone().filter_map(|place| self.word_at(place)).any(visit),
            _ => {
                let dependents = self.words.iter().filter(|word| node.word.is_some() && word.governor == node.word);
                dependents.map(|word| word.node).any(visit)
            }
        }
    }

    fn measure(&self, measure: usize, arguments: &[Ref]) -> i64 {
        let holds = |&of: &Ref| match measure {
            0 => self[of].word == Some(of),
            1 => self[of].is_displaced,
            2 => self.word(of).is_some_and(|word| word.supplied.is_some()),
            _ => arguments.get(1).is_some_and(|&head| self.would_cross(of, head)),
        };
        arguments.first().is_some_and(holds).into()
    }
}
