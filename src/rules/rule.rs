//! What every kind of rule has, whatever its job.

use std::ops::{Deref, DerefMut, Range};

use serde::Deserialize;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::error::Fault;
use crate::rules::condition::Condition;
use crate::rules::examples::Example;
use crate::rules::weights::MAX_WEIGHT;
use crate::rules::{Pack, Text};

/// The common keys that a kind of rule takes besides `id` and `cite`, with spaces between them.
/// `examples` brings `counterexamples` with it.
pub(crate) type Keys = &'static str;
pub(crate) const ALL_KEYS: Keys = "when for cost decides fallback forbids examples";

pub(super) fn each_key(keys: Keys) -> impl Iterator<Item = &'static str> + Clone {
    let counterexamples = keys.contains("examples").then_some("counterexamples");
    ["id", "cite"].into_iter().chain(keys.split_whitespace()).chain(counterexamples)
}

/// How a rule stands to the others that speak of the same thing. The strongest comes first.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Force {
    Forbids,
    Decides,
    #[default]
    Proposes,
    Fallback,
}

/// A rule with the condition `W`, and `T` for the part that is its kind's own. It derefs to that part.
#[derive(Debug, Default)]
pub(crate) struct Rule<T, W = Condition> {
    pub id: String,
    pub section: String,
    pub cite: Option<String>,
    /// Where its id stands in the pack.
    pub span: Range<usize>,
    /// The number of packs that the one which has it builds on.
    pub layer: usize,
    pub when: W,
    pub cost: Option<f32>,
    pub force: Force,
    pub examples: Vec<Example>,
    pub then: T,
}

/// A rule whose condition is still text.
pub(crate) type Written<T> = Rule<T, Option<Text>>;

#[derive(Deserialize)]
pub(super) struct Common {
    id: Text,
    cite: Option<String>,
    when: Option<Text>,
    #[serde(rename = "for")]
    applies: Option<Text>,
    cost: Option<Spanned<f32>>,
    decides: Option<bool>,
    fallback: Option<bool>,
    forbids: Option<bool>,
    examples: Option<Vec<Text>>,
    counterexamples: Option<Vec<Text>>,
}

impl<T, W> Rule<T, W> {
    pub fn cost(&self) -> f32 {
        self.cost.unwrap_or(0.0)
    }

    /// Orders rules that speak of the same thing: by force, then a pack's own deciding rule before one that it inherits,
    /// then by cost.
    pub fn precedence(&self, other: &Self) -> std::cmp::Ordering {
        let strength =
            |rule: &Self| (rule.force, std::cmp::Reverse(rule.layer * usize::from(rule.force == Force::Decides)));
        strength(self).cmp(&strength(other)).then(self.cost().total_cmp(&other.cost()))
    }

    /// The same rule with its condition and its own part compiled.
    pub fn map<U, V>(self, compile: impl FnOnce(W, T) -> (V, U)) -> Rule<U, V> {
        let Self { id, section, cite, span, layer, when, cost, force, examples, then } = self;
        let (when, then) = compile(when, then);
        Rule { id, section, cite, span, layer, when, cost, force, examples, then }
    }
}

impl<T, W> Deref for Rule<T, W> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.then
    }
}

impl<T, W> DerefMut for Rule<T, W> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.then
    }
}

/// The own part of a kind of rule that has only common keys.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Nothing {}

impl Pack {
    /// A rule with its own part as a table that is not read yet. The table is divided by hand, since serde's `flatten` would
    /// lose the spans and the check for unknown keys.
    pub(super) fn rule<'v>(
        &self,
        (section, keys): (&str, Keys),
        id: Text,
        written: Spanned<DeValue<'v>>,
    ) -> Result<Written<Spanned<DeValue<'v>>>, Fault> {
        let (whole, mut common, mut own) = (written.span(), DeTable::new(), DeTable::new());
        if let DeValue::Table(table) = written.into_inner() {
            for (key, value) in table {
                let is_common = each_key(keys).any(|known| known == key.get_ref());
                if is_common { &mut common } else { &mut own }.insert(key, value);
            }
        }
        let then = Spanned::new(whole.clone(), DeValue::Table(own));
        let common: Common = self.deserialize(Spanned::new(whole, DeValue::Table(common)))?;
        if let Some(cost) = common.cost.as_ref().filter(|cost| !(-MAX_WEIGHT..=MAX_WEIGHT).contains(cost.get_ref())) {
            return Err(self.fault(cost.span(), format!("a cost is a number from -{MAX_WEIGHT} to {MAX_WEIGHT}")));
        }
        let said =
            [(common.forbids, Force::Forbids), (common.decides, Force::Decides), (common.fallback, Force::Fallback)];
        let mut forces = said.into_iter().filter(|(is_said, _)| *is_said == Some(true)).map(|(_, force)| force);
        let force = forces.next().unwrap_or_default();
        if forces.next().is_some() || (force == Force::Forbids && common.cost.is_some()) {
            return Err(self.fault(
                common.id.span(),
                "a rule has one of `decides`, `fallback` and `forbids`, and one that forbids has no `cost`",
            ));
        }
        let examples = [(common.examples, false), (common.counterexamples, true)].into_iter();
        let examples = examples
            .flat_map(|(all, is_counter)| all.into_iter().flatten().map(move |text| Example { text, is_counter }));
        Ok(Rule {
            span: id.span(),
            layer: self.layer_of(&id.span()),
            id: id.into_inner(),
            section: section.to_owned(),
            cite: common.cite,
            when: common.when.or(common.applies),
            cost: common.cost.map(Spanned::into_inner),
            force,
            examples: examples.collect(),
            then,
        })
    }
}
