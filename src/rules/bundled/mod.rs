//! The packs and corpora that are built into the binary. `build/` lists their files, and indexes the large ones.

pub(crate) mod line_index;
pub(crate) mod slot_table;
pub(crate) mod typed_rows;

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;

use self::line_index::{Cursor, LineIndex};
use self::slot_table::SlotTable;
use self::typed_rows::TypedRows;
use crate::rules::symbol;
use crate::rules::weight_table::WeightTable;

pub(crate) static PACKS: &[Folder] = include!(concat!(env!("OUT_DIR"), "/rules.rs"));
pub(crate) static CORPORA: &[Folder] = include!(concat!(env!("OUT_DIR"), "/corpora.rs"));

pub(crate) struct Folder {
    pub name: &'static str,
    pub files: &'static [File],
}

pub(crate) struct File {
    /// Relative to its folder, with `/`.
    pub path: &'static str,
    pub text: &'static str,
    index: Option<Index>,
}

struct Index {
    rows: usize,
    lines: &'static Aligned<[u8]>,
    starts: &'static Aligned<[u8]>,
    sums: &'static Aligned<[u8]>,
    typed: &'static Aligned<[u8]>,
}

/// Keeps each bucket of a table within one cache line.
#[repr(C, align(64))]
struct Aligned<Bytes: ?Sized>(Bytes);

/// A bundled file whose rows are read only when their key is asked for.
#[derive(Clone)]
pub(crate) struct Rows {
    pub text: &'static str,
    pub count: usize,
    pub index: LineIndex,
    /// The weights of a file of weights. Of a word list, the totals that `build/indexes.rs` names.
    pub sums: WeightTable,
    /// The weights of a compound pack, which are not in `sums`.
    pub typed: Option<TypedRows>,
}

impl std::fmt::Debug for Folder {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(self.name)
    }
}

impl std::fmt::Debug for Rows {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{} bundled rows", self.count)
    }
}

impl Folder {
    pub fn file(&self, relative: &str) -> Option<&'static File> {
        self.files.iter().find(|file| file.path == relative)
    }
}

impl File {
    /// The file of a bundled pack of which the one at `relative` in `folder` is a copy. So a checkout, and a pack that
    /// began as a copy, use the indexes of the files that they have not changed.
    pub fn copied_to(folder: &Path, relative: &str) -> Option<&'static Self> {
        let (path, mut files) = (folder.join(relative), PACKS.iter().filter_map(|pack| pack.file(relative)).peekable());
        files.peek()?;
        let length = fs::metadata(&path).ok()?.len();
        files.find(|file| file.text.len() as u64 == length && has_bytes(&path, file.text.as_bytes()))
    }

    pub fn rows(&self) -> Option<Rows> {
        let Index { rows, lines, starts, sums, typed } = self.index.as_ref()?;
        let (sums, typed) = match (SlotTable::in_place(&sums.0), &typed.0) {
            (sums, []) => (WeightTable::of_slots(sums, *rows), None),
            (places, bytes) => (WeightTable::default(), Some(TypedRows { places, bytes: bytes.into() })),
        };
        Some(Rows { text: self.text, count: *rows, index: LineIndex::in_place(&lines.0, &starts.0), sums, typed })
    }
}

fn has_bytes(path: &Path, mut bytes: &[u8]) -> bool {
    let Ok(file) = fs::File::open(path) else { return false };
    let mut file = BufReader::with_capacity(1 << 16, file);
    while let Ok(piece) = file.fill_buf() {
        let Some(rest) = bytes.strip_prefix(piece).filter(|_| !piece.is_empty()) else {
            return piece.is_empty() && bytes.is_empty();
        };
        file.consume(bytes.len() - rest.len());
        bytes = rest;
    }
    false
}

impl Rows {
    #[inline]
    pub fn has(&self, key: &str) -> bool {
        self.index.line(Cursor::after(key)).is_some()
    }

    /// What follows the key and its tab in each of its rows.
    #[inline]
    pub fn of(&self, key: &str) -> impl Iterator<Item = &'static str> + use<> {
        let mut rest = self.index.line(Cursor::after(key)).and_then(|start| self.text.get(start..)).unwrap_or_default();
        let written = &rest[..rest.bytes().position(|byte| byte == b'\t').map_or(rest.len(), |tab| tab + 1)];
        std::iter::from_fn(move || {
            let row = rest.strip_prefix(written).filter(|_| !written.is_empty())?;
            let end = row.bytes().position(|byte| byte == b'\n').unwrap_or(row.len());
            rest = row.get(end + 1..).unwrap_or_default();
            Some(&row[..end])
        })
    }
}
