//! The cost of each proposed arc: distance, the rule's own cost, and fitted weights.
//!
//! Most of the time of a parse goes here, so each term is evaluated only as often as it can
//! change, and templates that see one end of an arc are summed once for that end.

use crate::rules::condition::{Alone, Ref, Term};
use crate::rules::items::Symbol;
use crate::rules::templates::{Key, Template, Templates, add_part};
use crate::solver::chart::{Chart, Proposal};
use crate::solver::grammar::Rule;

const DEP: u8 = 0b001;
const HEAD: u8 = 0b010;
const ARC: u8 = 0b100;

/// What a term's value depends on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Scope {
    Rule,
    Sentence,
    Dep,
    Head,
    /// The two words, whatever their analyses.
    Words,
    Nodes,
    Arc,
}

/// When the part of a template's key that is the same for all rules has to be worked out again.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Stage {
    Dep,
    Head,
    /// For each two analyses.
    Pair,
    Arc,
}

/// A template without the terms that depend on the rule alone.
#[derive(Debug)]
struct Shared {
    guards: Vec<usize>,
    /// Each term with its place in the template.
    parts: Vec<(usize, usize)>,
}

/// For each [`Stage`], the templates that can apply to one rule's arcs: a place among that stage's
/// [`Shared`] templates, and what the rule adds to that one's sum to make the key.
type Plan = [Vec<(usize, Key)>; 4];

#[derive(Debug)]
pub(crate) struct Scoring {
    pub templates: Templates,
    /// The terms of each [`Scope`].
    terms: [Vec<usize>; 7],
    /// The templates of each [`Stage`].
    shared: [Vec<Shared>; 4],
    plans: Vec<Plan>,
}

impl Scoring {
    pub(crate) fn new(templates: Templates, rules: &[Rule]) -> Self {
        let scopes: Vec<Scope> = templates.terms.iter().map(scope).collect();
        let terms = [Scope::Rule, Scope::Sentence, Scope::Dep, Scope::Head, Scope::Words, Scope::Nodes, Scope::Arc]
            .map(|wanted| (0..scopes.len()).filter(|&term| scopes[term] == wanted).collect::<Vec<_>>());
        let is_of_rule = |term: &usize| scopes[*term] == Scope::Rule;
        let staged = [Stage::Dep, Stage::Head, Stage::Pair, Stage::Arc].map(|wanted| {
            templates.list.iter().filter(|template| stage(template, &scopes) == wanted).collect::<Vec<_>>()
        });
        let share = |template: &&Template| Shared {
            guards: template.guards.iter().copied().filter(|term| !is_of_rule(term)).collect(),
            parts: template.parts.iter().copied().enumerate().filter(|(_, term)| !is_of_rule(term)).collect(),
        };
        let plan = |rule: &Rule| -> Plan {
            let mut symbols = vec![0; scopes.len()];
            for &term in &terms[Scope::Rule as usize] {
                symbols[term] = templates.terms[term].symbol(&Alone(&rule.item), &[]);
            }
            let own_part = |(at, template): (usize, &&Template)| {
                let is_allowed = template.guards.iter().all(|term| !is_of_rule(term) || Term::is_true(symbols[*term]));
                // A root has no head to look at.
                let has_ends = rule.relation != 0 || template.variables & HEAD == 0;
                let own = template.parts.iter().enumerate().filter(|(_, term)| is_of_rule(term));
                let key = own.fold(template.seed, |key, (place, &term)| add_part(key, place, symbols[term]));
                (is_allowed && has_ends).then_some((at, key))
            };
            staged.each_ref().map(|templates| templates.iter().enumerate().filter_map(own_part).collect())
        };
        let shared = staged.each_ref().map(|templates| templates.iter().map(share).collect());
        let plans = rules.iter().map(plan).collect();
        Self { templates, terms, shared, plans }
    }

    /// Puts each [`Shared`] template's sum into `sums`, or `None` where a guard does not hold.
    fn add_up(&self, stage: Stage, symbols: &[Symbol], sums: &mut [Option<Key>]) {
        for (sum, Shared { guards, parts }) in sums.iter_mut().zip(&self.shared[stage as usize]) {
            let applies = guards.iter().all(|&guard| Term::is_true(symbols[guard]));
            *sum = applies.then(|| parts.iter().fold(0, |key, &(place, term)| add_part(key, place, symbols[term])));
        }
    }

