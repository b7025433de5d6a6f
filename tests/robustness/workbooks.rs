//! Making `.xlsx` files.

use std::io::{Cursor, Read, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use crate::common::project_file;

/// The name and the XML of each file in a workbook of two sheets.
pub fn parts() -> Vec<(String, Vec<u8>)> {
    let file = std::fs::File::open(project_file("tests/parse/two-sheets.xlsx")).unwrap();
    let mut archive = ZipArchive::new(file).unwrap();
    let count = archive.len();
    let part = |at: usize| {
        let (mut part, mut xml) = (archive.by_index(at).unwrap(), Vec::new());
        part.read_to_end(&mut xml).unwrap();
        (part.name().unwrap().to_string(), xml)
    };
    (0..count).map(part).collect()
}

pub fn packed(parts: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, xml) in parts {
        archive.start_file(name, SimpleFileOptions::default().compression_method(CompressionMethod::Stored)).unwrap();
        archive.write_all(xml).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A workbook whose two sheets have these tab-separated rows. What looks like a number is stored as one.
pub fn of_sheets(sheets: [&str; 2]) -> Vec<u8> {
    packed(&with_sheets(sheets))
}

/// The parts of such a workbook.
pub fn with_sheets(sheets: [&str; 2]) -> Vec<(String, Vec<u8>)> {
    let cell = |text: &str| match text.parse::<f64>() {
        Ok(number) => format!("<c><v>{number}</v></c>"),
        Err(_) => {
            format!("<c t=\"inlineStr\"><is><t>{}</t></is></c>", text.replace('&', "&amp;").replace('<', "&lt;"))
        }
    };
    let row = |line: &str| format!("<row>{}</row>", line.split('\t').map(cell).collect::<String>());
    let mut parts = parts();
    for ((_, xml), rows) in parts.iter_mut().filter(|(name, _)| name.starts_with("xl/worksheets/sheet")).zip(sheets) {
        *xml = format!("<worksheet><sheetData>{}</sheetData></worksheet>", rows.lines().map(row).collect::<String>())
            .into();
    }
    parts
}
