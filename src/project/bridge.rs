//! What conditions can ask about the source sentence, the alignments and the projected phrases.

use std::ops::Range;
use std::sync::{Arc, LazyLock};

use super::pdpa::{Phrase, Projection, SourceTree};
use crate::model::alignment::Habit;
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
        ("guessed_source", Node, Node),
        ("usual_source", Node, Node),
        ("second_source", Node, Node),
        ("ending_source", Node, Node),
    ],
    ranges: &[("aligned", &[Node], Node), ("children", &[Node], Node)],
    long_ranges: &[],
    measures: &[
        ("climb", &[Node, Node]),
        ("linked", &[Node, Node]),
        ("occurrences", &[Node]),
        ("usual_share", &[Node]),
        ("aligned_share", &[Node]),
        ("before_share", &[Node]),
    ],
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
const GUESSED_SOURCE: usize = 8;
const USUAL_SOURCE: usize = 9;
const SECOND_SOURCE: usize = 10;
const ENDING_SOURCE: usize = 11;
const ALIGNED: usize = 0;
const CHILDREN: usize = 1;
const CLIMB: usize = 0;
const LINKED: usize = 1;
const OCCURRENCES: usize = 2;
const USUAL_SHARE: usize = 3;
const ALIGNED_SHARE: usize = 4;
const BEFORE_SHARE: usize = 5;

/// The `before_share` of a word of which nothing is known.
const EITHER_SIDE: i64 = 5;

/// With [`FOREIGN`], marks one of the tagger's choices. Source words have only [`FOREIGN`].
const TAG: u32 = 1 << 29;

/// The link whose word lends a `[[tag]]` rule its part of speech.
#[derive(Debug, Clone, Copy, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Lender {
    Source,
    GuessedSource,
    UsualSource,
    SecondSource,
    EndingSource,
}

impl Lender {
    /// Its place in [`VOCABULARY`].
    pub fn link(self) -> usize {
        chart::VOCABULARY.links.len()
            + [SOURCE, GUESSED_SOURCE, USUAL_SOURCE, SECOND_SOURCE, ENDING_SOURCE][self as usize]
    }
}

/// The surroundings of a target sentence's chart.
pub(super) struct Bridge<'p> {
    pub tags: &'p [Arc<Item>],
    /// The source words, and then the [`Habit::roles`] of each target word.
    pub source_items: Vec<Arc<Item>>,
    pub habits: &'p [Habit],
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
            (_, word) if word < self.tree.parents.len() => Place::Source(word),
            _ => Place::Elsewhere,
        }
    }

    fn measure_habit(&self, measure: usize, at: Ref) -> i64 {
        match (measure, self.habits.get(at.0 as usize)) {
            (OCCURRENCES, Some(habit)) => habit.occurrences.into(),
            (USUAL_SHARE, Some(habit)) => habit.usual_share.into(),
            (ALIGNED_SHARE, Some(habit)) => habit.aligned_share.into(),
            (BEFORE_SHARE, habit) => habit.map_or(EITHER_SIDE, |habit| habit.before_share.into()),
            _ => 0,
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
            (GUESSED_SOURCE, Place::Target(word)) => self.habits.get(word)?.guessed.map(source),
            (USUAL_SOURCE | SECOND_SOURCE | ENDING_SOURCE, Place::Target(word)) => {
                let (roles, which) = (self.habits.get(word)?.roles(), link - USUAL_SOURCE);
                roles[which].map(|_| source(self.tree.parents.len() + word * roles.len() + which))
            }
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
        let &[a, b] = arguments else { return arguments.first().map_or(0, |&word| self.measure_habit(measure, word)) };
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
