//! What one gold tree teaches: the right parse should beat every other by a margin for each wrong arc.

use crate::learner::{Changes, Lesson};
use crate::solver::chart::Chart;
use crate::solver::ranking::{Ranking, Tree};

/// A near miss teaches as well as the exact best rival, so the search is kept short.
const STEPS: u64 = 100_000;
/// In looking for the right parse, a mistake outweighs anything that the weights say.
const MISTAKE: f32 = 1_000.0;

/// Smaller changes are not worth the time to make them.
const NEGLIGIBLE: f32 = 0.01;

/// A word's right attachment.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct GoldArc {
    /// `None` for the root.
    pub head: Option<u32>,
    /// An index of the grammar's relations.
    pub relation: usize,
}

/// A sentence with what is known of its right parse.
pub(crate) struct Example<'a> {
    pub chart: Chart<'a>,
    /// For each arc of the chart, how wrong it is, from 0 to 1. `None` where the gold data is silent.
    losses: Vec<Option<f32>>,
    /// For each word, whether some arc has the right head.
    is_reachable: Vec<bool>,
}

impl<'a> Example<'a> {
    /// `node_losses` says how wrong each analysis is, from 0 to 1. It may be empty.
    pub fn new(chart: Chart<'a>, gold: &[Option<GoldArc>], node_losses: &[f32]) -> Self {
        let grammar = chart.grammar;
        let mut is_reachable = vec![false; chart.words.len()];
        let mut losses = Vec::with_capacity(chart.arcs.len());
        for arc in &chart.arcs {
            let (word, relation) = (chart.word_of(arc.dep) as usize, grammar.rules[arc.rule as usize].relation);
            losses.push(gold.get(word).copied().flatten().map(|gold| {
                let is_head_right = gold.head == arc.head.map(|head| chart.word_of(head));
                is_reachable[word] |= is_head_right;
                let (own, right) = (&grammar.relations[relation], &grammar.relations[gold.relation]);
                let of_arc = match (is_head_right, own.broad_name() == right.broad_name()) {
                    (true, true) if own.printed == right.printed => 0.0,
                    (true, true) => 0.2,
                    (true, false) => 0.6,
                    (false, true) => 0.9,
                    (false, false) => 1.0,
                };
                of_arc + 0.1 * node_losses.get(arc.dep as usize).unwrap_or(&0.0)
            }));
        }
        Self { chart, losses, is_reachable }
    }

    pub fn teach(&self, lesson: &Lesson<'_>) -> Changes {
        let chart = &self.chart;
        let costs = chart.grammar.scoring.costs(chart, lesson);
        let loss = |arc: usize| self.losses[arc].unwrap_or(0.0);
        let may_be_right =
            |arc: usize| loss(arc) < 0.8 || !self.is_reachable[chart.word_of(chart.arcs[arc].dep) as usize];
        let right = Ranking::new(chart, 0, lesson, |arc| may_be_right(arc).then(|| costs[arc] + MISTAKE * loss(arc)));
        let rival = Ranking::new(chart, 0, lesson, |arc| Some(costs[arc] - lesson.schedule.margin * loss(arc)));
        let mut changes = Changes::default();
        let (Some(right_tree), Some(rival_tree)) =
            (right.solve(1, STEPS).ranked.pop(), rival.solve(1, STEPS).ranked.pop())
        else {
            return changes;
        };
        let share = lesson.schedule.local;
        let mut amounts = vec![0.0; chart.arcs.len()];
        // A word that has no arc in one of the trees gives nothing to compare.
        for (right, rival) in
            right_tree.words.iter().zip(&rival_tree.words).filter_map(|(right, rival)| right.1.zip(rival.1))
        {
            amounts[right] -= 1.0 - share;
            amounts[rival] += 1.0 - share;
        }
        if share > 0.0 {
            self.teach_words(&costs, &right_tree, share, &mut amounts);
        }
        let scoring = &chart.grammar.scoring;
        for (arc, &amount) in amounts.iter().enumerate().filter(|(_, amount)| amount.abs() > NEGLIGIBLE) {
            scoring.keys(chart, arc, |template, key, values| {
                lesson.change(&mut changes, (key, !template.is_lexical), amount, || {
                    scoring.templates.label(template, chart, values)
                });
            });
        }
        self.teach_prices(lesson, &right, [&right_tree, &rival_tree], &mut changes);
        changes
    }

    /// Each word alone should make its right arc the likeliest, with the other words in their right analyses.
    fn teach_words(&self, costs: &[f32], right: &Tree, share: f32, amounts: &mut [f32]) {
        let (chart, temperature) = (&self.chart, self.chart.grammar.schedule.temperature);
        let dep = |arc: usize| chart.word_of(chart.arcs[arc].dep) as usize;
        let is_possible =
            |&arc: &usize| chart.arcs[arc].head.is_none_or(|head| right.words[chart.word_of(head) as usize].0 == head);
        let possible: Vec<usize> = (0..chart.arcs.len()).filter(is_possible).collect();
        for arcs in possible.chunk_by(|&a, &b| dep(a) == dep(b)) {
            let Some(own) = right.words[dep(arcs[0])].1.filter(|&own| self.losses[own].is_some_and(|loss| loss < 0.8))
            else {
                continue;
            };
            let least = arcs.iter().map(|&arc| costs[arc]).fold(f32::MAX, f32::min);
            let odds = |arc: usize| ((least - costs[arc]) / temperature).exp();
            let sum: f32 = arcs.iter().map(|&arc| odds(arc)).sum();
            let likely = || {
                arcs.iter()
                    .map(|&arc| (arc, share * odds(arc) / sum))
                    .filter(|&(arc, amount)| arc != own && amount > NEGLIGIBLE)
            };
            for (arc, amount) in likely() {
                amounts[arc] += amount;
                amounts[own] -= amount;
            }
        }
    }

    fn teach_prices(&self, lesson: &Lesson<'_>, ranking: &Ranking<'_>, trees: [&Tree; 2], changes: &mut Changes) {
        let [right, rival] = trees.map(|tree| ranking.breaches(tree.arcs()));
        for (own, other, amount) in [(&right, &rival, -1.0), (&rival, &right, 1.0)] {
            for breach in own.iter().filter(|breach| !other.contains(breach)) {
                // A price that is already nothing cannot be lowered.
                if ranking.price(*breach).is_some_and(|price| amount > 0.0 || price > 0.0) {
                    let templates = &self.chart.grammar.constraints.list[breach.constraint].templates;
                    templates.keys(&self.chart, &breach.arcs(), |template, key| {
                        lesson.change_price(changes, key, amount, || {
                            templates.label(template, &self.chart, &breach.arcs())
                        });
                    });
                }
            }
        }
    }
}
