//! Reading a pack's sections into a job's own types, with the packs it extends merged in.

use serde::de::DeserializeOwned;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::error::Fault;
use crate::rules::json_schema::Holding;
use crate::rules::pack::{Pack, Text};
use crate::rules::rule::{ALL_KEYS, Keys, Written, each_key};
use crate::rules::toml_value::{Misread, Value};
use crate::sorting::Sorting;

/// The sections that mean the same in every pack.
const COMMON: [&str; 9] =
    ["disable", "retired", "renamed", "starter", "features", "properties", "derive", "classes", "define"];

/// The tables whose keys are names that a pack gives.
pub(super) const NAMING: [&str; 3] = ["classes", "define", "templates"];
/// `check` compares every rule of a section with every other.
const MAX_RULES: usize = 10_000;

impl Pack {
    pub(super) fn deserialize<T: DeserializeOwned>(&self, value: Spanned<DeValue<'_>>) -> Result<T, Fault> {
        self.deserialize_among(value, None)
    }

    /// `others` are keys that may stand beside those of `T`, and so can be meant by a misspelt one.
    fn deserialize_among<T: DeserializeOwned>(
        &self,
        value: Spanned<DeValue<'_>>,
        others: Option<Keys>,
    ) -> Result<T, Fault> {
        let whole = value.span();
        T::deserialize(Value(value)).map_err(|cause| self.misread(cause, whole, others))
    }

    fn misread(&self, cause: Misread, whole: std::ops::Range<usize>, others: Option<Keys>) -> Fault {
        let (span, message) = (cause.span.unwrap_or(whole), cause.message.replace(" field `", " key `"));
        let halves = message.split_once(", expected").or(message.split_once(", there are no"));
        let Some((unknown, known)) = halves.filter(|_| message.starts_with("unknown ")) else {
            return self.fault(span, message);
        };
        let others = others.into_iter().flat_map(each_key).map(|key| -> &str { key });
        let wrong = unknown.split('`').nth(1).unwrap_or_default();
        self.fault(span, unknown).suggesting(wrong, others.chain(known.split('`').skip(1).step_by(2)))
    }

