//! Fitting counts and weights to annotated compounds.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::chart::{self, Request};
use super::counts::{self, Counts, Seen, TABLES, Table, View};
use super::given_brackets::Limits;
use super::gold::Gold;
use super::members::Member;
use super::types::{TypeId, TypeSet, UNTYPED, each};
use super::weight_rows::{Costs, Prices, Rows};
use super::world::Scene;
use super::{Compounder, SPLIT_WEIGHTS, split};
use crate::error::Fault;
use crate::formats::script::Script;
use crate::job::{Content, Files};
use crate::learner::{self, Changes, Lesson, Plan};
use crate::rules::condition::Ref;
use crate::rules::items::combine;
use crate::rules::templates::{Key, Templates};
use crate::rules::weight_table::Weights;
use crate::rules::weights::Lines;
use crate::rules::{Pack, weights};

/// A rival that is less likely than this teaches nothing.
const NEGLIGIBLE: f32 = 0.03;

/// The slots in which each feature was seen in a gold analysis. It gets no weight in others.
type Support = FxHashMap<Key, TypeSet>;

struct Learning<'a> {
    lesson: &'a Lesson<'a>,
    support: &'a Support,
    /// The weights that the fit continues from.
    known: &'a Rows,
}

impl Learning<'_> {
    fn slots(&self, feature: Key) -> TypeSet {
        self.support.get(&feature).copied().unwrap_or(1 << UNTYPED)
    }

    /// Asks for the features of `values` to cost `amount` more in `slots`.
    fn change(&self, changes: &mut Changes, (scene, templates, values): Place<'_>, slots: TypeSet, amount: f32) {
        templates.keys(scene, values, |template, feature| {
            for slot in each(slots & self.slots(feature)) {
                let label = || templates.label(template, scene, values) + "\t" + &scene.grammar.types.slots[slot];
                let is_settled = !template.is_lexical || self.known.has(feature);
                self.lesson.change(changes, (combine(feature, slot as Key), is_settled), amount, label);
            }
        });
    }
}

type Place<'a> = (&'a Scene<'a>, &'a Templates, &'a [Ref]);

impl Prices for Learning<'_> {
    fn add(&self, feature: Key, sign: f32, costs: &mut Costs) {
        self.known.add(feature, sign, costs);
        each(self.slots(feature))
            .for_each(|slot| costs[slot] += sign * self.lesson.weight(combine(feature, slot as Key)));
    }
}

/// The chance of each of `costs`, which are negative logarithms.
fn chances(costs: &[f32]) -> Vec<f32> {
    let least = costs.iter().copied().fold(f32::INFINITY, f32::min);
    let total: f32 = costs.iter().map(|cost| (least - cost).exp()).sum();
    costs.iter().map(|cost| (least - cost).exp() / total).collect()
}

struct Bracketed<'a> {
    members: &'a [Arc<Member>],
    limits: Limits,
    own: Counts,
}

/// The splits that a word's frequencies give, each with its cost, and the place of the right one.
struct Choice {
    splits: Vec<(Vec<Arc<Member>>, f32)>,
    right: usize,
    own: Counts,
}

