//! Fitting the tagger, and the sentences with which the parser learns how far to trust it.

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;

use super::vocabulary::{label, upos};
use super::{Model, Tagger, VOCABULARY, WEIGHTS, Words};
use crate::error::Fault;
use crate::job::{Content, Files, Task};
use crate::learner::{self, Changes, Lesson};
use crate::model::lattice::Description;
use crate::parse::chooser::Supposing;
use crate::parse::gold::Annotated;
use crate::parse::{Analyses, Parser, Prepared, entries};
use crate::rules::weights::Lines;
use crate::solver::chart::Chart;

/// A sentence is looked up in the vocabulary of the other parts, so that as many of its words are new as in a new text.
const PARTS: usize = 6;

/// A sentence with the candidates of its words.
struct Example<'a> {
    gold: &'a Annotated,
    words: Vec<Arc<Analyses>>,
}

#[derive(Default)]
pub(in crate::parse) struct Learnt {
    pub files: Files,
    pub model: Option<Model>,
    /// Some of the sentences as the tagger analyses them from their words alone.
    pub taught: Vec<Annotated>,
}

/// LEMMA and the tag of a word that has a part of speech.
fn row(word: &Description) -> Option<&(String, String)> {
    word.features.as_ref().filter(|(_, tag)| !upos(tag).is_empty())
}

/// For each analysis of a word, in how many things it differs from the row that `gold` has. A lemma counts least.
fn mistakes<'a>(word: &'a Analyses, gold: &'a Description) -> impl Iterator<Item = f32> + 'a {
    word.list.iter().map(move |analysis| {
        let Some((own, right)) = analysis.row.as_deref().zip(row(gold)) else { return 0.0 };
        let lacking = |a: &str, b: &str| a.split('|').filter(|part| b.split('|').all(|other| other != *part)).count();
        lacking(&own.1, &right.1).max(lacking(&right.1, &own.1)) as f32 + 0.25 * f32::from(own.0 != right.0)
    })
}

impl Tagger {
    pub fn fit(&self, parser: &Parser, gold: &[&Annotated], task: &Task<'_>) -> Result<Learnt, Fault> {
        let is_tagged =
            |gold: &&&Annotated| gold.prepared.lattice.slots.iter().all(|slot| row(&slot.description).is_some());
        let gold: Vec<&Annotated> = gold.iter().filter(is_tagged).copied().collect();
        if gold.is_empty() {
            return Ok(Default::default());
        }
        let mut counts = BTreeMap::<String, [f32; PARTS]>::new();
        for (number, Annotated { prepared, .. }) in gold.iter().enumerate() {
            for word in prepared.lattice.slots.iter().map(|slot| &slot.description) {
                if let Some(((lemma, tag), form)) = row(word).zip(parser.reader.own_form(word, prepared.script).ok()) {
                    let lemma = parser.reader.in_own_script(lemma, prepared.script);
                    counts.entry(label(&form, &lemma, tag)).or_default()[number % PARTS] += 1.0;
                }
            }
        }
        let (known, weights, mut examples) = (self.lines()?, &self.model()?.weights, Vec::new());
        for part in 0..PARTS {
            let others =
                counts.iter().map(|(label, counts)| (label.as_str(), counts.iter().sum::<f32>() - counts[part]));
            let words = Words::of(known.iter().copied().chain(others));
            let example = |gold: &&'_ Annotated| {
                let Prepared { lattice, script, .. } = &gold.prepared;
                let bare = lattice.slots.iter().map(|slot| Description::new(&slot.description.form, ""));
                bare.map(|word| self.listed(parser, &words, &word, *script).ok()).collect::<Option<Vec<_>>>()
            };
            let own: Vec<&Annotated> = gold.iter().copied().skip(part).step_by(PARTS).collect();
            let listed: Vec<_> = own.par_iter().map(example).collect();
            examples
                .extend(own.into_iter().zip(listed).filter_map(|(gold, words)| Some(Example { gold, words: words? })));
        }
        let schedule = self.chooser.schedule.starting_from(weights.len());
        let fitted =
            learner::fit(&examples, (schedule, weights), task.plan, |it, lesson| self.teach(parser, it, lesson));
        let weights = fitted.table(weights);
        let is_taught =
            |number: usize| ((number + 1) as f32 * self.taught).floor() > (number as f32 * self.taught).floor();
        let taught = examples.par_iter().enumerate().filter(|(number, _)| is_taught(*number));
        let taught = taught.filter_map(|(_, Example { gold, words })| {
            let Prepared { lattice, script, marks, .. } = &gold.prepared;
            let words = self.narrowed(parser, words, marks, &weights).ok()?;
            let wrong = words.iter().zip(&lattice.slots).flat_map(|(word, slot)| mistakes(word, &slot.description));
            let node_losses = wrong.map(|mistakes| (mistakes / 2.0).min(1.0)).collect();
            let prepared = Prepared { lattice: lattice.clone(), script: *script, words, marks: marks.clone() };
            Some(Annotated { prepared, arcs: gold.arcs.clone(), subtypes: Vec::new(), node_losses })
        });
        let taught = taught.collect();
        let counts: Lines = counts.into_iter().map(|(label, counts)| (label, counts.iter().sum())).collect();
        let words = Words::of(known.into_iter().chain(counts.iter().map(|(label, count)| (label.as_str(), *count))));
        let files =
            vec![(VOCABULARY.into(), Content::Numbers(counts)), (WEIGHTS.into(), Content::Numbers(fitted.labelled()))];
        Ok(Learnt { files, model: Some(Model { words, weights }), taught })
    }

    /// Each word should have the candidate that is nearest to its row.
    fn teach(&self, parser: &Parser, Example { gold, words }: &Example<'_>, lesson: &Lesson<'_>) -> Changes {
        let (Prepared { lattice, marks, .. }, mut changes) = (&gold.prepared, Changes::default());
        let Ok(chart) = Chart::of_words(&parser.grammar, &entries(words), Some(marks)) else { return changes };
        for ((word, slot), nodes) in words.iter().zip(&lattice.slots).zip(&chart.words).filter(|(_, it)| it.len() > 1) {
            let right = mistakes(word, &slot.description).enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
            let show = |at: usize| (Supposing(&chart, None), [chart.node(nodes.start + at as u32)]);
            self.chooser.teach((right.map_or(0, |(at, _)| at), nodes.len()), show, lesson, &mut changes);
        }
        changes
    }
}
