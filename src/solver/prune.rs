//! `[[prune]]`: shallow rules that cut the lattice before any arc is proposed.
//!
//! A path is one analysis of each word. A rule says what an analysis needs of its path. An
//! analysis that can be on no path is dropped, and the search keeps to the paths that are left.

use serde::Deserialize;

use crate::rules::condition::Condition;
use crate::rules::items::Sort;
use crate::rules::rule::{self, Rule};
use crate::rules::{Compiler, Text};
use crate::solver::chart::{Chart, names};
use crate::solver::requirement::{Requirement, Shape};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    require: Text,
}

/// Its own part is that part of its test which looks only at the other analysis.
pub(crate) type PruneRule = Rule<Condition, Requirement>;

pub(crate) fn compile_all(compiler: &mut Compiler<'_>) -> Vec<PruneRule> {
    let written: Vec<rule::Written<Written>> = compiler.rules("prune", "for");
    let mut compile = |applies: Option<Text>, Written { require }| {
        let others = (names::ANALYSES, "analyses");
        let mut requirement =
            Requirement::compile(compiler, applies.as_ref(), &require, &[("self", Sort::Node)], others);
        let on_other =
            if requirement.shape == Shape::Itself { Condition::default() } else { requirement.test.take_about(0b10) };
        (requirement, on_other)
    };
    written.into_iter().map(|rule| rule.map(&mut compile)).collect()
}

/// One rule's demand on one node.
#[derive(Debug)]
struct Demand {
    node: u32,
    rule: usize,
    shape: Shape,
    /// The nodes that pass the rule's test, in order.
    others: Vec<u32>,
}

/// What the pruning rules make of one lattice.
#[derive(Debug, Clone)]
pub(crate) struct Pruning {
    dropped_by: Vec<Option<usize>>,
    /// For each node, the nodes that cannot be on its path, and the sets of which one must be.
    rivals: Vec<Vec<u32>>,
    partners: Vec<Vec<Vec<u32>>>,
}

impl Pruning {
    pub(crate) fn none(nodes: usize) -> Self {
        Self { dropped_by: vec![None; nodes], rivals: Vec::new(), partners: Vec::new() }
    }

    /// A rule never takes a word's last analysis: where it would, it is waived for that word.
    pub(crate) fn of(chart: &Chart<'_>) -> Self {
        let nodes = chart.node_count() as usize;
        let mut pruning = Self::none(nodes);
        let mut demands = demands(chart);
        while let Some(at) = demands.iter().position(|demand| pruning.is_hopeless(chart, demand)) {
            let Demand { node, rule, .. } = demands[at];
            let word = chart.words[chart.word_of(node) as usize].clone();
            let is_doomed = |node: u32| {
                demands.iter().any(|own| own.node == node && own.rule == rule && pruning.is_hopeless(chart, own))
            };
            if pruning.live(word.clone()).all(is_doomed) {
                demands.retain(|demand| demand.rule != rule || !word.contains(&demand.node));
            } else {
                pruning.dropped_by[node as usize] = Some(rule);
                demands.retain(|demand| demand.node != node);
            }
        }
        demands.retain(|demand| {
            let is_met = || demand.shape == Shape::Partner && pruning.is_certain(chart, &demand.others);
            !demand.others.is_empty() && !is_met()
        });
        if !demands.is_empty() {
            (pruning.rivals, pruning.partners) = (vec![Vec::new(); nodes], vec![Vec::new(); nodes]);
        }
        for Demand { node, shape, others, .. } in demands {
            if shape == Shape::Partner {
                pruning.partners[node as usize].push(others);
            } else {
                others.iter().for_each(|&other| pruning.rivals[other as usize].push(node));
                pruning.rivals[node as usize].extend(others);
            }
        }
        pruning
    }

    fn live(&self, nodes: impl Iterator<Item = u32>) -> impl Iterator<Item = u32> {
        nodes.filter(|&node| self.dropped_by[node as usize].is_none())
    }

    /// Whether every path has one of `nodes`, because some word has nothing else left.
    fn is_certain(&self, chart: &Chart<'_>, nodes: &[u32]) -> bool {
        let fills_its_word =
            |node: u32| self.live(chart.words[chart.word_of(node) as usize].clone()).all(|own| nodes.contains(&own));
        self.live(nodes.iter().copied()).any(fills_its_word)
    }

    fn is_hopeless(&self, chart: &Chart<'_>, demand: &Demand) -> bool {
        match demand.shape {
            Shape::Itself => true,
            Shape::Partner => self.live(demand.others.iter().copied()).next().is_none(),
            Shape::Rival => self.is_certain(chart, &demand.others),
        }
    }

    /// The index of the rule that dropped `node`.
    pub fn dropped_by(&self, node: u32) -> Option<usize> {
        self.dropped_by[node as usize]
    }

    #[inline]
    pub fn excludes(&self, a: u32, b: u32) -> bool {
        self.rivals.get(a as usize).is_some_and(|rivals| rivals.contains(&b))
    }

    /// The sets of nodes from each of which `node` needs one on its path.
    pub fn partners(&self, node: u32) -> &[Vec<u32>] {
        self.partners.get(node as usize).map_or(&[], Vec::as_slice)
    }

    /// The number of paths left, or `None` if counting would take more than `steps`.
    pub fn count_paths(&self, chart: &Chart<'_>, mut steps: u64) -> Option<u64> {
        if self.rivals.is_empty() {
            return chart
                .words
                .iter()
                .try_fold(1_u64, |paths, word| paths.checked_mul(self.live(word.clone()).count() as u64));
        }
        self.count_from(chart, &mut Vec::new(), &mut steps)
    }

    fn count_from(&self, chart: &Chart<'_>, path: &mut Vec<u32>, steps: &mut u64) -> Option<u64> {
        *steps = steps.checked_sub(1 + path.len() as u64)?;
        let Some(word) = chart.words.get(path.len()) else {
            let has_partners =
                |&node: &u32| self.partners(node).iter().all(|set| set.iter().any(|partner| path.contains(partner)));
            return Some(path.iter().all(has_partners).into());
        };
        let mut paths = 0;
        for node in self.live(word.clone()) {
            if !path.iter().any(|&earlier| self.excludes(node, earlier)) {
                path.push(node);
                paths += self.count_from(chart, path, steps)?;
                path.pop();
            }
        }
        Some(paths)
    }
}

/// Every demand that is not met by the node itself.
fn demands(chart: &Chart<'_>) -> Vec<Demand> {
    let nodes = 0..chart.node_count();
    let mut demands = Vec::new();
    for (rule, PruneRule { when: requirement, then: on_other, .. }) in chart.grammar.pruning.iter().enumerate() {
        let Requirement { applies, shape, test, .. } = requirement;
        let mut candidates: Option<Vec<u32>> = None;
        for node in nodes.clone().filter(|&node| applies.holds(chart, &[chart.node(node)])) {
            if *shape == Shape::Itself {
                if !test.holds(chart, &[chart.node(node)]) {
                    demands.push(Demand { node, rule, shape: *shape, others: Vec::new() });
                }
                continue;
            }
            let candidates = candidates.get_or_insert_with(|| {
                nodes.clone().filter(|&other| on_other.holds(chart, &[chart.node(other); 2])).collect()
            });
            let passes = |&other: &u32| {
                chart.word_of(other) != chart.word_of(node) && test.holds(chart, &[chart.node(node), chart.node(other)])
            };
            demands.push(Demand {
                node,
                rule,
                shape: *shape,
                others: candidates.iter().copied().filter(passes).collect(),
            });
        }
    }
    demands
}
