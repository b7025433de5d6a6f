//! A `convert` pack, compiled.

use regex::Regex;

use super::indexed::Indexed;
use super::sections::{Reverse, Side};
use super::spelling::Spelling;
use crate::formats::brackets::{Grammar, Leaves, Style};
use crate::rules::condition::{Condition, Term};
use crate::rules::items::{FeatureId, Item, Schema};
use crate::rules::rule;

/// A rule's place in [`Rules::catalogue`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct RuleId(pub usize);

/// Some categories, by number. The number after the last stands for all that the pack does not know.
#[derive(Debug, Clone, Default)]
pub(super) struct Categories(pub Vec<bool>);

impl Categories {
    #[inline]
    pub fn has(&self, category: usize) -> bool {
        self.0.get(category) == Some(&true)
    }
}

pub(super) type Rule<A> = rule::Rule<Action<A>>;

pub(super) struct Action<A> {
    pub number: RuleId,
    pub action: A,
}

/// Takes the first child from one side that has one of some categories.
pub(super) struct Search {
    pub from: Side,
    pub among: Categories,
}

pub(super) struct Row {
    pub id: RuleId,
    /// For each category, the first of the row's searches that takes it: its place among them, and its side.
    pub ranks: Vec<Option<(usize, Side)>>,
    /// The side whose first child is taken when no search finds one.
    pub otherwise: Side,
}

/// Hands the headship to the nearest sibling on one side that meets a condition.
pub(super) struct Passing {
    pub toward: Side,
    pub to: Condition,
}

pub(super) struct Feature {
    pub name: String,
    pub value: String,
}

pub(super) struct Supply {
    pub form: String,
    pub label: String,
    pub at: Side,
}

/// A name that a rule gives: written out, or read off the tree.
pub(super) enum Name<T> {
    Fixed(T),
    From(Term),
}

pub(super) struct Labelling {
    pub parent: Categories,
    /// A place in [`Rules::relations`].
    pub relation: Name<usize>,
}

pub(super) enum Move {
    Stay,
    /// To the nearest word that meets the condition.
    To(Condition),
    /// Into the place of its head, which then hangs from it by this relation.
    Promote(usize),
}

pub(super) struct Reattachment {
    pub how: Move,
    pub relation: Option<usize>,
}

pub(super) struct Projection {
    pub phrase: Option<Name<String>>,
    /// A second phrase around the first, and which dependents belong to it.
    pub outer: Option<(String, Condition)>,
}

/// How a label gives its category and features.
pub(super) struct Labels {
    pub categories: Vec<String>,
    pub pattern: Option<Regex>,
    pub bare_word: String,
    pub features: Vec<(FeatureId, Regex)>,
    pub never_head: Categories,
    /// The category of a child that is the head whatever the rules say.
    pub head_mark: Option<usize>,
}

pub(crate) struct Rules {
    /// The section and the id of every rule. A row of the head table has `heads.NP`, and the default row `heads.*`.
    pub catalogue: Vec<(&'static str, String)>,
    pub style: Style,
    pub(super) grammar: Option<Grammar>,
    pub(super) leaves: Leaves,
    pub(super) schema: Schema,
    pub(super) labels: Labels,
    pub(super) spelling: Option<Spelling>,
    /// The relations that rules name, each with its item.
    pub(super) relations: Vec<(String, Item)>,
    pub(super) root_relation: usize,
    pub(super) default_relation: usize,
    /// The name under which suggestions are noted in MISC.
    pub(super) suggestions: String,
    pub(super) table: Vec<Option<Row>>,
    pub(super) default_row: Row,
    pub(super) heads: Indexed<Search>,
    pub(super) passing: Indexed<Passing>,
    pub(super) empty_heads: Indexed<Supply>,
    pub(super) labelling: Indexed<Labelling>,
    pub(super) reattachments: Indexed<Reattachment>,
    pub(super) tags: Indexed<String>,
    pub(super) feats: Indexed<Feature>,
    pub(super) suggesting: Indexed<String>,
    pub(super) reverse: Option<Reverse>,
    pub(super) projections: Indexed<Projection>,
}

impl Rules {
    pub fn name(&self, rule: RuleId) -> &str {
        &self.catalogue[rule.0].1
    }

    /// How many rules the pack has in `section`.
    pub fn count(&self, section: &str) -> usize {
        self.catalogue.iter().filter(|(own, _)| *own == section).count()
    }

    pub fn can_reverse(&self) -> bool {
        self.reverse.is_some()
    }

    pub fn has_grammar(&self) -> bool {
        self.grammar.is_some()
    }
}
