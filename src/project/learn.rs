//! Fitting the tagger's weights and those of arcs to gold pairs.

use rayon::prelude::*;

use super::tagger::Trellis;
use super::{Projector, words};
use crate::learner::{self, Fitted, Lesson, Plan};
use crate::model::alignment::Pair;
use crate::model::sentence::Word;
use crate::rules::weight_table::WeightTable;
use crate::solver::examples::gold_arcs;
use crate::solver::relations::Relation;
use crate::solver::teach::{Example, GoldArc};
use crate::sorting::Sorting;

/// Arcs learn from tags that are as wrong as they will be in use: each part is tagged by weights from the others.
const PARTS: usize = 5;
/// Each pair teaches in three ways, so that one set of weights serves all: whether it is bare, and unaligned.
const VERSIONS: [(bool, bool); 3] = [(false, false), (true, false), (true, true)];

impl Projector {
    /// The weights of tags and those of arcs.
    pub(super) fn fit_both(&self, gold: &[&Pair], plan: Plan<'_>) -> [Fitted; 2] {
        let version = |(bare, unaligned)| self.studied_without(gold, bare, unaligned).into_iter().enumerate();
        let mut pairs: Vec<(usize, Pair)> = VERSIONS.into_iter().flat_map(version).collect();
        pairs.order_by_key(|(at, _)| *at);
        let (tags, held_out) = self.fit_tags(gold, &pairs, Plan { progress: &|_, _| {}, ..plan });
        let prepared =
            pairs.par_iter().filter_map(|(at, pair)| Some((*at, self.prepare(pair, &held_out[at % PARTS]).ok()?)));
        let prepared: Vec<_> = prepared.collect();
        let examples = prepared.par_iter().filter_map(|(at, prepared)| {
            let arcs: Vec<_> = gold[*at].target.words.iter().map(|word| self.gold_arc(word)).collect();
            let tags = prepared.analyses.iter().zip(&gold[*at].target.words).flat_map(|(candidates, word)| {
                let right = words::upos_of(word);
                candidates.iter().map(move |(upos, _)| f32::from(right.is_some_and(|right| right != *upos)))
            });
            Some(Example::new(self.chart(prepared).ok()?, &arcs, &tags.collect::<Vec<_>>()))
        });
        let mut examples: Vec<Example<'_>> = examples.collect();
        let promise = |(relation, example)| self.read_example(example).ok().map(|(pair, arc)| (pair, arc, relation));
        let promises: Vec<_> = self.grammar.promises().filter_map(promise).collect();
        let promises: Vec<_> = promises
            .iter()
            .filter_map(|(pair, arc, it)| Some((self.prepare(pair, &held_out[0]).ok()?, *arc, *it)))
            .collect();
        examples.extend(promises.iter().filter_map(|(prepared, arc, relation)| {
            Some(Example::new(self.chart(prepared).ok()?, &gold_arcs(prepared.analyses.len(), *arc, *relation), &[]))
        }));
        [
            tags,
            learner::fit(
                &examples,
                (self.grammar.schedule.starting_from(self.weights.len()), &self.weights),
                plan,
                Example::teach,
            ),
        ]
    }

    /// The weights from all the pairs, and for each part those from the other parts.
    fn fit_tags(&self, gold: &[&Pair], pairs: &[(usize, Pair)], plan: Plan<'_>) -> (Fitted, Vec<WeightTable>) {
        let bare = pairs.iter().filter(|(_, pair)| pair.target.words.iter().all(|word| word.upos.is_empty()));
        let prepared: Vec<_> = bare.filter_map(|(at, pair)| Some((*at, self.untagged(pair, true).ok()?))).collect();
        let examples = prepared.iter().filter_map(|(at, prepared)| {
            let tags: Vec<Option<usize>> = gold[*at].target.words.iter().map(words::upos_of).collect();
            Some((at % PARTS, self.trellis(prepared, &vec![None; tags.len()]).ok()?, tags))
        });
        let examples: Vec<_> = examples.collect();
        let fit = |left_out: usize| {
            let examples: Vec<_> = examples.iter().filter(|(part, ..)| *part != left_out).collect();
            let teach = |(_, trellis, tags): &&(usize, Trellis<'_>, Vec<_>), lesson: &Lesson<'_>| {
                trellis.teach(tags, lesson.schedule.margin, lesson)
            };
            learner::fit(
                &examples,
                (self.grammar.schedule.starting_from(self.weights.len()), &self.weights),
                plan,
                teach,
            )
        };
        (fit(PARTS), (0..PARTS).map(|part| fit(part).table(&self.weights)).collect())
    }

    /// The relation that the pack has for a name in gold data. An unknown `a:b` counts as `a`.
    pub(super) fn relation_named(&self, name: &str) -> Option<usize> {
        let find = |name: &str| {
            let has_name = |known: &Relation| known.name == name || known.spellings.iter().any(|other| other == name);
            self.grammar.relations.iter().position(has_name)
        };
        find(name).or_else(|| find(name.split_once(':')?.0))
    }

    fn gold_arc(&self, word: &Word) -> Option<GoldArc> {
        let head = word.head?.checked_sub(1).map(|head| head as u32);
        let relation = if head.is_none() { 0 } else { self.relation_named(&word.relation)? };
        Some(GoldArc { head, relation })
    }
}
