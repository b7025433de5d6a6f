//! A sentence with its annotation: what `eval` scores and `tune` learns from.

use crate::error::Fault;
use crate::model::lattice::Answer;
use crate::parse::{Parser, Prepared};
use crate::rules::items::{Item, Schema};
use crate::solver::chart::Chart;
use crate::solver::relations::main_type;
use crate::solver::teach::{Example, GoldArc};

pub(crate) struct Annotated {
    pub prepared: Prepared,
    /// For each word, its arc if the annotation has one with a relation that the pack knows.
    pub arcs: Vec<Option<GoldArc>>,
    /// For each analysis of the sentence, how far it is from the annotated one.
    pub(super) node_losses: Vec<f32>,
    /// For each word, the full name of its relation if that is a subtype which the pack does not declare.
    pub subtypes: Vec<Option<String>>,
}

impl Parser {
    pub(crate) fn annotate(&self, prepared: Prepared, answers: &[Answer]) -> Annotated {
        let schema = &self.grammar.schema;
        let arc = |answer: &Answer| {
            let (head, name) = answer.arc.as_ref()?;
            let relation = head.map_or(Some(0), |_| self.relation_named(name))?;
            Some(GoldArc { head: head.map(|head| head as u32), relation })
        };
        let mut arcs: Vec<Option<GoldArc>> = answers.iter().map(arc).collect();
        // Several words without a head are an unfinished annotation, and say nothing of the root.
        let is_root = |arc: &Option<GoldArc>| arc.is_some_and(|arc| arc.head.is_none());
        if arcs.iter().filter(|arc| is_root(arc)).count() > 1 {
            arcs.iter_mut().filter(|arc| is_root(arc)).for_each(|arc| *arc = None);
        }
        let mut node_losses = Vec::new();
        for (word, answer) in prepared.words.iter().zip(answers) {
            let right = self.reader.tagged(&answer.tag, prepared.script, schema);
            node_losses.extend(
                word.list.iter().map(|own| right.as_ref().map_or(0.0, |right| difference(schema, &own.item, right))),
            );
        }
        let subtype = |(answer, arc): (&Answer, &Option<GoldArc>)| {
            let (name, relation) = (&answer.arc.as_ref()?.1, &self.grammar.relations[arc.as_ref()?.relation]);
            let is_subtype =
                *name != relation.printed && main_type(name) == relation.printed && arc.as_ref()?.head.is_some();
            is_subtype.then(|| name.clone())
        };
        Annotated { subtypes: answers.iter().zip(&arcs).map(subtype).collect(), prepared, arcs, node_losses }
    }
}

/// From 0 to 1, by the number of features with declared values in which two analyses differ.
fn difference(schema: &Schema, a: &Item, b: &Item) -> f32 {
    let choices = schema.given_features().filter(|(feature, _)| !schema.declared_values(*feature).is_empty());
    let differing = choices.filter(|(feature, _)| {
        let (a, b) = (schema.values(a, *feature), schema.values(b, *feature));
        !b.is_empty() && a != b
    });
    (differing.count() as f32 / 3.0).min(1.0)
}

impl Annotated {
    /// Whether the annotation is one tree over known relations. Only such sentences are scored.
    pub fn is_complete(&self) -> bool {
        let reaches_root = |word: usize| {
            let chain = std::iter::successors(self.arcs[word], |arc| *self.arcs.get(arc.head? as usize)?);
            chain.take(self.arcs.len()).any(|arc| arc.head.is_none())
        };
        self.arcs.len() > 1 && (0..self.arcs.len()).all(reaches_root)
    }

    pub fn example<'a>(&'a self, parser: &'a Parser) -> Result<Example<'a>, Fault> {
        Ok(Example::new(parser.chart(&self.prepared)?, &self.arcs, &self.node_losses))
    }
}

/// How many of the gold arcs some rule proposes.
pub(crate) fn count_proposed(chart: &Chart<'_>, gold: &[Option<GoldArc>]) -> usize {
    let mut is_proposed = vec![false; gold.len()];
    for arc in &chart.arcs {
        let word = chart.word_of(arc.dep) as usize;
        let collapsed = |relation: usize| chart.grammar.relations[relation].broad_name();
        is_proposed[word] |= gold[word].is_some_and(|gold| {
            gold.head == arc.head.map(|head| chart.word_of(head))
                && collapsed(gold.relation) == collapsed(chart.grammar.rules[arc.rule as usize].relation)
        });
    }
    is_proposed.into_iter().filter(|&is_proposed| is_proposed).count()
}
