//! `[notation]` and `[tags]`: from written analyses to features.

use rustc_hash::FxHashMap;
use serde::Deserialize;

use crate::formats::notation::Notation;
use crate::formats::script::Script;
use crate::parse::feats::{Meaning, holds, meanings};
use crate::rules::items::{FeatureId, Item, Schema};
use crate::rules::{Compiler, Text};

/// The rule of a pack's grammar whose matches are looked up in `[tags]`.
const TAG_RULE: &str = "tag";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenNotation {
    grammar: Text,
    start: Text,
}

pub(super) struct Tags {
    notation: Option<Notation>,
    /// For each rule of the grammar, the feature that it is named after, perhaps with a number, and sets to what it matches.
    captures: Vec<Option<FeatureId>>,
    tags: FxHashMap<String, Meaning>,
}

impl Tags {
    /// `script` is that of the pack, if its language has several.
    pub fn compile(compiler: &mut Compiler<'_>, script: Option<Script>) -> Self {
        let written: Option<WrittenNotation> = compiler.settings("notation");
        let loaded = written.map(|written| compiler.notation(&written.grammar, &written.start));
        let notation = loaded.and_then(|loaded| loaded.map_err(|faults| compiler.faults.extend(faults)).ok());
        let capture = |rule: &String| {
            let name = rule.trim_end_matches(|c: char| c.is_ascii_digit());
            compiler.schema.given_features().find(|(_, known)| [rule.as_str(), name].contains(known)).map(|(id, _)| id)
        };
        let captures = notation.iter().flat_map(|notation| &notation.rules).map(capture).collect();
        let spelt = |tag: String| script.map(|script| script.normalize(&tag).into_owned()).unwrap_or(tag);
        let tags =
            meanings(compiler, "tags").into_iter().map(|(tag, meaning)| (spelt(tag.into_inner()), meaning)).collect();
        Self { notation, captures, tags }
    }

    /// The keys of `[tags]`.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.tags.keys().map(String::as_str)
    }

    /// Sets what the analysis `text` says, and tells whether it had any known tag.
    /// A tag that `[tags]` lacks is passed over, as real analyses carry much that no rule needs.
    pub fn read(&self, text: &str, schema: &Schema, item: &mut Item) -> Result<bool, String> {
        let Some(notation) = &self.notation else { return Ok(false) };
        let mut has_tag = false;
        let matches = notation.matches(text);
        for (rule, bytes) in
            matches.map_err(|misfit| format!("the analysis `{text}` cannot be read: {}", misfit.message))?
        {
            if notation.rules[rule] == TAG_RULE {
                has_tag |= self.tags.get(&text[bytes]).inspect(|meaning| apply(meaning, schema, item)).is_some();
            } else if let Some(feature) = self.captures[rule] {
                has_tag |= schema.set(item, feature, text[bytes].trim()) && !schema.is_text(feature);
            }
        }
        Ok(has_tag)
    }

    /// Whether `item` has all that `tag` stands for.
    pub fn is_true_of(&self, tag: &str, schema: &Schema, item: &Item) -> bool {
        self.tags.get(tag).is_some_and(|meaning| holds(meaning, schema, item))
    }
}

fn apply(meaning: &Meaning, schema: &Schema, item: &mut Item) {
    for (feature, values) in meaning {
        values.iter().for_each(|value| _ = schema.set(item, *feature, value));
    }
}
