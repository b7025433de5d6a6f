//! From what the input says of a word to its analyses, remembered for the next time it comes.

mod looked_up;
mod tagged;

use std::sync::{Arc, OnceLock, RwLock};

use rustc_hash::FxHashMap;

use crate::error::Error;
use crate::formats::script::Script;
use crate::formats::unicode::normalize_unicode;
use crate::model::lattice::{Description, MAX_WORD_BYTES, PlainForm};
use crate::parse::feats::{Feats, Row};
use crate::parse::lexicon::Lexicon;
use crate::parse::readers_table::Readers;
use crate::parse::tags::Tags;
use crate::parse::treebank::Treebank;
use crate::rules::Compiler;
use crate::rules::features::{Given, Kind};
use crate::rules::items::{Item, Schema, Sort};
use crate::solver::chart::Entry;
pub(super) use tagged::Candidate;

pub(super) const SECTIONS: [&str; 9] =
    ["script", "lexicon", "notation", "tags", "feats", "read_feats", "written_feats", "conllu", "samsaadhanii"];
/// The memory is emptied at this many words, so that it stays small on any corpus.
const REMEMBERED: usize = 10_000;
/// More than any real word has.
const MAX_ANALYSES: usize = 200;
const MAX_ANALYSES_BYTES: usize = 100_000;

/// The values of the feature `likelihood`, each with the least share of a word's count that has it.
const LIKELIHOODS: [(&str, f64); 6] =
    [("certain", 0.9), ("likely", 0.5), ("common", 0.2), ("possible", 0.05), ("rare", 0.01), ("remote", 0.0)];

/// Where a word's analyses come from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Input,
    Lexicon,
    /// Nothing is known of the word but its form.
    Nowhere,
}

#[derive(Debug)]
pub(crate) struct Analysis {
    /// The lexicon lacks the stem, and went by the ending.
    pub is_guessed: bool,
    pub item: Item,
    /// In the pack's script. Empty if it did not come from a tag.
    pub tag: String,
    /// For one that came from FEATS, the lexicon's tag that says the same, if there is one.
    pub lexicon_tag: String,
    /// Its place among the analyses that the input wrote, if it is one of them.
    pub place: Option<usize>,
    /// The place of its form among the word's plain ones.
    pub plain: usize,
    /// For one from the tagger, its LEMMA, and its other columns as a description has them.
    pub row: Option<Arc<(String, String)>>,
    /// Its part of the word's count in the lexicon.
    pub(super) share: f64,
}

/// A word's analyses: at least one, and no two that rules cannot tell apart.
#[derive(Debug)]
pub(crate) struct Analyses {
    pub list: Vec<Analysis>,
    /// It stands for any of them.
    pub any: Item,
    pub origin: Origin,
    /// Analyses that do not fit the notation.
    pub complaints: Vec<String>,
    /// The word in the pack's script, and whether a reader has supplied it.
    form: String,
    is_supplied: bool,
    /// The input has chosen its one analysis, as a treebank does, so the lexicon adds no other.
    is_settled: bool,
    /// The same, with what the lexicon says of the word.
    second_opinion: OnceLock<Arc<Analyses>>,
}

impl Analyses {
    pub fn entry(&self) -> Entry<'_> {
        Entry { any: &self.any, analyses: self.list.iter().map(|analysis| &analysis.item).collect() }
    }
}

/// A word's analyses, and the script in which it was read.
type Remembered = (Option<Script>, Arc<Analyses>);

pub(crate) struct WordReader {
    pub(super) tags: Tags,
    pub(super) feats: Feats,
    pub(super) treebank: Treebank,
    pub(super) readers: Readers,
    /// The script that the rules are written in, if the language has several.
    pub script: Option<Script>,
    pub lexicon: Option<Lexicon>,
    remembered: RwLock<FxHashMap<Description, Remembered>>,
}

/// The features that every word has.
pub(super) fn features() -> Vec<Given> {
    let likelihood = ("likelihood", Kind::Choice(LIKELIHOODS.map(|(name, _)| name.to_owned()).into()));
    let flags = ["supplied", "unanalysed", "guessed", "added", "unconfirmed"].map(|name| (name, Kind::Flag));
    let kinds = [("form", Kind::Text), ("lemma", Kind::Text), ("usual_gender", Kind::Text), likelihood]
        .into_iter()
        .chain(flags);
    kinds.map(|(name, kind)| (name, Sort::Node, kind)).collect()
}

fn set(schema: &Schema, item: &mut Item, feature: &str, value: &str) {
    if let Some(feature) = schema.feature(feature) {
        schema.set(item, feature, value);
    }
}

