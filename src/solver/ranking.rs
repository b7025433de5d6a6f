//! A chart with its costs and constraints, as the solver takes it.

mod formulas;

use std::cell::OnceCell;

use crate::rules::condition::Ref;
use crate::rules::weight_table::Weights;
use crate::rules::weights::MAX_WEIGHT;
use crate::solver::chart::{Chart, cross};
use crate::solver::constraints::{Layout, Set, members};
use crate::solver::requirement::Shape;
use crate::solver::search::{self, Cost, Edge, End, FORBIDDEN, Limits, Need, Problem, Support};

/// Costs count in hundredths. The bits below those break ties in favour of each word's earlier arcs.
const TIE_BITS: u32 = 18;
const MAX_TIE_RANK: usize = 1023;
/// The solver's first guess at how far the best parse lies above its bound.
const STRIDE: f32 = 6.0;
/// Most prose is proven in so many steps, and as many again for each hundred pairs of words, and needs no tolls.
const PLAIN_STEPS: u64 = 2_000;

fn to_cost(amount: f32) -> Cost {
    ((amount.clamp(-MAX_WEIGHT, MAX_WEIGHT) * 100.0).round() as Cost) << TIE_BITS
}

/// A constraint that a parse breaks, and the arcs that break it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Breach {
    pub constraint: usize,
    pub arc: usize,
    pub other: Option<usize>,
}

impl Breach {
    pub fn arcs(&self) -> [Ref; 2] {
        [Chart::arc(self.arc), Chart::arc(self.other.unwrap_or(self.arc))]
    }
}

/// One parse of a chart.
#[derive(Debug, Clone, Default)]
pub(crate) struct Tree {
    /// The arcs of deciding rules that it lacks, and what is in their way.
    pub overruled: Vec<(usize, Vec<super::ranker::Obstacle>)>,
    pub cost: f64,
    /// For each word, its node and its arc. A loose word has no arc.
    pub words: Vec<(u32, Option<usize>)>,
    /// How many words have no head, and how many of those no rule lets be a root. A full parse has `(1, 0)`.
    pub pieces: (usize, usize),
}

impl Tree {
    pub fn arcs(&self) -> impl Iterator<Item = usize> + Clone {
        self.words.iter().filter_map(|(_, arc)| *arc)
    }
}

#[derive(Debug)]
pub(crate) struct Trees {
    /// At least one, unless choices have left none. Either all are full parses, or there is one partial parse.
    pub ranked: Vec<Tree>,
    pub is_proven: bool,
    pub steps: u64,
}

impl Trees {
    pub fn is_full(&self) -> bool {
        self.ranked.first().is_some_and(|best| best.pieces == (1, 0))
    }
}

pub(crate) struct Ranking<'c> {
    chart: &'c Chart<'c>,
    weights: &'c dyn Weights,
    on_itself: Set,
    partners: Set,
    rivals: Set,
    formulas: Set,
    edges: Vec<Edge>,
    /// For each edge: its arc (none if loose), and what the arc's rule allows.
    facts: Vec<Facts>,
    needs: Vec<OnceCell<Vec<Need>>>,
    /// For each edge, those of `rivals` whose `for` its arc meets.
    bound_by: Vec<OnceCell<Set>>,
}

#[derive(Debug, Clone, Copy, Default)]
struct Facts {
    arc: u32,
    rule: u32,
    /// The relation, if a head can have it only once.
    unique: Option<u32>,
}

