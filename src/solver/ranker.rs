//! The best parses of a chart, under the rules that decide and those that are fallbacks.
//!
//! These are no matter of cost, which any weight could outbid. They narrow the arcs that the search is given, and are
//! relaxed one by one where that leaves no full parse.

use std::cell::OnceCell;

use crate::rules::rule::Force;
use crate::rules::weight_table::WeightTable;
use crate::solver::beam::Beam;
use crate::solver::chart::Chart;
use crate::solver::ranking::{Ranking, Tree, Trees};
use crate::sorting::Sorting;

/// Makes the search use as few fallbacks as it can. It is in no cost that is shown.
const FALLBACK: f32 = 1_000.0;

/// Whether a parse may have a node, with an arc or loose.
pub(crate) type Keep<'k> = &'k dyn Fn(u32, Option<usize>) -> bool;
pub(crate) const ALL: Keep<'static> = &|_, _| true;

/// A chart with what its arcs are ranked by.
pub(crate) struct Ranker<'a> {
    pub chart: &'a Chart<'a>,
    pub weights: &'a WeightTable,
    pub mode: usize,
    pub budget: u64,
    /// The best parse is looked for outside it only if there is no good one inside.
    beam: Option<Beam>,
    costs: Costs,
}

/// The costs of a chart's arcs, as far as they have been needed.
#[derive(Clone, Default)]
pub(crate) struct Costs {
    /// Infinite outside the beam.
    in_beam: OnceCell<Vec<f32>>,
    all: OnceCell<Vec<f32>>,
}

/// What a search is held to.
#[derive(Debug, Clone)]
pub(crate) struct Terms {
    /// For each word, the rank of the deciding rules of which it must take an arc.
    pub decided: Vec<Option<usize>>,
    /// For each word, what a fallback costs it besides. `None` where it may have none.
    fallback: Vec<Option<f32>>,
}

impl<'a> Ranker<'a> {
    pub fn new(chart: &'a Chart<'a>, weights: &'a WeightTable, mode: usize, budget: u64) -> Self {
        Self { chart, weights, mode, budget, beam: None, costs: Costs::default() }
    }

    pub fn with_beam(self, beam: Option<Beam>) -> Self {
        Self { beam, ..self }
    }

    /// Takes over what another ranker of the same chart has worked out.
    pub fn with_costs(self, costs: Costs) -> Self {
        Self { costs, ..self }
    }

    pub fn into_costs(self) -> Costs {
        self.costs
    }

    /// For the best parse over all arcs. Whoever keeps to a beam has no time for a long one.
    fn steps(&self) -> u64 {
        self.beam.map_or(self.budget, |beam| self.budget.min(beam.budget.saturating_mul(2)))
    }

    fn all_costs(&self) -> &[f32] {
        self.costs.all.get_or_init(|| self.chart.grammar.scoring.costs(self.chart, self.weights))
    }

    fn costs_in(&self, beam: Beam) -> &[f32] {
        self.costs.in_beam.get_or_init(|| beam.costs(self.chart, self.weights))
    }

    pub fn cost(&self, arc: usize) -> f32 {
        let in_beam = self.beam.map(|beam| self.costs_in(beam)[arc]);
        in_beam.filter(|cost| cost.is_finite()).unwrap_or_else(|| self.all_costs()[arc])
    }