impl WordReader {
    pub(super) fn compile(compiler: &mut Compiler<'_>) -> Self {
        let script = compiler.pack.setting("script", &mut compiler.faults);
        let tags = Tags::compile(compiler, script);
        Self {
            readers: Readers::compile(compiler, &tags),
            tags,
            feats: Feats::compile(compiler),
            treebank: compiler.settings("conllu").unwrap_or_default(),
            script,
            lexicon: Lexicon::compile(compiler),
            remembered: RwLock::default(),
        }
    }

    /// Loads the lexicon now, if the pack has one, and fails if it is broken.
    pub fn load_lexicon(&self) -> Result<(), Error> {
        self.lexicon.as_ref().map_or(Ok(()), |lexicon| lexicon.splitter().map(|_| ()).map_err(Error::clone))
    }

    /// Why the lexicon could not be loaded, if it was needed and could not.
    pub fn lexicon_error(&self) -> Option<&Error> {
        self.lexicon.as_ref()?.error()
    }

    /// `script` is that of the input, where it is known.
    pub fn analyses(
        &self,
        word: &Description,
        script: Option<Script>,
        schema: &Schema,
    ) -> Result<Arc<Analyses>, String> {
        if let Some((_, known)) =
            self.remembered.read().ok().and_then(|all| all.get(word).filter(|known| known.0 == script).cloned())
        {
            return Ok(known);
        }
        let analyses = Arc::new(self.read(word, script, schema)?);
        if let Ok(mut all) = self.remembered.write() {
            if all.len() == REMEMBERED {
                all.clear();
            }
            all.insert(word.clone(), (script, Arc::clone(&analyses)));
        }
        Ok(analyses)
    }

    /// `text` in the pack's script. Devanagari tables have stray cells in WX, and others the reverse.
    pub fn in_own_script(&self, text: &str, script: Option<Script>) -> String {
        let (Some(own), Some(stated)) = (self.script, script) else { return normalize_unicode(text).into_owned() };
        match (Script::detect(text), stated) {
            (Some(Script::Devanagari), _) => Script::Devanagari,
            (None, Script::Devanagari) => Script::Wx,
            _ => stated,
        }
        .convert(text, own)
    }

    /// The item of a token of which only the form is known, and perhaps the lemma.
    pub fn unanalysed(&self, form: &str, lemma: &str, script: Option<Script>, schema: &Schema) -> Item {
        let mut item = bare_item(&self.in_own_script(form, script), false, schema);
        if !lemma.is_empty() {
            set(schema, &mut item, "lemma", &self.in_own_script(lemma, script));
        }
        set(schema, &mut item, "unanalysed", "");
        schema.complete(&mut item);
        item
    }

    /// The features of one written analysis, if it has any known tag.
    pub fn tagged(&self, tag: &str, script: Option<Script>, schema: &Schema) -> Option<Item> {
        let mut item = schema.blank();
        self.tags.read(&self.in_own_script(tag, script), schema, &mut item).ok()?.then_some(item)
    }

    /// The form of `word` in the pack's script. Fails on a word that is too large.
    pub fn own_form(&self, word: &Description, script: Option<Script>) -> Result<String, String> {
        if word.tags.split('/').count() > MAX_ANALYSES {
            return Err(format!("the word `{}` has more than {MAX_ANALYSES} analyses", word.form));
        }
        let lemma = word.features.as_ref().map_or(0, |(lemma, _)| lemma.len());
        if word.form.len().max(lemma) > MAX_WORD_BYTES || word.tags.len() > MAX_ANALYSES_BYTES {
            return Err(format!("a word can have {MAX_WORD_BYTES} bytes, and its analyses {MAX_ANALYSES_BYTES}"));
        }
        Ok(self.in_own_script(
            &self.script.and(script).map_or(word.form.as_str().into(), |it| it.plain(&word.form)),
            script,
        ))
    }

