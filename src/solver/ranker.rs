//! The best parses of a chart.

use crate::rules::templates::Key;
use crate::rules::weight_table::WeightTable;
use crate::solver::chart::Chart;
use crate::solver::ranking::Ranking;

/// A chart with what its arcs are ranked by.
pub(crate) struct Ranker<'a> {
    pub chart: &'a Chart<'a>,
    pub weights: &'a WeightTable,
    pub mode: usize,
    pub budget: u64,
    pub costs: Vec<f32>,
}

impl<'a> Ranker<'a> {
    pub fn new(chart: &'a Chart<'a>, weights: &'a WeightTable, mode: usize, budget: u64) -> Self {
        Self { chart, weights, mode, budget, costs: chart.grammar.scoring.costs(chart, |key| weights.get(key)) }
    }

    pub fn ranking(&self, keep: impl Fn(usize) -> bool) -> Ranking<'a, impl Fn(Key) -> f32> {
        let weight = |key| self.weights.get(key);
        Ranking::new(self.chart, self.mode, weight, &self.costs, |arc, cost| keep(arc).then_some(cost))
    }
}
