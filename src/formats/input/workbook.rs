//! An `.xlsx` workbook as tab-separated text, so that every reader of tables takes one.

use std::io::{self, Cursor, Read};

use calamine::{Data, Reader, Sheet, SheetVisible, Xlsx};

use crate::formats::{spreadsheet, table};

/// How a workbook starts: it is a ZIP archive.
pub(super) const SIGNATURE: &[u8] = b"PK\x03\x04";
/// A workbook is read whole, so its size is limited, both packed and as text.
const MAX_BYTES: usize = 64 << 20;
/// Its XML takes several times the room of its text.
const MAX_UNPACKED_BYTES: u64 = 4 * MAX_BYTES as u64;
/// The line between two sheets. It ends a table, and is a blank line to every other reader.
pub(crate) const NEW_SHEET: &str = "\u{c}";
const MAX_COLUMNS: u32 = 1_000;

type Workbook = Xlsx<Cursor<Vec<u8>>>;

fn too_large() -> io::Error {
    io::Error::other("the workbook is larger than 64 MiB; save its sheets as text")
}

fn unreadable(cause: calamine::XlsxError) -> io::Error {
    io::Error::other(format!("this is a ZIP archive, but no .xlsx workbook can be read from it ({cause})"))
}

/// The sheets one after another, and a message for each that is passed over. Line `n` is row `n` of the first that is read.
pub(super) fn as_text(bytes: impl Read) -> io::Result<(String, Vec<String>)> {
    let mut packed = Vec::new();
    if bytes.take(MAX_BYTES as u64 + 1).read_to_end(&mut packed)? > MAX_BYTES || unpacks_too_far(&packed) {
        return Err(too_large());
    }
    let mut workbook = Xlsx::new(Cursor::new(packed)).map_err(unreadable)?;
    let (mut sheets, mut messages, mut room) = (Vec::new(), Vec::new(), MAX_BYTES);
    for Sheet { name, visible, .. } in workbook.sheets_metadata().to_vec() {
        if visible != SheetVisible::Visible {
            messages.push(format!("passed over the sheet `{name}`: it is hidden"));
            continue;
        }
        let text = sheet_text(&mut workbook, &name, room)?;
        room = room.saturating_sub(text.len());
        sheets.push((name, text));
    }
    let has_table = |text: &str| text.lines().any(|line| table::header_separator(line).is_some());
    if sheets.iter().any(|(_, text)| has_table(text)) {
        // A sheet with analyses and no header is a damaged table, which its reader will report.
        let has_analyses = |text: &str| text.lines().any(|line| line.contains('\t') && line.contains('{'));
        let is_notes =
            |(_, text): &mut (String, String)| !text.trim().is_empty() && !has_table(text) && !has_analyses(text);
        let notes = sheets.extract_if(.., is_notes);
        messages.extend(notes.map(|(name, _)| format!("passed over the sheet `{name}`: it has no analysis table")));
    }
    let texts: Vec<String> = sheets.into_iter().map(|(_, text)| text).filter(|text| !text.is_empty()).collect();
    Ok((texts.join(&format!("{NEW_SHEET}\n")), messages))
}

/// The rows of one sheet, which may fill `room` bytes. A chart has none.
fn sheet_text(workbook: &mut Workbook, sheet: &str, room: usize) -> io::Result<String> {
    let mut text = String::new();
    let mut cells = match workbook.worksheet_cells_reader(sheet) {
        Err(calamine::XlsxError::NotAWorksheet(_)) => return Ok(text),
        cells => cells.map_err(unreadable)?,
    };
    let (mut number, mut row, mut row_bytes) = (0, Vec::<String>::new(), 0);
    while let Some(cell) = cells.next_cell().map_err(unreadable)? {
        let (at, column) = cell.get_position();
        while number < at && text.len() <= room {
            text += &spreadsheet::row(std::mem::take(&mut row).iter().map(String::as_str));
            (number, row_bytes) = (number + 1, 0);
        }
        // One long string can be shared by every cell of a row.
        if text.len() + row_bytes > room {
            return Err(too_large());
        }
        let value = match Data::from(cell.get_value().clone()) {
            // What was typed is lost, and a table's reader must not take the serial number for it.
            Data::DateTime(date) => format!("{} (a date)", date.as_f64()),
            value => value.to_string(),
        };
        if column >= MAX_COLUMNS && !value.is_empty() {
            return Err(io::Error::other(format!("a sheet can have {MAX_COLUMNS} columns")));
        } else if !value.is_empty() {
            row.resize(row.len().max(column as usize + 1), String::new());
            row_bytes += value.len();
            row[column as usize] = value;
        }
    }
    text += &spreadsheet::row(row.iter().map(String::as_str));
    Ok(text)
}

/// The sizes that an archive states may be false, so its files are unpacked to be measured.
fn unpacks_too_far(packed: &[u8]) -> bool {
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(packed)) else { return false };
    let mut room = MAX_UNPACKED_BYTES;
    for at in 0..archive.len() {
        if let Ok(file) = archive.by_index(at) {
            let mut limited = file.take(room);
            // What is damaged is reported when it is read in earnest.
            let _ = io::copy(&mut limited, &mut io::sink());
            room = limited.limit();
        }
    }
    room == 0
}
