//! The two answer columns of a table: the analysis in context, and the relation to the head.

use super::{Column, Table, index_parts};
use crate::formats::script::Script;
use crate::model::lattice::Answer;

/// On a verb, a note that starts so points back at the word it agrees with, and is no head.
pub(super) const BACKLINK: &str = "abhihit";

/// A relation's name without what people write in several ways: separators and the case ending.
pub(crate) fn relation_key(iast: &str) -> String {
    let key: String = iast.chars().filter(|&c| !matches!(c, '_' | '-' | '"') && !c.is_whitespace()).collect();
    key.strip_suffix(['ḥ', 'm', 'ṃ']).unwrap_or(&key).to_owned()
}

/// The relation of a note such as `karma,3.1`, in IAST, and the index that it points at.
pub(super) fn read_note(note: &str, script: Script) -> Option<(String, &str)> {
    let (name, index) = note.split_once(',')?;
    let script = Script::detect(name).unwrap_or(if script == Script::Devanagari { Script::Wx } else { script });
    Some((script.convert(name.trim(), Script::Iast), index))
}

/// The index of the word that has the row `index`.
pub(super) fn word_index(index: &str) -> Option<String> {
    let parts = index_parts(index)?;
    Some(
        parts[..if parts.len() > 2 { parts.len() } else { 1 }].iter().map(u32::to_string).collect::<Vec<_>>().join("."),
    )
}

/// What a parse says of one word.
pub(crate) struct Filling<'a> {
    /// The index of its entry, as for `head`.
    pub entry: usize,
    pub head: Option<usize>,
    /// In IAST, as is `backlink`.
    pub relation: &'a str,
    /// A note for the head's row.
    pub backlink: Option<&'a str>,
    /// In the table's script.
    pub analysis: String,
}

impl Table {
    /// The annotation of the entries `words`. Heads are places in `words`.
    pub fn answers(&self, words: &[usize], script: Script) -> Vec<Answer> {
        let find = |index: &str| {
            let whole = word_index(index)?;
            let mut found = (0..words.len()).filter(|&at| self.entries[words[at]].index == whole);
            // A number that two words have points at neither.
            Some(found.next().filter(|_| found.next().is_none()))
        };
        let answer = |(own, &entry): (usize, &usize)| {
            let outgoing = |note: &str| {
                let (name, index) = read_note(note, script)?;
                let head = find(index).filter(|&head| head != Some(own) && !name.starts_with(BACKLINK))?;
                Some(head.map(|head| (Some(head), name)))
            };
            let rows = self.entries[entry].rows.clone();
            let arc = rows
                .clone()
                .rev()
                .find_map(|row| self.cell(row, Column::Relation).split([';', '#']).find_map(outgoing));
            Answer {
                arc: arc.unwrap_or(Some((None, String::new()))),
                tag: self.cell(rows.end - 1, Column::Chosen).to_owned(),
            }
        };
        words.iter().enumerate().map(answer).collect()
    }

    /// A note that points at `entry` with the relation `name`, which is in IAST.
    pub(super) fn note(&self, name: &str, entry: usize, script: Script) -> String {
        let index = self.cell(self.entries[entry].rows.end - 1, Column::Index);
        format!("{},{index}", Script::Iast.convert(name, script))
    }

    /// Replaces the answers on each word's last row.
    pub fn fill_answers(&mut self, words: Vec<Filling<'_>>, script: Script) {
        let last_row = |entry: usize| self.entries[entry].rows.end - 1;
        let note = |name: &str, entry: usize| self.note(name, entry, script);
        let mut cells = Vec::new();
        for word in &words {
            let back = words
                .iter()
                .filter(|other| other.head == Some(word.entry))
                .filter_map(|other| Some(note(other.backlink?, other.entry)));
            let notes: Vec<String> = word.head.map(|head| note(word.relation, head)).into_iter().chain(back).collect();
            cells.push((last_row(word.entry), notes.join(";")));
        }
        for (word, (row, relation)) in words.into_iter().zip(cells) {
            let or_dash = |text: String| if text.is_empty() { "-".to_owned() } else { text };
            self.fill(row, Column::Chosen, or_dash(word.analysis));
            self.fill(row, Column::Relation, or_dash(relation));
        }
    }
}
