//! `[notation]`, `[tags]` and `[feats]`: from written analyses to features, and back to CoNLL-U.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::Deserialize;

use crate::formats::notation::Notation;
use crate::formats::script::Script;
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

/// The feature values that a tag stands for.
type Meaning = Vec<(FeatureId, String)>;

pub(super) struct Tags {
    notation: Option<Notation>,
    /// Rules of the grammar that are named after a feature, perhaps with a number, and set it to what they match.
    captures: FxHashMap<String, FeatureId>,
    tags: FxHashMap<String, Meaning>,
    /// CoNLL-U's `Name=Value`, in the order in which FEATS lists them.
    feats: Vec<(String, Meaning)>,
}

impl Tags {
    /// `script` is that of the pack, if its language has several.
    pub fn compile(compiler: &mut Compiler<'_>, script: Option<Script>) -> Self {
        let written: Option<WrittenNotation> = compiler.settings("notation");
        let loaded = written.map(|written| compiler.notation(&written.grammar, &written.start));
        let notation = loaded.and_then(|loaded| loaded.map_err(|faults| compiler.faults.extend(faults)).ok());
        let capture = |rule: &String| {
            let name = rule.trim_end_matches(|c: char| c.is_ascii_digit());
            compiler
                .schema
                .given_features()
                .find(|(_, known)| [rule.as_str(), name].contains(known))
                .map(|(id, _)| (rule.clone(), id))
        };
        let captures = notation.iter().flat_map(|notation| &notation.rules).filter_map(capture).collect();
        let mut feats = meanings(compiler, "feats");
        feats.sort_by_key(|(name, _)| name.to_lowercase().replace('=', " "));
        let spelt = |tag: String| script.map(|script| script.normalize(&tag).into_owned()).unwrap_or(tag);
        let tags = meanings(compiler, "tags").into_iter().map(|(tag, meaning)| (spelt(tag), meaning)).collect();
        Self { notation, captures, tags, feats }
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
        for pair in notation
            .parse(text)
            .map_err(|misfit| format!("the analysis `{text}` cannot be read: {}", misfit.message))?
            .flatten()
        {
            if pair.as_rule() == TAG_RULE {
                has_tag |= self.tags.get(pair.as_str()).inspect(|meaning| apply(meaning, schema, item)).is_some();
            } else if let Some(&feature) = self.captures.get(pair.as_rule()) {
                has_tag |= schema.set(item, feature, pair.as_str().trim()) && !schema.is_text(feature);
            }
        }
        Ok(has_tag)
    }

    /// Sets what CoNLL-U's `Name=Value|…` says, and tells whether it had any known feature.
    pub fn read_feats(&self, feats: &str, schema: &Schema, item: &mut Item) -> bool {
        let mut is_known = false;
        for (name, values) in feats.split('|').filter_map(|feat| feat.split_once('=')) {
            for feat in values.split(',').map(|value| format!("{name}={value}")) {
                is_known |= self
                    .feats
                    .iter()
                    .find(|(known, _)| *known == feat)
                    .inspect(|(_, meaning)| apply(meaning, schema, item))
                    .is_some();
            }
        }
        is_known
    }

    /// The FEATS column for an analysis. `UPOS=…` entries are for reading only.
    pub fn feats(&self, schema: &Schema, item: &Item) -> String {
        let mut written = String::new();
        let mut previous = "";
        for (feat, meaning) in &self.feats {
            let Some((name, value)) = feat.split_once('=').filter(|(name, _)| *name != "UPOS") else { continue };
            if meaning.iter().all(|(feature, value)| schema.has(item, *feature, value)) {
                let separator = if written.is_empty() { "" } else { "|" };
                written.extend(if name == previous { [",", value] } else { [separator, feat] });
                previous = name;
            }
        }
        written
    }
}

fn apply(meaning: &Meaning, schema: &Schema, item: &mut Item) {
    for (feature, value) in meaning {
        schema.set(item, *feature, value);
    }
}

fn meanings(compiler: &mut Compiler<'_>, section: &str) -> Vec<(String, Meaning)> {
    let (features, names): (Vec<_>, Vec<_>) =
        compiler.schema.given_features().map(|(id, name)| (id, name.to_owned())).unzip();
    let mut meanings = Vec::new();
    for (tag, settings) in compiler.named::<BTreeMap<Text, Text>>(section) {
        let mut meaning = Meaning::new();
        for (name, value) in settings {
            let Some(feature) = compiler.look_up("feature", &name, &names).map(|at| features[at]) else { continue };
            let declared = compiler.schema.declared_values(feature).to_vec();
            if !declared.is_empty() {
                compiler.look_up(&format!("{} called", name.get_ref()), &value, &declared);
            }
            meaning.push((feature, value.into_inner()));
        }
        meanings.push((tag.into_inner(), meaning));
    }
    meanings
}
