//! The cost of each proposed arc: distance, the rule's own cost, and fitted weights.
//!
//! Most of the time of a parse goes here, so each term is evaluated only as often as it can
//! change, and templates that see one end of an arc are summed once for that end.

use crate::parse::chart::{Chart, Proposal};
use crate::parse::grammar::Rule;
use crate::rules::condition::{Alone, Ref, Term};
use crate::rules::items::Symbol;
use crate::rules::templates::{Key, Template, Templates, add_part};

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

/// The templates that can apply to one rule's arcs, by the ends that they look at.
#[derive(Debug, Default)]
struct Plan {
    /// The values of the terms that depend on the rule alone.
    symbols: Vec<Symbol>,
    of_dep: Vec<usize>,
    of_head: Vec<usize>,
    /// An index of [`Scoring::shared`], and what the rule adds to that sum to make the key.
    of_pair: Vec<(usize, Key)>,
    of_arc: Vec<usize>,
}

/// The terms of a template that are the same for all the arcs between two analyses.
#[derive(Debug)]
struct Shared {
    guards: Vec<usize>,
    /// Each term with its place in the template.
    parts: Vec<(usize, usize)>,
}

#[derive(Debug)]
pub(crate) struct Scoring {
    pub templates: Templates,
    /// The terms of each [`Scope`].
    terms: [Vec<usize>; 7],
    shared: Vec<Shared>,
    plans: Vec<Plan>,
}

impl Scoring {
    pub(super) fn new(templates: Templates, rules: &[Rule]) -> Self {
        let scopes: Vec<Scope> = templates.terms.iter().map(scope).collect();
        let terms = [Scope::Rule, Scope::Sentence, Scope::Dep, Scope::Head, Scope::Words, Scope::Nodes, Scope::Arc]
            .map(|wanted| (0..scopes.len()).filter(|&term| scopes[term] == wanted).collect::<Vec<_>>());
        let has = |template: &Template, scopes_wanted: &[Scope]| {
            template.guards.iter().chain(&template.parts).any(|&term| scopes_wanted.contains(&scopes[term]))
        };
        let is_shared = |template: &Template| {
            let sees_both = has(template, &[Scope::Words, Scope::Nodes])
                || (has(template, &[Scope::Dep]) && has(template, &[Scope::Head]));
            sees_both && !has(template, &[Scope::Arc])
        };
        let places: Vec<usize> = (0..templates.list.len()).filter(|&at| is_shared(&templates.list[at])).collect();
        let share = |&at: &usize| Shared {
            guards: templates.list[at].guards.iter().copied().filter(|&term| scopes[term] != Scope::Rule).collect(),
            parts: templates.list[at]
                .parts
                .iter()
                .copied()
                .enumerate()
                .filter(|&(_, term)| scopes[term] != Scope::Rule)
                .collect(),
        };
        let shared = places.iter().map(share).collect();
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
                        .all(|&term| [Scope::Rule, Scope::Sentence, end].contains(&scopes[term]))
                };
                if sees_only(Scope::Dep) {
                    plan.of_dep.push(at);
                } else if rule.relation == 0 && template.variables & HEAD != 0 {
                    // A root has no head to look at.
                } else if sees_only(Scope::Head) {
                    plan.of_head.push(at);
                } else if let Ok(place) = places.binary_search(&at) {
                    let own = template.parts.iter().enumerate().filter(|&(_, &term)| scopes[term] == Scope::Rule);
                    plan.of_pair.push((
                        place,
                        own.fold(template.seed, |key, (place, &term)| add_part(key, place, symbol(term))),
                    ));
                } else {
                    plan.of_arc.push(at);
                }
            }
            plan
        };
        let plans = rules.iter().map(plan).collect();
        Self { templates, terms, shared, plans }
    }

    /// The cost of every arc of the chart.
    pub fn costs(&self, chart: &Chart<'_>, weight: impl Fn(Key) -> f32) -> Vec<f32> {
        let rule_count = self.plans.len();
        let mut symbols = vec![0; self.templates.terms.len()];
        let mut heads = Cache::new(self, Scope::Head, chart.node_count() as usize);
        let mut word_pairs = Cache::new(self, Scope::Words, chart.words.len());
        let mut dep_sums = vec![None; rule_count];
        let mut head_sums = vec![None; rule_count * chart.node_count() as usize];
        let mut sums: Vec<Option<Key>> = vec![None; self.shared.len()];
        let mut previous: Option<Proposal> = None;
        let mut costs = Vec::with_capacity(chart.arcs.len());
        let mut keys = Vec::with_capacity(self.templates.list.len());
        for (at, arc) in chart.arcs.iter().enumerate() {
            let values = variables(chart, at);
            let evaluate = |scope: Scope, symbols: &mut [Symbol]| {
                self.terms[scope as usize]
                    .iter()
                    .for_each(|&term| symbols[term] = self.templates.terms[term].symbol(chart, &values));
            };
            if previous.is_none() {
                evaluate(Scope::Sentence, &mut symbols);
            }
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
                for (sum, Shared { guards, parts }) in sums.iter_mut().zip(&self.shared) {
                    let applies = guards.iter().all(|&guard| Term::is_true(symbols[guard]));
                    *sum = applies
                        .then(|| parts.iter().fold(0, |key, &(place, term)| add_part(key, place, symbols[term])));
                }
            }
            evaluate(Scope::Arc, &mut symbols);
            previous = Some(*arc);
            let (rule, plan) = (arc.rule as usize, &self.plans[arc.rule as usize]);
            self.terms[Scope::Rule as usize]
                .iter()
                .zip(&plan.symbols)
                .for_each(|(&term, &symbol)| symbols[term] = symbol);
            let mut sum = |templates: &[usize], of_pair: &[(usize, Key)]| {
                keys.clear();
                keys.extend(templates.iter().filter_map(|&at| self.templates.list[at].key(|term| symbols[term])));
                keys.extend(of_pair.iter().filter_map(|&(at, own)| Some(sums[at]?.wrapping_add(own))));
                total(&keys, &weight)
            };
            let of_head = arc.head.map_or(0.0, |head| {
                *head_sums[head as usize * rule_count + rule].get_or_insert_with(|| sum(&plan.of_head, &[]))
            });
            let of_dep = *dep_sums[rule].get_or_insert_with(|| sum(&plan.of_dep, &[]));
            costs.push(declared_cost(chart, arc) + of_dep + of_head + sum(&plan.of_arc, &plan.of_pair));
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

/// Keys are gathered first, so that this loop has nothing else to do and its cache misses overlap.
fn total(keys: &[Key], weight: &impl Fn(Key) -> f32) -> f32 {
    keys.iter().fold(0.0, |sum, &key| sum + (*weight)(key))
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
        0 => Scope::Sentence,
        DEP => Scope::Dep,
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
