//! Analysis tables: one sentence a table, one row for each word or compound member.

mod answers;
mod corrections;
mod damage;
pub(crate) mod readers;
mod records;

use std::ops::Range;
use std::sync::Arc;

pub(crate) use answers::{Filling, relation_key};

use crate::error::Fault;
use crate::formats::input::{Input, Line, NEW_SHEET, SentenceSize};
use crate::formats::script::Script;
use crate::formats::spreadsheet;
use crate::formats::unicode::{is_invisible, normalize_unicode};

/// A longer line is not taken for a header.
const MAX_HEADER_BYTES: usize = 1 << 16;

/// A column that Yojana reads or fills. Any other is carried through.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Column {
    Index,
    Word,
    /// Every analysis, separated by `/`.
    Analyses,
    /// The right analysis.
    Chosen,
    /// `relation,index of the head`
    Relation,
}

impl Column {
    const ALL: [Self; 5] = [Self::Index, Self::Word, Self::Analyses, Self::Chosen, Self::Relation];

    pub fn name(self) -> &'static str {
        ["index", "word", "morph_analysis", "morph_in_context", "kaaraka_sambandha"][self as usize]
    }

    /// Case, spaces and the `.1` that data frames add to a repeated name do not count.
    fn is_named(self, heading: &str) -> bool {
        let letters = |name| str::bytes(name).filter(u8::is_ascii_alphabetic).map(|letter| letter.to_ascii_lowercase());
        let aliases: &[&str] = if self == Self::Index { &["anvaya_no", "index no"] } else { &[] };
        [self.name()].iter().chain(aliases).any(|name| letters(name).eq(letters(heading)))
    }
}

/// A table's lines, cut from the stream but not yet read.
#[derive(Debug, Clone)]
pub(crate) struct RawTable {
    file: Arc<str>,
    pub id: String,
    separator: char,
    header: Line,
    lines: Vec<Line>,
}

/// One word: a row, or the rows of a compound's members.
#[derive(Debug)]
pub(crate) struct Entry {
    /// The word's number, or the whole index of a word such as `4.1.1` that stands between two others.
    pub index: String,
    /// As written, with a compound's members joined by hyphens.
    pub form: String,
    /// The last of these has the word's analyses.
    pub rows: Range<usize>,
}

#[derive(Debug)]
pub(crate) struct Table {
    pub file: Arc<str>,
    /// The file's stem, with `-2`, `-3` for further tables in one file.
    pub id: String,
    /// The line of the header.
    pub line: usize,
    pub entries: Vec<Entry>,
    /// Rows that were passed over.
    pub warnings: Vec<Fault>,
    header: Vec<String>,
    columns: [Option<usize>; 5],
    rows: Vec<Vec<String>>,
}

/// The separator, if `line` is a header: it names the columns `index` and `word`.
pub(crate) fn header_separator(line: &str) -> Option<char> {
    let names_word = |at: usize| line.get(at..at + 4).is_some_and(|letters| letters.eq_ignore_ascii_case("word"));
    if line.len() > MAX_HEADER_BYTES || !memchr::memchr2_iter(b'w', b'W', line.as_bytes()).any(names_word) {
        return None;
    }
    ['\t', ',', ';'].into_iter().find(|&separator| {
        let cells = records::split_line(line, separator);
        [Column::Index, Column::Word].iter().all(|column| cells.iter().any(|cell| column.is_named(cell)))
    })
}

/// The tables of an input. Each header starts one, and lines above the first are a title.
pub(crate) fn split(input: Input) -> impl Iterator<Item = Result<RawTable, Fault>> {
    let (file, stem) = (input.name.clone(), input.stem());
    let mut lines = input.map(|line| line.map(|line| (header_separator(&line.text), line))).peekable();
    let mut count = 0;
    std::iter::from_fn(move || {
        let (mut first_text, mut fault) = (None, None);
        let header = lines.by_ref().find_map(|line| {
            let (separator, line) = line.map_err(|new| fault = fault.take().or(Some(new))).ok()?;
            first_text = first_text.or((!line.text.trim().is_empty()).then_some(line.number));
            Some((separator?, line))
        });
        let Some((separator, header)) = header else {
            let missing = |line| {
                Fault::at_line(&file, line, "no analysis table here: no line names the columns `index` and `word`")
            };
            return fault.or(first_text.map(missing)).map(Err);
        };
        count += 1;
        let id = if count == 1 { stem.clone() } else { format!("{stem}-{count}") };
        let mut table = RawTable { file: file.clone(), id, separator, header, lines: Vec::new() };
        let mut size = SentenceSize::default();
        while let Some(line) = lines.next_if(|line| !matches!(line, Ok((Some(_), _)))) {
            match line {
                Ok((_, line)) if line.text == NEW_SHEET => break,
                Ok((_, line)) if fault.is_some() || line.text.chars().all(|c| c == separator || c == ' ') => {}
                Ok((_, line)) => {
                    fault = size.add(&line.text).err().map(|cause| Fault::at_line(&file, line.number, cause));
                    table.lines.push(line);
                }
                Err(new) => fault = fault.or(Some(new)),
            }
        }
        Some(fault.map_or(Ok(table), Err))
    })
}

