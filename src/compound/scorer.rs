//! Which types the rules allow for two parts, and what each costs.
//!
//! The analyses of two given runs of members differ in little that rules and templates read. So
//! after the first pair, only what looked inside a group is evaluated again.

use super::grammar::Grammar;
use super::types::{SLOTS, TypeId, TypeSet, UNTYPED, each};
use super::weight_rows::{Costs, Prices};
use super::world::{Origin, Scene};
use crate::rules::condition::Ref;
use crate::rules::items::Symbol;
use crate::rules::rule::Force;
use crate::rules::templates::Key;

/// What a fallback costs besides: more than any weights, and less than a bracket that no rule allows.
pub(super) const FALLBACK: f32 = 500.0;

pub(super) struct Scorer<'a, P> {
    grammar: &'a Grammar,
    prices: &'a P,
    /// The value of each term, and whether it looked inside a group.
    terms: Vec<(Symbol, bool)>,
    /// Whether each rule holds, and whether it looked inside a group.
    rules: Vec<(bool, bool)>,
    /// The templates with such a term, and their present keys.
    varying: Vec<(usize, Option<Key>)>,
    keys: Vec<Key>,
    /// The rules that hold.
    holding: Vec<(usize, Force, TypeSet)>,
    costs: Costs,
}

impl<'a, P: Prices> Scorer<'a, P> {
    pub fn new(grammar: &'a Grammar, prices: &'a P) -> Self {
        let (terms, rules) = (vec![(0, true); grammar.templates.terms.len()], vec![(false, true); grammar.rules.len()]);
        Self {
            grammar,
            prices,
            terms,
            rules,
            varying: Vec::with_capacity(32),
            keys: Vec::with_capacity(64),
            holding: Vec::with_capacity(16),
            costs: [0.0; SLOTS],
        }
    }

    /// Turns to `parts`. Unless they are `new`, they cover the same members as the last two.
    pub fn look_at(&mut self, scene: &Scene<'_>, parts: [Ref; 2], new: bool) {
        let templates = &self.grammar.templates;
        scene.looked_inside.set(false);
        for (term, (value, varies)) in templates.terms.iter().zip(&mut self.terms).filter(|(_, it)| new || it.1) {
            *value = term.symbol(scene, &parts);
            *varies = scene.looked_inside.take() || !new;
        }
        for (rule, (holds, varies)) in self.grammar.rules.iter().zip(&mut self.rules).filter(|(_, it)| new || it.1) {
            *holds = rule.when.holds(scene, &parts);
            *varies = scene.looked_inside.take() || !new;
        }
        let holding = self.grammar.rules.iter().zip(&self.rules).enumerate().filter(|(_, (_, it))| it.0);
        self.holding.clear();
        self.holding.extend(holding.map(|(at, (rule, _))| (at, rule.force, rule.then)));
        if new {
            self.keys.clear();
            self.costs.fill(0.0);
            self.varying.clear();
            let has_rivals = parts.iter().any(|&part| scene.node(part).span.len() > 1);
            for (at, template) in templates.list.iter().enumerate() {
                let key = template.key(|term| self.terms[term].0);
                self.keys.extend(key);
                if has_rivals && template.guards.iter().chain(&template.parts).any(|&term| self.terms[term].1) {
                    self.varying.push((at, key));
                }
            }
            self.prices.add_all(&self.keys, &mut self.costs);
            return;
        }
        for (at, old) in &mut self.varying {
            let key = templates.list[*at].key(|term| self.terms[term].0);
            if key != *old {
                old.iter().for_each(|&key| self.prices.add(key, -1.0, &mut self.costs));
                key.iter().for_each(|&key| self.prices.add(key, 1.0, &mut self.costs));
                *old = key;
            }
        }
    }

    /// The fitted cost of a bracket of this type.
    #[inline]
    pub fn cost(&self, kind: TypeId) -> f32 {
        let own = if kind == UNTYPED { 0.0 } else { self.costs[kind] };
        let family = self.grammar.types.list[kind].family;
        self.costs[UNTYPED] + own + if family == UNTYPED { 0.0 } else { self.costs[family] }
    }

    /// The rules with this force that hold, and their types.
    pub fn holding(&self, force: Force) -> impl Iterator<Item = (usize, TypeSet)> {
        self.holding.iter().filter(move |it| it.1 == force).map(|&(rule, _, types)| (rule, types))
    }

    /// The rules that have a say: the deciding ones of the nearest pack that has any, and else all that propose.
    pub fn speaking(&self) -> impl Iterator<Item = (usize, TypeSet)> {
        let rules = &self.grammar.rules;
        let deciding = self.holding(Force::Decides).next().map(|(rule, _)| rules[rule].layer);
        let speaks = move |&&(rule, force, _): &&(usize, Force, TypeSet)| match deciding {
            Some(layer) => force == Force::Decides && rules[rule].layer == layer,
            None => force != Force::Forbids,
        };
        self.holding.iter().filter(speaks).map(|&(rule, _, types)| (rule, types))
    }

    /// Visits each allowed type among `wanted` with the cheapest rule that proposes it, and its cost.
    pub fn proposals(&self, wanted: TypeSet, mut visit: impl FnMut(TypeId, Origin, f32)) {
        let mut left = self.holding(Force::Forbids).fold(wanted, |left, (_, types)| left & !types);
        for (rule, types) in self.speaking() {
            let own = &self.grammar.rules[rule];
            let cost = own.cost() + if own.force == Force::Fallback { FALLBACK } else { 0.0 };
            each(types & left).for_each(|kind| visit(kind, Origin::Rule(rule), cost + self.cost(kind)));
            left &= !types;
        }
    }

    /// The rule that keeps `kind` out: one that forbids it, or one that decides for other types.
    pub fn objection(&self, kind: TypeId) -> Option<usize> {
        let forbidding = self.holding(Force::Forbids).find(|(_, types)| types >> kind & 1 == 1);
        let deciding =
            || self.holding(Force::Decides).next().filter(|_| self.speaking().all(|it| it.1 >> kind & 1 == 0));
        forbidding.or_else(deciding).map(|(rule, _)| rule)
    }
}
