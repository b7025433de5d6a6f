//! The sections of a `convert` pack, as they are written. docs/convert.md is their reference.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::formats::brackets::{Separator, Style};
use crate::formats::script::Script;
use crate::rules::Text;

pub(super) const SECTIONS: [&str; 15] = [
    "notation",
    "labels",
    "spelling",
    "arcs",
    "heads",
    "head",
    "pass_head",
    "empty_head",
    "label",
    "reattach",
    "tag",
    "feats",
    "suggest",
    "reverse",
    "projection",
];

#[derive(Deserialize, Default)]
#[serde(deny_unknown_fields, default)]
pub(super) struct Notation {
    pub style: Option<Style>,
    pub traces: Vec<String>,
    pub gaps: Vec<Gap>,
    pub metadata: BTreeMap<String, Text>,
    pub leaf: Option<Text>,
    pub grammar: Option<Text>,
    pub start: Option<Text>,
    pub separator: Separator,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Gap {
    pub label: Option<Text>,
    pub word: Option<Text>,
}

#[derive(Deserialize, Default)]
#[serde(deny_unknown_fields, default)]
pub(super) struct Labels {
    pub category: Option<Text>,
    pub tags: String,
    pub bare_word: Option<String>,
    pub features: BTreeMap<String, Text>,
    pub never_head: Option<Text>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Spelling {
    pub script: Script,
    #[serde(default)]
    pub replace: Vec<(Text, String)>,
}

#[derive(Deserialize, Default)]
#[serde(deny_unknown_fields, default)]
pub(super) struct Arcs {
    pub relations: Option<String>,
    pub root: Option<Text>,
    pub default: Option<Text>,
    pub suggestions: Option<String>,
    pub suggested: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Reverse {
    pub default_phrase: String,
    pub head_mark: String,
}

/// An end of a phrase.
#[derive(Debug, Deserialize, Default, Clone, Copy, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Side {
    #[default]
    Left,
    Right,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Search {
    pub from: Side,
    #[serde(default)]
    pub priority: Vec<Text>,
}

/// Declares the keys that a kind of rule has besides the common ones.
macro_rules! rule {
    ($name:ident { $($field:ident: $kind:ty),* }) => {
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields)]
        pub(super) struct $name {
            $(pub $field: $kind),*
        }

        };
}

rule!(Head { parent: Option<Text>, child: Option<Text>, from: Option<Side> });
rule!(PassHead { parent: Option<Text>, toward: Option<Side>, to: Text });
rule!(EmptyHead { parent: Option<Text>, form: Text, label: Option<String>, at: Side });
rule!(Label { parent: Option<Text>, child: Option<Text>, relation: Option<Text>, relation_from: Option<Text> });
rule!(Reattach { dep: Option<Text>, to: Option<Text>, relation: Option<Text>, demote_head: Option<Text> });
rule!(Tag { word: Option<Text>, upos: Text });
rule!(Feats { word: Option<Text>, set: Text });
rule!(Suggest { dep: Option<Text>, relations: Vec<Text> });
rule!(Projection {
    word: Option<Text>,
    phrase: Option<String>,
    phrase_from: Option<Text>,
    outer: Option<String>,
    in_outer: Option<Text>
});
