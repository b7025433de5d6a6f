//! What is worked out in advance for each kind of large file. Tests in the crate compare each with reading the file.
//!
//! A file that is not as `yojana tune` writes it gets no index, and is read at start-up like a user's.

use std::collections::BTreeMap;

use super::iast::from_iast;
use super::line_index::LineIndex;
use super::slot_table::SlotTable;
use super::symbol::{Symbol, add_part, label_key, set_symbol, symbol};
use super::typed_rows::{TypedRows, keys_of_pair};

/// As `TELLING_SOUNDS` in `morphology/guess.rs`.
const TELLING_SOUNDS: usize = 3;

#[derive(Default)]
pub struct Index {
    pub rows: usize,
    pub lines: LineIndex,
    /// Weights, or what a lexicon would add up over all rows.
    pub sums: SlotTable,
    /// The rows of a compound pack's weights. `sums` then has their places.
    pub typed: Vec<u8>,
}

/// A line with where it begins, its first field, and the others.
struct Row<'t> {
    start: usize,
    key: &'t str,
    rest: &'t str,
}

/// `path` is relative to the pack, which `is_typed` if it is a compound pack.
pub fn of(path: &str, text: &str, is_typed: bool) -> Option<Index> {
    let mut rows = (!text.contains('\r')).then(|| rows(text))?;
    if path.ends_with("weights.tsv") {
        return if is_typed { typed_weights(&rows) } else { weights(&rows) };
    }
    if is_typed && path.starts_with("counts/") {
        return counts(&rows);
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
    Some(Index { rows: rows.len(), lines, sums: SlotTable::of_numbers(sums.into_iter().collect()), typed: Vec::new() })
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

/// The numbered rows of a whole file of weights or counts. A difference gets no index.
fn whole<'r, 't>(rows: &'r [Row<'t>]) -> Option<&'r [Row<'t>]> {
    rows.split_first().filter(|(first, _)| (first.key, first.rest) == ("format", "1")).map(|(_, rows)| rows)
}

/// Its lines are indexed by their template.
fn weights(rows: &[Row<'_>]) -> Option<Index> {
    let rows = whole(rows)?;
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
    Some(Index { rows: rows.len(), lines: by_key(rows)?, sums, typed: Vec::new() })
}

/// The last field before each weight names its slot.
fn typed_weights(rows: &[Row<'_>]) -> Option<Index> {
    let (rows, mut slots, mut weights) = (whole(rows)?, Vec::new(), Vec::new());
    for row in rows {
        let mut fields = row.rest.split('\t');
        let (weight, slot) = (fields.next_back()?.parse().ok()?, fields.next_back()?);
        let place = slots.iter().position(|known| *known == slot).unwrap_or(slots.len());
        slots.extend((place == slots.len()).then_some(slot));
        weights.push((label_key([row.key].into_iter().chain(fields)), place.try_into().ok()?, weight));
    }
    let TypedRows { places, bytes } = TypedRows::new(&slots, weights, |_, later| later);
    Some(Index { rows: rows.len(), lines: by_key(rows)?, sums: places, typed: bytes.into() })
}

fn counts(rows: &[Row<'_>]) -> Option<Index> {
    let mut sums = BTreeMap::<Symbol, f32>::new();
    for row in whole(rows)? {
        let (second, count) = row.rest.split_once('\t')?;
        let count: f32 = count.parse().ok()?;
        keys_of_pair(symbol(row.key), symbol(second))
            .into_iter()
            .for_each(|key| *sums.entry(key).or_default() += count);
    }
    Some(Index { rows: rows.len() - 1, sums: SlotTable::of_numbers(sums.into_iter().collect()), ..Index::default() })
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