    /// Each value of the top-level key `section` with its layer, the most basic pack first.
    pub(super) fn values<'a>(&'a self, section: &'a str) -> impl Iterator<Item = (usize, Spanned<DeValue<'a>>)> {
        let entries = self.entries.iter().filter(move |entry| entry.section == section);
        entries.filter_map(|entry| Some((entry.layer, self.value_of(entry)?)))
    }

    /// Whether any file has the top-level key `section`.
    pub fn has(&self, section: &str) -> bool {
        self.entries.iter().any(|entry| entry.section == section)
    }

    /// Reports top-level keys that are neither common nor among `sections`, and unknown ids in `disable`.
    pub(super) fn check_sections(&self, sections: &[&str], faults: &mut Vec<Fault>) {
        let known = || COMMON.iter().chain(sections).copied();
        for crate::rules::pack::Entry { key, section, .. } in &self.entries {
            if !known().any(|known| known == section) {
                let message = format!("a {} pack has no section `{}`", self.job, key.get_ref());
                faults.push(self.fault(key.span(), message).suggesting(key.get_ref(), known()));
            }
        }
        let disabled = self.disabled(faults);
        if disabled.is_empty() {
            return;
        }
        let mut ids: Vec<String> = Vec::new();
        for value in self.entries.iter().filter_map(|entry| self.value_of(entry)) {
            match value.get_ref() {
                DeValue::Array(rules) => ids.extend(rules.iter().filter_map(id_of).map(Spanned::into_inner)),
                DeValue::Table(table) => ids.extend(table.keys().map(|key| key.get_ref().to_string())),
                _ => {}
            }
        }
        for (_, id) in disabled.iter().filter(|(_, id)| !ids.contains(id.get_ref()) && !self.is_retired(id.get_ref())) {
            let fault = self.fault(id.span(), format!("there is no rule `{}` to disable", id.get_ref()));
            faults.push(fault.suggesting(id.get_ref(), ids.iter().map(String::as_str)));
        }
    }

    fn disabled(&self, faults: &mut Vec<Fault>) -> Vec<(usize, Text)> {
        let mut disabled = Vec::new();
        for (layer, list) in self.values("disable") {
            let ids: Vec<Text> = self.deserialize(list).map_err(|fault| faults.push(fault)).unwrap_or_default();
            disabled.extend(ids.into_iter().map(|id| (layer, self.as_now_named(layer, id))));
        }
        disabled
    }

    /// The rules `[[section]]`, in order. A pack replaces a rule that it inherits, in its place,
    /// by using the same `id`, and drops one by listing it in `disable`.
    pub fn rules<T: DeserializeOwned>(&self, section: &str, keys: Keys, faults: &mut Vec<Fault>) -> Vec<Written<T>> {
        // The catalogue asks for every section with all keys, whether it holds rules or not.
        if keys != ALL_KEYS {
            self.describe::<T>(section, Holding::Rules(keys));
        }
        let mut rules = Vec::new();
        for rule in self.unread_rules(section, keys, faults) {
            let mut own = None;
            let rule = rule.map(|when, table| (when, own = Some(table)));
            match own.map(|own| self.deserialize_among(own, Some(keys))) {
                Some(Ok(own)) => rules.push(rule.map(|when, ()| (when, own))),
                failed => faults.extend(failed.and_then(Result::err)),
            }
        }
        rules
    }

    fn unread_rules<'a>(
        &'a self,
        section: &'a str,
        keys: Keys,
        faults: &mut Vec<Fault>,
    ) -> Vec<Written<Spanned<DeValue<'a>>>> {
        let mut written = Vec::new();
        for (layer, value) in self.values(section) {
            let span = value.span();
            let DeValue::Array(rules) = value.into_inner() else {
                faults.push(
                    self.fault(span, format!("write each of these rules under `[[{section}]]`, in double brackets")),
                );
                continue;
            };
            for rule in rules {
                match id_of(&rule) {
                    Some(id) => written.push((layer, self.as_now_named(layer, id), rule)),
                    None => faults.push(self.fault(rule.span(), "a rule needs a name, as in `id = \"agent-of-verb\"`")),
                }
            }
        }
        if let Some((_, id, _)) = written.get(MAX_RULES) {
            faults.push(self.fault(id.span(), format!("a pack can have {MAX_RULES} rules under `[[{section}]]`")));
            return Vec::new();
        }
        let merged = self.merge(written, true, faults).into_iter();
        merged
            .filter_map(|(id, rule)| self.rule((section, keys), id, rule).map_err(|fault| faults.push(fault)).ok())
            .collect()
    }

    /// The keys of the table `[section]`, in the order written. A pack replaces what it inherits key by key.
    pub fn named<T: DeserializeOwned>(&self, section: &str, faults: &mut Vec<Fault>) -> Vec<(Text, T)> {
        self.describe::<T>(section, Holding::Named);
        let written = self.keys(section, faults);
        let merged = self.merge(written, section == "templates", faults);
        self.typed(merged, faults)
    }

    /// Like [`Pack::named`], but keeps the inherited values of a key before the one that replaces them.
    pub(super) fn named_in_layers<T: DeserializeOwned>(
        &self,
        section: &str,
        faults: &mut Vec<Fault>,
    ) -> Vec<(Text, T)> {
        let written = self.keys(section, faults);
        self.merge(written.iter().map(|(layer, key, _)| (*layer, key.clone(), ())).collect(), false, faults);
        self.typed(written.into_iter().map(|(_, key, value)| (key, value)).collect(), faults)
    }

    /// The table `[section]` as one struct. A pack replaces what it inherits key by key.
    pub fn settings<T: DeserializeOwned>(&self, section: &str, faults: &mut Vec<Fault>) -> Option<T> {
        self.describe::<T>(section, Holding::One);
        self.deserialize(self.merged_table(section, faults)?).map_err(|fault| faults.push(fault)).ok()
    }

    fn merged_table<'a>(&'a self, section: &'a str, faults: &mut Vec<Fault>) -> Option<Spanned<DeValue<'a>>> {
        let span = self.entries.iter().rfind(|entry| entry.section == section)?.key.span();
        let written = self.keys(section, faults);
        let entry = |(key, value): (Text, _)| (Spanned::new(key.span(), key.into_inner().into()), value);
        let table: DeTable<'_> = self.merge(written, false, faults).into_iter().map(entry).collect();
        Some(Spanned::new(span, DeValue::Table(table)))
    }

    /// The top-level value `key = …` of the nearest pack that has one.
    pub fn setting<T: DeserializeOwned>(&self, key: &str, faults: &mut Vec<Fault>) -> Option<T> {
        self.describe::<T>(key, Holding::One);
        self.deserialize(self.values(key).last()?.1).map_err(|fault| faults.push(fault)).ok()
    }

    fn keys<'a>(&'a self, section: &'a str, faults: &mut Vec<Fault>) -> Vec<(usize, Text, Spanned<DeValue<'a>>)> {
        let mut written = Vec::new();
        for (layer, value) in self.values(section) {
            let span = value.span();
            let DeValue::Table(table) = value.into_inner() else {
                faults.push(self.fault(span, format!("this should be a table, written `[{section}]`")));
                continue;
            };
            let entry = |(key, value): (Spanned<_>, _)| {
                let key = Text::new(key.span(), String::from(key.into_inner()));
                (layer, if NAMING.contains(&section) { self.as_now_named(layer, key) } else { key }, value)
            };
            written.extend(table.into_iter().map(entry));
        }
        written.order_by_key(|(layer, key, _)| (*layer, key.span().start));
        written
    }

    fn typed<T: DeserializeOwned>(
        &self,
        values: Vec<(Text, Spanned<DeValue<'_>>)>,
        faults: &mut Vec<Fault>,
    ) -> Vec<(Text, T)> {
        let typed = |(key, value)| Some((key, self.deserialize(value).map_err(|fault| faults.push(fault)).ok()?));
        values.into_iter().filter_map(typed).collect()
    }

    fn merge<V>(&self, written: Vec<(usize, Text, V)>, can_disable: bool, faults: &mut Vec<Fault>) -> Vec<(Text, V)> {
        let mut merged: Vec<(usize, Text, V)> = Vec::new();
        let mut places = rustc_hash::FxHashMap::default();
        for (layer, id, value) in written {
            let place = *places.entry(id.get_ref().clone()).or_insert(merged.len());
            match merged.get_mut(place) {
                None => merged.push((layer, id, value)),
                Some(inherited) if inherited.0 < layer => *inherited = (layer, id, value),
                Some((_, first, _)) => {
                    let first = self.fault(first.span(), "");
                    let help = format!("the first is at {}:{}", first.file(), first.line().unwrap_or(1));
                    faults.push(self.fault(id.span(), format!("`{}` is declared twice", id.get_ref())).with_help(help));
                }
            }
        }
        if can_disable {
            let disabled = self.disabled(&mut Vec::new());
            merged.retain(|(layer, id, _)| !disabled.iter().any(|(from, off)| off == id && from >= layer));
        }
        merged.into_iter().map(|(_, id, value)| (id, value)).collect()
    }
}

fn id_of(rule: &Spanned<DeValue<'_>>) -> Option<Text> {
    let id = rule.get_ref().get("id")?;
    Some(Text::new(id.span(), id.get_ref().as_str()?.to_owned()))
}
