//! The cost of each proposed arc: distance, the rule's own cost, and fitted weights.
//!
//! Much of the time of a parse goes here. So a term is evaluated only when a template needs it and only as often as it can
//! change, and templates that see one end of an arc are summed once for that end.

use crate::rules::condition::{Ref, Term};
use crate::rules::items::{Symbol, bits};
use crate::rules::templates::{Key, add_part};
use crate::rules::weight_table::Weights;
use crate::solver::chart::{Chart, Proposal};
use crate::solver::scoring::{Group, Place, Scope, Scoring, Stage, variables};

/// No term has this symbol, or else it is only evaluated again.
const UNKNOWN: Symbol = 0;

/// Prices the arcs of one chart. It is quickest if they are asked for word by word.
pub(crate) struct Pricer<'c, W> {
    scoring: &'c Scoring,
    weights: &'c W,
    terms: Terms<'c>,
    /// For each of the scoring's groups.
    sums: Vec<Sums>,
}

/// The values of terms that are known for the arc at hand.
struct Terms<'c> {
    chart: &'c Chart<'c>,
    list: &'c [Term],
    symbols: Vec<Symbol>,
    /// For each scope: where its values begin, how many terms it has, and where the values for this arc begin.
    starts: [usize; Scope::COUNT],
    sizes: [usize; Scope::COUNT],
    own: [usize; Scope::COUNT],
    arc: Option<Proposal>,
    variables: [Ref; 3],
}

/// What is known of one group: for each node, or for the last pair or arc.
struct Sums {
    /// Which pair or arc that is.
    owner: u64,
    /// The templates that have been tried, and those whose guards hold.
    known: Vec<[u64; 2]>,
    /// The part of each template's key that is the same for all rules.
    keys: Vec<Key>,
    /// The weights of each plan, or NaN.
    totals: Vec<f32>,
}

impl Scoring {
    /// The cost of every arc of the chart.
    pub fn costs(&self, chart: &Chart<'_>, weights: &impl Weights) -> Vec<f32> {
        let mut pricer = Pricer::new(chart, weights);
        (0..chart.arcs.len()).map(|arc| pricer.coarse(arc) + pricer.fine(arc)).collect()
    }
}

impl<'c, W: Weights> Pricer<'c, W> {
    pub fn new(chart: &'c Chart<'c>, weights: &'c W) -> Self {
        let (scoring, nodes) = (&chart.grammar.scoring, chart.node_count() as usize);
        let (sizes, mut end) = (scoring.scope_sizes, 0);
        let starts = Scope::ALL.map(|scope| {
            let places = match scope {
                Scope::Dep | Scope::Head => nodes,
                Scope::Words => chart.words.len(),
                _ => 1,
            };
            end += places * sizes[scope as usize];
            end - places * sizes[scope as usize]
        });
        let sums = |group: &Group| {
            let places = if matches!(group.stage, Stage::Dep | Stage::Head) { nodes } else { 0 };
            Sums {
                owner: u64::MAX,
                known: vec![[0; 2]; places.max(1)],
                keys: vec![0; places.max(1) * group.templates.len()],
                totals: vec![f32::NAN; places * group.plans.len()],
            }
        };
        let (list, symbols, variables) = (&scoring.templates.terms[..], vec![UNKNOWN; end], Default::default());
        let terms = Terms { chart, list, symbols, starts, sizes, own: starts, arc: None, variables };
        Self { scoring, weights, terms, sums: scoring.groups.iter().map(sums).collect() }
    }

    /// The declared cost, and the weights of the coarse templates.
    #[inline]
    pub fn coarse(&mut self, arc: usize) -> f32 {
        declared_cost(self.terms.chart, &self.terms.chart.arcs[arc]) + self.weights(arc, 0..self.scoring.coarse_groups)
    }

    /// The weights of the other templates.
    #[inline]
    pub fn fine(&mut self, arc: usize) -> f32 {
        self.weights(arc, self.scoring.coarse_groups..self.sums.len())
    }

