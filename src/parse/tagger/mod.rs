//! `[tagger]`: lemmas, parts of speech and features for words that come without, as `tune` has learnt them from a treebank.
//!
//! The `vocabulary` gives each form its `candidates`. Weights on `[tagger_templates]` rank those in their sentence, and
//! the search chooses among the few that are left.

mod candidates;
mod learn;
mod vocabulary;

use std::sync::{Arc, OnceLock};

use regex::Regex;
use serde::Deserialize;

use crate::error::Fault;
use crate::formats::script::Script;
use crate::model::lattice::{Description, Lattice};
use crate::parse::chooser::Chooser;
use crate::parse::marks::Marks;
use crate::parse::memo::Memo;
use crate::parse::{Analyses, Parser, entries};
use crate::rules::items::{FeatureId, Sort};
use crate::rules::pack::PackFile;
use crate::rules::weight_table::WeightTable;
use crate::rules::{Compiler, Text, weights};
use crate::solver::chart::Chart;
use crate::sorting::Sorting;
pub(super) use learn::Learnt;
use vocabulary::{Vocabulary, upos};

pub(super) const SECTIONS: [&str; 2] = ["tagger", "tagger_templates"];
const VOCABULARY: &str = "vocabulary.tsv";
const WEIGHTS: &str = "tagger-weights.tsv";

#[derive(Deserialize)]
#[serde(deny_unknown_fields, default)]
struct Written {
    least_share: f32,
    most: usize,
    taught: f32,
    lemma_from: Vec<Text>,
    respell: Vec<(Text, String)>,
}

impl Default for Written {
    fn default() -> Self {
        Self { least_share: 0.1, most: 3, taught: 0.5, lemma_from: Vec::new(), respell: Vec::new() }
    }
}

pub(super) struct Tagger {
    chooser: Chooser,
    /// An analysis goes on to the search if it has this share, and is among the first `most`.
    least_share: f32,
    most: usize,
    /// The share of the sentences that `tune` also teaches the parser from their words alone.
    taught: f32,
    /// The features of which the first that a lexicon's analysis has is its lemma, and how that is respelt.
    lemma_from: Vec<FeatureId>,
    respell: Vec<(Regex, String)>,
    /// The files of the vocabulary and of the weights. They are read for the first word that needs them.
    files: [Vec<PackFile>; 2],
    model: OnceLock<Result<Model, Fault>>,
    tag_items: Memo,
}

/// What `tune` has learnt.
pub(super) struct Model {
    words: Words,
    weights: WeightTable,
}

/// A vocabulary, and the candidates that it has given.
struct Words {
    vocabulary: Vocabulary,
    known: Memo<Result<Arc<Analyses>, String>>,
}

impl Words {
    fn of<'a>(lines: impl Iterator<Item = (&'a str, f32)>) -> Self {
        Self { vocabulary: Vocabulary::of(lines), known: Memo::default() }
    }
}

/// Whether no word of a sentence has more than a part of speech.
fn has_only_upos(lattice: &Lattice) -> bool {
    let mut rows = lattice.slots.iter().filter_map(|slot| slot.description.features.as_ref());
    rows.all(|(lemma, tag)| lemma.is_empty() && tag.starts_with('|'))
}

impl Tagger {
    pub fn compile(compiler: &mut Compiler<'_>, with_weights: bool) -> Option<Self> {
        let chooser = Chooser::compile(compiler, SECTIONS[1], &[("self", Sort::Node)]);
        let Written { least_share, most, taught, lemma_from, respell } = compiler.settings(SECTIONS[0])?;
        if ![least_share, taught].iter().all(|share| (0.0..=1.0).contains(share)) || most == 0 {
            let message = "in [tagger], least_share and taught are from 0 to 1, and most is at least 1";
            compiler.faults.push(compiler.pack.general_fault(message));
        }
        let (features, names): (Vec<_>, Vec<_>) =
            compiler.schema.given_features().map(|(id, name)| (id, name.to_owned())).unzip();
        let lemma_from =
            lemma_from.iter().filter_map(|name| Some(features[compiler.look_up("feature", name, &names)?])).collect();
        let respell: Vec<_> = respell.into_iter().map(|(pattern, by)| Ok((compiler.regex(&pattern)?, by))).collect();
        let respell = respell.into_iter().filter_map(|it| compiler.keep(it)).collect();
        let files = [VOCABULARY, WEIGHTS].map(|name| {
            with_weights
                .then(|| weights::files(compiler.pack, name))
                .and_then(|it| compiler.keep(it))
                .unwrap_or_default()
        });
        let (model, tag_items) = Default::default();
        Some(Self { chooser, least_share, most, taught, lemma_from, respell, files, model, tag_items })
    }

