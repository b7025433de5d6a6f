//! From what the input says of a word to its analyses, remembered for the next time it comes.

use std::sync::{Arc, OnceLock, RwLock};

use rustc_hash::FxHashMap;

use crate::error::Error;
use crate::formats::script::{Script, normalize_unicode};
use crate::model::lattice::Description;
use crate::morphology::Analyzer;
use crate::parse::chart::Entry;
use crate::parse::tags::Tags;
use crate::rules::features::{Given, Kind};
use crate::rules::schema::{Item, Schema, Sort};
use crate::rules::source::Source;
use crate::rules::{Compiler, Job, Pack, Text};

pub(super) const SECTIONS: [&str; 5] = ["script", "lexicon", "notation", "tags", "feats"];
/// The memory is emptied at this many words, so that it stays small on any corpus.
const REMEMBERED: usize = 10_000;
/// More than any real word has.
const MAX_ANALYSES: usize = 200;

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
    /// Its place among the analyses as they were written.
    pub place: usize,
}

/// A word's analyses: at least one, and no two that rules cannot tell apart.
#[derive(Debug)]
pub(crate) struct Analyses {
    pub list: Vec<Analysis>,
    any: Item,
    pub origin: Origin,
    /// Analyses that do not fit the notation.
    pub complaints: Vec<String>,
}

impl Analyses {
    pub fn entry(&self) -> Entry<'_> {
        Entry { any: &self.any, analyses: self.list.iter().map(|analysis| &analysis.item).collect() }
    }
}

pub(crate) struct WordReader {
    pub(super) tags: Tags,
    /// The script that the rules are written in, if the language has several.
    pub script: Option<Script>,
    /// The morphology pack for words that come without analyses. It is loaded for the first such word.
    lexicon: Option<(Source, OnceLock<Result<Analyzer, Error>>)>,
    remembered: RwLock<FxHashMap<Description, (Option<Script>, Arc<Analyses>)>>,
}

