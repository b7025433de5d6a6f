//! A pack's rules as they are written, whatever the job: what reports need to point at a rule.

use std::collections::BTreeMap;
use std::ops::Range;

use toml::Value;
use toml::de::DeValue;

use crate::rules::former_names::bare;
use crate::rules::pack::Entry;
use crate::rules::rule::{ALL_KEYS, Written};
use crate::rules::sections::NAMING;
use crate::rules::{Pack, Text};

/// Keys that do not change what a rule does.
const REMARKS: [&str; 4] = ["id", "cite", "examples", "counterexamples"];

/// A rule of any kind, with its own keys as they are written.
pub(crate) type WrittenRule = Written<BTreeMap<String, Value>>;

impl WrittenRule {
    /// Whether one of its settings is `label`, as `relation = "karma"` is.
    pub fn gives(&self, label: &str) -> bool {
        self.section == label || self.values().any(|value| names(value, label))
    }
}

impl Pack {
    /// Every `[[rule]]` in force, section by section.
    pub fn catalogue(&self) -> Vec<WrittenRule> {
        let sections: std::collections::BTreeSet<&str> =
            self.entries.iter().map(|entry| entry.section.as_str()).collect();
        // What is no list of rules gives faults here, and the job has reported any real ones.
        sections.into_iter().flat_map(|section| self.rules(section, ALL_KEYS, &mut Vec::new())).collect()
    }

    /// `file:line` of a span.
    pub fn place(&self, span: Range<usize>) -> String {
        let fault = self.fault(span, "");
        format!("{}:{}", fault.file(), fault.line().unwrap_or(1))
    }

    /// `file:line` of a row of a table, such as `heads.NP`, which is a rule without an id of its own.
    pub fn place_of_row(&self, name: &str) -> Option<String> {
        let (section, key) = name.split_once('.')?;
        let rows = self.named::<Value>(section, &mut Vec::new());
        let (row, _) = rows
            .iter()
            .find(|(row, _)| row.get_ref() == key || row.get_ref().split_whitespace().any(|name| name == key))?;
        Some(self.place(row.span()))
    }

    /// The classes and definitions that no condition, rule or other class names.
    pub fn unused_names(&self) -> Vec<(&'static str, Text)> {
        let used = self.entries.iter().flat_map(|entry| self.names_in(entry, false));
        let used: rustc_hash::FxHashSet<String> =
            used.map(|name| self.present_name(name.get_ref()).to_owned()).collect();
        let mut unused = Vec::new();
        for (section, kind) in [("classes", "class"), ("define", "definition")] {
            for (name, _) in self.named::<Value>(section, &mut Vec::new()) {
                let bare = bare(name.get_ref());
                if self.is_own(&name.span()) && !used.contains(bare) && !self.is_retired(bare) {
                    unused.push((kind, Text::new(name.span(), bare.to_owned())));
                }
            }
        }
        unused
    }

    /// Every word of an entry that can be the name of something and, if `with_own`, the names that it gives.
    pub(super) fn names_in(&self, entry: &Entry, with_own: bool) -> Vec<Text> {
        let (mut names, Some(value)) = (Vec::new(), self.value_of(entry)) else { return Vec::new() };
        collect_names(&value, entry.section == "classes", &mut names);
        let text = |span, name: &str| Text::new(span, bare(name).to_owned());
        match value.get_ref() {
            DeValue::Table(table) if with_own && NAMING.contains(&entry.section.as_str()) => {
                names.extend(table.keys().map(|key| text(key.span(), key.get_ref())));
            }
            DeValue::Array(rules) if with_own => {
                let ids = rules.iter().filter_map(|rule| rule.get_ref().get("id"));
                names.extend(ids.filter_map(|id| Some(text(id.span(), id.get_ref().as_str()?))));
            }
            _ => {}
        }
        names
    }
}

fn names(value: &Value, label: &str) -> bool {
    value.as_str().is_some_and(|text| text.split_whitespace().any(|name| name == label))
        || value.as_array().is_some_and(|values| values.iter().any(|value| names(value, label)))
}

/// In `[classes]`, only `includes` names anything: the other strings are words of the language.
fn collect_names(value: &toml::Spanned<DeValue<'_>>, is_class: bool, names: &mut Vec<Text>) {
    match value.get_ref() {
        DeValue::String(text) if !is_class => {
            let words = text.split_whitespace().chain(text.split(|c: char| !c.is_alphanumeric() && c != '_'));
            names.extend(words.map(|word| Text::new(value.span(), word.to_owned())));
        }
        DeValue::Array(items) => items.iter().for_each(|item| collect_names(item, is_class, names)),
        DeValue::Table(table) => {
            let meaningful = table.iter().filter(|(key, _)| !REMARKS.contains(&key.get_ref().as_ref()));
            meaningful.for_each(|(key, value)| collect_names(value, is_class && key.get_ref() != "includes", names));
        }
        _ => {}
    }
}
