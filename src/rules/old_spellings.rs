//! What earlier releases spelt otherwise. Every value passes through here as it is read, so no job knows of it.

use std::ops::Range;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::rules::JobKind;
use crate::rules::examples::MUST_WIN;

/// A kind of rule, a key that it had, and the key now.
const KEYS: [(&str, &str, &str); 9] = [
    ("rule", "weight", "cost"),
    ("constraint", "price", "cost"),
    ("tag", "only", "decides"),
    ("alignment", "drop", "forbids"),
    ("secondary", "only", "with"),
    ("final", "weight", "likelihood"),
    ("adverb", "weight", "likelihood"),
    ("related_stem", "weight", "likelihood"),
    ("verb_guess", "weight", "likelihood"),
];

/// The section that a top-level key belongs to.
pub(super) fn section(job: JobKind, key: &str) -> &str {
    if job == JobKind::Compound && key == "forbid" { "rule" } else { key }
}

/// Respells the value of the top-level `key`. `advise` is told each old spelling, and what to write for it.
pub(super) fn respell(
    key: &Spanned<String>,
    section: &str,
    value: &mut DeValue<'_>,
    advise: &mut dyn FnMut(Range<usize>, String),
) {
    let DeValue::Array(rules) = value else { return };
    for rule in rules.iter_mut() {
        let place = rule.span();
        let DeValue::Table(rule) = rule.get_mut() else { continue };
        if key.get_ref() != section {
            advise(place.clone(), "`[[forbid]]` is now a `[[rule]]` with `forbids = true`".to_owned());
            rule.insert(Spanned::new(place.clone(), "forbids".into()), Spanned::new(place, DeValue::Boolean(true)));
        }
        for (_, old, new) in KEYS.iter().filter(|(kind, ..)| *kind == section) {
            if let Some((written, value)) = (!rule.contains_key(*new)).then(|| rule.remove_entry(*old)).flatten() {
                advise(written.span(), format!("`{old}` is now spelt `{new}`"));
                rule.insert(Spanned::new(written.span(), (*new).into()), value);
            }
        }
        for list in ["examples", "counterexamples"] {
            let Some(DeValue::Array(examples)) = rule.get_mut(list).map(Spanned::get_mut) else { continue };
            for example in examples.iter_mut() {
                let new = match example.get_ref() {
                    DeValue::Table(table) => one_line(table),
                    DeValue::String(text) if section == "final" && !text.contains("=>") => {
                        text.split_once('=').map(|(written, plain)| format!("{} => {}", written.trim(), plain.trim()))
                    }
                    _ => None,
                };
                if let Some(new) = new {
                    advise(example.span(), format!("this example is now written {}", toml::Value::from(new.as_str())));
                    let span = example.get_ref().get("text").map_or(example.span(), Spanned::span);
                    *example = Spanned::new(span, DeValue::String(new.into()));
                }
            }
        }
    }
}

/// `{ text, dep, head, wins }` or `{ text, word }`.
fn one_line(table: &DeTable<'_>) -> Option<String> {
    let get = |key: &str| table.get(key).map(Spanned::get_ref);
    let number = |key: &str| get(key)?.as_integer().and_then(|it| usize::from_str_radix(it.as_str(), it.radix()).ok());
    let head = number("head").map(|head| format!(" of {head}")).unwrap_or_default();
    let mark =
        if get("wins").and_then(DeValue::as_bool) == Some(true) { format!(" {MUST_WIN}") } else { String::new() };
    Some(format!("{} => {}{head}{mark}", get("text")?.as_str()?, number("dep").or_else(|| number("word"))?))
}