impl<'c> Ranking<'c> {
    /// `cost_of` gives the cost of each arc, or `None` to leave it out.
    pub fn new(
        chart: &'c Chart<'c>,
        mode: usize,
        weights: &'c dyn Weights,
        cost_of: impl Fn(usize) -> Option<f32>,
    ) -> Self {
        let grammar = chart.grammar;
        let [on_itself, partners, rivals] =
            [Shape::Itself, Shape::Partner, Shape::Rival].map(|shape| grammar.constraints.in_force(shape, mode));
        let capacity = chart.arcs.len() + chart.node_count() as usize;
        let (edges, facts) = (Vec::with_capacity(capacity), Vec::with_capacity(capacity));
        let (needs, bound_by) = Default::default();
        let formulas = grammar.constraints.with_formulas(mode);
        let mut ranking = Self { chart, weights, on_itself, partners, rivals, formulas, edges, facts, needs, bound_by };
        let end = |node: u32| End { word: chart.word_of(node), node };
        let mut arcs = chart.arcs.iter().enumerate().peekable();
        let mut first_of_word = 0;
        for node in chart.live_nodes() {
            if ranking.edges.last().is_some_and(|last| last.dep.word != chart.word_of(node)) {
                first_of_word = ranking.edges.len();
            }
            let tie = |edges: &[Edge]| (edges.len() - first_of_word).min(MAX_TIE_RANK) as Cost;
            while let Some((at, arc)) = arcs.next_if(|(_, arc)| arc.dep == node) {
                let Some(cost) = cost_of(at) else { continue };
                let price = ranking.total(ranking.breaches_alone(at));
                if price != FORBIDDEN {
                    let cost = to_cost(cost) + price + tie(&ranking.edges);
                    ranking.edges.push(Edge { dep: end(node), head: arc.head.map(end), cost, is_loose: false });
                    let relation = grammar.rules[arc.rule as usize].relation;
                    let unique = (grammar.relations[relation].is_unique
                        && !grammar.rules[arc.rule as usize].is_by_hand)
                        .then_some(relation as u32);
                    ranking.facts.push(Facts { arc: at as u32, rule: arc.rule, unique });
                }
            }
            ranking.edges.push(Edge { dep: end(node), head: None, cost: tie(&ranking.edges), is_loose: true });
            ranking.facts.push(Facts::default());
        }
        ranking.needs.resize_with(ranking.edges.len(), OnceCell::new);
        ranking.bound_by.resize_with(ranking.edges.len(), OnceCell::new);
        ranking
    }

    /// Leaves only the ways of attaching that `keep` allows. It is given a node, and its arc unless loose.
    pub fn keeping(mut self, keep: impl Fn(u32, Option<usize>) -> bool) -> Self {
        let mut kept = 0;
        for edge in 0..self.edges.len() {
            if keep(self.edges[edge].dep.node, self.arc_of(edge)) {
                (self.edges[kept], self.facts[kept]) = (self.edges[edge], self.facts[edge]);
                kept += 1;
            }
        }
        self.edges.truncate(kept);
        self.facts.truncate(kept);
        self
    }

    fn arc_of(&self, edge: usize) -> Option<usize> {
        (!self.edges[edge].is_loose).then_some(self.facts[edge].arc as usize)
    }

    /// Each node and arc that is, or may be, in a parse as whole as `best`, and how many such parses were met.
    pub fn supported(&self, best: &Tree, steps: u64) -> (Vec<(u32, Option<usize>, Support)>, usize) {
        let named = |edge: usize| (self.edges[edge].dep.node, self.arc_of(edge));
        let best: Vec<usize> = (0..self.edges.len())
            .filter(|&edge| best.words[self.edges[edge].dep.word as usize] == named(edge))
            .collect();
        let mut found = search::supports(self, &best, steps);
        if members(self.formulas).any(|constraint| self.chart.grammar.constraints.list[constraint].cost.is_none()) {
            found.witnesses = self.confirm(&mut found.of_edge, &best, steps);
        }
        let possible = found.of_edge.into_iter().enumerate().filter(|(_, support)| *support != Support::InNone);
        (possible.map(|(edge, support)| (named(edge).0, named(edge).1, support)).collect(), found.witnesses)
    }

    fn limits(&self, parses: usize, steps: u64) -> Limits {
        let plain_steps = PLAIN_STEPS + PLAIN_STEPS * self.chart.words.len().pow(2) as u64 / 100;
        Limits { parses, steps, plain_steps, stride: to_cost(STRIDE) }
    }

    /// How many of `edges` have no head, and how many are loose.
    fn pieces(&self, edges: &[usize]) -> (usize, usize) {
        let count = |holds: fn(&Edge) -> bool| edges.iter().filter(|&&edge| holds(&self.edges[edge])).count();
        (count(|edge| edge.head.is_none()), count(|edge| edge.is_loose))
    }

