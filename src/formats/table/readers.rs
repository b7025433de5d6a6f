//! The full table of Samsaadhanii's readers, whose tools take its columns by position.

use super::{Column, Table};
use crate::formats::spreadsheet;

#[rustfmt::skip]
const HEADER: [&str; 11] = [
    "index", "word", "poem", "sandhied_word", "morph_analysis", "morph_in_context", "kaaraka_sambandha",
    "possible_relations", "color_code", "hindi_meaning", "hindi_meaning_active",
];
const EMPTY: &str = "-";
/// As `sandhied_word`: the word is printed as part of an earlier one.
pub(crate) const CONTINUED: &str = "--";
pub(crate) const MEMBER_COLOR: &str = "CP";
pub(crate) const MARK_COLOR: &str = "FS";

/// A word, a member of a compound or a mark.
#[derive(Default)]
pub(crate) struct ReaderRow {
    pub index: String,
    pub word: String,
    pub printed: String,
    pub analyses: String,
    pub chosen: String,
    /// `relation,index of the head`
    pub arc: Option<String>,
    pub backlinks: Vec<String>,
    pub color: String,
    /// The row of the input's table whose other cells it keeps.
    pub source: Option<usize>,
}

impl Table {
    fn column_called(&self, name: &str) -> Option<usize> {
        self.header.iter().position(|heading| heading.trim().eq_ignore_ascii_case(name))
    }

    /// How the table says that a row is printed, if it has that column.
    pub fn printed(&self, row: usize) -> Option<&str> {
        self.column_called(HEADER[3]).map(|at| self.cell_at(row, at).trim())
    }

    /// The number that the column `poem` has for an entry, on any of its rows.
    pub fn place_in_prose(&self, entry: usize) -> Option<u32> {
        let at = self.column_called(HEADER[2])?;
        self.entries
            .get(entry)?
            .rows
            .clone()
            .find_map(|row| super::index_parts(self.cell_at(row, at))?.first().copied())
    }

    fn cell_at(&self, row: usize, at: usize) -> &str {
        self.rows.get(row).and_then(|cells| cells.get(at)).map_or("", |cell| spreadsheet::unguarded(cell))
    }

    /// The columns that the readers' table has no place for.
    fn further_columns(&self) -> Vec<usize> {
        let is_further = |heading: &str| {
            let is_known = HEADER.iter().any(|name| heading.eq_ignore_ascii_case(name));
            !is_known && !heading.is_empty() && !Column::ALL.iter().any(|column| column.is_named(heading))
        };
        (0..self.header.len()).filter(|&at| is_further(self.header[at].trim())).collect()
    }
}

/// A header, `rows` and a blank line. Further columns of the `source` come after the readers' own.
pub(crate) fn write(rows: &[ReaderRow], source: Option<&Table>) -> String {
    let further = source.map(Table::further_columns).unwrap_or_default();
    let headings =
        source.into_iter().flat_map(|table| further.iter().map(|&at| spreadsheet::unguarded(&table.header[at])));
    let mut out = spreadsheet::row(HEADER.into_iter().chain(headings));
    for row in rows {
        let kept =
            |at: Option<usize>| source.zip(row.source).zip(at).map_or("", |((table, row), at)| table.cell_at(row, at));
        let named = |column: usize| kept(source.and_then(|table| table.column_called(HEADER[column])));
        let relations = row.arc.iter().chain(&row.backlinks).map(String::as_str).collect::<Vec<_>>().join(";");
        let parsed = [&row.analyses, &row.chosen, &relations, row.arc.as_deref().unwrap_or_default(), &row.color];
        let cells = [&row.index, &row.word, named(2), &row.printed]
            .into_iter()
            .chain(parsed.map(|cell| if cell.is_empty() { EMPTY } else { cell }))
            .chain([named(9), named(10)])
            .chain(further.iter().map(|&at| kept(Some(at))));
        out += &spreadsheet::row(cells);
    }
    out + "\n"
}