    fn weights(&mut self, at: usize, groups: std::ops::Range<usize>) -> f32 {
        let (arc, mut total) = (self.terms.chart.arcs[at], 0.0);
        self.terms.turn_to(at);
        for (group, sums) in self.scoring.groups[groups.clone()].iter().zip(&mut self.sums[groups]) {
            let number = group.plan_of[arc.rule as usize];
            let plan = &group.plans[number];
            let (place, owner) = match group.stage {
                Stage::Dep => (arc.dep as usize, 0),
                Stage::Head => (arc.head.unwrap_or(arc.dep) as usize, 0),
                Stage::Pair => (0, u64::from(arc.dep) << 32 | u64::from(arc.head.unwrap_or(arc.dep))),
                Stage::Arc => (0, at as u64),
            };
            let kept = sums.totals.get_mut(place * group.plans.len() + number);
            if let Some(&known) = kept.as_deref().filter(|known| !known.is_nan()) {
                total += known;
                continue;
            }
            if std::mem::replace(&mut sums.owner, owner) != owner {
                sums.known[place] = [0; 2];
            }
            let ([tried, applying], keys) = (&mut sums.known[place], &mut sums.keys[place * plan.keys.len()..]);
            for template in bits(plan.allowed & !*tried) {
                let shared = &group.templates[template];
                if shared.guards.iter().all(|&guard| Term::is_true(self.terms.symbol(guard))) {
                    keys[template] =
                        shared.parts.iter().fold(0, |key, &(at, term)| add_part(key, at, self.terms.symbol(term)));
                    *applying |= 1 << template;
                }
            }
            *tried |= plan.allowed;
            let weights =
                bits(plan.allowed & *applying).map(|it| self.weights.weight(keys[it].wrapping_add(plan.keys[it])));
            let own = weights.fold(0.0, |sum, weight| sum + weight);
            kept.into_iter().for_each(|kept| *kept = own);
            total += own;
        }
        total
    }
}

impl Terms<'_> {
    #[inline]
    fn turn_to(&mut self, at: usize) {
        let (chart, arc) = (self.chart, self.chart.arcs[at]);
        let (previous, head) = (self.arc.replace(arc), arc.head.unwrap_or(arc.dep));
        self.variables = variables(chart, at);
        // The scopes from `Words` on lie together, and the narrower ones last.
        let mut changed = Scope::Arc;
        if previous.is_none_or(|previous| (previous.dep, previous.head) != (arc.dep, arc.head)) {
            let is_same_word = previous.is_some_and(|previous| chart.word_of(previous.dep) == chart.word_of(arc.dep));
            changed = if is_same_word { Scope::Nodes } else { Scope::Words };
            for (scope, place) in [(Scope::Dep, arc.dep), (Scope::Head, head), (Scope::Words, chart.word_of(head))] {
                self.own[scope as usize] = self.starts[scope as usize] + place as usize * self.sizes[scope as usize];
            }
        }
        self.symbols[self.starts[changed as usize]..].iter_mut().for_each(|symbol| *symbol = UNKNOWN);
    }

    #[inline(always)]
    fn symbol(&mut self, place: Place) -> Symbol {
        let at = self.own[place.scope as usize] + place.in_scope as usize;
        if self.symbols[at] == UNKNOWN {
            self.symbols[at] = self.list[place.term as usize].symbol(self.chart, &self.variables);
        }
        self.symbols[at]
    }
}

/// The relation's weight times the distance, plus the rule's cost.
#[inline]
pub(crate) fn declared_cost(chart: &Chart<'_>, arc: &Proposal) -> f32 {
    let rule = &chart.grammar.rules[arc.rule as usize];
    let distance = arc.head.map_or(0, |head| chart.word_of(head).abs_diff(chart.word_of(arc.dep)));
    chart.grammar.relations[rule.relation].weight * distance as f32 + arc.cost
}
