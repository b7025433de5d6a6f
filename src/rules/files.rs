//! Reading the files of a pack, and giving parsed TOML its place among the pack's offsets.

use std::borrow::Cow;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::error::Fault;
use crate::formats::input::decode_file;
use crate::rules::bundled::{self, Rows};
use crate::rules::source::Source;

/// A file of a pack that is not TOML: a word list, a grammar, weights.
pub(crate) struct PackFile {
    pub name: String,
    pub text: Cow<'static, str>,
    /// Its index, if it is a large bundled file or a copy of one.
    pub rows: Option<Rows>,
}

/// A TOML file. All files of a pack share one range of offsets, so a span also names its file.
pub(super) struct TomlFile {
    pub name: String,
    pub text: Cow<'static, str>,
    pub base: usize,
}

impl TomlFile {
    pub fn parse(&self) -> Result<DeTable<'_>, Fault> {
        self.parse_text(&self.text)
    }

    pub fn parse_text<'t>(&self, text: &'t str) -> Result<DeTable<'t>, Fault> {
        let table = DeTable::parse(text)
            .map_err(|cause| Fault::marking(&self.name, (text, 1), cause.span().unwrap_or(0..0), cause.message()))?;
        Ok(rebase_table(table.into_inner(), self.base))
    }

    /// The text of a bundled file outlives the pack, so its values can be kept.
    pub fn as_bundled(&self) -> Option<&'static str> {
        if let Cow::Borrowed(text) = self.text { Some(text) } else { None }
    }
}

pub(super) fn read_from(source: &Source, relative: &str) -> Result<PackFile, Fault> {
    let name = source.file_name(relative);
    let bundled = source.as_bundled(relative);
    let (rows, bytes) = (bundled.and_then(bundled::File::rows), bundled.map(|file| file.text.as_bytes().into()));
    if let Some(rows) = rows {
        return Ok(PackFile { name, text: rows.text.into(), rows: Some(rows) });
    }
    let bytes = bytes.map_or_else(|| source.read(relative), Ok).map_err(|cause| Fault::in_file(&name, cause))?;
    Ok(PackFile { text: decode_file(&name, bytes)?, name, rows: None })
}

pub(super) fn rebase<A, B>(spanned: Spanned<A>, base: usize, convert: impl FnOnce(A) -> B) -> Spanned<B> {
    let span = spanned.span();
    Spanned::new(span.start + base..span.end + base, convert(spanned.into_inner()))
}

fn rebase_table(table: DeTable<'_>, base: usize) -> DeTable<'_> {
    table.into_iter().map(|(key, value)| (rebase(key, base, |key| key), rebase_value(value, base))).collect()
}

fn rebase_value(value: Spanned<DeValue<'_>>, base: usize) -> Spanned<DeValue<'_>> {
    rebase(value, base, |value| match value {
        DeValue::Array(items) => DeValue::Array(items.into_iter().map(|item| rebase_value(item, base)).collect()),
        DeValue::Table(table) => DeValue::Table(rebase_table(table, base)),
        plain => plain,
    })
}
