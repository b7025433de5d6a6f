//! Changing one answer of an annotated table, and leaving all its other notes as they are written.

use super::answers::{BACKLINK, read_note, word_index};
use super::{Column, Filling, Table};
use crate::formats::script::Script;

const SEPARATORS: [char; 2] = [';', '#'];

impl Table {
    /// Each note of an entry's rows that points at a word.
    pub fn arc_notes(&self, entry: usize) -> Vec<&str> {
        let notes = self.entries[entry].rows.clone().flat_map(|row| self.cell(row, Column::Relation).split(SEPARATORS));
        notes.filter(|note| note.contains(',')).map(str::trim).collect()
    }

    /// Sets a cell of an entry's last row, which has the word's answers.
    pub fn fill_word(&mut self, entry: usize, column: Column, text: &str) {
        self.fill(self.entries[entry].rows.end - 1, column, text.to_owned());
    }

    /// Puts `arc` in the place of its word's arc to `old_head`. A second head stays, unless the word becomes a root.
    pub fn correct_arc(&mut self, arc: &Filling<'_>, old_head: Option<usize>, script: Script) {
        let (own, mut old) =
            (self.entries[arc.entry].index.clone(), old_head.map(|head| self.entries[head].index.clone()));
        let is_replaced = |is_backlink: bool, index: &str| match arc.head {
            _ if is_backlink || index == own => false,
            Some(_) => old.take_if(|old| old == index).is_some(),
            None => true,
        };
        self.drop_notes(arc.entry, script, is_replaced);
        if let Some(old_head) = old_head {
            self.drop_notes(old_head, script, |is_backlink, index| is_backlink && index == own);
        }
        let Some(head) = arc.head else { return };
        self.add_note(arc.entry, self.note(arc.relation, head, script), true);
        if let Some(backlink) = arc.backlink {
            self.add_note(head, self.note(backlink, arc.entry, script), false);
        }
    }

    /// `is_dropped` is told whether a note points back, and at which word. It sees the notes in the order that they count in.
    fn drop_notes(&mut self, entry: usize, script: Script, mut is_dropped: impl FnMut(bool, &str) -> bool) {
        for row in self.entries[entry].rows.clone().rev() {
            let cell = self.cell(row, Column::Relation);
            let stays = |note: &&str| {
                let read = read_note(note.trim_end_matches(SEPARATORS), script);
                let read = read.and_then(|(name, index)| Some((name.starts_with(BACKLINK), word_index(index)?)));
                !read.is_some_and(|(is_backlink, index)| is_dropped(is_backlink, &index))
            };
            let kept: String = cell.split_inclusive(SEPARATORS).filter(stays).collect();
            if kept != cell {
                let kept = kept.trim_end_matches(SEPARATORS);
                self.fill(row, Column::Relation, if kept.is_empty() { "-" } else { kept }.to_owned());
            }
        }
    }

    /// The first note of a word is its arc.
    fn add_note(&mut self, entry: usize, note: String, is_first: bool) {
        let cell = self.cell(self.entries[entry].rows.end - 1, Column::Relation);
        let is_other = |other: &&str| other.contains(char::is_alphabetic) && other.trim() != note;
        let mut notes: Vec<&str> = cell.split(';').filter(is_other).collect();
        notes.insert(if is_first { 0 } else { notes.len() }, &note);
        let cell = notes.join(";");
        self.fill_word(entry, Column::Relation, &cell);
    }
}