    fn read(&self, word: &Description, script: Option<Script>, schema: &Schema) -> Result<Analyses, String> {
        let form = self.own_form(word, script)?;
        let (mut bare, mut complaints) = (bare_item(&form, word.is_supplied, schema), Vec::new());
        let written = self.in_own_script(&word.tags, script);
        let tags = written.split('/').zip(0..).map(|(tag, place)| (tag, Some(place), 0.0, false));
        let (mut list, mut origin) = (self.distinct(tags, &bare, schema, &mut complaints), Origin::Input);
        if let Some((lemma, feats)) = word.features.as_ref().filter(|_| list.is_empty()) {
            let (lemma, mut item) = (self.in_own_script(lemma, script), bare.clone());
            // The lemma of a compound has its earlier members, as in a table.
            let front = form.rfind('-').filter(|_| word.other_members[0] > 0 && !lemma.contains('-'));
            if !lemma.is_empty() {
                set(schema, &mut item, "lemma", &[front.map_or("", |at| &form[..=at]), &lemma].concat());
            }
            let mut row = Row::new(&lemma, feats);
            (row.form, row.xpos) = (&form, &word.tags);
            if let Some(said) = self.feats.read(&row, schema, &item) {
                let is_asked = self.lexicon.as_ref().is_some_and(|lexicon| lexicon.consult_when.is_some());
                let found = if is_asked { self.look_up(&form, &bare, schema, &mut complaints)? } else { Vec::new() };
                list.push(self.settle(said, &row, &lemma, found, schema));
            }
        }
        let is_settled = word.features.is_some() && list.len() == 1;
        let chance = |plain: &PlainForm| (-0.5 * f64::from(plain.halves)).exp();
        for (at, plain) in word.plain.iter().enumerate() {
            let (form, all) = (self.in_own_script(&plain.form, script), word.plain.iter().map(chance).sum::<f64>());
            let found = self.look_up(&form, &bare_item(&form, word.is_supplied, schema), schema, &mut complaints)?;
            // Another form adds only what is sure to be new: the analyses of the first are its own as well.
            let is_new =
                |it: &Analysis| at == 0 || (!it.is_guessed && list.iter().all(|known: &Analysis| known.tag != it.tag));
            let found: Vec<Analysis> = found.into_iter().filter(is_new).collect();
            list.extend(found.into_iter().map(|it| Analysis {
                plain: at,
                share: it.share * chance(plain) / all,
                ..it
            }));
            origin = Origin::Lexicon;
        }
        if list.is_empty() {
            (list, origin) = (self.look_up(&form, &bare, schema, &mut complaints)?, Origin::Lexicon);
        }
        if list.is_empty() {
            set(schema, &mut bare, "unanalysed", "");
            (list, origin) = (vec![Analysis::untagged(bare)], Origin::Nowhere);
        }
        let (any, is_supplied) = (complete(&mut list, &[], schema), word.is_supplied);
        Ok(Analyses { list, any, origin, complaints, form, is_supplied, is_settled, second_opinion: OnceLock::new() })
    }

    /// The analyses of `tags`, each of which comes with its place, its share and whether it is a guess.
    fn distinct<'t>(
        &self,
        tags: impl Iterator<Item = (&'t str, Option<usize>, f64, bool)>,
        bare: &Item,
        schema: &Schema,
        complaints: &mut Vec<String>,
    ) -> Vec<Analysis> {
        let mut list = Vec::<Analysis>::new();
        for (tag, place, share, is_guessed) in tags.filter(|(tag, ..)| !tag.trim().is_empty()) {
            let (tag, mut item) = (tag.trim(), bare.clone());
            if self.tags.read(tag, schema, &mut item).map_err(|complaint| complaints.push(complaint)) == Ok(true) {
                match list.iter_mut().find(|known| known.item == item) {
                    Some(same) => same.share += share,
                    None => list.push(Analysis {
                        tag: tag.to_owned(),
                        place,
                        share,
                        is_guessed,
                        ..Analysis::untagged(item)
                    }),
                }
            }
        }
        list
    }
}

/// What every analysis of a word starts from.
fn bare_item(form: &str, is_supplied: bool, schema: &Schema) -> Item {
    let mut item = schema.blank();
    set(schema, &mut item, "form", form);
    set(schema, &mut item, "lemma", form);
    if is_supplied {
        set(schema, &mut item, "supplied", "");
    }
    item
}

/// Works out the derived features of each analysis, and gives the item that stands for any of them.
/// `known` are complete analyses of the same word.
fn complete(list: &mut [Analysis], known: &[Analysis], schema: &Schema) -> Item {
    for at in 0..list.len() {
        let (earlier, [analysis, ..]) = list.split_at_mut(at) else { break };
        let likelihood =
            LIKELIHOODS.iter().find(|(_, least)| analysis.share > *least).map(|(name, _)| ("likelihood", *name));
        for (feature, value) in likelihood.into_iter().chain(analysis.is_guessed.then_some(("guessed", ""))) {
            set(schema, &mut analysis.item, feature, value);
        }
        schema.complete_beside(&mut analysis.item, known.iter().chain(&*earlier).map(|it| &it.item));
    }
    let mut any = list[0].item.clone();
    list.iter().skip(1).for_each(|analysis| any.unite(&analysis.item));
    any
}

impl Analysis {
    pub(super) fn untagged(item: Item) -> Self {
        Self {
            item,
            tag: String::new(),
            lexicon_tag: String::new(),
            place: None,
            plain: 0,
            row: None,
            share: 0.0,
            is_guessed: false,
        }
    }
}