impl Compounder {
    /// The files that `gold` has data for. The rest is the pack's.
    pub(crate) fn fit(&self, pack: &Pack, gold: &[&Gold], (plan, is_fresh): (Plan<'_>, bool)) -> Result<Files, Fault> {
        let seen: Vec<&Seen> = gold.iter().flat_map(|gold| &gold.seen).collect();
        let (has_brackets, has_splits) =
            (gold.iter().any(|it| it.is_bracketed()), gold.iter().any(|it| it.written.is_some()));
        let is_new = |table: Table| if table == Table::Splits { has_splits } else { has_brackets };
        let mut counts = Counts::load(pack, |table| !is_fresh || !is_new(table))?;
        counts.add_all(seen.iter().copied());
        let tables = TABLES.into_iter().filter(|(table, _)| is_new(*table));
        let mut files: Vec<_> =
            tables.map(|(table, name)| (name, counts::labelled(table, seen.iter().copied()))).collect();
        // Examples teach the weights, and are no part of the counts.
        let examples = self.grammar.rules.iter().flat_map(|rule| &rule.examples).filter(|example| example.is_promise());
        let promised = examples.filter_map(|example| self.gold(example.result()?, Script::Iast).ok());
        let promised: Vec<Gold> = promised.map(|gold| Gold { seen: Vec::new(), ..gold }).collect();
        let taught: Vec<&Gold> =
            gold.iter().copied().chain((0..self.grammar.schedule.examples).flat_map(|_| &promised)).collect();
        files.extend(has_brackets.then(|| (weights::FILE, self.fit_brackets(&taught, &counts, plan))));
        files.extend(has_splits.then(|| (SPLIT_WEIGHTS, self.fit_splits(gold, &counts, plan))));
        Ok(files.into_iter().map(|(name, lines)| (name.to_owned(), Content::Numbers(lines))).collect())
    }

    fn fit_brackets(&self, gold: &[&Gold], counts: &Counts, plan: Plan<'_>) -> Lines {
        let (grammar, mut support, mut examples) = (&self.grammar, Support::default(), Vec::new());
        for gold in gold.iter().filter(|gold| gold.is_bracketed()) {
            let limits = Limits::of(&gold.compound, &grammar.types, true);
            let example = Bracketed { members: &gold.members, limits, own: Counts::of(&gold.seen) };
            let mut scene = Scene::new(grammar, example.members, View { all: counts, own: Some(&example.own) });
            let tops = chart::search(&mut scene, &Rows::default(), &Request::new(&example.limits, 1));
            for group in tops.into_iter().flat_map(|top| scene.groups(top)) {
                let slots = grammar.types.slots_of(group.kind);
                grammar
                    .templates
                    .keys(&scene, &group.parts, |_, feature| *support.entry(feature).or_default() |= slots);
            }
            examples.push(example);
        }
        // A family's weight would only repeat that of its one type.
        let families: Vec<_> = (grammar.types.list.len()..grammar.types.slots.len())
            .map(|family| (family, grammar.types.those(|_, it| it.family == family)))
            .collect();
        for slots in support.values_mut() {
            let lone = families.iter().filter(|(_, types)| (*slots & types).count_ones() < 2);
            *slots = lone.fold(*slots, |slots, (family, _)| slots & !(1 << family));
        }
        let teach = |example: &Bracketed<'_>, lesson: &Lesson<'_>| {
            self.teach_brackets(example, counts, &Learning { lesson, support: &support, known: &self.fitted.brackets })
        };
        learner::fit(
            &examples,
            (grammar.schedule.starting_from(self.fitted.brackets.count()), &Default::default()),
            plan,
            teach,
        )
        .labelled()
    }

    /// Raises the chance of the gold analysis among its strongest rivals, which get a head start for each mistake.
    fn teach_brackets(&self, example: &Bracketed<'_>, counts: &Counts, learning: &Learning<'_>) -> Changes {
        let (grammar, gold) = (&self.grammar, &example.limits);
        let scene = || Scene::new(grammar, example.members, View { all: counts, own: Some(&example.own) });
        let (mut right, mut wrong, free) = (scene(), scene(), Limits::default());
        let answers = chart::search(&mut right, learning, &Request::new(gold, 1));
        let request = Request {
            handicap: Some((gold, learning.lesson.schedule.margin)),
            ..Request::new(&free, grammar.search.rivals)
        };
        let mut rivals = chart::search(&mut wrong, learning, &request);
        rivals.retain(|&top| wrong.groups(top).iter().any(|group| chart::mistake(gold, &group.span, group.kind) > 0.0));
        let costs =
            rivals.iter().map(|&top| wrong.node(top).cost).chain(answers.iter().map(|&top| right.node(top).cost));
        let chances = chances(&costs.collect::<Vec<_>>());
        // Most groups are the same in the gold and in its rivals, and cancel out.
        let mut amounts: Vec<(_, &Scene<'_>, [Ref; 2], TypeId, f32)> = Vec::new();
        for (&rival, chance) in rivals.iter().zip(chances).filter(|(_, chance)| *chance > NEGLIGIBLE) {
            let sides = answers.iter().map(|&top| (&right, top, -chance)).chain([(&wrong, rival, chance)]);
            for (scene, top, amount) in sides {
                for group in scene.groups(top) {
                    let parts = group.parts.map(|part| scene.node(part)).map(|it| (it.span.clone(), it.kind, it.head));
                    match amounts.iter_mut().find(|other| other.0 == parts && other.3 == group.kind) {
                        Some(other) => other.4 += amount,
                        None => amounts.push((parts, scene, group.parts, group.kind, amount)),
                    }
                }
            }
        }
        let mut changes = Changes::default();
        for (_, scene, parts, kind, amount) in amounts.into_iter().filter(|it| it.4.abs() > NEGLIGIBLE) {
            learning.change(&mut changes, (scene, &grammar.templates, &parts), grammar.types.slots_of(kind), amount);
        }
        changes
    }

    fn fit_splits(&self, gold: &[&Gold], counts: &Counts, plan: Plan<'_>) -> Lines {
        let grammar = &self.grammar;
        let choice = |gold: &&Gold| {
            let own = Counts::of(&gold.seen);
            let splits = split::candidates(grammar, gold.written.as_ref()?, View { all: counts, own: Some(&own) });
            let right =
                splits.iter().position(|split| split.members.iter().eq(gold.members.iter().map(|it| &it.sounds)))?;
            let read = |split: &split::Split| {
                Some((self.memory.read(grammar, &split.members, Script::Slp1).ok()?, split.cost))
            };
            Some(Choice { splits: splits.iter().map(read).collect::<Option<_>>()?, right, own })
        };
        let (examples, support): (Vec<Choice>, _) = (gold.par_iter().filter_map(choice).collect(), Support::default());
        let teach = |example: &Choice, lesson: &Lesson<'_>| {
            let (learning, view) = (
                Learning { lesson, support: &support, known: &self.fitted.splits },
                View { all: counts, own: Some(&example.own) },
            );
            let scenes: Vec<_> = example.splits.iter().map(|(members, _)| Scene::new(grammar, members, view)).collect();
            let mut costs: Vec<f32> = scenes
                .iter()
                .zip(&example.splits)
                .map(|(scene, it)| it.1 + split::fitted_cost(scene, &learning))
                .collect();
            costs[example.right] += lesson.schedule.margin;
            let (mut amounts, mut changes) = (chances(&costs), Changes::default());
            amounts.iter_mut().filter(|chance| **chance <= NEGLIGIBLE).for_each(|chance| *chance = 0.0);
            amounts[example.right] -= amounts.iter().sum::<f32>();
            for (scene, amount) in scenes.iter().zip(amounts).filter(|(_, amount)| *amount != 0.0) {
                for member in (0..scene.members.len() as u32).map(Ref) {
                    learning.change(&mut changes, (scene, &grammar.split.templates, &[member]), 1 << UNTYPED, amount);
                }
            }
            changes
        };
        learner::fit(
            &examples,
            (grammar.split.schedule.starting_from(self.fitted.splits.count()), &Default::default()),
            plan,
            teach,
        )
        .labelled()
    }
}
