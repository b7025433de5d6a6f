//! `[feats]`, `[read_feats]` and `[written_feats]`: between CoNLL-U's FEATS and the pack's features.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

use serde::Deserialize;

use crate::rules::condition::{Condition, Ref, World};
use crate::rules::items::{FeatureId, Item, Schema, Sort};
use crate::rules::{Compiler, Text};
use crate::sorting::Sorting;

/// Other columns that a pattern can test as if they were features. They are never written.
const COLUMNS: [&str; 2] = ["UPOS", "LEMMA"];

/// The values of features that a tag stands for. Of several values of one feature, the first is the usual one.
pub(super) type Meaning = Vec<(FeatureId, Vec<String>)>;

/// What a row of CoNLL-U says of its word, as `Name=Value`.
pub(super) struct Row<'a> {
    pairs: Vec<(&'a str, &'a str)>,
    lemma: &'a str,
    feats: &'a str,
    pub form: &'a str,
    pub xpos: &'a str,
}

impl<'a> Row<'a> {
    /// `feats` has UPOS among them.
    pub fn new(lemma: &'a str, feats: &'a str) -> Self {
        let pairs = feats.split('|').filter_map(|feat| feat.split_once('='));
        let each = pairs.flat_map(|(name, values)| values.split(',').map(move |value| (name, value)));
        let feats = feats.rsplit_once("|UPOS=").map_or(feats, |(column, _)| column);
        Self { pairs: each.chain([("LEMMA", lemma)]).collect(), lemma, feats, form: "", xpos: "" }
    }

    /// `value` as a pack writes it, where a name in angle brackets stands for a column.
    fn fill(&self, value: &'a str) -> Cow<'a, str> {
        match value {
            "<lemma>" => self.lemma.into(),
            "<feats>" => self.feats.into(),
            "<xpos>" => self.xpos.into(),
            "<lower>" => self.form.to_lowercase().into(),
            _ => value.into(),
        }
    }
}

/// Tests with `|` between them, all of which must hold: `Name=Value`, `Name` for any value, and `!` before either.
#[derive(Debug, Deserialize)]
#[serde(try_from = "String")]
pub(super) struct Pattern(Vec<Test>);

#[derive(Debug)]
struct Test {
    is_wanted: bool,
    name: String,
    value: Option<String>,
}

impl TryFrom<String> for Pattern {
    type Error = String;

    fn try_from(written: String) -> Result<Self, String> {
        let test = |test: &str| {
            let (bare, is_wanted) = test.strip_prefix('!').map_or((test, true), |bare| (bare, false));
            let (name, value) = bare.split_once('=').map_or((bare, None), |(name, value)| (name, Some(value)));
            if name.is_empty() || value == Some("") {
                return Err(format!("`{test}` should be `Name=Value` or `Name`, perhaps with `!` before it"));
            }
            Ok(Test { is_wanted, name: name.to_owned(), value: value.map(str::to_owned) })
        };
        written.split('|').map(str::trim).map(test).collect::<Result<_, _>>().map(Self)
    }
}

impl Pattern {
    fn compile(compiler: &mut Compiler<'_>, key: &Text) -> Option<Self> {
        Self::try_from(key.get_ref().clone()).map_err(|cause| compiler.reject(key.span(), cause)).ok()
    }

    pub fn fits(&self, row: &Row<'_>) -> bool {
        self.0.iter().all(|Test { is_wanted, name, value }| {
            let is_meant = |own: &(&str, &str)| own.0 == name && value.as_ref().is_none_or(|value| own.1 == value);
            row.pairs.iter().any(is_meant) == *is_wanted
        })
    }

    /// The features that make it fit.
    fn written(&self) -> impl Iterator<Item = (&str, &str)> {
        let wanted = self.0.iter().filter(|test| test.is_wanted && !COLUMNS.contains(&test.name.as_str()));
        wanted.filter_map(|test| Some((test.name.as_str(), test.value.as_deref()?)))
    }
}

/// What FEATS say of a word.
pub(super) struct Said {
    /// With the usual value of each feature that they leave open.
    pub usual: Item,
    /// With all such values.
    pub possible: Item,
}

pub(super) struct Feats {
    both_ways: Vec<(Pattern, Meaning)>,
    only_read: Vec<(Pattern, Meaning)>,
    only_written: Vec<(Pattern, Condition)>,
}

impl Feats {
    pub fn compile(compiler: &mut Compiler<'_>) -> Self {
        let [both_ways, only_read] = ["feats", "read_feats"].map(|section| {
            let entries = meanings(compiler, section).into_iter();
            entries.filter_map(|(key, meaning)| Some((Pattern::compile(compiler, &key)?, meaning))).collect()
        });
        let only_written = compiler.named::<Text>("written_feats").into_iter().filter_map(|(key, when)| {
            Some((Pattern::compile(compiler, &key)?, compiler.condition(&when, &[("word", Sort::Node)])))
        });
        Self { both_ways, only_read, only_written: only_written.collect() }
    }

