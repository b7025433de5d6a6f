//! The best parses of a chart, under the rules that decide and those that are fallbacks.
//!
//! These are no matter of cost, which any weight could outbid. They narrow the arcs that the search is given, and are
//! relaxed one by one where that leaves no full parse.

use crate::rules::rule::Force;
use crate::rules::templates::Key;
use crate::rules::weight_table::WeightTable;
use crate::solver::chart::Chart;
use crate::solver::ranking::{Ranking, Tree, Trees};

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
    /// An arc that costs this much more than its word's best is tried only if no full parse is found without it.
    pub beam: f32,
    pub costs: Vec<f32>,
}

/// What a search is held to.
#[derive(Debug, Clone)]
pub(crate) struct Terms {
    /// For each word, the rank of the deciding rules of which it must take an arc.
    pub decided: Vec<Option<usize>>,
    /// For each word, what a fallback costs it besides. `None` where it may have none.
    fallback: Vec<Option<f32>>,
    /// For each word, the cost that its arcs may have. Empty for any.
    ceiling: Vec<f32>,
}

impl<'a> Ranker<'a> {
    pub fn new(chart: &'a Chart<'a>, weights: &'a WeightTable, mode: usize, budget: u64) -> Self {
        let costs = chart.grammar.scoring.costs(chart, |key| weights.get(key));
        Self { chart, weights, mode, budget, beam: f32::INFINITY, costs }
    }

    /// Prices arcs, and searches none.
    pub fn judge(&self) -> Ranking<'a, impl Fn(Key) -> f32> {
        Ranking::new(self.chart, self.mode, |key| self.weights.get(key), &self.costs, |_, _| None)
    }

    pub fn ranking(&self, terms: &Terms, keep: Keep<'_>) -> Ranking<'a, impl Fn(Key) -> f32> {
        let chart = self.chart;
        let adjust = |arc: usize, cost: f32| match chart.rule(arc).force {
            Force::Fallback => terms.fallback[chart.dep(arc)].map(|extra| cost + extra),
            // A root is always kept: only one word can be it.
            Force::Proposes if chart.arcs[arc].head.is_some() => {
                terms.ceiling.get(chart.dep(arc)).is_none_or(|&most| cost <= most).then_some(cost)
            }
            _ => Some(cost),
        };
        let ranking = Ranking::new(chart, self.mode, |key| self.weights.get(key), &self.costs, adjust);
        ranking.keeping(|node, arc| {
            let decided = terms.decided[chart.word_of(node) as usize];
            (decided.is_none() || arc.and_then(|arc| chart.rule(arc).rank) == decided) && keep(node, arc)
        })
    }

    /// The best parse under `terms`, if it is in no more pieces than `other`.
    pub fn as_whole_as(&self, other: &Tree, terms: &Terms, keep: Keep<'_>) -> Option<Tree> {
        let best = self.ranking(terms, keep).solve(1, self.budget).ranked.pop();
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
        decisions.sort_by(|a, b| (a.0, a.1).cmp(&(b.0, b.1)).then(self.costs[a.2].total_cmp(&self.costs[b.2])));
        decisions.dedup_by_key(|(rank, word, _)| (*rank, *word));
        let mut terms = Terms { decided: vec![None; words], fallback: vec![None; words], ceiling: self.ceilings() };
        decisions.iter().rev().for_each(|&(rank, word, _)| terms.decided[word] = Some(rank));
        let mut trees = self.ranking(&terms, keep).solve(count, self.budget);
        if !std::mem::take(&mut terms.ceiling).is_empty() && !trees.is_full() {
            trees = self.ranking(&terms, keep).solve(count, self.budget);
        }
        let has_fallbacks = || (0..chart.arcs.len()).any(|arc| chart.rule(arc).force == Force::Fallback);
        if trees.is_full() || (decisions.is_empty() && !has_fallbacks()) {
            return (terms, trees);
        }
        terms.decided.fill(None);
        if !decisions.is_empty() {
            trees = self.ranking(&terms, keep).solve(1, self.budget);
        }
        if !trees.is_full() && has_fallbacks() {
            terms.fallback.fill(Some(FALLBACK));
            trees = self.ranking(&terms, keep).solve(1, self.budget);
        }
        let Some(best) = trees.ranked.pop() else { return (terms, trees) };
        let (mut best, overruled) = self.decide(&decisions, &mut terms, keep, best);
        for (word, (_, arc)) in best.words.iter().enumerate() {
            terms.fallback[word] = arc.filter(|&arc| chart.rule(arc).force == Force::Fallback).map(|_| 0.0);
        }
        let mut trees = self.ranking(&terms, keep).solve(count, self.budget);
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
            match self.as_whole_as(&best, terms, keep) {
                Some(tree) => best = tree,
                None => {
                    terms.decided[word] = None;
                    overruled.push(arc);
                }
            }
        }
        (best, overruled)
    }

    fn ceilings(&self) -> Vec<f32> {
        let chart = self.chart;
        let mut ceilings =
            vec![f32::INFINITY; if self.beam.is_finite() { chart.words.len() } else { return Vec::new() }];
        for arc in
            (0..chart.arcs.len()).filter(|&arc| chart.head(arc).is_some() && chart.rule(arc).force != Force::Fallback)
        {
            ceilings[chart.dep(arc)] = ceilings[chart.dep(arc)].min(self.costs[arc] + self.beam);
        }
        ceilings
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
