//! How often annotated compounds have two members together.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::error::Fault;
pub(super) use crate::rules::bundled::typed_rows::ANY;
use crate::rules::bundled::typed_rows::{keys_of_pair, pair_key};
use crate::rules::items::{Symbol, symbol};
use crate::rules::weight_table::WeightTable;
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

/// Two members in IAST that were seen together.
pub(super) type Seen = (Table, String, String);

#[derive(Debug, Default, Clone)]
pub(super) struct Counts {
    /// For each table, a bundled file that is used in place.
    bundled: Vec<WeightTable>,
    /// What adds to those. The number of the table is added to the key of the pair.
    read: FxHashMap<Symbol, f32>,
}

impl Counts {
    /// A pack needs none of the files.
    pub fn load(pack: &Pack, is_wanted: impl Fn(Table) -> bool) -> Result<Self, Fault> {
        let mut counts = Self { bundled: vec![WeightTable::default(); TABLES.len()], ..Self::default() };
        let mut files = Vec::new();
        for (table, name) in TABLES.into_iter().filter(|(table, _)| is_wanted(*table)) {
            files.extend(weights::files(pack, name)?.into_iter().map(|file| (table, file)));
        }
        for (table, file) in files {
            if let Some(rows) = file.rows {
                counts.bundled[table as usize] = rows.sums;
                continue;
            }
            let mut flawed = None;
            counts.read.reserve(file.text.len() / 16);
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
        counts.add_all(seen);
        counts
    }

    pub fn add_all<'s>(&mut self, seen: impl IntoIterator<Item = &'s Seen>) {
        seen.into_iter().for_each(|(table, first, second)| self.add(*table, first, second, 1.0));
    }

    fn add(&mut self, table: Table, first: &str, second: &str, count: f32) {
        for key in keys_of_pair(symbol(first), symbol(second)) {
            *self.read.entry(key.wrapping_add(table as Symbol)).or_default() += count;
        }
    }

    #[inline]
    fn get(&self, table: Table, key: Symbol) -> f32 {
        let read = self.read.get(&key.wrapping_add(table as Symbol)).copied().unwrap_or(0.0);
        read + self.bundled.get(table as usize).map_or(0.0, |bundled| bundled.get(key))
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
        let key = pair_key(first, second);
        self.all.get(table, key) - self.own.map_or(0.0, |own| own.get(table, key))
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
