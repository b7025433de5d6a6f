//! The items that conditions test, made once for each label and word and then reused.

use std::sync::{Mutex, PoisonError};

use regex::Regex;
use rustc_hash::FxHashMap;

use super::rules::Rules;
use crate::formats::script::Script;
use crate::formats::unicode::normalize_unicode;
use crate::rules::items::{Item, Schema};

/// A cache with more bytes of labels and words than this starts afresh, so memory stays flat.
const MAX_KEY_BYTES: usize = 200_000;

#[derive(Clone)]
pub(super) struct Entry {
    pub item: Item,
    pub category: usize,
    /// A word's `text`, a phrase's category as written, or an arc's relation.
    pub text: String,
}

/// What makes the item of a word.
#[derive(Default, Clone, Copy)]
pub(super) struct Spoken<'a> {
    pub label: &'a str,
    pub form: &'a str,
    pub upos: &'a str,
    pub feats: &'a str,
    pub script: Option<Script>,
}

#[derive(Default)]
pub(super) struct Items {
    pub entries: Vec<Entry>,
    places: FxHashMap<Box<str>, usize>,
    key: String,
    key_bytes: usize,
}

/// A cache for each thread that is at work.
#[derive(Default)]
pub(super) struct Pool(Mutex<Vec<Items>>);

impl Pool {
    pub fn with<R>(&self, work: impl FnOnce(&mut Items) -> R) -> R {
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut items = lock().pop().filter(|items| items.key_bytes < MAX_KEY_BYTES).unwrap_or_default();
        let result = work(&mut items);
        lock().push(items);
        result
    }
}

impl Items {
    fn place(&mut self, key: &[&str], make: impl FnOnce(&mut Self) -> Entry) -> usize {
        self.key.clear();
        for part in key {
            self.key.push_str(part);
            self.key.push('\0');
        }
        if let Some(&place) = self.places.get(self.key.as_str()) {
            return place;
        }
        self.key_bytes += self.key.len();
        let (key, entry) = (self.key.as_str().into(), make(self));
        self.places.insert(key, self.entries.len());
        self.entries.push(entry);
        self.entries.len() - 1
    }

    pub fn phrase(&mut self, rules: &Rules, label: &str) -> usize {
        self.place(&[label], |_| {
            let mut entry = labelled(rules, label);
            rules.schema.complete(&mut entry.item);
            entry
        })
    }

    pub fn word(&mut self, rules: &Rules, word: Spoken<'_>) -> usize {
        let Spoken { label, form, upos, feats, script } = word;
        let mut buffer = [0];
        let script_key = char::from(script.map_or(b'-', |script| b'a' + script as u8)).encode_utf8(&mut buffer);
        self.place(&[label, form, upos, feats, script_key], |items| {
            let label = if label.is_empty() { &rules.labels.bare_word } else { label };
            let tag = items.place(&["", label, ""], |_| labelled(rules, label));
            let mut entry = items.entries[tag].clone();
            let form = &*normalize_unicode(form);
            entry.text = rules.text_of(form, script);
            for (feature, value) in [("form", form), ("text", &entry.text), ("upos", upos), ("feats", feats)] {
                set(&rules.schema, &mut entry.item, feature, value);
            }
            rules.schema.complete(&mut entry.item);
            entry
        })
    }

    pub fn arc(&mut self, rules: &Rules, relation: &str) -> usize {
        let make =
            |_: &mut Self| Entry { item: arc_item(&rules.schema, relation), category: 0, text: relation.to_owned() };
        self.place(&["", relation], make)
    }
}

fn set(schema: &Schema, item: &mut Item, feature: &str, value: &str) {
    if let Some(feature) = schema.feature(feature) {
        schema.set(item, feature, value);
    }
}

/// A subtype that the pack does not declare counts as its type: `obl:npmod` as `obl`.
pub(super) fn arc_item(schema: &Schema, relation: &str) -> Item {
    let mut item = schema.blank();
    if let Some(feature) = schema.feature("relation")
        && !schema.set(&mut item, feature, relation)
    {
        schema.set(&mut item, feature, relation.split(':').next().unwrap_or_default());
    }
    schema.complete(&mut item);
    item
}

/// Each match of `pattern` in `label`: its first group that took part, or else all of it.
fn matches<'a>(pattern: &'a Regex, label: &'a str) -> impl Iterator<Item = &'a str> {
    let found = pattern.captures_iter(label);
    found.filter_map(|groups| groups.iter().skip(1).flatten().next().or(groups.get(0))).map(|part| part.as_str())
}

/// An item with what `label` says, not yet completed.
fn labelled(rules: &Rules, label: &str) -> Entry {
    let (labels, schema, mut item) = (&rules.labels, &rules.schema, rules.schema.blank());
    let label = &*normalize_unicode(label);
    let number = |name: &str| labels.categories.binary_search_by(|known| known.as_str().cmp(name)).ok();
    let pattern = labels.pattern.as_ref().filter(|_| number(label).is_none());
    let name = pattern.and_then(|pattern| matches(pattern, label).next()).unwrap_or(label);
    set(schema, &mut item, "label", label);
    set(schema, &mut item, "cat", name);
    for (feature, pattern) in &labels.features {
        matches(pattern, label).for_each(|value| _ = schema.set(&mut item, *feature, value));
    }
    Entry { item, category: number(name).unwrap_or(labels.categories.len()), text: name.to_owned() }
}
