//! Leaving out of the search for the best parse the arcs that cost much more than their word's best.
//!
//! A few coarse templates judge all arcs, and the others only those that are still near the best. An arc that a rule decides
//! for is never left out, and neither is a root, since only one word can be it.

use crate::rules::rule::Force;
use crate::rules::weight_table::Weights;
use crate::solver::chart::Chart;
use crate::solver::costs::Pricer;

/// How a search saves time, and so proves nothing about the arcs that it leaves out.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Beam {
    /// By how much an arc may be dearer than its word's best: by the coarse templates, and by all.
    pub coarse_width: f32,
    pub width: f32,
    /// A constraint with a higher `cost` is not paid for without a look at every arc.
    pub dear: f32,
    pub budget: u64,
}

impl Beam {
    /// The cost of each arc. It is infinite for one that is left out.
    pub fn costs(&self, chart: &Chart<'_>, weights: &impl Weights) -> Vec<f32> {
        let (mut pricer, mut costs) = (Pricer::new(chart, weights), Vec::with_capacity(chart.arcs.len()));
        for arcs in chart.arcs.chunk_by(|a, b| chart.word_of(a.dep) == chart.word_of(b.dep)) {
            let first = costs.len();
            let narrow = |costs: &mut [f32], width: f32| {
                let is_ordinary =
                    |at: usize| arcs[at].head.is_some() && chart.rule(first + at).force == Force::Proposes;
                let sets_measure =
                    |at: &usize| arcs[*at].head.is_some() && chart.rule(first + at).force != Force::Fallback;
                let ceiling =
                    (0..arcs.len()).filter(sets_measure).map(|at| costs[at]).fold(f32::INFINITY, f32::min) + width;
                for (_, cost) in costs.iter_mut().enumerate().filter(|(at, cost)| **cost > ceiling && is_ordinary(*at))
                {
                    *cost = f32::INFINITY;
                }
            };
            let is_fallback = |arc: usize| chart.rule(arc).force == Force::Fallback;
            costs.extend(
                (first..first + arcs.len())
                    .map(|arc| if is_fallback(arc) { f32::INFINITY } else { pricer.coarse(arc) }),
            );
            narrow(&mut costs[first..], self.coarse_width);
            for (arc, cost) in costs.iter_mut().enumerate().skip(first).filter(|(_, cost)| cost.is_finite()) {
                *cost += pricer.fine(arc);
            }
            narrow(&mut costs[first..], self.width);
        }
        costs
    }
}
