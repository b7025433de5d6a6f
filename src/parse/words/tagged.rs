//! The analyses that a word gets from the tagger. Each is a row of CoNLL-U.

use std::sync::{Arc, OnceLock};

use super::{Analyses, Analysis, Origin, WordReader, bare_item, complete, set};
use crate::parse::feats::Row;
use crate::rules::items::{Item, Schema};

/// What a form may be.
pub(crate) struct Candidate {
    /// LEMMA, and the rest as a description has it.
    pub row: Arc<(String, String)>,
    pub share: f32,
    /// The treebank never had the form so.
    pub is_added: bool,
    /// Neither has it the lemma, nor the lexicon the word.
    pub is_guessed: bool,
    /// The lexicon has only other analyses.
    pub is_unconfirmed: bool,
}

impl WordReader {
    /// The lexicon's analyses of `form`, if the pack has one.
    pub(in crate::parse) fn found(&self, form: &str, schema: &Schema) -> Result<Vec<Analysis>, String> {
        self.look_up(form, &bare_item(form, false, schema), schema, &mut Vec::new())
    }

    /// What a row says, without the features that follow from it.
    pub(in crate::parse) fn item_of_row(&self, form: &str, lemma: &str, tag: &str, schema: &Schema) -> Item {
        let (mut item, mut row) = (bare_item(form, false, schema), Row::new(lemma, tag));
        row.form = form;
        if !lemma.is_empty() {
            set(schema, &mut item, "lemma", lemma);
        }
        self.feats.read(&row, schema, &item).map_or(item, |said| said.usual)
    }

    /// There must be at least one candidate, and the likeliest comes first.
    pub(in crate::parse) fn of_candidates(
        &self,
        form: &str,
        all: impl Iterator<Item = Candidate>,
        schema: &Schema,
    ) -> Arc<Analyses> {
        let analysis = |Candidate { row, share, is_added, is_guessed, is_unconfirmed }| {
            let mut item = self.item_of_row(form, &row.0, &row.1, schema);
            for (flag, _) in [("added", is_added), ("unconfirmed", is_unconfirmed)].into_iter().filter(|it| it.1) {
                set(schema, &mut item, flag, "");
            }
            Analysis { row: Some(row), share: share.into(), is_guessed, ..Analysis::untagged(item) }
        };
        Analyses::tagged(form, all.map(analysis).collect(), schema)
    }
}

impl Analyses {
    /// The word as a whole has the features of its likeliest analysis: weights on its neighbours were fitted to words with one.
    fn tagged(form: &str, mut list: Vec<Analysis>, schema: &Schema) -> Arc<Self> {
        if list.is_empty() {
            list.push(Analysis::untagged(bare_item(form, false, schema)));
        }
        complete(&mut list, &[], schema);
        let (any, form, complaints) = (list[0].item.clone(), form.to_owned(), Vec::new());
        let (origin, second_opinion) = (Origin::Lexicon, OnceLock::new());
        Arc::new(Self { list, any, origin, complaints, form, is_supplied: false, is_settled: false, second_opinion })
    }

    pub(in crate::parse) fn is_tagged(&self) -> bool {
        self.list.iter().all(|analysis| analysis.row.is_some())
    }

    /// Only some of the analyses, each by its place and with a new share.
    pub(in crate::parse) fn narrowed(&self, kept: &[(usize, f32)], schema: &Schema) -> Arc<Self> {
        let analysis = |&(at, share): &(usize, f32)| {
            let Analysis { item, row, is_guessed, .. } = &self.list[at];
            let mut item = schema.as_given(item);
            schema.feature("likelihood").into_iter().for_each(|likelihood| schema.clear(&mut item, likelihood));
            Analysis { row: row.clone(), share: share.into(), is_guessed: *is_guessed, ..Analysis::untagged(item) }
        };
        Self::tagged(&self.form, kept.iter().map(analysis).collect(), schema)
    }
}
