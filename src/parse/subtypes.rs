//! Subtypes of relations, such as `nmod:poss`, which `tune` finds in the data and no pack has to declare.
//!
//! The search knows only the relation. Its subtype is chosen afterwards, when the whole tree can be seen.

use std::collections::BTreeMap;

use crate::error::Fault;
use crate::job::{Content, Files, Task};
use crate::learner::{self, Changes, Lesson};
use crate::parse::chooser::{Chooser, Supposing};
use crate::parse::construal::{Construed, Scene};
use crate::parse::gold::Annotated;
use crate::parse::{Parser, Prepared};
use crate::rules::items::Item;
use crate::rules::weight_table::WeightTable;
use crate::rules::{Compiler, Pack, weights};
use crate::solver::chart::Chart;
use crate::solver::fragments::attachments;
use crate::solver::grammar::DEP_HEAD_ARC;
use crate::solver::ranking::Tree;
use crate::solver::relations::main_type;

pub(super) const SECTION: &str = "subtype_templates";
/// How often the data had each subtype.
const COUNTS: &str = "subtypes.tsv";
const WEIGHTS: &str = "subtype-weights.tsv";

pub(super) struct Subtypes {
    chooser: Chooser,
    /// With their relations, in the order of the alphabet.
    pub names: Vec<String>,
    weights: WeightTable,
}

impl Subtypes {
    pub fn compile(compiler: &mut Compiler<'_>, with_weights: bool) -> Self {
        let chooser = Chooser::compile(compiler, SECTION, DEP_HEAD_ARC);
        let (pack, mut names) = (compiler.pack, Vec::new());
        let mut load = || -> Result<WeightTable, Fault> {
            for file in weights::files(pack, COUNTS)? {
                weights::each_line(&file, |name, _| names.push(name.to_owned()))?;
            }
            chooser.weights(&weights::files(pack, WEIGHTS)?)
        };
        let weights = (with_weights && !chooser.is_empty()).then(&mut load).and_then(|it| compiler.keep(it));
        names.sort();
        names.dedup();
        Self { chooser, names, weights: weights.unwrap_or_default() }
    }
}

/// `relation` alone, and then its subtypes among `names`.
pub(super) fn choices<'a>(relation: &'a str, names: &'a [String]) -> Vec<&'a str> {
    let subtypes = names.iter().map(String::as_str).filter(|name| main_type(name) == relation);
    [relation].into_iter().chain(subtypes).collect()
}

fn construed(item: &Item, head: Option<usize>, relation: Option<usize>) -> Construed {
    Construed { form: String::new(), tag: String::new(), item: item.clone(), head, relation }
}

impl Parser {
    /// For each word of `tree`, the subtype that the weights choose for its arc, if they choose one.
    pub(super) fn subtypes_in(&self, prepared: &Prepared, chart: &Chart<'_>, tree: &Tree) -> Vec<Option<&str>> {
        let (Subtypes { chooser, names, weights }, rules) = (&self.subtypes, &self.grammar.rules);
        if names.is_empty() {
            return vec![None; tree.words.len()];
        }
        let attached = attachments(chart, tree);
        let words = attached.iter().enumerate().map(|(word, own)| {
            let analysis = &prepared.words[word].list[(tree.words[word].0 - chart.words[word].start) as usize];
            construed(&analysis.item, own.head, own.rule.map(|rule| rules[rule].relation))
        });
        let words: Vec<Construed> = words.collect();
        let scene = Scene::new(self, &words);
        let choose = |word: usize| {
            let (scene, own) = (scene.as_ref()?, attached[word]);
            // A rule that names a subtype has the last word, and so has a reader.
            let rule = Some(&rules[own.rule?]).filter(|rule| rule.subtype.is_none() && !rule.is_by_hand)?;
            let all = choices(&self.grammar.relations[rule.relation].printed, names);
            let values = Scene::variables(word, own.head.filter(|_| all.len() > 1)?);
            let cost = |name: &str| {
                let item = self.arc_as_annotated(name, "");
                chooser.cost(&Supposing(scene, Some((values[2], &item))), &values, |key| weights.get(key))
            };
            let best = all.iter().map(|name| (cost(name), *name)).min_by(|a, b| a.0.total_cmp(&b.0))?;
            Some(best.1).filter(|name| *name != all[0])
        };
        (0..words.len()).map(choose).collect()
    }

    /// The files that list the subtypes of `gold` and choose among them.
    pub(super) fn fit_subtypes(&self, pack: &Pack, gold: &[&Annotated], task: &Task<'_>) -> Files {
        let Subtypes { chooser, names, weights } = &self.subtypes;
        let mut counts = BTreeMap::<String, f32>::new();
        for name in gold.iter().flat_map(|gold| gold.subtypes.iter().flatten()) {
            *counts.entry(name.clone()).or_default() += 1.0;
        }
        if chooser.is_empty() || (counts.is_empty() && pack.file_if_any(COUNTS).is_none()) {
            return Files::new();
        }
        let names: Vec<String> = counts.keys().filter(|name| !names.contains(name)).chain(names).cloned().collect();
        let teach = |gold: &&Annotated, lesson: &Lesson<'_>| {
            let words = gold.prepared.words.iter().zip(&gold.arcs).map(|(word, arc)| {
                construed(&word.any, arc.and_then(|arc| Some(arc.head? as usize)), arc.map(|arc| arc.relation))
            });
            let (words, mut changes) = (words.collect::<Vec<_>>(), Changes::default());
            let Some(scene) = Scene::new(self, &words) else { return changes };
            for (word, own) in words.iter().enumerate() {
                let Some((head, relation)) = own.head.zip(own.relation) else { continue };
                let all = choices(&self.grammar.relations[relation].printed, &names);
                if all.len() > 1 {
                    let right = all.iter().position(|name| Some(*name) == gold.subtypes[word].as_deref()).unwrap_or(0);
                    let items: Vec<_> = all.iter().map(|name| self.arc_as_annotated(name, "")).collect();
                    let values = Scene::variables(word, head);
                    let show = |at: usize| (Supposing(&scene, Some((values[2], &*items[at]))), values);
                    chooser.teach((right, all.len()), show, lesson, &mut changes);
                }
            }
            changes
        };
        let fitted = learner::fit(gold, (chooser.schedule.starting_from(weights.len()), weights), task.plan, teach);
        vec![
            (COUNTS.into(), Content::Numbers(counts.into_iter().collect())),
            (WEIGHTS.into(), Content::Numbers(fitted.labelled())),
        ]
    }
}
