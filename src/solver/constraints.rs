//! `[[constraint]]`: what a parse may not have, or must pay for.

use serde::Deserialize;

use crate::rules::condition::{Number, Path, Ref, Test};
use crate::rules::items::Sort;
use crate::rules::templates::Templates;
use crate::rules::weight_table::Weights;
use crate::rules::{Compiler, Text, rule};
use crate::solver::chart::{Chart, names};
use crate::solver::grammar::Rule;
use crate::solver::partners::Reach;
use crate::solver::requirement::{Requirement, Shape};

/// A set of constraints, one bit for each.
pub(crate) type Set = u128;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    require: Text,

    #[serde(default)]
    templates: Vec<Text>,
    #[serde(default)]
    modes: Vec<Text>,
}

/// Its `cost` is the price of breaking it. Without one it is hard.
pub(crate) type Constraint = rule::Rule<Terms, Requirement>;

#[derive(Debug)]
pub(crate) struct Terms {
    /// Fitted weights on these add to the price, which never falls below 0.
    pub templates: Templates,
    /// Empty for all modes.
    modes: Vec<usize>,
}

/// How a second arc lies to a first. Most constraints can hold for only one of these.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Layout {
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
    pub(crate) by_rule: Vec<(Set, Set)>,
    pub(crate) by_layout: [Set; 5],
    /// For each constraint.
    pub(super) reach: Vec<Reach>,
}

impl Constraint {
    fn is_in(&self, mode: usize) -> bool {
        self.modes.is_empty() || self.modes.contains(&mode)
    }

    /// The price, or `None` if hard. `arcs` are the arc and, for a forbidden pair, the other.
    pub fn price(&self, chart: &Chart<'_>, arcs: &[Ref], weights: &dyn Weights) -> Option<f32> {
        let mut price = self.cost?;
        let symbol = |term: usize| self.templates.terms[term].symbol(chart, arcs);
        price += self
            .templates
            .list
            .iter()
            .filter_map(|template| template.key(symbol))
            .map(|key| weights.weight(key))
            .sum::<f32>();
        Some(price)
    }
}

impl Constraints {
    pub(crate) fn compile(compiler: &mut Compiler<'_>, modes: &[String]) -> Self {
        const ARC_OTHER: [(&str, Sort); 2] = [("arc", Sort::Arc), ("other", Sort::Arc)];
        let mut list = Vec::new();
        for written in compiler.rules::<Written>("constraint", "for cost") {
            let (id, span, price) = (written.id.clone(), written.span.clone(), written.cost);
            if list.len() == Set::BITS as usize {
                compiler.reject(span, format!("a pack can have {} constraints", Set::BITS));
                break;
            }
            if price.is_none() && !written.templates.is_empty() {
                compiler
                    .reject(span.clone(), "a constraint with `templates` needs a `cost` for their weights to add to");
            }
            if price.is_some_and(|price| price < 0.0) {
                compiler.reject(span.clone(), "the `cost` of a constraint cannot be below 0");
            }
            list.push(written.map(|applies, Written { require, templates, modes: own }| {
                let requirement =
                    Requirement::compile(compiler, applies.as_ref(), &require, &ARC_OTHER[..1], (names::ARCS, "arcs"));
                // The template with a constant for its only part fits the price itself.
                let parts = price.iter().map(|_| Text::new(span.clone(), "1".to_owned())).chain(templates);
                let named: Vec<_> =
                    parts.zip(0..).map(|(parts, at)| (Text::new(span.clone(), format!("{id}/{at}")), parts)).collect();
                let templates =
                    compiler.templates(&named, &ARC_OTHER[..1 + usize::from(requirement.shape == Shape::Rival)]);
                let modes = own.iter().filter_map(|mode| compiler.look_up("mode", mode, modes)).collect();
                (requirement, Terms { templates, modes })
            }));
        }
        Self { list, ..Self::default() }
    }

    pub(crate) fn index(&mut self, rules: &[Rule]) {
        let may_hold = |test: &Test, variable: usize, rule: &Rule| {
            test.given(&|part| part.value_on(variable, &rule.item)) != Some(false)
        };
        let sets = |rule: &Rule| {
            if rule.is_by_hand {
                return (0, self.select(|constraint| constraint.when.shape == Shape::Partner));
            }
            let applying = self.select(|constraint| may_hold(constraint.when.applies.test(), 0, rule));
            (applying, self.select(|constraint| may_hold(constraint.when.test.test(), 1, rule)))
        };
        self.by_rule = rules.iter().map(sets).collect();
        self.reach = self.list.iter().map(|constraint| Reach::of(constraint.when.test.test())).collect();
        self.by_layout =
            [Layout::SameHead, Layout::Above, Layout::Below, Layout::Crossing, Layout::Apart].map(|layout| {
                self.select(|constraint| constraint.when.test.test().given(&|part| layout.settles(part)) != Some(false))
            });
    }

    fn select(&self, is_chosen: impl Fn(&Constraint) -> bool) -> Set {
        self.list.iter().enumerate().filter(|(_, constraint)| is_chosen(constraint)).map(|(at, _)| 1 << at).sum()
    }

    /// The constraints of one shape that are in force in `mode`.
    pub(crate) fn in_force(&self, shape: Shape, mode: usize) -> Set {
        self.select(|constraint| constraint.when.shape == shape && constraint.is_in(mode))
    }

    /// Those that are in force in `mode` and speak of more than two arcs.
    pub(crate) fn with_formulas(&self, mode: usize) -> Set {
        self.select(|constraint| constraint.when.formula.is_some() && constraint.is_in(mode))
    }

    pub(crate) fn templates(&self) -> impl Iterator<Item = &Templates> {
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
pub(crate) fn members(mut set: Set) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(first)
    })
}
