//! A `require` that speaks of more than two arcs: one that counts them, or follows a chain of them.

use std::cmp::Ordering;

use crate::rules::condition::{Condition, MAX_VARIABLES, Number, Quantifier, Ref, Test};
use crate::solver::chart::Chart;
use crate::solver::chart::names::ARCS;

/// Each multiplies the time of a test by the length of the sentence.
pub(super) const MAX_DEPTH: usize = 3;

/// The arc that a constraint is for, and then those that its quantifiers have reached.
pub(super) type Bound = [Ref; MAX_VARIABLES];

#[derive(Debug, Clone)]
pub(crate) enum Formula {
    /// It looks only at arcs that have a name.
    Plain(Condition),
    All(Vec<Formula>),
    Not(Box<Formula>),
    /// So many of the other arcs pass the body as this variable.
    AtLeast(i64, usize, Box<Formula>),
}

/// `bound` with `arc` for `variable`.
pub(super) fn with(mut bound: Bound, variable: usize, arc: usize) -> Bound {
    bound[variable % MAX_VARIABLES] = Chart::arc(arc);
    bound
}

impl Formula {
    /// `None` if `arcs` stands inside another range or deeper than `depth`, or its count is compared with no constant.
    pub(super) fn of(test: &Test, depth: usize) -> Option<Self> {
        let each = |parts: &[Test]| parts.iter().map(|part| Self::of(part, depth)).collect::<Option<Vec<_>>>();
        let inner = |body: &Condition| Self::of(body.test(), depth.checked_sub(1)?).map(Box::new);
        Some(match test {
            _ if !test.ranges_over(ARCS) => Self::Plain(test.clone().into()),
            Test::All(parts) => Self::All(each(parts)?),
            Test::Any(parts) => Self::All(each(parts)?.into_iter().map(Self::negated).collect()).negated(),
            Test::Not(body) => Self::of(body, depth)?.negated(),
            Test::Quantified(quantifier, members, body) if members.range == ARCS => {
                let some = Self::AtLeast(1, members.variable, inner(body)?);
                if *quantifier == Quantifier::Some { some } else { some.negated() }
            }
            Test::Compare(Number::Count(members, body), orders, Number::Constant(limit)) if members.range == ARCS => {
                let body = inner(body)?;
                let at_least = |count: i64| Self::AtLeast(count, members.variable, body.clone());
                let (reaches, exceeds) = (at_least(*limit), at_least(limit.saturating_add(1)));
                match [Ordering::Less, Ordering::Equal, Ordering::Greater].map(|order| orders.contains(&order)) {
                    [true, false, false] => reaches.negated(),
                    [true, true, false] => exceeds.negated(),
                    [false, true, true] => reaches,
                    [false, false, true] => exceeds,
                    [false, ..] => Self::All(vec![reaches, exceeds.negated()]),
                    [true, ..] => Self::All(vec![reaches, exceeds.negated()]).negated(),
                }
            }
            _ => return None,
        })
    }

    fn negated(self) -> Self {
        Self::Not(Box::new(self))
    }

    /// Whether it holds in a parse with these `arcs`.
    pub(super) fn holds(&self, chart: &Chart<'_>, bound: Bound, arcs: &[usize]) -> bool {
        match self {
            Self::Plain(condition) => condition.holds(chart, &bound),
            Self::All(parts) => parts.iter().all(|part| part.holds(chart, bound, arcs)),
            Self::Not(body) => !body.holds(chart, bound, arcs),
            Self::AtLeast(count, variable, body) => {
                let others = arcs.iter().filter(|&&arc| Chart::arc(arc) != bound[0]);
                let mut passing = others.filter(|&&arc| body.holds(chart, with(bound, *variable, arc), arcs));
                *count <= 0 || passing.nth(*count as usize - 1).is_some()
            }
        }
    }

    /// Its value, if the arcs that are bound settle it whatever the rest of the parse is.
    pub(super) fn settled(&self, chart: &Chart<'_>, bound: Bound) -> Option<bool> {
        match self {
            Self::Plain(condition) => Some(condition.holds(chart, &bound)),
            Self::All(parts) => {
                let mut value = Some(true);
                for part in parts {
                    match part.settled(chart, bound) {
                        Some(false) => return Some(false),
                        own => value = value.and(own),
                    }
                }
                value
            }
            Self::Not(body) => body.settled(chart, bound).map(|value| !value),
            Self::AtLeast(count, ..) => (*count <= 0).then_some(true),
        }
    }
}