    fn lines(&self) -> Result<Vec<(&str, f32)>, Fault> {
        let mut lines = Vec::new();
        self.files[0]
            .iter()
            .try_for_each(|file| weights::each_line(file, |label, count| lines.push((label, count))))?;
        Ok(lines)
    }

    fn model(&self) -> Result<&Model, Fault> {
        let load = || {
            Ok(Model { words: Words::of(self.lines()?.into_iter()), weights: self.chooser.weights(&self.files[1])? })
        };
        self.model.get_or_init(load).as_ref().map_err(Fault::clone)
    }

    /// Reads its files now, and fails if they are broken.
    pub fn load(&self) -> Result<(), Fault> {
        self.model().map(|_| ())
    }

    pub fn has_seen(&self, form: &str) -> bool {
        self.model().is_ok_and(|model| !model.words.vocabulary.seen(form).is_empty())
    }

    /// The analyses of all words of `lattice`, if some need the tagger and it has been tuned. `model` replaces its own.
    pub fn analyses(
        &self,
        parser: &Parser,
        model: Option<&Model>,
        (lattice, script): (&Lattice, Option<Script>),
        marks: &Marks,
    ) -> Result<Option<Vec<Arc<Analyses>>>, Fault> {
        let has_only_upos = has_only_upos(lattice);
        let is_open = |word: &Description| match &word.features {
            Some((_, tag)) => has_only_upos || upos(tag).is_empty(),
            None => !word.is_analysed(),
        };
        if !lattice.slots.iter().any(|slot| is_open(&slot.description)) {
            return Ok(None);
        }
        let Model { words, weights } = model.map_or_else(|| self.model(), Ok)?;
        if words.vocabulary.is_empty() {
            return Ok(None);
        }
        let analyses = |word: &Description| match is_open(word) {
            true => self.listed(parser, words, word, script),
            false => parser.reader.analyses(word, script, &parser.grammar.schema),
        };
        let all = lattice.slots.iter().map(|slot| analyses(&slot.description)).collect::<Result<Vec<_>, _>>();
        let narrowed = all.and_then(|all| self.narrowed(parser, &all, marks, weights));
        narrowed.map(Some).map_err(|cause| Fault::at_line(&lattice.file, lattice.line, cause))
    }

    /// The candidates for `word`, which keep what its row says.
    fn listed(
        &self,
        parser: &Parser,
        words: &Words,
        word: &Description,
        script: Option<Script>,
    ) -> Result<Arc<Analyses>, String> {
        let (form, given) = (parser.reader.own_form(word, script)?, word.features.as_ref().map_or("", |(_, tag)| tag));
        let make = || self.candidates(parser, &words.vocabulary, &form, given);
        (*words.known.get(&[&form, given].join("\t"), make)).clone()
    }

    /// Leaves each word the candidates that are likely in the sentence.
    fn narrowed(
        &self,
        parser: &Parser,
        words: &[Arc<Analyses>],
        marks: &Marks,
        weights: &WeightTable,
    ) -> Result<Vec<Arc<Analyses>>, String> {
        let chart = Chart::of_words(&parser.grammar, &entries(words), Some(marks))?;
        let narrow = |(word, nodes): (&Arc<Analyses>, &std::ops::Range<u32>)| {
            if !word.is_tagged() {
                return Arc::clone(word);
            }
            let cost = |node: u32| match nodes.len() {
                1 => 0.0,
                _ => self.chooser.cost(&chart, &[chart.node(node)], |key| weights.get(key)),
            };
            let mut ranked: Vec<(usize, f32)> =
                self.chooser.shares(nodes.clone().map(cost)).into_iter().enumerate().collect();
            ranked.order_by(|a, b| b.1.total_cmp(&a.1));
            ranked.truncate(self.most.min(ranked.partition_point(|(_, share)| *share >= self.least_share)).max(1));
            word.narrowed(&ranked, &parser.grammar.schema)
        };
        Ok(words.iter().zip(&chart.words).map(narrow).collect())
    }
}