    pub fn solve(&self, parses: usize, steps: u64) -> Trees {
        let limits = self.limits(parses, steps);
        let found = if self.formulas == 0 { search::solve(self, limits) } else { self.search(|_| true, limits) };
        let word = |&edge: &usize| (self.edges[edge].dep.node, self.arc_of(edge));
        let tree = |solution: search::Solution| Tree {
            cost: (solution.cost >> TIE_BITS) as f64 / 100.0,
            overruled: Vec::new(),
            pieces: self.pieces(&solution.edges),
            words: solution.edges.iter().map(word).collect(),
        };
        Trees { ranked: found.ranked.into_iter().map(tree).collect(), is_proven: found.is_proven, steps: found.steps }
    }

    /// Every constraint that a set of arcs, at most one for each word, breaks.
    pub fn breaches(&self, arcs: impl Iterator<Item = usize> + Clone) -> Vec<Breach> {
        let mut breaches = self.formula_breaches(&arcs.clone().collect::<Vec<_>>());
        for arc in arcs.clone() {
            breaches.extend(self.breaches_alone(arc));
            for other in arcs.clone().filter(|&other| other < arc) {
                breaches.extend(self.breaches_together(arc, other, self.rivals_of(arc), self.rivals_of(other)));
            }
            let is_met =
                |constraint: usize| arcs.clone().any(|other| other != arc && self.passes(constraint, arc, other));
            breaches.extend(
                self.applying(arc, self.partners).filter(|&constraint| !is_met(constraint)).map(|constraint| Breach {
                    constraint,
                    arc,
                    other: None,
                }),
            );
        }
        breaches
    }

    /// What the breach costs before it is kept from falling below 0. `None` if the constraint is hard.
    pub fn price(&self, breach: Breach) -> Option<f32> {
        self.chart.grammar.constraints.list[breach.constraint].price(self.chart, &breach.arcs(), self.weights)
    }

    fn total(&self, mut breaches: impl Iterator<Item = Breach>) -> Cost {
        breaches.try_fold(0, |total, breach| Some(total + to_cost(self.price(breach)?.max(0.0)))).unwrap_or(FORBIDDEN)
    }

    fn applying(&self, arc: usize, among: Set) -> impl Iterator<Item = usize> {
        let constraints = &self.chart.grammar.constraints;
        let possible = among & constraints.by_rule[self.chart.arcs[arc].rule as usize].0;
        members(possible)
            .filter(move |&constraint| constraints.list[constraint].when.applies.holds(self.chart, &[Chart::arc(arc)]))
    }

    fn rivals_of(&self, arc: usize) -> Set {
        self.applying(arc, self.rivals).map(|constraint| 1 << constraint).sum()
    }

    fn passes(&self, constraint: usize, arc: usize, other: usize) -> bool {
        self.chart.grammar.constraints.list[constraint]
            .when
            .test
            .holds(self.chart, &[Chart::arc(arc), Chart::arc(other)])
    }

    /// What the constraints on pairs ask for two edges, of which `a` is the later.
    #[inline(never)]
    fn rivals_price(&self, a: usize, b: usize, layout: Layout) -> Cost {
        let (constraints, a_facts, b_facts) = (&self.chart.grammar.constraints, self.facts[a], self.facts[b]);
        let (of_a, of_b) = (constraints.by_rule[a_facts.rule as usize], constraints.by_rule[b_facts.rule as usize]);
        let a_first = self.rivals & constraints.by_layout[layout as usize] & of_a.0 & of_b.1;
        let b_first = self.rivals & constraints.by_layout[layout.reversed() as usize] & of_b.0 & of_a.1;
        if a_first | b_first == 0 {
            return 0;
        }
        let bound_by = |edge: usize| *self.bound_by[edge].get_or_init(|| self.rivals_of(self.facts[edge].arc as usize));
        let (a_first, b_first) = (a_first & bound_by(a), b_first & bound_by(b));
        self.total(self.breaches_together(a_facts.arc as usize, b_facts.arc as usize, a_first, b_first))
    }

    fn breaches_alone(&self, arc: usize) -> impl Iterator<Item = Breach> {
        let broken = self.applying(arc, self.on_itself).filter(move |&constraint| !self.passes(constraint, arc, arc));
        broken.map(move |constraint| Breach { constraint, arc, other: None })
    }