    /// The cost of every arc of the chart.
    pub fn costs(&self, chart: &Chart<'_>, weight: impl Fn(Key) -> f32) -> Vec<f32> {
        let (rule_count, node_count) = (self.plans.len(), chart.node_count() as usize);
        let mut symbols = vec![0; self.templates.terms.len()];
        let mut heads = Cache::new(self, Scope::Head, node_count);
        let mut word_pairs = Cache::new(self, Scope::Words, chart.words.len());
        let [mut dep_sums, _, mut pair_sums, mut arc_sums] = self.shared.each_ref().map(|all| vec![None; all.len()]);
        let per_head = self.shared[Stage::Head as usize].len();
        let mut head_sums = vec![None; per_head * node_count];
        let (mut dep_costs, mut head_costs) = (vec![None; rule_count], vec![None; rule_count * node_count]);
        let mut previous: Option<Proposal> = None;
        let mut costs = Vec::with_capacity(chart.arcs.len());
        for (at, arc) in chart.arcs.iter().enumerate() {
            let values = variables(chart, at);
            let evaluate = |scope: Scope, symbols: &mut [Symbol]| {
                for &term in &self.terms[scope as usize] {
                    symbols[term] = self.templates.terms[term].symbol(chart, &values);
                }
            };
            if previous.is_none() {
                evaluate(Scope::Sentence, &mut symbols);
            }
            if previous.is_none_or(|previous| previous.dep != arc.dep) {
                evaluate(Scope::Dep, &mut symbols);
                self.add_up(Stage::Dep, &symbols, &mut dep_sums);
                dep_costs.fill(None);
                if previous.is_some_and(|previous| chart.word_of(previous.dep) != chart.word_of(arc.dep)) {
                    word_pairs.is_known.fill(false);
                }
            }
            let is_new_pair = previous.is_none_or(|previous| (previous.dep, previous.head) != (arc.dep, arc.head));
            if let Some(head) = arc.head.filter(|_| is_new_pair) {
                if heads.load(head as usize, &mut symbols, evaluate) {
                    self.add_up(Stage::Head, &symbols, &mut head_sums[head as usize * per_head..]);
                }
                word_pairs.load(chart.word_of(head) as usize, &mut symbols, evaluate);
                evaluate(Scope::Nodes, &mut symbols);
                self.add_up(Stage::Pair, &symbols, &mut pair_sums);
            }
            if !arc_sums.is_empty() {
                evaluate(Scope::Arc, &mut symbols);
                self.add_up(Stage::Arc, &symbols, &mut arc_sums);
            }
            previous = Some(*arc);
            let rule = arc.rule as usize;
            let total = |stage: Stage, sums: &[Option<Key>], start: f32| {
                let keys = self.plans[rule][stage as usize].iter();
                keys.filter_map(|&(at, own)| Some(sums[at]?.wrapping_add(own)))
                    .fold(start, |sum, key| sum + weight(key))
            };
            let of_head = arc.head.map_or(0.0, |head| {
                let sums = &head_sums[head as usize * per_head..];
                *head_costs[head as usize * rule_count + rule].get_or_insert_with(|| total(Stage::Head, sums, 0.0))
            });
            let of_dep = *dep_costs[rule].get_or_insert_with(|| total(Stage::Dep, &dep_sums, 0.0));
            let of_both = total(Stage::Pair, &pair_sums, total(Stage::Arc, &arc_sums, 0.0));
            costs.push(declared_cost(chart, arc) + of_dep + of_head + of_both);
        }
        costs
    }

    /// Calls `visit` with each template that applies to the arc, its key, and the values of the variables.
    pub fn keys(&self, chart: &Chart<'_>, arc: usize, mut visit: impl FnMut(&Template, Key, &[Ref])) {
        let (values, is_root) = (variables(chart, arc), chart.arcs[arc].head.is_none());
        self.templates.keys(chart, &values, |template, key| {
            if !(is_root && template.variables & HEAD != 0) {
                visit(template, key, &values);
            }
        });
    }
}

/// The relation's weight times the distance, plus the rule's cost.
pub(crate) fn declared_cost(chart: &Chart<'_>, arc: &Proposal) -> f32 {
    let rule = &chart.grammar.rules[arc.rule as usize];
    let distance = arc.head.map_or(0, |head| chart.word_of(head).abs_diff(chart.word_of(arc.dep)));
    chart.grammar.relations[rule.relation].weight * distance as f32 + arc.cost
}

fn variables(chart: &Chart<'_>, at: usize) -> [Ref; 3] {
    let arc = &chart.arcs[at];
    [chart.node(arc.dep), chart.node(arc.head.unwrap_or(arc.dep)), Chart::arc(at)]
}

fn scope(term: &Term) -> Scope {
    match term.variables() {
        0 => Scope::Sentence,
        DEP => Scope::Dep,
        HEAD => Scope::Head,
        ARC if term.reads_only_features() => Scope::Rule,
        variables if variables & ARC != 0 => Scope::Arc,
        _ if term.reads_features_of(DEP | HEAD) => Scope::Nodes,
        _ => Scope::Words,
    }
}

fn stage(template: &Template, scopes: &[Scope]) -> Stage {
    let has = |scope: Scope| template.guards.iter().chain(&template.parts).any(|&term| scopes[term] == scope);
    match (has(Scope::Dep), has(Scope::Head)) {
        _ if has(Scope::Arc) => Stage::Arc,
        _ if has(Scope::Words) || has(Scope::Nodes) => Stage::Pair,
        (true, true) => Stage::Pair,
        (false, true) => Stage::Head,
        (_, false) => Stage::Dep,
    }
}

/// The values of one scope's terms, for each of some nodes or words.
struct Cache<'s> {
    scope: Scope,
    terms: &'s [usize],
    is_known: Vec<bool>,
    symbols: Vec<Symbol>,
}

impl<'s> Cache<'s> {
    fn new(scoring: &'s Scoring, scope: Scope, places: usize) -> Self {
        let terms = &scoring.terms[scope as usize];
        Self { scope, terms, is_known: vec![false; places], symbols: vec![0; places * terms.len()] }
    }

    /// Puts the values for `place` into `symbols`, evaluating them the first time, and tells whether it was that.
    fn load(&mut self, place: usize, symbols: &mut [Symbol], evaluate: impl Fn(Scope, &mut [Symbol])) -> bool {
        let kept = self.symbols[place * self.terms.len()..].iter_mut().zip(self.terms);
        let is_known = std::mem::replace(&mut self.is_known[place], true);
        if is_known {
            kept.for_each(|(kept, &term)| symbols[term] = *kept);
        } else {
            evaluate(self.scope, symbols);
            kept.for_each(|(kept, &term)| *kept = symbols[term]);
        }
        !is_known
    }
}
