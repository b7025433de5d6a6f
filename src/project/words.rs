//! Source and target words as the items that conditions test.

use std::sync::{Arc, RwLock};

use rustc_hash::FxHashMap;

use crate::formats::unicode::normalize_unicode;
use crate::model::sentence::Word;
use crate::rules::features::{Given, Kind};
use crate::rules::items::{FeatureId, Item, Schema, Sort, Symbol, combine, symbol};

/// The values of CoNLL-U's UPOS column.
pub(super) const UPOS: [&str; 17] = [
    "ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM", "PART", "PRON", "PROPN", "PUNCT", "SCONJ",
    "SYM", "VERB", "X",
];

/// The note in which a word of a linkage keeps the label of its constituent.
pub(super) const CONSTITUENT: &str = "Constituent";

/// The memory of items is emptied at this size, so that it stays small on any corpus.
const REMEMBERED: usize = 20_000;

const TEXTS: [&str; 8] = ["form", "written", "lemma", "xpos", "feats", "deprel", "constituent", "origin"];
// Indices of `TEXTS`.
const FORM: usize = 0;
const LEMMA: usize = 2;
const LABEL: usize = 6;

/// How sure a target word's part of speech is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Likelihood {
    Given,
    /// The tagger's only candidate.
    Certain,
    /// The best of several.
    Likely,
    /// A rival in the nearer half of the beam.
    Possible,
    Remote,
}

const LIKELIHOODS: [&str; 5] = ["given", "certain", "likely", "possible", "remote"];

pub(super) fn features() -> Vec<Given> {
    let choice = |values: &[&str]| Kind::Choice(values.iter().map(|&value| value.to_owned()).collect());
    let choices = [("upos", choice(&UPOS)), ("likelihood", choice(&LIKELIHOODS))];
    let kinds = TEXTS.into_iter().map(|name| (name, Kind::Text)).chain(choices);
    kinds.map(|(name, kind)| (name, Sort::Node, kind)).collect()
}

/// The index in [`UPOS`] of the word's tag, if it has one of those.
pub(super) fn upos_of(word: &Word) -> Option<usize> {
    UPOS.iter().position(|upos| *upos == word.upos)
}

/// Makes the items of one schema, and remembers them for the next time that a word comes.
pub(super) struct Items {
    texts: [Option<FeatureId>; TEXTS.len()],
    upos: Option<FeatureId>,
    likelihood: Option<FeatureId>,
    spelling: Vec<(String, String)>,
    remembered: RwLock<FxHashMap<Symbol, Arc<Item>>>,
}

impl Items {
    pub fn new(schema: &Schema, spelling: &[(String, String)]) -> Self {
        // Words that differ only in what the pack never reads then share one item.
        let read = |name: &str| schema.feature(name).filter(|&feature| schema.is_read(feature));
        Self {
            texts: TEXTS.map(read),
            upos: schema.feature("upos"),
            likelihood: read("likelihood"),
            spelling: spelling.to_vec(),
            remembered: RwLock::default(),
        }
    }

    /// A source word has no `form`, so that the target language's classes and endings never match it.
    pub fn source(&self, schema: &Schema, word: &Word) -> Arc<Item> {
        let lemma =
            self.texts[LEMMA].map(|_| if word.lemma.is_empty() { &word.form } else { &word.lemma }.to_lowercase());
        let constituent = self.texts[LABEL].and_then(|_| word.noted(CONSTITUENT)).unwrap_or_default();
        let texts = ["", "", &lemma.unwrap_or_default(), &word.xpos, &word.feats, &word.relation, constituent, ""];
        self.make(schema, texts, &word.upos, "")
    }

    /// A kind of source word.
    pub fn role(&self, schema: &Schema, upos: &str, relation: &str) -> Arc<Item> {
        self.make(schema, ["", "", "", "", "", relation, "", ""], upos, "")
    }

    /// What the input says of the word's own head is never seen.
    pub fn target(&self, schema: &Schema, word: &Word, tag: Option<(usize, Likelihood)>) -> Arc<Item> {
        let (upos, likelihood) = tag.map_or(("", ""), |(upos, sure)| (UPOS[upos], LIKELIHOODS[sure as usize]));
        self.make(schema, [&word.form, &word.form, &word.lemma, &word.xpos, &word.feats, "", "", ""], upos, likelihood)
    }

    /// A part of speech as the tagger's templates see it, with the id of the rule that proposes it.
    pub fn tag(&self, schema: &Schema, upos: usize, origin: &str) -> Arc<Item> {
        self.make(schema, ["", "", "", "", "", "", "", origin], UPOS[upos], "")
    }

    /// The form among `texts` is as written, and is [`spelled`] only if the item is new.
    fn make(&self, schema: &Schema, texts: [&str; TEXTS.len()], upos: &str, likelihood: &str) -> Arc<Item> {
        let all = || self.texts.into_iter().zip(texts).chain([(self.upos, upos), (self.likelihood, likelihood)]);
        let key = all().filter(|(feature, _)| feature.is_some()).map(|(_, value)| symbol(value)).fold(0, combine);
        if let Some(known) = self.remembered.read().ok().and_then(|all| all.get(&key).cloned()) {
            return known;
        }
        let (mut item, form) = (schema.blank(), spelled(texts[FORM], &self.spelling));
        for (at, (feature, value)) in all().enumerate() {
            let value = if at == FORM { &form } else { value };
            if let Some(feature) = feature.filter(|_| !value.is_empty()) {
                schema.set(&mut item, feature, &normalize_unicode(value));
            }
        }
        schema.complete(&mut item);
        let item = Arc::new(item);
        if let Ok(mut all) = self.remembered.write() {
            if all.len() == REMEMBERED {
                all.clear();
            }
            all.insert(key, Arc::clone(&item));
        }
        item
    }
}

/// A target word in lower case and composed Unicode, after the pack's `[spelling]`.
pub(super) fn spelled(written: &str, replacements: &[(String, String)]) -> String {
    let replace = |form: String, (from, to): &(String, String)| match form.contains(from) {
        true => form.replace(from, to),
        false => form,
    };
    replacements.iter().fold(normalize_unicode(written).to_lowercase(), replace)
}