    /// `bare` with what `row` says, unless that is no more than a text such as the lemma.
    pub fn read(&self, row: &Row<'_>, schema: &Schema, bare: &Item) -> Option<Said> {
        let (mut said, mut is_known) = (Said { usual: bare.clone(), possible: bare.clone() }, false);
        let fitting = self.both_ways.iter().chain(&self.only_read).filter(|(pattern, _)| pattern.fits(row));
        for (_, meaning) in fitting {
            is_known |= meaning.is_empty() || meaning.iter().any(|(feature, _)| !schema.is_text(*feature));
            for (feature, values) in meaning {
                let values = values.iter().map(|value| row.fill(value));
                for (at, value) in values.enumerate().filter(|(_, value)| !value.is_empty()) {
                    schema.set(&mut said.possible, *feature, &value);
                    if at == 0 {
                        schema.set(&mut said.usual, *feature, &value);
                    }
                }
            }
        }
        is_known.then_some(said)
    }

    /// Whether a pattern tests for this value of UPOS.
    pub fn knows_upos(&self, upos: &str) -> bool {
        let mut tests = self.both_ways.iter().chain(&self.only_read).flat_map(|(pattern, _)| &pattern.0);
        tests.any(|test| test.name == "UPOS" && test.value.as_deref() == Some(upos))
    }

    /// The FEATS column for an analysis, in the order that UD asks for.
    pub fn write(&self, schema: &Schema, item: &Item) -> String {
        let meant = self.both_ways.iter().filter(|(_, meaning)| holds(meaning, schema, item)).map(|(it, _)| it);
        let asked = self.only_written.iter().filter(|(_, when)| when.holds(&Alone(item), &[Ref(0)])).map(|(it, _)| it);
        let mut feats: Vec<(&str, &str)> = meant.chain(asked).flat_map(Pattern::written).collect();
        let letters = |text| str::bytes(text).map(|letter| letter.to_ascii_lowercase());
        feats.order_by(|a, b| letters(a.0).cmp(letters(b.0)).then_with(|| letters(a.1).cmp(letters(b.1))));
        feats.dedup();
        let (mut written, mut previous) = (String::new(), "");
        for (name, value) in feats {
            if name == previous {
                written.extend([",", value]);
            } else {
                written.extend([if written.is_empty() { "" } else { "|" }, name, "=", value]);
            }
            previous = name;
        }
        written
    }
}

struct Alone<'a>(&'a Item);

impl World for Alone<'_> {
    fn item(&self, _: Ref) -> &Item {
        self.0
    }

    fn extent(&self, _: Ref) -> Range<i64> {
        0..1
    }
}

/// Whether `item` has one of the values of each feature.
pub(super) fn holds(meaning: &Meaning, schema: &Schema, item: &Item) -> bool {
    meaning.iter().all(|(feature, values)| values.iter().any(|value| schema.has(item, *feature, value)))
}

/// The entries of a section such as `[tags]`. A feature with declared values may have several, between commas.
pub(super) fn meanings(compiler: &mut Compiler<'_>, section: &str) -> Vec<(Text, Meaning)> {
    let (features, names): (Vec<_>, Vec<_>) =
        compiler.schema.given_features().map(|(id, name)| (id, name.to_owned())).unzip();
    let mut meanings = Vec::new();
    for (tag, settings) in compiler.named::<BTreeMap<Text, Text>>(section) {
        let mut meaning = Meaning::new();
        for (name, written) in settings {
            let Some(feature) = compiler.look_up("feature", &name, &names).map(|at| features[at]) else { continue };
            let declared = compiler.schema.declared_values(feature).to_vec();
            if declared.is_empty() || declared.contains(written.get_ref()) {
                meaning.push((feature, vec![written.into_inner()]));
                continue;
            }
            let values: Vec<String> = written.get_ref().split(',').map(|value| value.trim().to_owned()).collect();
            for value in &values {
                let value = Text::new(written.span(), value.clone());
                compiler.look_up(&format!("{} called", name.get_ref()), &value, &declared);
            }
            meaning.push((feature, values));
        }
        meanings.push((tag, meaning));
    }
    meanings
}
