//! The rule that would give a word the arc that the user expects.

use crate::job::{Case, Remedy, Wanted, quoted};
use crate::rules::condition::World;
use crate::rules::items::Item;
use crate::rules::rule::Force;
use crate::solver::chart::{Chart, Proposal};
use crate::solver::explain::Ranked;
use crate::solver::ranker::Ranker;
use crate::sorting::Sorting;

/// Features that the job sets by where an analysis came from, which an example cannot repeat.
const INCIDENTAL: [&str; 1] = ["likelihood"];

impl Ranked<'_> {
    /// A rule for `wanted` with `example` as its sentence. `None` if no rule could bring the arc about.
    ///
    /// The rule is tried here, at no cost, on a copy of the chart. That shows the cost at which it turns the decision.
    pub fn remedy(&self, wanted: &Wanted, case: &Case, example: impl FnOnce(&[u32]) -> String) -> Option<Remedy> {
        let (old, word) = (self.ranker.chart, wanted.first);
        let (rules, relations) = (&old.grammar.rules, &old.grammar.relations);
        let relation = relations
            .iter()
            .position(|it| it.printed == wanted.label)
            .filter(|&at| (at == 0) == wanted.second.is_none())?;
        // Weights and constraints see an arc's relation, so any plain rule for it can stand in.
        let rule = rules.iter().position(|rule| rule.relation == relation && rule.force == Force::Proposes)? as u32;
        let is_wanted = |chart: &Chart<'_>, arc: usize| {
            (chart.dep(arc), chart.head(arc), chart.rule(arc).relation) == (word, wanted.second, relation)
        };
        let (proposed, rest): (Vec<usize>, Vec<usize>) = (0..old.arcs.len()).partition(|&arc| is_wanted(old, arc));

        // The analyses that the grammar already joins this way are the likeliest to be meant.
        let nodes = |word: usize| old.live_nodes().filter(move |&node| old.word_of(node) as usize == word);
        let mut ends: Vec<(u32, Option<u32>)> =
            proposed.iter().map(|&arc| (old.arcs[arc].dep, old.arcs[arc].head)).collect();
        if ends.is_empty() {
            let heads: Vec<Option<u32>> = wanted.second.map_or(vec![None], |head| nodes(head).map(Some).collect());
            ends = nodes(word).flat_map(|dep| heads.iter().map(move |&head| (dep, head))).collect();
        }
        let mut chart = Chart { arcs: rest.iter().map(|&arc| old.arcs[arc]).collect(), ..old.clone() };
        chart.arcs.extend(ends.into_iter().map(|(dep, head)| Proposal { rule, dep, head, cost: 0.0 }));
        chart.arcs.order_by_key(|arc| arc.dep);
        let ranker = Ranker::new(&chart, self.ranker.weights, self.ranker.mode, self.ranker.budget);
        let keep = |node: u32, arc: Option<usize>| {
            chart.word_of(node) as usize != word || arc.is_some_and(|arc| is_wanted(&chart, arc))
        };
        let (terms, _) = ranker.parses(&keep, 1);
        let with = ranker.as_whole_as(&self.best, &terms, &keep)?;
        let arc = chart.arcs[with.words[word].1?];
        // No cost overturns a deciding rule, or makes up for a fallback.
        let fallbacks = |chart: &Chart<'_>, tree: &super::ranking::Tree| {
            tree.arcs().filter(|&arc| chart.rule(arc).force == Force::Fallback).count()
        };
        let is_overturning =
            self.terms.decided.iter().zip(&terms.decided).any(|(old, new)| old.is_some() && old != new);
        let must_decide = is_overturning || fallbacks(&chart, &with) > fallbacks(old, &self.best);
        let cheapest = self
            .best
            .arcs()
            .filter(|&arc| old.rule(arc).rank.is_some())
            .map(|arc| old.rule(arc).cost())
            .fold(0.0, f32::min);
        let turning = (!must_decide).then_some((self.best.cost - with.cost) as f32);
        let mut clauses = describe(old, "dep", arc.dep);
        clauses.extend(arc.head.into_iter().flat_map(|head| describe(old, "head", head)));
        let subject = |word: usize| &case.decisions[self.places[word]].subject;
        let is_repeated = |word: usize| {
            (0..old.words.len()).any(|other| {
                other != word
                    && first_value(old, old.words[other].start, "form")
                        == first_value(old, old.words[word].start, "form")
            })
        };
        if [Some(word), wanted.second].into_iter().flatten().any(is_repeated) {
            clauses.push(match wanted.second {
                Some(head) => format!("offset(head, dep) = {}", word as i64 - head as i64),
                None => format!("position(dep) = {}", word + 1),
            });
        }
        let name = [subject(word), "as", &wanted.label]
            .into_iter()
            .chain(wanted.second.into_iter().flat_map(|head| ["of", subject(head)]));
        let result = wanted.second.map_or(format!("{}", word + 1), |head| format!("{} of {}", word + 1, head + 1));
        Some(Remedy {
            section: if relation == 0 { "root" } else { "arc" },
            id: name.collect::<Vec<&str>>().join("-"),
            gives: (relation != 0).then(|| ("relation", relations[relation].name.clone())),
            when: clauses.join(" and "),
            turning,
            cost: turning.map_or(cheapest - f32::from(cheapest < 0.0 || is_overturning), Remedy::cost_below),
            example: format!("{} => {result}", example(&with.words.iter().map(|(node, _)| *node).collect::<Vec<_>>())),
        })
    }
}

fn item<'c>(chart: &'c Chart<'_>, node: u32) -> &'c Item {
    chart.item(chart.node(node))
}

/// The first value that the analysis `node` has for a feature.
pub(crate) fn first_value<'c>(chart: &'c Chart<'_>, node: u32, feature: &str) -> Option<&'c str> {
    let schema = &chart.grammar.schema;
    schema.values(item(chart, node), schema.feature(feature)?).first().copied()
}

/// Clauses about `variable` that hold of the analysis `node`, and of no other of its word if features tell them apart.
fn describe(chart: &Chart<'_>, variable: &str, node: u32) -> Vec<String> {
    let schema = &chart.grammar.schema;
    let clause = |name: &str| Some(format!("{variable}.{name} = {}", quoted(first_value(chart, node, name)?)?));
    let mut clauses = Vec::from_iter(clause("form"));
    let mut others: Vec<u32> =
        chart.words[chart.word_of(node) as usize].clone().filter(|&other| other != node).collect();
    for (feature, name) in schema
        .given_features()
        .filter(|(it, name)| !schema.declared_values(*it).is_empty() && !INCIDENTAL.contains(name))
    {
        let (Some(value), before) = (first_value(chart, node, name), others.len()) else { continue };
        others.retain(|&other| schema.has(item(chart, other), feature, value));
        clauses.extend(clause(name).filter(|_| others.len() < before));
    }
    clauses
}
