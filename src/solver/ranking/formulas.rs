//! Searching under constraints on more than two arcs, of which the search itself knows nothing.
//!
//! The best parse without them is found first. If it breaks one, a *core* of edges is worked out such that every parse
//! within it breaks the constraint in the same way. The parses are then divided by the first word that leaves the core,
//! and those that stay within it pay the price. The part with the cheapest best parse goes next, so the result is exact.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Breach, Ranking};
use crate::solver::chart::Chart;
use crate::solver::formula::{Bound, Formula, with};
use crate::solver::search::{self, Cost, Edge, FORBIDDEN, Limits, Need, Problem, Solution, Solutions, Support};

/// Once the budget is spent, each search for a mended parse may take this share of it.
const MENDING_SHARE: u64 = 32;

/// A problem with only some of its edges.
struct Within<'p, P> {
    problem: &'p P,
    kept: Vec<usize>,
    edges: Vec<Edge>,
}

impl<P: Problem> Problem for Within<'_, P> {
    fn word_count(&self) -> usize {
        self.problem.word_count()
    }

    fn edges(&self) -> &[Edge] {
        &self.edges
    }

    fn pair_price(&self, a: usize, b: usize) -> Cost {
        self.problem.pair_price(self.kept[a], self.kept[b])
    }

    fn needs(&self, edge: usize) -> &[Need] {
        self.problem.needs(self.kept[edge])
    }

    fn meets(&self, edge: usize, need: usize, partner: usize) -> bool {
        self.problem.meets(self.kept[edge], need, self.kept[partner])
    }

    fn partners_key(&self, edge: usize, need: usize) -> u64 {
        self.problem.partners_key(self.kept[edge], need)
    }
}

/// The parses that some edges make. The least is the one whose best parse is the most whole, and then the cheapest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Part {
    pieces: (usize, usize),
    /// Its cost has the prices that are paid.
    best: Solution,
    is_allowed: Vec<bool>,
    /// What all its parses break: the constraint, the arc and the price.
    paid: Vec<(usize, usize, Cost)>,
}

/// What a search has spent, and whether all its results are proven.
struct Account {
    limits: Limits,
    steps: u64,
    is_proven: bool,
}

