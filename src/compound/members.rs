//! A member as the rules see it: its sounds, its stem and its features.

use std::sync::{Arc, RwLock};

use rustc_hash::FxHashMap;

use super::grammar::Grammar;
use super::types::Types;
use crate::formats::script::Script;
use crate::morphology::Analyzer;
use crate::morphology::members::Facts;
use crate::rules::features::{Given, Kind};
use crate::rules::items::{Item, Schema, Sort, Symbol, symbol};
use crate::sanskrit::sounds::{from_iast, to_iast};

/// The memory is emptied at this many members, so that it stays small on any corpus.
pub(super) const REMEMBERED: usize = 30_000;
/// The longest member or written compound.
pub(super) const MAX_SOUNDS: usize = 2000;
const INFLECTION: [&str; 3] = ["case", "number", "gender"];

pub(super) struct Member {
    /// As written, in SLP1.
    pub sounds: String,
    pub facts: Facts,
    /// Of its form and its stem in IAST, by which they are counted.
    pub form: Symbol,
    pub stem: Symbol,
    /// The stem's counts in the lexicon: before another member, as a last member, and as a free word.
    pub counts: [f32; 3],
    pub item: Item,
}

pub(super) fn features(types: &Types, lexicon: &Analyzer) -> Vec<Given> {
    let (tags, families) = types.slots.split_at(types.list.len());
    let choice = |values: &[String]| Kind::Choice(values.to_vec());
    let mut kinds = vec![("form", Kind::Text), ("stem", Kind::Text), ("adjective", Kind::Flag)];
    kinds.extend([
        ("type", choice(tags)),
        ("family", choice(families)),
        ("own_gender", choice(lexicon.categories()[2])),
    ]);
    kinds.extend(INFLECTION.into_iter().zip(lexicon.categories().map(choice)));
    kinds.into_iter().map(|(name, kind)| (name, Sort::Node, kind)).collect()
}

fn item<'v>(schema: &Schema, values: impl IntoIterator<Item = (&'v str, &'v str)>) -> Item {
    let mut item = schema.blank();
    for (feature, value) in values.into_iter().filter_map(|(name, value)| Some((schema.feature(name)?, value))) {
        schema.set(&mut item, feature, value);
    }
    schema.complete(&mut item);
    item
}

pub(super) fn type_items(schema: &Schema, types: &Types) -> Vec<Item> {
    types.list.iter().map(|it| item(schema, [("type", &*it.tag), ("family", &types.slots[it.family])])).collect()
}

/// `written` in SLP1, or why it is not a word in `script`.
pub(super) fn sounds(written: &str, script: Script) -> Result<String, String> {
    let name = || format!("{script:?}");
    let refusal = || format!("`{written}` is not a word in the script {}", name().to_lowercase());
    if written.len() > 6 * MAX_SOUNDS {
        return Err(format!("a word can have {MAX_SOUNDS} sounds"));
    }
    let plain = script.plain(written);
    let sounds = match script {
        Script::Iast if Script::is_other_than_iast(&plain) => return Err(refusal()),
        Script::Iast if !plain.contains([':', 'ḷ', 'ḻ']) => {
            from_iast(&script.normalize(&plain)).map_err(|_| refusal())?
        }
        _ if script.is_indic() && plain.contains(|c: char| c.is_ascii_alphabetic()) => return Err(refusal()),
        _ => script.convert(&plain, Script::Slp1),
    };
    if sounds.len() > MAX_SOUNDS {
        return Err(format!("a word can have {MAX_SOUNDS} sounds"));
    }
    let is_word = sounds.bytes().all(|sound| sound.is_ascii_alphabetic() || b"'~".contains(&sound));
    if is_word && !sounds.is_empty() { Ok(sounds) } else { Err(refusal()) }
}

impl Grammar {
    /// What the lexicon says of `sounds`, with the stem that the pack gives it.
    pub fn facts(&self, sounds: &str, is_last: bool, thorough: bool) -> Facts {
        if is_last {
            return self.lexicon.last_member(sounds, thorough);
        }
        let mut facts = self.lexicon.earlier_member(sounds, thorough);
        if let Some(pair) = self.stems.iter().find(|pair| pair.0 == sounds) {
            facts.stem.clone_from(&pair.1);
        }
        facts
    }

    fn member(&self, sounds: String, is_last: bool) -> Member {
        let facts = self.facts(&sounds, is_last, false);
        let (form, stem, usage) = (to_iast(&sounds), to_iast(&facts.stem), self.lexicon.usage(&facts.stem));
        let mut values = vec![("form", form.as_str()), ("stem", &stem)];
        values.extend(usage.gender.map(|gender| ("own_gender", gender)));
        values.extend(usage.is_adjective.then_some(("adjective", "")));
        values.extend(INFLECTION.into_iter().zip(facts.inflection.iter().flatten().map(String::as_str)));
        let earlier = if is_last { self.lexicon.earlier_member(&facts.stem, false).count } else { facts.count };
        let (item, counts) = (item(&self.schema, values), [earlier, usage.last, usage.free]);
        Member { sounds, form: symbol(&form), stem: symbol(&stem), counts, facts, item }
    }
}

/// Members that have been met, by their script and by whether they were last.
#[derive(Default)]
pub(super) struct Memory(RwLock<FxHashMap<(Script, bool), ByText>>);

type ByText = FxHashMap<String, Arc<Member>>;

impl Memory {
    /// The members of one compound, or the place of one that is no word and why.
    pub fn read(
        &self,
        grammar: &Grammar,
        written: &[String],
        script: Script,
    ) -> Result<Vec<Arc<Member>>, (usize, String)> {
        let read = |(at, text): (usize, &String)| {
            let key = (script, at + 1 == written.len());
            if let Some(known) = self.0.read().ok().and_then(|all| all.get(&key)?.get(text).cloned()) {
                return Ok(known);
            }
            let member = Arc::new(grammar.member(sounds(text, script).map_err(|cause| (at, cause))?, key.1));
            if let Ok(mut all) = self.0.write() {
                let known = all.entry(key).or_default();
                if known.len() >= REMEMBERED {
                    known.clear();
                }
                known.insert(text.clone(), Arc::clone(&member));
            }
            Ok(member)
        };
        written.iter().enumerate().map(read).collect()
    }
}
