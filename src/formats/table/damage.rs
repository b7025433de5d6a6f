//! What a spreadsheet or a careless export does to a table, and would go unnoticed.

use super::{Column, Table};
use crate::error::Fault;

impl Table {
    /// Fails if the row has lost letters, and warns if its cells have slipped.
    pub(super) fn check_saving(&mut self, row: usize, line: usize, separator: char) -> Result<(), Fault> {
        let (word, analyses) = (self.cell(row, Column::Word), self.cell(row, Column::Analyses));
        // The gender, voice and tense come first. A root comes later, and may have a `?` that its typist put there.
        let has_lost_letters = |tags: &str| {
            tags.split(['(', '}']).take(1).flat_map(|own| own.split(';')).take(3).any(|tag| tag.contains('?'))
        };
        let is_inside_word = |(at, _): (usize, _)| word[at + 1..].starts_with(char::is_alphabetic);
        if word.is_ascii()
            && analyses.is_ascii()
            && (analyses.split('{').skip(1).any(has_lost_letters) || word.match_indices('?').any(is_inside_word))
        {
            let message =
                format!("`?` stands for letters in the row of `{word}`: it was saved in a code page that lacks them");
            return Err(Fault::at_line(&self.file, line, message).with_help("save the original as UTF-8 or as .xlsx"));
        }
        if separator != '\t' && self.rows[row].iter().skip(self.header.len()).any(|cell| !cell.trim().is_empty()) {
            let message = format!("a row has more cells than the header; a cell with `{separator}` in it needs quotes");
            self.warnings.push(Fault::at_line(&self.file, line, message));
        }
        Ok(())
    }
}

/// Whether `index` is like `Jan-06`, which a spreadsheet makes of `1.6`.
pub(super) fn is_date(index: &str) -> bool {
    index.split_once(['-', ' ', '.', '/']).is_some_and(|(month, number)| {
        month.chars().all(char::is_alphabetic) && month.chars().count() >= 3 && number.trim().parse::<u16>().is_ok()
    })
}
