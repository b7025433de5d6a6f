//! A pack's rules as they are written, whatever the job: what reports need to point at a rule.

use std::collections::BTreeMap;
use std::ops::Range;

use toml::{Spanned, Value};

use crate::rules::{Pack, Text};

/// Keys that do not change what a rule does.
const REMARKS: [&str; 4] = ["id", "cite", "examples", "counterexamples"];
/// The keys whose condition says where a rule applies.
pub(super) const CONDITION_KEYS: [&str; 2] = ["when", "for"];

#[derive(Debug, Clone)]
pub(crate) struct WrittenRule {
    pub section: String,
    pub id: String,
    pub cite: Option<String>,
    /// `file:line` of its id.
    pub place: String,
    pub span: Range<usize>,
    /// Its `when` or `for`.
    pub condition: Option<Text>,
    /// Its other keys.
    pub settings: BTreeMap<String, Value>,
}

impl WrittenRule {
    /// Whether one of its settings is `label`, as `relation = "karma"` is.
    pub fn gives(&self, label: &str) -> bool {
        self.section == label || self.settings.values().any(|value| names(value, label))
    }

    /// `file:line`, and the citation if it has one.
    pub fn source(&self) -> String {
        self.cite.iter().fold(self.place.clone(), |place, cite| format!("{place}, {cite}"))
    }
}

impl Pack {
    /// Every `[[rule]]` in force, section by section.
    pub fn catalogue(&self) -> Vec<WrittenRule> {
        let mut sections: Vec<&str> = self.entries.iter().map(|entry| entry.key.get_ref().as_str()).collect();
        sections.sort_unstable();
        sections.dedup();
        let mut rules = Vec::new();
        // What is no list of rules gives faults here, and the job has reported any real ones.
        let ignored = &mut Vec::new();
        for section in sections {
            for mut keys in self.rules::<BTreeMap<String, Spanned<Value>>>(section, ignored) {
                let text = |key: &str| {
                    keys.get(key).and_then(|value| Some(Text::new(value.span(), value.get_ref().as_str()?.to_owned())))
                };
                let Some(id) = text("id") else { continue };
                let (cite, condition) = (text("cite").map(Text::into_inner), CONDITION_KEYS.into_iter().find_map(text));
                keys.retain(|key, _| !REMARKS.iter().chain(&CONDITION_KEYS).any(|known| known == key));
                let settings = keys.into_iter().map(|(key, value)| (key, value.into_inner())).collect();
                let (place, span) = (self.place(id.span()), id.span());
                rules.push(WrittenRule {
                    section: section.to_owned(),
                    id: id.into_inner(),
                    cite,
                    place,
                    span,
                    condition,
                    settings,
                });
            }
        }
        rules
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
        let mut written = String::new();
        for entry in &self.entries {
            let value = self.value_of(entry).and_then(|value| self.deserialize::<Value>(value).ok());
            value.iter().for_each(|value| collect_strings(value, entry.key.get_ref() == "classes", &mut written));
        }
        let used: rustc_hash::FxHashSet<&str> = written.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
        let mut unused = Vec::new();
        for (section, kind) in [("classes", "class"), ("define", "definition")] {
            for (name, _) in self.named::<Value>(section, &mut Vec::new()) {
                let bare = name.get_ref().split('(').next().unwrap_or_default().trim();
                if self.is_own(&name.span())
                    && !used.contains(bare)
                    && !written.split_whitespace().any(|word| word == bare)
                {
                    unused.push((kind, Text::new(name.span(), bare.to_owned())));
                }
            }
        }
        unused
    }
}

fn names(value: &Value, label: &str) -> bool {
    value.as_str().is_some_and(|text| text.split_whitespace().any(|name| name == label))
        || value.as_array().is_some_and(|values| values.iter().any(|value| names(value, label)))
}

/// In `[classes]`, only `includes` names anything: the other strings are words of the language.
fn collect_strings(value: &Value, is_class: bool, written: &mut String) {
    match value {
        Value::String(text) if !is_class => written.extend([text, " "]),
        Value::Array(items) => items.iter().for_each(|item| collect_strings(item, is_class, written)),
        Value::Table(table) => {
            let meaningful = table.iter().filter(|(key, _)| !REMARKS.contains(&key.as_str()));
            meaningful.for_each(|(key, value)| collect_strings(value, is_class && key != "includes", written));
        }
        _ => {}
    }
}