    /// Prices arcs, and searches none.
    pub fn judge(&self) -> Ranking<'a> {
        Ranking::new(self.chart, self.mode, self.weights, |_| None)
    }

    /// Has every arc, whatever the beam.
    pub fn ranking(&self, terms: &Terms, keep: Keep<'_>) -> Ranking<'a> {
        self.ranking_by(self.all_costs(), terms, keep)
    }

    fn ranking_by(&self, costs: &[f32], terms: &Terms, keep: Keep<'_>) -> Ranking<'a> {
        let (chart, weights) = (self.chart, self.weights);
        let cost = |arc: usize| match costs[arc] {
            f32::INFINITY => None,
            cost if chart.rule(arc).force == Force::Fallback => {
                terms.fallback[chart.dep(arc)].map(|extra| cost + extra)
            }
            cost => Some(cost),
        };
        let ranking = Ranking::new(chart, self.mode, weights, cost);
        ranking.keeping(|node, arc| {
            let decided = terms.decided[chart.word_of(node) as usize];
            (decided.is_none() || arc.and_then(|arc| chart.rule(arc).rank) == decided) && keep(node, arc)
        })
    }

    /// The best parse under `terms`, if it is in no more pieces than `other`.
    pub fn as_whole_as(&self, other: &Tree, terms: &Terms, keep: Keep<'_>) -> Option<Tree> {
        self.as_whole_within(self.budget, other, terms, keep)
    }

    fn as_whole_within(&self, steps: u64, other: &Tree, terms: &Terms, keep: Keep<'_>) -> Option<Tree> {
        let best = self.ranking(terms, keep).solve(1, steps).ranked.pop();
        best.filter(|best| best.pieces <= other.pieces)
    }

    /// The best parse, which every chart has.
    pub fn best(&self) -> Tree {
        self.parses(ALL, 1).1.ranked.pop().unwrap_or_default()
    }

    /// Up to `count` parses of what is kept, and the terms that they meet.
    pub fn parses(&self, keep: Keep<'_>, count: usize) -> (Terms, Trees) {
        let (chart, words) = (self.chart, self.chart.words.len());
        let kept = |arc: &usize| keep(chart.arcs[*arc].dep, Some(*arc));
        // Each rank of deciding rules that speaks of a word, the strongest first, with one of its arcs.
        let mut decisions: Vec<(usize, usize, usize)> = (0..chart.arcs.len())
            .filter_map(|arc| Some((chart.rule(arc).rank?, chart.dep(arc), arc)))
            .filter(|it| kept(&it.2))
            .collect();
        decisions.order_by(|a, b| (a.0, a.1).cmp(&(b.0, b.1)).then(self.cost(a.2).total_cmp(&self.cost(b.2))));
        decisions.dedup_by_key(|(rank, word, _)| (*rank, *word));
        let mut terms = Terms { decided: vec![None; words], fallback: vec![None; words] };
        decisions.iter().rev().for_each(|&(rank, word, _)| terms.decided[word] = Some(rank));
        if let Some(trees) = self.beam.filter(|_| count == 1).and_then(|beam| self.best_in(beam, &terms, keep)) {
            return (terms, trees);
        }
        let mut trees = self.ranking(&terms, keep).solve(count, self.steps());
        let has_fallbacks = || (0..chart.arcs.len()).any(|arc| chart.rule(arc).force == Force::Fallback);
        if trees.is_full() || (decisions.is_empty() && !has_fallbacks()) {
            return (terms, trees);
        }
        terms.decided.fill(None);
        if !decisions.is_empty() {
            trees = self.ranking(&terms, keep).solve(1, self.steps());
        }
        if !trees.is_full() && has_fallbacks() {
            terms.fallback.fill(Some(FALLBACK));
            trees = self.ranking(&terms, keep).solve(1, self.steps());
        }
        let Some(best) = trees.ranked.pop() else { return (terms, trees) };
        let (mut best, overruled) = self.decide(&decisions, &mut terms, keep, best);
        for (word, (_, arc)) in best.words.iter().enumerate() {
            terms.fallback[word] = arc.filter(|&arc| chart.rule(arc).force == Force::Fallback).map(|_| 0.0);
        }
        let mut trees = self.ranking(&terms, keep).solve(count, self.steps());
        if trees.ranked.first().is_none_or(|first| first.pieces > best.pieces) {
            best.cost -= f64::from(FALLBACK) * terms.fallback.iter().flatten().count() as f64;
            trees = Trees { ranked: vec![best], is_proven: false, ..trees };
        }
        for tree in &mut trees.ranked {
            tree.overruled = overruled.iter().map(|&arc| (arc, self.obstacles(arc, tree))).collect();
        }
        (terms, trees)
    }

    /// Adds to `terms` each decision that leaves a parse as whole as `best`. Gives that parse, and an arc of each
    /// decision that does not.
    fn decide(
        &self,
        decisions: &[(usize, usize, usize)],
        terms: &mut Terms,
        keep: Keep<'_>,
        mut best: Tree,
    ) -> (Tree, Vec<usize>) {
        let mut overruled = Vec::new();
        for &(rank, word, arc) in decisions {
            if terms.decided[word].is_some() {
                continue;
            }
            terms.decided[word] = Some(rank);
            if best.words[word].1.is_some_and(|own| self.chart.rule(own).rank == Some(rank)) {
                continue;
            }
            match self.as_whole_within(self.steps(), &best, terms, keep) {
                Some(tree) => best = tree,
                None => {
                    terms.decided[word] = None;
                    overruled.push(arc);
                }
            }
        }
        (best, overruled)
    }

    /// `None` unless it is a full parse. Nor may it pay a price that is written so high that an arc outside could be cheaper.
    fn best_in(&self, beam: Beam, terms: &Terms, keep: Keep<'_>) -> Option<Trees> {
        let ranking = self.ranking_by(self.costs_in(beam), terms, keep);
        let trees = Some(ranking.solve(1, beam.budget.min(self.budget))).filter(Trees::is_full)?;
        let constraints = &self.chart.grammar.constraints.list;
        let is_dear = |constraint: usize| constraints[constraint].cost > Some(beam.dear);
        let pays_dearly = || ranking.breaches(trees.ranked[0].arcs()).iter().any(|it| is_dear(it.constraint));
        (!(0..constraints.len()).any(is_dear) || !pays_dearly()).then_some(trees)
    }

    /// What forbids `arc` when it is put into `tree`.
    pub fn obstacles(&self, arc: usize, tree: &Tree) -> Vec<Obstacle> {
        let (chart, judge) = (self.chart, self.judge());
        let others = tree.arcs().filter(|&other| chart.dep(other) != chart.dep(arc));
        let hard = judge.breaches(others.clone().chain([arc])).into_iter().filter(|&it| judge.price(it).is_none());
        let mut found: Vec<Obstacle> = hard.map(Obstacle::Constraint).collect();
        let is_same = |other: &usize| {
            chart.head(*other) == chart.head(arc) && chart.rule(*other).relation == chart.rule(arc).relation
        };
        found.extend(others.filter(is_same).filter(|_| chart.relation(arc).is_unique).map(Obstacle::Unique));
        found
    }

    /// By how much the word's [`Ranker::rival`] is dearer than `best`: infinitely if there is none, and nothing for a loose word.
    pub fn margin(&self, terms: &Terms, keep: Keep<'_>, best: &Tree, word: usize) -> f64 {
        let unrivalled = if best.words[word].1.is_some() { f64::INFINITY } else { 0.0 };
        self.rival(terms, keep, best, word).map_or(unrivalled, |rival| (rival.cost - best.cost).max(0.0))
    }

    /// The best parse in which `word` has another head or relation than in `best`, which meets `terms`.
    pub fn rival(&self, terms: &Terms, keep: Keep<'_>, best: &Tree, word: usize) -> Option<Tree> {
        let chart = self.chart;
        let own = best.words[word].1?;
        let is_own = |arc: usize| {
            chart.dep(arc) == word
                && chart.head(arc) == chart.head(own)
                && chart.relation(arc).printed == chart.relation(own).printed
        };
        self.as_whole_as(best, terms, &|node, arc| !arc.is_some_and(is_own) && keep(node, arc))
    }
}

/// What keeps an arc out of a parse.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Obstacle {
    Constraint(crate::solver::ranking::Breach),
    /// Its head already has this arc of the same relation, which stands only once.
    Unique(usize),
}
