//! The file that an edited rule goes into, and its place there.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{fs, io};

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::error::{Error, Fault};
use crate::formats::atomic::write_file;
use crate::job::{WrittenRule, fingerprint};
use crate::rules::Pack;
use crate::rules::source::{MANIFEST, Source};

/// Takes new rules, and the edited copies of inherited ones.
const ADDED: &str = "workbench.toml";

pub(super) struct RuleFile {
    /// The pack that may be written. It may be yet to be made.
    folder: PathBuf,
    name: String,
    /// As it is on disk. Empty if it is not there.
    old: String,
    /// The bytes of `old` that the rule takes the place of.
    replaced: Range<usize>,
    /// The rule as it is written now.
    pub rule: String,
}

impl RuleFile {
    /// Where `rule` of `pack` is kept once it is edited, or a new rule. The path comes from the pack alone.
    pub fn of(pack: &Pack, rule: Option<&WrittenRule>, folder: &Path) -> Result<Self, Error> {
        let mut inherited = String::new();
        if let Some(rule) = rule {
            let place = pack.fault(rule.span.clone(), "");
            let lost = || Fault::in_file(place.file(), format!("the rule `{}` is no longer in this file", rule.id));
            let own = |source| Some((source, place.file().strip_prefix(&Source::file_name(source, ""))?));
            let (source, name) = pack.sources().iter().filter_map(own).min_by_key(|it| it.1.len()).ok_or_else(lost)?;
            let text = read(source, name)?;
            let block = block_of(&text, rule).ok_or_else(lost)?;
            inherited = text[block.clone()].to_owned();
            if source.is(&Source::Folder(folder.to_owned())) {
                return Ok(Self {
                    folder: folder.into(),
                    name: name.into(),
                    old: text,
                    replaced: block,
                    rule: inherited,
                });
            }
            if inherited.starts_with('{') {
                inherited = under_header(&rule.section, &inherited).ok_or_else(lost)?;
            }
        }
        let old = read(&Source::Folder(folder.to_owned()), ADDED)?;
        Ok(Self { folder: folder.into(), name: ADDED.into(), replaced: old.len()..old.len(), old, rule: inherited })
    }

    pub fn path(&self) -> PathBuf {
        self.folder.join(&self.name)
    }

    /// Differs once the file has changed.
    pub fn fingerprint(&self) -> String {
        format!("{}-{}", fingerprint([self.name.as_str(), &self.old]), self.old.len())
    }

    /// The whole file with `rule` in its place, and the lines of it that the rule has, counted from 1.
    pub fn with(&self, rule: &str) -> (String, Range<usize>) {
        let line_end = if self.old.contains("\r\n") { "\r\n" } else { "\n" };
        let (mut text, mut after) = (self.old[..self.replaced.start].to_owned(), &self.old[self.replaced.end..]);
        if self.replaced.is_empty() {
            text += &line_end
                .repeat(usize::from(!text.is_empty()) + usize::from(!text.is_empty() && !text.ends_with('\n')));
            after = line_end;
        }
        let (first, lines) = (1 + text.matches('\n').count(), rule.trim_end().lines().collect::<Vec<_>>());
        (text + &lines.join(line_end) + after, first..first + lines.len())
    }

    /// The pack as it would be with `text` as this file. `manifest` is for a pack that has none yet.
    pub fn drafted(&self, text: String, manifest: String) -> Result<Pack, Error> {
        let source = Source::Folder(self.folder.clone());
        let files =
            [(self.name.as_str(), text)].into_iter().chain((!source.has(MANIFEST)).then_some((MANIFEST, manifest)));
        Pack::drafted(source.clone(), files.collect())
    }

    /// Writes `text` as this file, unless the file has changed since it was read.
    pub fn write(&self, text: &str, manifest: &str) -> Result<(), Error> {
        let (path, source) = (self.path(), Source::Folder(self.folder.clone()));
        fs::create_dir_all(&self.folder).map_err(|cause| Fault::in_file(self.folder.display(), cause))?;
        let has_manifest = source.has(MANIFEST);
        if path.is_symlink() || (!has_manifest && self.folder.join(MANIFEST).is_symlink()) {
            return Err(Fault::in_file(path.display(), "the workbench does not write through a link").into());
        }
        if read(&source, &self.name)? != self.old {
            return Err(self.changed());
        }
        write_file(&path, text.as_bytes())?;
        // The manifest comes last, since it makes the folder a pack.
        Ok(if has_manifest { Ok(()) } else { write_file(&self.folder.join(MANIFEST), manifest.as_bytes()) }?)
    }

    pub fn changed(&self) -> Error {
        let fault = Fault::in_file(self.path().display(), "the file has changed on disk, and is left as it is");
        fault.with_help("open the rule again").into()
    }
}

/// The file as it is, so that what is not edited keeps its bytes.
fn read(source: &Source, name: &str) -> Result<String, Fault> {
    let fault = |cause: &dyn std::fmt::Display| Fault::in_file(source.file_name(name), cause);
    match source.read(name) {
        Ok(bytes) => String::from_utf8(bytes.into()).map_err(|_| fault(&"only a file in UTF-8 can be edited here")),
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => Ok(String::new()),
        Err(cause) => Err(fault(&cause)),
    }
}

/// The bytes of `text` that hold `rule`, with the comment right above it.
fn block_of(text: &str, rule: &WrittenRule) -> Option<Range<usize>> {
    let table = DeTable::parse(text).ok()?.into_inner();
    let has_id = |it: &&Spanned<DeValue<'_>>| {
        it.get_ref().get("id").and_then(|id| id.get_ref().as_str()) == Some(rule.id.as_str())
    };
    let found = table.iter().filter_map(|(key, rules)| Some((key, rules.get_ref().as_array()?.iter().find(has_id)?)));
    // A section may be in an old spelling.
    let (_, found) = found.max_by_key(|(key, _)| *key.get_ref() == rule.section)?;
    let (mut start, end) = (found.span().start, end_of(found));
    if text.get(start..)?.starts_with('{') {
        return Some(found.span());
    }
    let is_comment = |line: &&str| line.starts_with('#') && !line.starts_with("#:") && line.ends_with('\n');
    start -= text[..start].split_inclusive('\n').rev().take_while(is_comment).map(str::len).sum::<usize>();
    Some(start..text.get(end..)?.find(['\r', '\n']).map_or(text.len(), |rest| end + rest))
}

fn end_of(value: &Spanned<DeValue<'_>>) -> usize {
    let inner = match value.get_ref() {
        DeValue::Table(table) => table.values().map(end_of).max(),
        DeValue::Array(items) => items.iter().map(end_of).max(),
        _ => None,
    };
    value.span().end.max(inner.unwrap_or(0))
}

/// A rule that is written as `{ id = … }`, under `[[section]]`.
fn under_header(section: &str, inline: &str) -> Option<String> {
    let whole: toml::Table = format!("rule = {inline}").parse().ok()?;
    let keys = whole.get("rule")?.as_table()?.iter().map(|(key, value)| format!("\n{key} = {value}"));
    Some(format!("[[{section}]]{}", keys.collect::<String>()))
}