impl Ranking<'_> {
    /// What `arcs` break of the constraints that have a formula.
    pub(super) fn formula_breaches(&self, arcs: &[usize]) -> Vec<Breach> {
        let bound = arcs.iter().flat_map(|&arc| self.applying(arc, self.formulas).map(move |it| (it, arc)));
        let breaches = bound.map(|(constraint, arc)| Breach { constraint, arc, other: None });
        let holds = |breach: &Breach, it: &Formula| it.holds(self.chart, with(Bound::default(), 0, breach.arc), arcs);
        breaches.filter(|breach| self.formula(*breach).is_some_and(|it| !holds(breach, it))).collect()
    }

    fn formula(&self, breach: Breach) -> Option<&Formula> {
        self.chart.grammar.constraints.list[breach.constraint].when.formula.as_ref()
    }

    /// Like [`search::solve`], among the edges that `is_allowed`.
    pub(super) fn search(&self, is_allowed: impl Fn(usize) -> bool, limits: Limits) -> Solutions {
        let mut account = Account { limits, steps: 0, is_proven: true };
        let whole = self.part((0..self.edges.len()).map(is_allowed).collect(), &[], &mut account);
        let (mut waiting, mut ranked): (BinaryHeap<_>, Vec<Solution>) =
            (whole.map(Reverse).into_iter().collect(), vec![]);
        while let Some(Reverse(mut part)) = waiting.pop().filter(|part| part.0.pieces == (1, 0) || ranked.is_empty()) {
            if account.steps > limits.steps {
                account.is_proven = false;
                ranked.extend(ranked.is_empty().then(|| self.mended(part, &mut account)).flatten());
                break;
            }
            let unpaid = self.unpaid(&part).into_iter().max_by_key(|(_, price)| *price);
            let mut core = vec![true; self.edges.len()];
            if let Some((breach, _)) = unpaid {
                self.fix(&mut core, part.best.edges[self.chart.dep(breach.arc)]);
                let bound = with(Bound::default(), 0, breach.arc);
                self.formula(breach).into_iter().for_each(|it| self.keep_value(it, bound, &part.best.edges, &mut core));
            } else {
                ranked.push(part.best.clone());
                if ranked.len() >= limits.parses || part.pieces != (1, 0) {
                    break;
                }
                part.best.edges.iter().for_each(|&edge| self.fix(&mut core, edge));
            }
            waiting.extend(self.leaving(&mut part, &core, &mut account).into_iter().map(Reverse));
            if let Some((breach, price)) = unpaid.filter(|(_, price)| *price != FORBIDDEN) {
                part.paid.push((breach.constraint, breach.arc, price));
                part.best.cost += price;
                waiting.push(Reverse(part));
            }
        }
        Solutions { ranked, is_proven: account.is_proven, steps: account.steps }
    }

    /// Corrects the `support` of each edge, which the search has found without the formulas.
    pub(super) fn confirm(&self, support: &mut [Support], best: &[usize], mut steps: u64) -> usize {
        let (mut witnesses, pieces) = (1, self.pieces(best));
        support.iter_mut().filter(|it| **it == Support::InSomeParse).for_each(|it| *it = Support::Unknown);
        best.iter().for_each(|&edge| support[edge] = Support::InSomeParse);
        for edge in 0..support.len() {
            if support[edge] != Support::Unknown || steps == 0 {
                continue;
            }
            let is_allowed = |other: usize| other == edge || self.edges[other].dep.word != self.edges[edge].dep.word;
            let found = self.search(is_allowed, self.limits(1, steps.div_ceil(MENDING_SHARE)));
            steps = steps.saturating_sub(found.steps);
            match found.ranked.first().filter(|parse| self.pieces(&parse.edges) <= pieces) {
                Some(parse) => {
                    parse.edges.iter().for_each(|&edge| support[edge] = Support::InSomeParse);
                    witnesses += 1;
                }
                None if found.is_proven => support[edge] = Support::InNone,
                None => {}
            }
        }
        witnesses
    }

    /// `None` if the edges make no parse.
    fn part(&self, is_allowed: Vec<bool>, paid: &[(usize, usize, Cost)], account: &mut Account) -> Option<Part> {
        let kept: Vec<usize> = (0..self.edges.len()).filter(|&edge| is_allowed[edge]).collect();
        let within = Within { problem: self, edges: kept.iter().map(|&edge| self.edges[edge]).collect(), kept };
        let steps = account.limits.steps.saturating_sub(account.steps).max(account.limits.steps / MENDING_SHARE);
        let mut found = search::solve(&within, Limits { parses: 1, steps, ..account.limits });
        account.steps += found.steps + is_allowed.len() as u64;
        account.is_proven &= found.is_proven;
        let mut best = found.ranked.pop()?;
        best.edges.iter_mut().for_each(|edge| *edge = within.kept[*edge]);
        best.cost += paid.iter().map(|(.., price)| price).sum::<Cost>();
        Some(Part { pieces: self.pieces(&best.edges), best, is_allowed, paid: paid.to_vec() })
    }

    fn arcs_of(&self, edges: &[usize]) -> Vec<usize> {
        edges.iter().filter_map(|&edge| self.arc_of(edge)).collect()
    }

    /// What the best parse of `part` breaks and has not paid for, with the prices.
    fn unpaid(&self, part: &Part) -> Vec<(Breach, Cost)> {
        let is_paid =
            |it: &Breach| part.paid.iter().any(|&(constraint, arc, _)| (constraint, arc) == (it.constraint, it.arc));
        let open = self.formula_breaches(&self.arcs_of(&part.best.edges)).into_iter().filter(|it| !is_paid(it));
        open.map(|breach| (breach, self.total([breach].into_iter()))).filter(|(_, price)| *price > 0).collect()
    }

    /// The parts of `part` in which some word leaves `core`. What is left of it lies within the core.
    fn leaving(&self, part: &mut Part, core: &[bool], account: &mut Account) -> Vec<Part> {
        let mut parts = Vec::new();
        for word in 0..self.chart.words.len() {
            let own = self.edges_of(word);
            if own.clone().any(|edge| part.is_allowed[edge] && !core[edge]) {
                let mut outside = part.is_allowed.clone();
                for edge in own {
                    (if core[edge] { &mut outside } else { &mut part.is_allowed })[edge] = false;
                }
                parts.extend(self.part(outside, &part.paid, account));
            }
        }
        parts
    }

    /// A parse that breaks nothing hard, found by dropping each edge that does. It need not be the best.
    fn mended(&self, mut part: Part, account: &mut Account) -> Option<Solution> {
        for round in 0.. {
            let unpaid = self.unpaid(&part);
            let Some((breach, _)) = unpaid.iter().find(|(_, price)| *price == FORBIDDEN) else {
                part.best.cost += unpaid.iter().map(|(_, price)| price).sum::<Cost>();
                break;
            };
            let word = self.chart.dep(breach.arc);
            // In the end the word is left loose, so that this cannot go on for long.
            let is_dropped = |edge: usize| match round < 2 * self.chart.words.len() {
                true => edge == part.best.edges[word],
                false => !self.edges[edge].is_loose,
            };
            let mut is_allowed = if round == 0 { vec![true; self.edges.len()] } else { part.is_allowed.clone() };
            self.edges_of(word).filter(|&edge| is_dropped(edge)).for_each(|edge| is_allowed[edge] = false);
            part = self.part(is_allowed, &[], account)?;
        }
        Some(part.best)
    }

    fn edges_of(&self, word: usize) -> std::ops::Range<usize> {
        let before = |word: usize| self.edges.partition_point(|edge| (edge.dep.word as usize) < word);
        before(word)..before(word + 1)
    }

    /// Leaves `edge` as the only one of its word in `core`.
    fn fix(&self, core: &mut [bool], edge: usize) {
        self.edges_of(self.edges[edge].dep.word as usize).for_each(|other| core[other] &= other == edge);
    }

    /// Narrows `core` until `formula` has in every parse within it the value that it has in `tree`.
    fn keep_value(&self, formula: &Formula, bound: Bound, tree: &[usize], core: &mut [bool]) {
        let (chart, arcs) = (self.chart, self.arcs_of(tree));
        match formula {
            _ if formula.settled(chart, bound).is_some() => {}
            Formula::Plain(_) => {}
            Formula::Not(body) => self.keep_value(body, bound, tree, core),
            Formula::All(parts) => match parts.iter().find(|part| !part.holds(chart, bound, &arcs)) {
                Some(failing) => self.keep_value(failing, bound, tree, core),
                None => parts.iter().for_each(|part| self.keep_value(part, bound, tree, core)),
            },
            Formula::AtLeast(count, variable, body) => {
                // Enough arcs must go on passing, or else all that fail must go on failing.
                let value = formula.holds(chart, bound, &arcs);
                let inner = |edge: usize| self.arc_of(edge).map(|arc| with(bound, *variable, arc));
                let passes = |edge: usize| inner(edge).is_some_and(|inner| body.holds(chart, inner, &arcs));
                let is_sure =
                    |edge: usize| inner(edge).map_or(Some(false), |it| body.settled(chart, it)) == Some(value);
                let others = tree.iter().copied().filter(|&edge| self.arc_of(edge).map(Chart::arc) != Some(bound[0]));
                for edge in
                    others.filter(|&edge| passes(edge) == value).take(if value { *count as usize } else { usize::MAX })
                {
                    if let Some(inner) = inner(edge).filter(|_| !is_sure(edge)) {
                        self.fix(core, edge);
                        self.keep_value(body, inner, tree, core);
                    } else {
                        self.edges_of(self.edges[edge].dep.word as usize)
                            .for_each(|it| core[it] = core[it] && is_sure(it));
                    }
                }
            }
        }
    }
}