/// The features that every word has.
pub(super) fn features() -> Vec<Given> {
    let likelihood = ("likelihood", Kind::Choice(LIKELIHOODS.map(|(name, _)| name.to_owned()).into()));
    let flags = ["supplied", "unanalysed", "guessed"].map(|name| (name, Kind::Flag));
    let kinds = [("form", Kind::Text), ("lemma", Kind::Text), likelihood].into_iter().chain(flags);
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
        let lexicon: Option<Text> = compiler.pack.setting("lexicon", &mut compiler.faults);
        let lexicon = lexicon
            .and_then(|name| compiler.keep(compiler.pack.related(&name)))
            .map(|source| (source, OnceLock::new()));
        Self { tags: Tags::compile(compiler), script, lexicon, remembered: RwLock::default() }
    }

    pub fn has_lexicon(&self) -> bool {
        self.lexicon.is_some()
    }

    /// The analyser, if the pack names a lexicon.
    pub fn analyzer(&self) -> Option<Result<&Analyzer, &Error>> {
        let (source, loaded) = self.lexicon.as_ref()?;
        let load = || match Pack::from_source(source.clone())? {
            pack if pack.job == Job::Morphology => Analyzer::from_pack(&pack),
            pack => Err(Error::Usage(format!("the lexicon `{}` is not a morphology pack", pack.name))),
        };
        Some(loaded.get_or_init(load).as_ref())
    }

    /// Why the lexicon could not be loaded, if it was needed and could not.
    pub fn lexicon_error(&self) -> Option<&Error> {
        self.lexicon.as_ref()?.1.get()?.as_ref().err()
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

    /// The features of one written analysis, if it has any known tag.
    pub fn tagged(&self, tag: &str, script: Option<Script>, schema: &Schema) -> Option<Item> {
        let mut item = schema.blank();
        self.tags.read(&self.in_own_script(tag, script), schema, &mut item).ok()?.then_some(item)
    }

    fn read(&self, word: &Description, script: Option<Script>, schema: &Schema) -> Result<Analyses, String> {
        if word.tags.split('/').count() > MAX_ANALYSES {
            return Err(format!("the word `{}` has more than {MAX_ANALYSES} analyses", word.form));
        }
        let form = self.in_own_script(&word.form, script);
        let mut bare = schema.blank();
        set(schema, &mut bare, "form", &form);
        set(schema, &mut bare, "lemma", &form);
        if word.is_supplied {
            set(schema, &mut bare, "supplied", "");
        }
        let mut complaints = Vec::new();
        let written = self.in_own_script(&word.tags, script);
        let (mut list, mut origin) =
            (self.distinct(written.split('/'), &bare, schema, &mut complaints, |_, _| {}), Origin::Input);
        if let Some((lemma, feats)) = word.features.as_ref().filter(|_| list.is_empty()) {
            let mut item = bare.clone();
            if !lemma.is_empty() {
                set(schema, &mut item, "lemma", &self.in_own_script(lemma, script));
            }
            list.extend(self.tags.read_feats(feats, schema, &mut item).then(|| Analysis::untagged(item)));
        }
        if list.is_empty() {
            (list, origin) = (self.look_up(&form, &bare, schema, &mut complaints)?, Origin::Lexicon);
        }
        if list.is_empty() {
            set(schema, &mut bare, "unanalysed", "");
            (list, origin) = (vec![Analysis::untagged(bare)], Origin::Nowhere);
        }
        list.iter_mut().for_each(|analysis| schema.complete(&mut analysis.item));
        let mut any = list[0].item.clone();
        list.iter().skip(1).for_each(|analysis| any.unite(&analysis.item));
        Ok(Analyses { list, any, origin, complaints })
    }

    /// The analyses of `tags`. `merged` is told the place of each tag, and that of the analysis that stands for it.
    fn distinct<'t>(
        &self,
        tags: impl Iterator<Item = &'t str>,
        bare: &Item,
        schema: &Schema,
        complaints: &mut Vec<String>,
        mut merged: impl FnMut(usize, usize),
    ) -> Vec<Analysis> {
        let mut list = Vec::<Analysis>::new();
        for (place, tag) in tags.map(str::trim).enumerate().filter(|(_, tag)| !tag.is_empty()) {
            let mut item = bare.clone();
            if self.tags.read(tag, schema, &mut item).map_err(|complaint| complaints.push(complaint)) == Ok(true) {
                let same = list.iter().position(|known| known.item == item);
                merged(place, same.unwrap_or(list.len()));
                list.extend(same.is_none().then(|| Analysis { item, tag: tag.to_owned(), place, is_guessed: false }));
            }
        }
        list
    }

    fn look_up(
        &self,
        form: &str,
        bare: &Item,
        schema: &Schema,
        complaints: &mut Vec<String>,
    ) -> Result<Vec<Analysis>, String> {
        let Some(analyzer) = self.analyzer().transpose().map_err(|_| "the pack's lexicon is broken")? else {
            return Ok(Vec::new());
        };
        let script = self.script.unwrap_or(Script::Iast);
        let mut found = analyzer.analyze(form, script);
        found.truncate(MAX_ANALYSES);
        let tags: Vec<String> = found.iter().map(|analysis| Script::Iast.convert(&analysis.tag, script)).collect();
        let mut shares = vec![0.0; found.len()];
        let mut list = self.distinct(tags.iter().map(String::as_str), bare, schema, complaints, |place, at| {
            shares[at] += found[place].share
        });
        for (analysis, share) in list.iter_mut().zip(shares) {
            let likelihood = LIKELIHOODS.iter().find(|(_, least)| share >= *least).map_or("", |(name, _)| name);
            set(schema, &mut analysis.item, "likelihood", likelihood);
            analysis.is_guessed = found[analysis.place].is_guessed;
            if analysis.is_guessed {
                set(schema, &mut analysis.item, "guessed", "");
            }
        }
        Ok(list)
    }
}

impl Analysis {
    fn untagged(item: Item) -> Self {
        Self { item, tag: String::new(), place: 0, is_guessed: false }
    }
}
