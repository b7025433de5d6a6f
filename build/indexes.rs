//! What is worked out in advance for each kind of large file. Tests in the crate compare each with reading the file.
//!
//! A file that is not as `yojana tune` writes it gets no index, and is read at start-up like a user's.

use std::collections::BTreeMap;

use super::iast::from_iast;
use super::line_index::LineIndex;
use super::slot_table::SlotTable;
use super::symbol::{Symbol, add_part, label_key, set_symbol, symbol};

/// As `TELLING_SOUNDS` in `morphology/guess.rs`.
const TELLING_SOUNDS: usize = 3;

pub struct Index {
    pub rows: usize,
    pub lines: LineIndex,
    /// Weights, or what a lexicon would add up over all rows.
    pub sums: SlotTable,
}

/// A line with where it begins, its first field, and the others.
struct Row<'t> {
    start: usize,
    key: &'t str,
    rest: &'t str,
}

/// `path` is relative to the pack.
pub fn of(path: &str, text: &str) -> Option<Index> {
    let mut rows = (!text.contains('\r')).then(|| rows(text))?;
    if path.ends_with("weights.tsv") {
        return weights(&rows);
    }
    let mut sums = BTreeMap::<Symbol, f32>::new();
    let mut add = |key: Symbol, amount: f32| *sums.entry(key).or_default() += amount;
    let count = |row: &Row<'_>| row.rest.split('\t').next()?.parse::<f32>().ok();
    let lines = match path.strip_prefix("computed/")? {
        "cells.txt" | "contexts.txt" | "roots.txt" => return None,
        "forms.txt" | "verb-forms.txt" | "new-verb-forms.txt" => {
            rows.retain(|row| row.start > 0 && !row.key.starts_with(['=', '*', '+']));
            LineIndex::with_starts(&rows.iter().map(|row| (row.key, row.start)).collect::<Vec<_>>())
        }
        "stems.txt" => {
            for row in &rows {
                let stem = from_iast(row.key).ok()?;
                let genders = row.rest.split('\t').filter_map(|note| note.split_once(':'));
                for (gender, _) in genders.filter(|(_, counts)| counts.split('+').any(|count| count != "0")) {
                    let starts = stem.len().saturating_sub(TELLING_SOUNDS)..=stem.len();
                    starts.for_each(|start| add(label_key([gender, &stem[start..]]), 1.0));
                }
            }
            by_sounds(&rows)?
        }
        "members.txt" => {
            add(symbol(""), rows.iter().map(count).sum::<Option<f32>>()?);
            by_sounds(&rows)?
        }
        "indeclinables.txt" | "irregular.txt" => by_sounds(&rows)?,
        "verbs.txt" => {
            for row in &rows {
                add(symbol(row.key.rsplit('_').next()?), count(row)?);
            }
            by_key(&rows)?
        }
        _ => by_key(&rows).filter(|_| rows.iter().all(|row| !row.rest.is_empty() && !row.rest.contains('#')))?,
    };
    Some(Index { rows: rows.len(), lines, sums: SlotTable::of_numbers(sums.into_iter().collect()) })
}

fn rows(text: &str) -> Vec<Row<'_>> {
    let (mut rows, mut start) = (Vec::new(), 0);
    for line in text.split('\n') {
        let (key, rest) = line.split_once('\t').unwrap_or((line, ""));
        rows.extend((!line.is_empty() && !line.starts_with('#')).then_some(Row { start, key, rest }));
        start += line.len() + 1;
    }
    rows
}

/// Only a whole file of weights, and no difference. Its lines are indexed by their template.
fn weights(rows: &[Row<'_>]) -> Option<Index> {
    let (_, rows) = rows.split_first().filter(|(first, _)| (first.key, first.rest) == ("format", "1"))?;
    let mut weights = Vec::with_capacity(rows.len());
    for row in rows {
        let mut values = row.rest.split('\t');
        let (weight, mut keys) = (values.next_back()?.parse().ok()?, vec![symbol(row.key)]);
        for (place, value) in values.enumerate() {
            // Only the template knows whether this is one text, or several values of a choice.
            let symbols = [symbol(value), set_symbol(value)];
            let symbols = &symbols[..if value.contains('|') { 2 } else { 1 }];
            keys = keys.iter().flat_map(|&key| symbols.iter().map(move |&it| add_part(key, place, it))).collect();
        }
        weights.extend(keys.into_iter().map(|key| (key, weight)));
    }
    let sums = SlotTable::of_numbers(weights);
    Some(Index { rows: rows.len(), lines: by_key(rows)?, sums })
}

fn by_key(rows: &[Row<'_>]) -> Option<LineIndex> {
    first_of_each(rows.iter().map(|row| (row.key.to_owned(), row.start)).collect())
}

/// A lexicon looks its words up in SLP1.
fn by_sounds(rows: &[Row<'_>]) -> Option<LineIndex> {
    first_of_each(rows.iter().map(|row| Some((from_iast(row.key).ok()?, row.start))).collect::<Option<_>>()?)
}

/// `None` unless the rows of each key stand together.
fn first_of_each(mut keyed: Vec<(String, usize)>) -> Option<LineIndex> {
    keyed.dedup_by(|later, first| later.0 == first.0);
    let distinct: std::collections::HashSet<&String> = keyed.iter().map(|(key, _)| key).collect();
    (distinct.len() == keyed.len()).then(|| LineIndex::new(&keyed))
}
