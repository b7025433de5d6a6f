//! What conditions can ask about the source sentence, the alignments and the projected phrases.

use std::ops::Range;
use std::sync::{Arc, LazyLock};

use super::pdpa::{Phrase, Projection, SourceTree};
use crate::rules::condition::{Ref, Vocabulary, World};
use crate::rules::items::Item;
use crate::rules::items::Sort::Node;
use crate::solver::chart::{self, FOREIGN};

static ADDED: Vocabulary = Vocabulary {
    links: &[
        ("source", Node, Node),
        ("parent", Node, Node),
        ("counterpart", Node, Node),
        ("projected", Node, Node),
        ("enclosing", Node, Node),
        ("phrase", Node, Node),
        ("first", Node, Node),
        ("last", Node, Node),
    ],
    ranges: &[("aligned", &[Node], Node), ("children", &[Node], Node)],
    long_ranges: &[],
    measures: &[("climb", &[Node, Node]), ("linked", &[Node, Node])],
};

pub(super) static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| chart::VOCABULARY.extended(&ADDED));

// Indices of `ADDED`.
const SOURCE: usize = 0;
const PARENT: usize = 1;
const COUNTERPART: usize = 2;
const PROJECTED: usize = 3;
const ENCLOSING: usize = 4;
const PHRASE: usize = 5;
const FIRST: usize = 6;
const LAST: usize = 7;
const ALIGNED: usize = 0;
const CHILDREN: usize = 1;
const CLIMB: usize = 0;
const LINKED: usize = 1;

/// With [`FOREIGN`], marks one of the tagger's choices. Source words have only [`FOREIGN`].
const TAG: u32 = 1 << 29;

/// The surroundings of a target sentence's chart.
pub(super) struct Bridge<'p> {
    pub tags: &'p [Arc<Item>],
    pub source_items: Vec<Arc<Item>>,
    pub tree: SourceTree,
    /// For each target word, its phrase of the set P.
    pub phrases: Vec<Phrase>,
    pub projection: Projection,
}

#[derive(Clone, Copy)]
enum Place {
    Source(usize),
    Target(usize),
    Elsewhere,
}

pub(super) fn source(word: usize) -> Ref {
    Ref(FOREIGN | word as u32)
}

pub(super) fn target(word: usize) -> Ref {
    Ref(word as u32)
}

pub(super) fn tag(choice: usize) -> Ref {
    Ref(FOREIGN | TAG | choice as u32)
}

impl Bridge<'_> {
    #[inline]
    fn place(&self, at: Ref) -> Place {
        match (at.0 as usize, (at.0 ^ FOREIGN) as usize) {
            (word, _) if word < self.phrases.len() => Place::Target(word),
            (_, word) if word < self.source_items.len() => Place::Source(word),
            _ => Place::Elsewhere,
        }
    }

    /// A source word itself, or the one that a target word stands for.
    fn in_source(&self, at: Ref) -> Option<usize> {
        match self.place(at) {
            Place::Source(word) => Some(word),
            Place::Target(word) => self.projection.source_of[word],
            Place::Elsewhere => None,
        }
    }
}

impl World for Bridge<'_> {
    fn item(&self, at: Ref) -> &Item {
        static NOTHING: LazyLock<Arc<Item>> = LazyLock::new(Arc::default);
        let found = self.source_items.get((at.0 ^ FOREIGN) as usize);
        found.or_else(|| self.tags.get((at.0 ^ FOREIGN ^ TAG) as usize)).unwrap_or_else(|| &NOTHING)
    }

    fn extent(&self, at: Ref) -> Range<i64> {
        match self.place(at) {
            Place::Source(word) | Place::Target(word) => word as i64..word as i64 + 1,
            Place::Elsewhere => 0..0,
        }
    }

    fn follow(&self, link: usize, from: Ref) -> Option<Ref> {
        let projection = &self.projection;
        match (link, self.place(from)) {
            (SOURCE, Place::Target(word)) => projection.source_of[word].map(source),
            (PARENT, Place::Source(word)) => self.tree.parents[word].map(source),
            (COUNTERPART, Place::Source(word)) => projection.counterparts[word].map(target),
            (PROJECTED, Place::Target(word)) => projection.heads[word].map(target),
            (ENCLOSING, Place::Target(word)) => projection.enclosing[word].map(target),
            (PHRASE, Place::Target(word)) => Some(target(self.phrases[word].head)),
            (FIRST, Place::Target(word)) => Some(target(self.phrases[word].first)),
            (LAST, Place::Target(word)) => Some(target(self.phrases[word].last)),
            _ => None,
        }
    }

    fn any(&self, range: usize, arguments: &[Ref], visit: &mut dyn FnMut(Ref) -> bool) -> bool {
        match (range, arguments.first().map_or(Place::Elsewhere, |&at| self.place(at))) {
            (ALIGNED, Place::Target(word)) => self.projection.sources[word].iter().any(|&at| visit(source(at))),
            (ALIGNED, Place::Source(word)) => {
                let mut all = self.projection.sources.iter().enumerate();
                all.any(|(at, sources)| sources.contains(&word) && visit(target(at)))
            }
            (CHILDREN, Place::Source(word)) => {
                let mut all = self.tree.parents.iter().enumerate();
                all.any(|(at, parent)| *parent == Some(word) && visit(source(at)))
            }
            _ => false,
        }
    }

    fn measure(&self, measure: usize, arguments: &[Ref]) -> i64 {
        let &[a, b] = arguments else { return 0 };
        match (measure, self.place(a), self.place(b)) {
            (CLIMB, ..) => {
                let steps = self.in_source(a).zip(self.in_source(b)).and_then(|(a, b)| self.tree.climb(a, b));
                steps.map_or(-1, |steps| steps as i64)
            }
            (LINKED, Place::Target(dep), Place::Target(head)) => {
                let sources = &self.projection.sources;
                let mut parents = sources[dep].iter().filter_map(|&word| self.tree.parents[word]);
                parents.any(|parent| sources[head].contains(&parent)).into()
            }
            _ => 0,
        }
    }
}