    /// A pair breaks a constraint once, even if it does so both ways round. `a` is the later arc, and
    /// the sets are constraints that apply to `a` and to `b`.
    fn breaches_together(&self, a: usize, b: usize, a_first: Set, b_first: Set) -> impl Iterator<Item = Breach> {
        members(a_first | b_first).filter_map(move |constraint| {
            let breach = |(arc, other, possible): (usize, usize, Set)| {
                let is_broken = possible >> constraint & 1 == 1 && self.passes(constraint, arc, other);
                is_broken.then_some(Breach { constraint, arc, other: Some(other) })
            };
            breach((a, b, a_first)).or_else(|| breach((b, a, b_first)))
        })
    }
}

#[inline]
fn layout(first: &Edge, second: &Edge) -> Layout {
    let head = |edge: &Edge| edge.head.map(|head| head.word);
    let span = |dep: u32, head: u32| (dep.min(head), dep.max(head));
    match (head(first), head(second)) {
        (Some(a), Some(b)) if a == b => Layout::SameHead,
        (Some(a), _) if a == second.dep.word => Layout::Above,
        (_, Some(b)) if b == first.dep.word => Layout::Below,
        (Some(a), Some(b)) if cross(span(first.dep.word, a), span(second.dep.word, b)) => Layout::Crossing,
        _ => Layout::Apart,
    }
}

impl Problem for Ranking<'_> {
    fn word_count(&self) -> usize {
        self.chart.words.len()
    }

    fn edges(&self) -> &[Edge] {
        &self.edges
    }

    #[inline]
    fn pair_price(&self, a: usize, b: usize) -> Cost {
        let (a, b) = (a.max(b), a.min(b));
        let (layout, a_facts, b_facts) = (layout(&self.edges[a], &self.edges[b]), self.facts[a], self.facts[b]);
        let is_repeated = layout == Layout::SameHead && a_facts.unique.is_some() && a_facts.unique == b_facts.unique;
        if is_repeated || self.chart.pruning.excludes(self.edges[a].dep.node, self.edges[b].dep.node) {
            return FORBIDDEN;
        }
        let constraints = &self.chart.grammar.constraints;
        if layout == Layout::Apart && self.rivals & constraints.by_layout[Layout::Apart as usize] == 0 {
            return 0;
        }
        self.rivals_price(a, b, layout)
    }

    /// Needs are numbered as the constraints are, and those from pruning rules follow them.
    fn needs(&self, edge: usize) -> &[Need] {
        self.needs[edge].get_or_init(|| {
            let arc = self.facts[edge].arc as usize;
            let need = |constraint| Need {
                id: constraint,
                price: self.total([Breach { constraint, arc, other: None }].into_iter()),
            };
            let from_pruning = 0..self.chart.pruning.partners(self.edges[edge].dep.node).len();
            let from_pruning = from_pruning.map(|at| Need { id: Set::BITS as usize + at, price: FORBIDDEN });
            self.applying(arc, self.partners).map(need).filter(|need| need.price > 0).chain(from_pruning).collect()
        })
    }

    fn partners_key(&self, edge: usize, need: usize) -> u64 {
        let reach = self.chart.grammar.constraints.reach.get(need);
        reach.map_or(self.edges[edge].dep.node.into(), |reach| reach.key(&self.edges[edge], edge))
    }

    #[inline]
    fn meets(&self, edge: usize, need: usize, partner: usize) -> bool {
        if let Some(set) = need.checked_sub(Set::BITS as usize) {
            return self.chart.pruning.partners(self.edges[edge].dep.node)[set].contains(&self.edges[partner].dep.node);
        }
        let constraints = &self.chart.grammar.constraints;
        let (own, other) = (&self.edges[edge], &self.edges[partner]);
        // Two arcs that would make a cycle lie both ways. The answer is shared with edges that have another head.
        let is_below = other.head.is_some_and(|head| head.word == own.dep.word);
        let below = if is_below { constraints.by_layout[Layout::Below as usize] } else { 0 };
        let possible = (constraints.by_layout[layout(own, other) as usize] | below)
            & constraints.by_rule[self.facts[partner].rule as usize].1;
        possible >> need & 1 == 1 && self.passes(need, self.facts[edge].arc as usize, self.facts[partner].arc as usize)
    }
}
