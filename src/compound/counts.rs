//! How often annotated compounds have two members together.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::error::Fault;
use crate::rules::items::{Symbol, combine, symbol};
use crate::rules::{Pack, weights};

/// What is counted. Each is a file of the pack.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Table {
    /// The stems of the heads of two parts of a bracket.
    Heads,
    /// The stems of neighbours that are not such heads.
    Neighbours,
    /// The last members of two parts of a bracket as they are written, which the 2011 rule counts.
    Forms,
    /// The neighbours in compounds that were split: a form, and the next form, or the stem of a last member.
    Splits,
}

pub(super) const TABLES: [(Table, &str); 4] = [
    (Table::Heads, "counts/heads.tsv"),
    (Table::Neighbours, "counts/neighbours.tsv"),
    (Table::Forms, "counts/forms.tsv"),
    (Table::Splits, "counts/splits.tsv"),
];

/// Stands for any member on one side of a pair.
pub(super) const ANY: Symbol = 0;

/// Two members in IAST that were seen together.
pub(super) type Seen = (Table, String, String);

#[derive(Debug, Default, Clone)]
pub(super) struct Counts(FxHashMap<Symbol, f32>);

fn key(table: Table, first: Symbol, second: Symbol) -> Symbol {
    combine(combine(table as Symbol + 1, first), second)
}

impl Counts {
    /// A pack needs none of the files.
    pub fn load(pack: &Pack, is_wanted: impl Fn(Table) -> bool) -> Result<Self, Fault> {
        let mut counts = Self::default();
        let mut files = Vec::new();
        for (table, name) in TABLES.into_iter().filter(|(table, _)| is_wanted(*table)) {
            files.extend(weights::files(pack, name)?.into_iter().map(|file| (table, file)));
        }
        for (table, file) in files {
            let mut flawed = None;
            counts.0.reserve(file.text.len() / 16);
            weights::each_line(&file, |pair, count| match pair.split_once('\t') {
                Some((first, second)) if count >= 0.0 && !second.contains('\t') => {
                    counts.add(table, first, second, count);
                }
                _ => flawed = flawed.or(Some(pair)),
            })?;
            if let Some(pair) = flawed {
                let start = pair.as_ptr().addr() - file.text.as_ptr().addr();
                let message = "a line of counts is two members and a count, with tabs between them";
                return Err(Fault::marking(&file.name, (&file.text, 1), start..start + pair.len(), message));
            }
        }
        Ok(counts)
    }

    pub fn of<'s>(seen: impl IntoIterator<Item = &'s Seen>) -> Self {
        let mut counts = Self::default();
        seen.into_iter().for_each(|(table, first, second)| counts.add(*table, first, second, 1.0));
        counts
    }

    pub fn merge(&mut self, other: &Self) {
        other.0.iter().for_each(|(key, count)| *self.0.entry(*key).or_default() += count);
    }

    fn add(&mut self, table: Table, first: &str, second: &str, count: f32) {
        let (first, second) = (symbol(first), symbol(second));
        for (first, second) in [(first, second), (first, ANY), (ANY, second)] {
            *self.0.entry(key(table, first, second)).or_default() += count;
        }
    }
}

/// The counts without those of one example. In tuning an example must look as new as a user's compound does.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub all: &'a Counts,
    pub own: Option<&'a Counts>,
}

impl View<'_> {
    pub fn get(&self, table: Table, first: Symbol, second: Symbol) -> f32 {
        let key = key(table, first, second);
        let count = |counts: &Counts| counts.0.get(&key).copied().unwrap_or(0.0);
        count(self.all) - self.own.map_or(0.0, count)
    }
}

/// The lines of the file for `table`.
pub(super) fn labelled<'s>(table: Table, seen: impl IntoIterator<Item = &'s Seen>) -> Vec<(String, f32)> {
    let mut lines: BTreeMap<String, f32> = BTreeMap::new();
    for (_, first, second) in seen.into_iter().filter(|seen| seen.0 == table) {
        *lines.entry(format!("{first}\t{second}")).or_default() += 1.0;
    }
    lines.into_iter().collect()
}