impl RawTable {
    pub fn read(self) -> Result<Table, Fault> {
        let header = records::split_line(&self.header.text, self.separator);
        let columns = Column::ALL.map(|column| header.iter().position(|heading| column.is_named(heading)));
        let starts_row =
            |cells: &[String]| columns[0].and_then(|at| cells.get(at)).is_some_and(|cell| index_parts(cell).is_some());
        let (lines, rows): (Vec<_>, _) = records::records(&self.lines, self.separator, starts_row).into_iter().unzip();
        let Self { file, id, .. } = self;
        let mut table = Table {
            file,
            id,
            line: self.header.number,
            entries: Vec::new(),
            warnings: Vec::new(),
            header,
            columns,
            rows,
        };
        for (row, line) in lines.into_iter().enumerate() {
            table.check_saving(row, line, self.separator)?;
            table.add_row(row, line)?;
        }
        if table.entries.is_empty() {
            return Err(Fault::at_line(&table.file, table.line, "the table has no row with an index and a word"));
        }
        Ok(table)
    }
}

/// `6.2` as `[6, 2]`. People also write `6.` and `6.2.`. Spreadsheets also write `6,2`, `6.0` and `6.20000000000001`.
pub(crate) fn index_parts(index: &str) -> Option<Vec<u32>> {
    let rounded =
        (index.len() > 12).then(|| index.trim().parse::<f32>().ok()).flatten().map(|number| number.to_string());
    let index = normalize_unicode(rounded.as_deref().unwrap_or(index));
    let mut parts: Vec<u32> = index
        .trim()
        .trim_end_matches('.')
        .split(['.', ','])
        .enumerate()
        .filter(|(at, part)| *at == 0 || !part.is_empty())
        .map(|(_, part)| part.parse().ok())
        .collect::<Option<_>>()?;
    if parts.len() == 2 && parts[1] == 0 {
        parts.pop();
    }
    Some(parts)
}

impl Table {
    fn add_row(&mut self, row: usize, line: usize) -> Result<(), Fault> {
        let (index, word) = (self.cell(row, Column::Index), self.cell(row, Column::Word));
        let word = word.replace(char::is_control, " ").trim().to_owned();
        if word.chars().all(is_invisible) {
            return Ok(());
        }
        let Some(parts) = index_parts(index) else {
            // A number that a spreadsheet made a date is a word's row, and the sentence is wrong without it.
            if index.starts_with(char::is_numeric) || damage::is_date(index) {
                return Err(Fault::at_line(
                    &self.file,
                    line,
                    format!("the index `{index}` is not a number such as 6 or 6.1"),
                ));
            }
            self.warnings.push(Fault::at_line(
                &self.file,
                line,
                format!("the row of `{word}` has no index, and is passed over"),
            ));
            return Ok(());
        };
        let whole = if parts.len() > 2 { &parts[..] } else { &parts[..1] };
        let index = whole.iter().map(u32::to_string).collect::<Vec<_>>().join(".");
        let is_member = |last: &Entry| {
            let previous = index_parts(self.cell(last.rows.end - 1, Column::Index));
            last.index == index
                && previous.is_some_and(|previous| previous != parts)
                && word.contains(char::is_alphabetic)
        };
        match (self.entries.last().is_some_and(is_member), self.entries.last_mut()) {
            (true, Some(compound)) => {
                compound.form = format!("{}-{}", compound.form.trim_end_matches('-'), word.trim_start_matches('-'));
                compound.rows.end = row + 1;
            }
            _ => self.entries.push(Entry { index, form: word, rows: row..row + 1 }),
        }
        Ok(())
    }

    /// The cell without spaces and stray quotes around it. Empty if the table lacks the column.
    pub fn cell(&self, row: usize, column: Column) -> &str {
        let cell = self.columns[column as usize].and_then(|at| self.rows.get(row)?.get(at));
        cell.map_or("", |cell| spreadsheet::unguarded(cell.trim_matches(|c: char| c == '"' || c.is_whitespace())))
    }

    /// Sets a cell, and adds the column if the table lacks it.
    pub fn fill(&mut self, row: usize, column: Column, text: String) {
        let at = *self.columns[column as usize].get_or_insert_with(|| {
            let width = self.rows.iter().map(Vec::len).fold(self.header.len(), usize::max);
            self.header.resize(width, String::new());
            self.header.push(column.name().to_owned());
            width
        });
        if let Some(cells) = self.rows.get_mut(row) {
            cells.resize(cells.len().max(at + 1), String::new());
            cells[at] = text;
        }
    }

    /// The script of most of the words and analyses. A table in ASCII is in WX.
    pub fn script(&self) -> Script {
        let cells =
            self.entries.iter().flat_map(|entry| [&entry.form, self.cell(entry.rows.end - 1, Column::Analyses)]);
        let scripts: Vec<_> = cells.filter(|cell| cell.contains(char::is_alphabetic)).map(Script::detect).collect();
        let count = |is_meant: fn(Script) -> bool| scripts.iter().flatten().filter(|found| is_meant(**found)).count();
        let first = |is_meant: fn(Script) -> bool| scripts.iter().flatten().copied().find(|&found| is_meant(found));
        let roman = first(|script| script == Script::Iso15919).unwrap_or(Script::Iast);
        // Much of IAST is plain ASCII, so a fifth of the cells is enough.
        let is_enough = |is_meant| count(is_meant) * 5 >= scripts.len().max(1);
        let indic = first(Script::is_indic).filter(|_| is_enough(Script::is_indic));
        indic.or(is_enough(Script::is_marked_roman).then_some(roman)).unwrap_or(Script::Wx)
    }

    /// The table, separated by tabs, and a blank line.
    pub fn write(&self) -> String {
        let row = |cells: &Vec<String>| spreadsheet::row(cells.iter().map(|cell| spreadsheet::unguarded(cell)));
        std::iter::once(&self.header).chain(&self.rows).map(row).collect::<String>() + "\n"
    }
}
