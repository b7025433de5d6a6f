//! The cost of each proposed arc: distance, the rule's own cost, and fitted weights.
//!
//! Most of the time of a parse goes here, so each term is evaluated only as often as it can
//! change, and templates that see one end of an arc are summed once for that end.

use crate::parse::chart::{Chart, Proposal};
use crate::parse::grammar::Rule;
use crate::rules::condition::{Alone, Ref, Term};
use crate::rules::schema::Symbol;
use crate::rules::templates::{Key, Template, Templates};

const DEP: u8 = 0b001;
const HEAD: u8 = 0b010;
const ARC: u8 = 0b100;

/// What a term's value depends on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Scope {
    Rule,
    Dep,
    Head,
    /// The two words, whatever their analyses.
    Words,
    Nodes,
    Arc,
}

/// The templates that can apply to one rule's arcs, by the ends that they look at.
#[derive(Debug, Default)]
struct Plan {
    /// The values of the terms that depend on the rule alone.
    symbols: Vec<Symbol>,
    of_dep: Vec<usize>,
    of_head: Vec<usize>,
    of_both: Vec<usize>,
}

#[derive(Debug)]
pub(crate) struct Scoring {
    pub templates: Templates,
    /// The terms of each [`Scope`].
    terms: [Vec<usize>; 6],
    plans: Vec<Plan>,
}

impl Scoring {
    pub(super) fn new(templates: Templates, rules: &[Rule]) -> Self {
        let scopes: Vec<Scope> = templates.terms.iter().map(scope).collect();
        let terms = [Scope::Rule, Scope::Dep, Scope::Head, Scope::Words, Scope::Nodes, Scope::Arc]
            .map(|wanted| (0..scopes.len()).filter(|&term| scopes[term] == wanted).collect::<Vec<_>>());
        let plan = |rule: &Rule| {
            let symbol = |term: usize| templates.terms[term].symbol(&Alone(&rule.item), &[]);
            let mut plan = Plan {
                symbols: terms[Scope::Rule as usize].iter().map(|&term| symbol(term)).collect(),
                ..Plan::default()
            };
            for (at, template) in templates.list.iter().enumerate() {
                if template.guards.iter().any(|&guard| scopes[guard] == Scope::Rule && !Term::is_true(symbol(guard))) {
                    continue;
                }
                let sees_only = |end: Scope| {
                    template
                        .guards
                        .iter()
                        .chain(&template.parts)
                        .all(|&term| [Scope::Rule, end].contains(&scopes[term]))
                };
                if sees_only(Scope::Dep) {
                    plan.of_dep.push(at);
                } else if rule.relation == 0 && template.variables & HEAD != 0 {
                    // A root has no head to look at.
                } else if sees_only(Scope::Head) {
                    plan.of_head.push(at);
                } else {
                    plan.of_both.push(at);
                }
            }
            plan
        };
        let plans = rules.iter().map(plan).collect();
        Self { templates, terms, plans }
    }

    /// The cost of every arc of the chart.
    pub fn costs(&self, chart: &Chart<'_>, weight: impl Fn(Key) -> f32) -> Vec<f32> {
        let rule_count = self.plans.len();
        let mut symbols = vec![0; self.templates.terms.len()];
        let mut heads = Cache::new(self, Scope::Head, chart.node_count() as usize);
        let mut word_pairs = Cache::new(self, Scope::Words, chart.words.len());
        let mut dep_sums = vec![None; rule_count];
        let mut head_sums = vec![None; rule_count * chart.node_count() as usize];
        let mut previous: Option<Proposal> = None;
        let mut costs = Vec::with_capacity(chart.arcs.len());
        for (at, arc) in chart.arcs.iter().enumerate() {
            let values = variables(chart, at);
            let evaluate = |scope: Scope, symbols: &mut [Symbol]| {
                self.terms[scope as usize]
                    .iter()
                    .for_each(|&term| symbols[term] = self.templates.terms[term].symbol(chart, &values));
            };
            if previous.is_none_or(|previous| previous.dep != arc.dep) {
                evaluate(Scope::Dep, &mut symbols);
                dep_sums.fill(None);
                if previous.is_some_and(|previous| chart.word_of(previous.dep) != chart.word_of(arc.dep)) {
                    word_pairs.is_known.fill(false);
                }
            }
            if let Some(head) = arc
                .head
                .filter(|_| previous.is_none_or(|previous| (previous.dep, previous.head) != (arc.dep, arc.head)))
            {
                heads.load(head as usize, &mut symbols, evaluate);
                word_pairs.load(chart.word_of(head) as usize, &mut symbols, evaluate);
                evaluate(Scope::Nodes, &mut symbols);
            }
            evaluate(Scope::Arc, &mut symbols);
            previous = Some(*arc);
            let (rule, plan) = (arc.rule as usize, &self.plans[arc.rule as usize]);
            self.terms[Scope::Rule as usize]
                .iter()
                .zip(&plan.symbols)
                .for_each(|(&term, &symbol)| symbols[term] = symbol);
            let sum = |templates: &[usize]| -> f32 {
                templates
                    .iter()
                    .filter_map(|&template| self.templates.list[template].key(|term| symbols[term]))
                    .map(&weight)
                    .sum()
            };
            let of_head = arc.head.map_or(0.0, |head| {
                *head_sums[head as usize * rule_count + rule].get_or_insert_with(|| sum(&plan.of_head))
            });
            costs.push(
                declared_cost(chart, arc)
                    + *dep_sums[rule].get_or_insert_with(|| sum(&plan.of_dep))
                    + of_head
                    + sum(&plan.of_both),
            );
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
    chart.grammar.relations[rule.relation].weight * distance as f32 + rule.cost
}

fn variables(chart: &Chart<'_>, at: usize) -> [Ref; 3] {
    let arc = &chart.arcs[at];
    [chart.node(arc.dep), chart.node(arc.head.unwrap_or(arc.dep)), Chart::arc(at)]
}

fn scope(term: &Term) -> Scope {
    match term.variables() {
        0 | DEP => Scope::Dep,
        HEAD => Scope::Head,
        ARC if term.reads_only_features() => Scope::Rule,
        variables if variables & ARC != 0 => Scope::Arc,
        _ if term.reads_features_of(DEP | HEAD) => Scope::Nodes,
        _ => Scope::Words,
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

    /// Puts the values for `place` into `symbols`, evaluating them the first time.
    fn load(&mut self, place: usize, symbols: &mut [Symbol], evaluate: impl Fn(Scope, &mut [Symbol])) {
        let kept = self.symbols[place * self.terms.len()..].iter_mut().zip(self.terms);
        if std::mem::replace(&mut self.is_known[place], true) {
            kept.for_each(|(kept, &term)| symbols[term] = *kept);
        } else {
            evaluate(self.scope, symbols);
            kept.for_each(|(kept, &term)| *kept = symbols[term]);
        }
    }
}
