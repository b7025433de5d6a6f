//! An `.xlsx` workbook as tab-separated text, so that every reader of tables takes one.

use std::io::{self, Cursor, Read};

use calamine::{Data, Reader, Xlsx};

use crate::formats::spreadsheet;

/// How a workbook starts: it is a ZIP archive.
pub(super) const SIGNATURE: &[u8] = b"PK\x03\x04";
/// A workbook is read whole, so its size is limited, both packed and as text.
const MAX_BYTES: usize = 64 << 20;
/// Its XML takes several times the room of its text.
const MAX_UNPACKED_BYTES: u64 = 4 * MAX_BYTES as u64;
/// The line between two sheets. It ends a table, and is a blank line to every other reader.
pub(crate) const NEW_SHEET: &str = "\u{c}";
const MAX_COLUMNS: u32 = 1_000;

/// The sheets one after another. Line `n` is row `n` of the first sheet.
pub(super) fn as_text(bytes: impl Read) -> io::Result<String> {
    let too_large = || io::Error::other("the workbook is larger than 64 MiB; save its sheets as text");
    let unreadable =
        |cause| io::Error::other(format!("this is a ZIP archive, but no .xlsx workbook can be read from it ({cause})"));
    let mut packed = Vec::new();
    if bytes.take(MAX_BYTES as u64 + 1).read_to_end(&mut packed)? > MAX_BYTES || unpacks_too_far(&packed) {
        return Err(too_large());
    }
    let (mut workbook, mut text) = (Xlsx::new(Cursor::new(packed)).map_err(unreadable)?, String::new());
    for sheet in workbook.sheet_names() {
        let mut cells = match workbook.worksheet_cells_reader(&sheet) {
            Err(calamine::XlsxError::NotAWorksheet(_)) => continue,
            cells => cells.map_err(unreadable)?,
        };
        if !text.is_empty() {
            text.extend([NEW_SHEET, "\n"]);
        }
        let (mut number, mut row, mut row_bytes) = (0, Vec::<String>::new(), 0);
        while let Some(cell) = cells.next_cell().map_err(unreadable)? {
            let (at, column) = cell.get_position();
            while number < at && text.len() <= MAX_BYTES {
                text += &spreadsheet::row(std::mem::take(&mut row).iter().map(String::as_str));
                (number, row_bytes) = (number + 1, 0);
            }
            // One long string can be shared by every cell of a row.
            if text.len() + row_bytes > MAX_BYTES {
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
    }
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
