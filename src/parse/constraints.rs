//! `[[constraint]]`: what a parse may not have, or must pay for.

use serde::Deserialize;

use crate::parse::chart::{Chart, names};
use crate::parse::grammar::Rule;
use crate::parse::relations::Amount;
use crate::parse::requirement::{Requirement, Shape};
use crate::rules::condition::{Number, Path, Ref, Test};
use crate::rules::items::Sort;
use crate::rules::templates::{Key, Templates};
use crate::rules::{Compiler, Text};

/// A set of constraints, one bit for each.
pub(super) type Set = u128;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    id: Text,
    #[serde(rename = "cite")]
    _cite: Option<String>,
    #[serde(rename = "for")]
    applies: Option<Text>,
    require: Text,
    price: Option<Amount>,
    #[serde(default)]
    templates: Vec<Text>,
    #[serde(default)]
    modes: Vec<Text>,
}

#[derive(Debug)]
pub(crate) struct Constraint {
    pub id: String,
    pub requirement: Requirement,
    /// `None` for a hard constraint.
    pub price: Option<f32>,
    /// Fitted weights on these add to the price, which never falls below 0.
    pub templates: Templates,
    /// Empty for all modes.
    modes: Vec<usize>,
}

/// How a second arc lies to a first. Most constraints can hold for only one of these.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    SameHead,
    /// The second attaches the first's head.
    Above,
    /// The second hangs from the first's dependent.
    Below,
    Crossing,
    Apart,
}

/// A pack's constraints, with tables that rule most of them out for a pair of arcs without a test.
#[derive(Debug, Default)]
pub(crate) struct Constraints {
    pub list: Vec<Constraint>,
    /// For each rule: the constraints that may apply to its arcs, and those whose test its arcs may pass as the other.
    pub(super) by_rule: Vec<(Set, Set)>,
    pub(super) by_layout: [Set; 5],
}

impl Constraint {
    /// The price, or `None` if hard. `arcs` are the arc and, for a forbidden pair, the other.
    pub fn price(&self, chart: &Chart<'_>, arcs: &[Ref], weight: impl Fn(Key) -> f32) -> Option<f32> {
        let mut price = self.price?;
        let symbol = |term: usize| self.templates.terms[term].symbol(chart, arcs);
        price += self.templates.list.iter().filter_map(|template| template.key(symbol)).map(weight).sum::<f32>();
        Some(price)
    }
}

impl Constraints {
    pub(super) fn compile(compiler: &mut Compiler<'_>, modes: &[String]) -> Self {
        const ARC_OTHER: [(&str, Sort); 2] = [("arc", Sort::Arc), ("other", Sort::Arc)];
        let mut list = Vec::new();
        for written in compiler.rules::<Written>("constraint") {
            let Written { id, applies, require, price, templates, .. } = written;
            if list.len() == Set::BITS as usize {
                compiler.reject(id.span(), format!("a pack can have {} constraints", Set::BITS));
                break;
            }
            if price.is_none() && !templates.is_empty() {
                compiler.reject(id.span(), "a constraint with `templates` needs a `price` for their weights to add to");
            }
            let requirement =
                Requirement::compile(compiler, applies.as_ref(), &require, &ARC_OTHER[..1], (names::ARCS, "arcs"));
            // The template with a constant for its only part fits the price itself.
            let parts = price.iter().map(|_| Text::new(id.span(), "1".to_owned())).chain(templates);
            let named: Vec<_> = parts
                .zip(0..)
                .map(|(parts, at)| (Text::new(id.span(), format!("{}/{at}", id.get_ref())), parts))
                .collect();
            list.push(Constraint {
                templates: compiler.templates(&named, &ARC_OTHER[..1 + usize::from(requirement.shape == Shape::Rival)]),
                price: price.map(|price| price.at_least(0.0, compiler.pack, &mut compiler.faults)),
                modes: written.modes.iter().filter_map(|mode| compiler.look_up("mode", mode, modes)).collect(),
                id: id.into_inner(),
                requirement,
            });
        }
        Self { list, ..Self::default() }
    }

    pub(super) fn index(&mut self, rules: &[Rule]) {
        let may_hold = |test: &Test, variable: usize, rule: &Rule| {
            test.given(&|part| part.value_on(variable, &rule.item)) != Some(false)
        };
        let sets = |rule: &Rule| {
            if rule.is_by_hand {
                return (0, self.select(|constraint| constraint.requirement.shape == Shape::Partner));
            }
            let applying = self.select(|constraint| may_hold(constraint.requirement.applies.test(), 0, rule));
            (applying, self.select(|constraint| may_hold(constraint.requirement.test.test(), 1, rule)))
        };
        self.by_rule = rules.iter().map(sets).collect();
        self.by_layout =
            [Layout::SameHead, Layout::Above, Layout::Below, Layout::Crossing, Layout::Apart].map(|layout| {
                self.select(|constraint| {
                    constraint.requirement.test.test().given(&|part| layout.settles(part)) != Some(false)
                })
            });
    }

    fn select(&self, is_chosen: impl Fn(&Constraint) -> bool) -> Set {
        self.list.iter().enumerate().filter(|(_, constraint)| is_chosen(constraint)).map(|(at, _)| 1 << at).sum()
    }

    /// The constraints of one shape that are in force in `mode`.
    pub(super) fn in_force(&self, shape: Shape, mode: usize) -> Set {
        self.select(|constraint| {
            constraint.requirement.shape == shape && (constraint.modes.is_empty() || constraint.modes.contains(&mode))
        })
    }

    pub(super) fn templates(&self) -> impl Iterator<Item = &Templates> {
        self.list.iter().map(|constraint| &constraint.templates)
    }
}

impl Layout {
    /// The value of `test` for any two arcs that lie this way, where the layout alone decides it.
    fn settles(self, test: &Test) -> Option<bool> {
        let end = |path: &Path| if let [link] = path.links[..] { Some((path.variable, link)) } else { None };
        let is_both = |paths: &[Path]| matches!(paths, [a, b] if a.variable + b.variable == 1 && a.links.is_empty() && b.links.is_empty());
        let wanted = match test {
            Test::Same(a, b) => match (end(a)?.min(end(b)?), end(a)?.max(end(b)?)) {
                ((0, names::HEAD), (1, names::HEAD)) => Self::SameHead,
                ((0, names::HEAD), (1, names::DEP)) => Self::Above,
                ((0, names::DEP), (1, names::HEAD)) => Self::Below,
                _ => return None,
            },
            Test::Compare(Number::Measure(names::CROSSES, arcs), [a, b], Number::Constant(0))
                if is_both(arcs) && a.is_lt() && b.is_gt() =>
            {
                Self::Crossing
            }
            _ => return None,
        };
        Some(self == wanted)
    }

    /// How the first arc lies to the second.
    pub fn reversed(self) -> Self {
        match self {
            Self::Above => Self::Below,
            Self::Below => Self::Above,
            same => same,
        }
    }
}

/// The indices of the constraints in `set`.
pub(super) fn members(mut set: Set) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(first)
    })
}
