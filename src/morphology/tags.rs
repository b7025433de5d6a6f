//! The names of the grammatical categories, and the templates that spell an analysis.

use serde::Deserialize;

use crate::rules::{Compiler, Text};

pub(super) const GENDERS: usize = 3;
pub(super) const NUMBERS: usize = 3;
/// Eight cases in three numbers.
pub(super) const NOUN_CELLS: usize = 24;
/// Three persons in three numbers.
pub(super) const VERB_CELLS: usize = 9;

/// A place in [`Categories::genders`], or [`NO_GENDER`].
pub(super) type Gender = usize;
pub(super) const NO_GENDER: Gender = GENDERS;

/// Each list is in the traditional order, which is the word generator's too.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Categories {
    pub genders: [String; GENDERS],
    pub cases: [String; NOUN_CELLS / NUMBERS],
    pub numbers: [String; NUMBERS],
    pub persons: [String; VERB_CELLS / NUMBERS],
    pub voices: [String; 2],
    pub padas: [String; 2],
    pub root_classes: [String; 10],
}

pub(super) fn place(names: &[String], name: &str) -> Option<usize> {
    names.iter().position(|known| known == name)
}

impl Categories {
    pub fn gender(&self, gender: Gender) -> &str {
        self.genders.get(gender).map_or("", String::as_str)
    }

    pub fn noun_cell(&self, case: &str, number: &str) -> Option<usize> {
        Some(place(&self.cases, case)? * NUMBERS + place(&self.numbers, number)?)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Slot {
    Lemma,
    Kind,
    Gender,
    Case,
    Number,
    Root,
    Secondary,
    Suffix,
    Class,
    Voice,
    Tense,
    Person,
    Pada,
}

const SLOTS: [(&str, Slot); 13] = [
    ("lemma", Slot::Lemma),
    ("kind", Slot::Kind),
    ("gender", Slot::Gender),
    ("case", Slot::Case),
    ("number", Slot::Number),
    ("root", Slot::Root),
    ("secondary", Slot::Secondary),
    ("suffix", Slot::Suffix),
    ("class", Slot::Class),
    ("voice", Slot::Voice),
    ("tense", Slot::Tense),
    ("person", Slot::Person),
    ("pada", Slot::Pada),
];

/// Text with `<slot>`s: each slot with the text before it, and the text after the last.
#[derive(Default, Deserialize)]
#[serde(try_from = "String")]
pub(super) struct Template(Vec<(String, Slot)>, String);

impl TryFrom<String> for Template {
    type Error = String;

    fn try_from(written: String) -> Result<Self, String> {
        let (mut parts, mut rest) = (Vec::new(), written.as_str());
        while let Some((before, after)) = rest.split_once('<') {
            let (name, after) = after.split_once('>').ok_or("a `<` has no `>`")?;
            let known = || SLOTS.map(|(name, _)| name).join(", ");
            let slot = SLOTS.iter().find(|(known, _)| *known == name);
            let (_, slot) = slot.ok_or_else(|| format!("there is no slot `{name}`; the slots are {}", known()))?;
            parts.push((before.to_owned(), *slot));
            rest = after;
        }
        Ok(Self(parts, rest.to_owned()))
    }
}

impl Template {
    pub fn fill(&self, values: &[(Slot, &str)]) -> String {
        let (mut tag, mut drops_separator) = (String::with_capacity(64), false);
        for (before, slot) in &self.0 {
            tag += before.strip_prefix(';').filter(|_| drops_separator).unwrap_or(before);
            let value = values.iter().find(|(given, _)| given == slot).map_or("", |(_, value)| value);
            drops_separator = value.is_empty() && !tag.ends_with(';');
            if value.is_empty() && !drops_separator {
                tag.pop();
            }
            tag += value;
        }
        tag + &self.1
    }
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Tags {
    pub nominal: Template,
    pub derived: Template,
    pub finite: Template,
    pub indeclinable: Template,
}

/// The settings `[section]`, which every morphology pack needs.
pub(super) fn required<T: serde::de::DeserializeOwned + Default>(compiler: &mut Compiler<'_>, section: &str) -> T {
    if !compiler.pack.has(section) {
        compiler.faults.push(compiler.pack.general_fault(format!("a morphology pack needs the section `[{section}]`")));
    }
    compiler.settings(section).unwrap_or_default()
}

/// The places in `known` of those `names` that are there. The others are faults.
pub(super) fn places(compiler: &mut Compiler<'_>, what: &str, names: &[Text], known: &[impl AsRef<str>]) -> Vec<usize> {
    names.iter().filter_map(|name| compiler.look_up(what, name, known)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_empty_slot_takes_one_separator_with_it() {
        let template = Template::try_from("<lemma>{<kind>;<gender>;<case>;<class>}".to_owned()).unwrap();
        assert_eq!(template.fill(&[(Slot::Lemma, "x"), (Slot::Case, "1")]), "x{1}");
        assert_eq!(template.fill(&[(Slot::Kind, "k"), (Slot::Class, "c")]), "{k;c}");
    }
}
