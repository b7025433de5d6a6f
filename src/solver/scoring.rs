//! A pack's templates, sorted by how often their values change, so that `costs` does nothing twice.

use crate::rules::condition::{Alone, Ref, Term};
use crate::rules::items::Symbol;
use crate::rules::templates::{Key, Template, Templates, add_part};
use crate::solver::chart::Chart;
use crate::solver::grammar::Rule;

const DEP: u8 = 0b001;
const HEAD: u8 = 0b010;
const ARC: u8 = 0b100;

/// What a term's value depends on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    Rule,
    Sentence,
    Dep,
    Head,
    /// The two words, whatever their analyses.
    Words,
    Nodes,
    Arc,
}

impl Scope {
    pub const COUNT: usize = 7;
    pub const ALL: [Self; Self::COUNT] =
        [Self::Rule, Self::Sentence, Self::Dep, Self::Head, Self::Words, Self::Nodes, Self::Arc];
}

/// When the part of a template's key that is the same for all rules has to be worked out again.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    Dep,
    Head,
    /// For each two analyses.
    Pair,
    Arc,
}

/// A term's number among all, and among those of its scope.
#[derive(Debug, Clone, Copy)]
pub(super) struct Place {
    pub term: u32,
    pub scope: Scope,
    pub in_scope: u32,
}

/// A template without the terms that depend on the rule alone.
#[derive(Debug)]
pub(super) struct Shared {
    pub guards: Vec<Place>,
    /// Each term with its place in the template.
    pub parts: Vec<(usize, Place)>,
}

/// What a rule makes of the templates of a group.
#[derive(Debug, PartialEq)]
pub(super) struct Plan {
    /// A bit for each that can apply to its arcs.
    pub allowed: u64,
    /// What it adds to each one's key.
    pub keys: Vec<Key>,
}

/// Up to 64 templates of one stage.
#[derive(Debug)]
pub(super) struct Group {
    pub stage: Stage,
    pub templates: Vec<Shared>,
    pub plans: Vec<Plan>,
    /// For each rule. Those of one relation mostly share a plan.
    pub plan_of: Vec<usize>,
}

#[derive(Debug)]
pub(crate) struct Scoring {
    pub templates: Templates,
    /// The names of the templates by which arcs are first judged.
    coarse: Vec<String>,
    pub(super) groups: Vec<Group>,
    /// So many of them, from the first, have the coarse templates.
    pub(super) coarse_groups: usize,
    pub(super) scope_sizes: [usize; Scope::COUNT],
}

impl Scoring {
    pub(crate) fn new(templates: Templates, coarse: Vec<String>, rules: &[Rule]) -> Self {
        let mut scope_sizes = [0; Scope::COUNT];
        let place = |(term, number): (&Term, u32)| {
            let scope = scope(term);
            scope_sizes[scope as usize] += 1;
            Place { term: number, scope, in_scope: scope_sizes[scope as usize] as u32 - 1 }
        };
        let places: Vec<Place> = templates.terms.iter().zip(0..).map(place).collect();
        let of_rule = || places.iter().filter(|place| place.scope == Scope::Rule);
        let outlook = |rule: &Rule| {
            let symbols = of_rule().map(|place| templates.terms[place.term as usize].symbol(&Alone(&rule.item), &[]));
            (rule.relation == 0, symbols.collect())
        };
        let (outlooks, outlook_of) = distinct(rules.iter().map(outlook));
        let (mut groups, mut coarse_groups) = (Vec::new(), 0);
        for is_coarse in [true, false] {
            coarse_groups = groups.len();
            for wanted in [Stage::Dep, Stage::Head, Stage::Pair, Stage::Arc] {
                let is_wanted = |it: &&Template| stage(it, &places) == wanted && coarse.contains(&it.name) == is_coarse;
                let own: Vec<&Template> = templates.list.iter().filter(is_wanted).collect();
                groups.extend(own.chunks(64).map(|own| Group::new(wanted, own, &places, &outlooks, &outlook_of)));
            }
        }
        Self { templates, coarse, groups, coarse_groups, scope_sizes }
    }

    /// Is to be called when the rules have changed.
    pub(crate) fn plan_again(&mut self, rules: &[Rule]) {
        *self = Self::new(std::mem::take(&mut self.templates), std::mem::take(&mut self.coarse), rules);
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

/// All that templates see of a rule: whether it proposes roots, and the values of the terms of its scope.
type Outlook = (bool, Vec<Symbol>);

impl Group {
    fn new(stage: Stage, own: &[&Template], places: &[Place], outlooks: &[Outlook], outlook_of: &[usize]) -> Self {
        let is_of_rule = |term: &usize| places[*term].scope == Scope::Rule;
        let share = |template: &&Template| Shared {
            guards: template.guards.iter().filter(|term| !is_of_rule(term)).map(|&term| places[term]).collect(),
            parts: (0..)
                .zip(&template.parts)
                .filter(|(_, term)| !is_of_rule(term))
                .map(|(at, &term)| (at, places[term]))
                .collect(),
        };
        let plan = |(is_root, symbols): &Outlook| {
            let symbol = |term: &usize| symbols[places[*term].in_scope as usize];
            let is_allowed = |template: &Template| {
                // A root has no head to look at.
                let has_ends = !is_root || template.variables & HEAD == 0;
                has_ends && template.guards.iter().all(|term| !is_of_rule(term) || Term::is_true(symbol(term)))
            };
            let key = |template: &&Template| {
                let parts = template.parts.iter().enumerate().filter(|(_, term)| is_of_rule(term));
                parts.fold(template.seed, |key, (place, term)| add_part(key, place, symbol(term)))
            };
            let allowed = own.iter().zip(0..).map(|(template, at)| u64::from(is_allowed(template)) << at).sum();
            Plan { allowed, keys: own.iter().map(key).collect() }
        };
        let (plans, plan_of) = distinct(outlooks.iter().map(plan));
        let plan_of = outlook_of.iter().map(|&outlook| plan_of[outlook]).collect();
        Self { stage, templates: own.iter().map(share).collect(), plans, plan_of }
    }
}

/// Each of `all` once, and for each of them its place among those.
fn distinct<T: PartialEq>(all: impl Iterator<Item = T>) -> (Vec<T>, Vec<usize>) {
    let mut kept = Vec::new();
    let place = |one: T| {
        kept.iter().position(|known| *known == one).unwrap_or_else(|| {
            kept.push(one);
            kept.len() - 1
        })
    };
    let places = all.map(place).collect();
    (kept, places)
}

#[inline]
pub(super) fn variables(chart: &Chart<'_>, at: usize) -> [Ref; 3] {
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

fn stage(template: &Template, places: &[Place]) -> Stage {
    let has = |scope: Scope| template.guards.iter().chain(&template.parts).any(|&term| places[term].scope == scope);
    match (has(Scope::Dep), has(Scope::Head)) {
        _ if has(Scope::Arc) => Stage::Arc,
        _ if has(Scope::Words) || has(Scope::Nodes) => Stage::Pair,
        (true, true) => Stage::Pair,
        (false, true) => Stage::Head,
        (_, false) => Stage::Dep,
    }
}
