//! From what the input says of a word to its analyses, remembered for the next time it comes.

use std::sync::{Arc, RwLock};

use rustc_hash::FxHashMap;

use crate::formats::script::{Script, normalize_unicode};
use crate::model::lattice::Description;
use crate::parse::chart::Entry;
use crate::parse::tags::Tags;
use crate::rules::Compiler;
use crate::rules::features::{Given, Kind};
use crate::rules::schema::{Item, Schema, Sort};

pub(super) const SECTIONS: [&str; 4] = ["script", "notation", "tags", "feats"];
/// The memory is emptied at this many words, so that it stays small on any corpus.
const REMEMBERED: usize = 10_000;
/// More than any real word has.
const MAX_ANALYSES: usize = 200;

#[derive(Debug)]
pub(crate) struct Analysis {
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
    /// Nothing is known of the word but its form.
    pub is_unanalysed: bool,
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
    remembered: RwLock<FxHashMap<Description, (Option<Script>, Arc<Analyses>)>>,
}

/// The features that every word has.
pub(super) fn features() -> Vec<Given> {
    let kinds = [("form", Kind::Text), ("lemma", Kind::Text), ("supplied", Kind::Flag), ("unanalysed", Kind::Flag)];
    kinds.into_iter().map(|(name, kind)| (name, Sort::Node, kind)).collect()
}

fn set(schema: &Schema, item: &mut Item, feature: &str, value: &str) {
    if let Some(feature) = schema.feature(feature) {
        schema.set(item, feature, value);
    }
}

impl WordReader {
    pub(super) fn compile(compiler: &mut Compiler<'_>) -> Self {
        let script = compiler.pack.setting("script", &mut compiler.faults);
        Self { tags: Tags::compile(compiler), script, remembered: RwLock::default() }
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

    fn read(&self, word: &Description, script: Option<Script>, schema: &Schema) -> Result<Analyses, String> {
        let form = self.in_own_script(&word.form, script);
        let mut bare = schema.blank();
        set(schema, &mut bare, "form", &form);
        set(schema, &mut bare, "lemma", &form);
        if word.is_supplied {
            set(schema, &mut bare, "supplied", "");
        }
        if word.tags.split('/').count() > MAX_ANALYSES {
            return Err(format!("the word `{}` has more than {MAX_ANALYSES} analyses", word.form));
        }
        let (mut list, mut complaints) = (Vec::<Analysis>::new(), Vec::new());
        for (place, tag) in self
            .in_own_script(&word.tags, script)
            .split('/')
            .map(str::trim)
            .enumerate()
            .filter(|(_, tag)| !tag.is_empty())
        {
            let mut item = bare.clone();
            let has_tag = self.tags.read(tag, schema, &mut item).map_err(|complaint| complaints.push(complaint));
            if has_tag == Ok(true) && list.iter().all(|known| known.item != item) {
                list.push(Analysis { item, tag: tag.to_owned(), place });
            }
        }
        let mut is_unanalysed = list.is_empty();
        if is_unanalysed {
            if let Some((lemma, feats)) = &word.features {
                is_unanalysed = !self.tags.read_feats(feats, schema, &mut bare);
                set(
                    schema,
                    &mut bare,
                    "lemma",
                    &if lemma.is_empty() { form } else { self.in_own_script(lemma, script) },
                );
            }
            if is_unanalysed {
                set(schema, &mut bare, "unanalysed", "");
            }
            list.push(Analysis { item: bare, tag: String::new(), place: 0 });
        }
        list.iter_mut().for_each(|analysis| schema.complete(&mut analysis.item));
        let mut any = list[0].item.clone();
        list.iter().skip(1).for_each(|analysis| any.unite(&analysis.item));
        Ok(Analyses { list, any, is_unanalysed, complaints })
    }
}
