//! Loading a pack's TOML files, and those of the packs it extends.

use std::ops::Range;
use std::sync::Mutex;

use serde::Deserialize;
use toml::Spanned;
use toml::de::DeValue;

use crate::error::{Error, Fault};
use crate::formats::input::decode_file;

pub(crate) use crate::rules::files::PackFile;
use crate::rules::files::{TomlFile, read_from, rebase};
use crate::rules::former_names::FormerNames;
use crate::rules::inspection::Inspection;
use crate::rules::old_spellings;
use crate::rules::source::{MANIFEST, Source};

/// The version of the pack format that this program writes, and the newest that it reads.
pub(crate) const FORMAT: u32 = 1;

/// Loading goes one call deeper for each pack that is extended.
const MAX_EXTENDED: usize = 100;

/// A string from a pack that knows where it stands.
pub(crate) type Text = Spanned<String>;

/// What a pack is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum JobKind {
    Parse,
    Convert,
    Compound,
    Project,
    /// A lexicon and the rules that analyse words with it.
    Morphology,
    /// Features, classes and definitions for other packs to extend.
    #[default]
    Shared,
}

impl std::fmt::Display for JobKind {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// One top-level key of one TOML file.
pub(super) struct Entry {
    pub layer: usize,
    /// As it is written, and as it is spelt now.
    pub key: Text,
    pub section: String,
    pub file: usize,
    /// In a bundled file, its value until that is first asked for. Otherwise the file is parsed again.
    unread: Mutex<Option<Spanned<DeValue<'static>>>>,
}

/// A top-level key, its value if that can be kept, and the number of its file.
type TopLevel = (Text, Option<Spanned<DeValue<'static>>>, usize);

/// A pack as written, before a job gives its sections a meaning.
#[derive(Default)]
pub(crate) struct Pack {
    pub name: String,
    pub job: JobKind,
    pub description: String,
    /// The packs it extends, most basic first, then itself.
    layers: Vec<Source>,
    files: Vec<TomlFile>,
    pub(super) entries: Vec<Entry>,
    pub(super) former_names: FormerNames,
    /// Files that stand in for the pack's own, each by its path.
    unsaved: Vec<(String, String)>,
    /// TOML files that are read in place of those on disk, each by what messages call it.
    drafts: Vec<(String, String)>,
    pub(super) inspection: Option<Inspection>,
    /// The JSON Schema of each section that has been read, if asked for.
    pub(super) shapes: Option<Mutex<serde_json::Map<String, serde_json::Value>>>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "the name of a pack, or a list of names")]
enum OneOrMany {
    One(String),
    Many(Vec<String>),
}

#[derive(Deserialize)]
struct Version {
    format: Spanned<u32>,
}

#[derive(Deserialize)]
struct Manifest {
    job: Spanned<JobKind>,
    #[serde(default)]
    description: String,
    extends: Option<Spanned<OneOrMany>>,
}

impl Pack {
    /// Loads the pack at a path, else under `./rules/`, else in the binary.
    pub fn load(name: &str) -> Result<Self, Error> {
        Self::from_source(Source::find(name).map_err(Error::Usage)?)
    }

    /// Like [`Pack::load`], and refuses a pack for another job.
    pub fn load_for(name: &str, job: JobKind) -> Result<Self, Error> {
        let pack = Self::load(name)?;
        pack.require_job(name, job).map(|()| pack)
    }

    /// `name` is what the user has called it.
    pub fn require_job(&self, name: &str, job: JobKind) -> Result<(), Error> {
        if self.job != job {
            return Err(Error::Usage(format!("`{name}` is a {} pack, and a {job} pack is needed here", self.job)));
        }
        Ok(())
    }

    pub fn from_source(source: Source) -> Result<Self, Error> {
        Self::read(source, Self::default())
    }

    /// The pack as it would be with these TOML files at the top of its folder, which need not exist.
    pub fn drafted(source: Source, files: Vec<(&str, String)>) -> Result<Self, Error> {
        let drafts = files.into_iter().map(|(file, text)| (source.file_name(file), text)).collect();
        Self::read(source, Self { drafts, ..Self::default() })
    }

    /// `empty` has nothing but the files that stand in for saved ones.
    fn read(source: Source, empty: Self) -> Result<Self, Error> {
        let mut pack = Self { name: source.name(), ..empty };
        let mut faults = Vec::new();
        if let Err(fault) = pack.add_layer(source, &mut Vec::new(), &mut faults) {
            faults.push(fault);
        }
        faults.extend(pack.drop_outgrown_files().err());
        pack.former_names = pack.read_former_names().map_err(|fault| faults.push(fault)).unwrap_or_default();
        if faults.is_empty() { Ok(pack) } else { Err(Error::Pack(faults)) }
    }

    /// The pack as it would be with these files in its folder.
    pub fn with_files(&self, unsaved: Vec<(String, String)>) -> Result<Self, Error> {
        let own = self.source().ok_or_else(|| self.general_fault("the pack has no files"))?;
        Self::read(own.clone(), Self { unsaved, ..Self::default() })
    }

    /// Gives `text`, which is in no file, a place among the pack's offsets, so that a fault can mark a part of it.
    pub fn adopt(&mut self, name: &str, text: &str) -> Text {
        let base = self.files.last().map_or(0, |last| last.base + last.text.len() + 1);
        self.files.push(TomlFile { name: name.to_owned(), text: text.to_owned().into(), base });
        Text::new(base..base + text.len(), text.to_owned())
    }

    /// The manifest of an empty pack for `job` that extends `parent`.
    pub fn extending(job: JobKind, parent: &str) -> String {
        format!(
            "format = {FORMAT}\njob = \"{job}\"\nextends = {}\n\n\
             # Ids of inherited rules to switch off.\ndisable = []\n\n\
             # Add rules below, or in other .toml files of this folder.\n\
             # A rule with the id of an inherited one replaces it.\n",
            toml::Value::from(parent),
        )
    }

    /// Where the pack's own files are.
    pub fn source(&self) -> Option<&Source> {
        self.layers.last()
    }

    /// The packs that it extends, and then itself.
    pub fn sources(&self) -> &[Source] {
        &self.layers
    }

    /// Whether `span` is in the pack's own files, and not in inherited ones.
    pub fn is_own(&self, span: &Range<usize>) -> bool {
        self.layer_of(span) + 1 == self.layers.len()
    }

    pub(super) fn layer_of(&self, span: &Range<usize>) -> usize {
        let file = self.files.iter().rposition(|file| file.base <= span.start);
        self.entries.iter().find(|entry| Some(entry.file) == file).map_or(0, |entry| entry.layer)
    }

    /// The file at `relative` in the pack's own folder.
    pub fn own_file(&self, relative: &str) -> Result<Option<PackFile>, Fault> {
        self.source().filter(|own| own.has(relative)).map(|own| read_from(own, relative)).transpose()
    }

    /// Finds another pack that this one names in a setting, such as its lexicon.
    pub fn related(&self, name: &Text) -> Result<Source, Fault> {
        let found = self.source().map_or_else(|| Source::find(name.get_ref()), |own| own.find_related(name.get_ref()));
        found.map_err(|cause| self.fault(name.span(), cause))
    }

    fn add_layer(&mut self, source: Source, open: &mut Vec<Source>, faults: &mut Vec<Fault>) -> Result<(), Fault> {
        let mut keys = self.read_toml(&source, MANIFEST)?;
        keys.retain(|(key, ..)| !["format", "job", "description", "extends"].contains(&key.get_ref().as_str()));
        let Manifest { job, description, extends, .. } = self.manifest()?;
        if open.is_empty() {
            (self.job, self.description) = (*job.get_ref(), description);
        } else if ![self.job, JobKind::Shared].contains(job.get_ref()) {
            return Err(
                self.fault(job.span(), format!("a {} pack cannot extend this {} pack", self.job, job.get_ref()))
            );
        }
        if let Some(extends) = extends {
            open.push(source.clone());
            self.add_parents(&source, &extends, open, faults)?;
            open.pop();
        }
        let drafted = self.drafts.iter().filter_map(|(name, _)| name.strip_prefix(&source.file_name("")));
        for file in drafted.map(str::to_owned).chain(source.files()).collect::<std::collections::BTreeSet<_>>() {
            if file.ends_with(".toml") && !file.contains('/') && file != MANIFEST {
                keys.extend(self.read_toml(&source, &file).map_err(|fault| faults.push(fault)).unwrap_or_default());
            }
        }
        let layer = self.layers.len();
        for (key, value, file) in keys {
            let section = old_spellings::section(self.job, key.get_ref()).to_owned();
            self.entries.push(Entry { layer, key, section, file, unread: Mutex::new(value) });
        }
        self.layers.push(source);
        Ok(())
    }

    /// The file that was read last, as a manifest.
    fn manifest(&self) -> Result<Manifest, Fault> {
        let Some(file) = self.files.last() else { return Err(self.general_fault("the pack has no files")) };
        let whole = Spanned::new(file.base..file.base, DeValue::Table(file.parse()?));
        // The version comes first: a newer format may differ in anything else.
        let Version { format } =
            self.deserialize(whole.clone()).map_err(|fault| fault.with_help("write `format = 1`"))?;
        if *format.get_ref() != FORMAT {
            let message = format!("this version of Yojana reads packs of format {FORMAT}");
            return Err(self.fault(format.span(), message).with_help("a newer format needs a newer Yojana"));
        }
        self.deserialize(whole)
    }

    fn add_parents(
        &mut self,
        child: &Source,
        extends: &Spanned<OneOrMany>,
        open: &mut Vec<Source>,
        faults: &mut Vec<Fault>,
    ) -> Result<(), Fault> {
        let names = match extends.get_ref() {
            OneOrMany::One(name) => std::slice::from_ref(name),
            OneOrMany::Many(names) => names,
        };
        for name in names {
            let parent = child.find_related(name).map_err(|cause| self.fault(extends.span(), cause))?;
            if open.iter().any(|pack| pack.is(&parent)) {
                let circle: Vec<String> = open.iter().chain([&parent]).map(Source::name).collect();
                return Err(self.fault(extends.span(), format!("packs extend each other: {}", circle.join(" → "))));
            }
            if open.len() + self.layers.len() > MAX_EXTENDED {
                return Err(self.fault(extends.span(), format!("a pack can build on {MAX_EXTENDED} others")));
            }
            if !self.layers.iter().any(|layer| layer.is(&parent)) {
                self.add_layer(parent, open, faults)?;
            }
        }
        Ok(())
    }

    /// Adds a file, and gives its top-level keys.
    fn read_toml(&mut self, source: &Source, relative: &str) -> Result<Vec<TopLevel>, Fault> {
        let name = source.file_name(relative);
        let text = match self.drafts.iter().find(|(drafted, _)| *drafted == name) {
            Some((_, text)) => decode_file(&name, text.clone().into_bytes().into())?,
            None => read_from(source, relative)?.text,
        };
        let base = self.files.last().map_or(0, |last| last.base + last.text.len() + 1);
        let (file, number) = (TomlFile { name, text, base }, self.files.len());
        let keys = match file.as_bundled() {
            Some(text) => file
                .parse_text(text)?
                .into_iter()
                .map(|(key, value)| (rebase(key, 0, String::from), Some(value), number))
                .collect(),
            None => file.parse()?.into_iter().map(|(key, _)| (rebase(key, 0, String::from), None, number)).collect(),
        };
        self.files.push(file);
        Ok(keys)
    }

    /// Whether all that the pack says under `section` is what a bundled pack says.
    pub fn has_as_bundled(&self, section: &str) -> bool {
        let mut entries = self.entries.iter().filter(|entry| entry.section == section).peekable();
        entries.peek().is_some() && entries.all(|entry| self.files[entry.file].as_bundled().is_some())
    }

    pub(super) fn value_of(&self, entry: &Entry) -> Option<Spanned<DeValue<'_>>> {
        self.respelt(entry, &mut |_, _| {})
    }

    pub(super) fn respelt(
        &self,
        entry: &Entry,
        advise: &mut dyn FnMut(Range<usize>, String),
    ) -> Option<Spanned<DeValue<'_>>> {
        let unread = entry.unread.lock().ok().and_then(|mut unread| unread.take());
        let again = || self.files.get(entry.file)?.parse().ok()?.remove(entry.key.get_ref().as_str());
        let mut value = if unread.is_some() { unread? } else { again()? };
        old_spellings::respell(&entry.key, &entry.section, value.get_mut(), advise);
        Some(value)
    }

    /// The file at `relative` in this pack or, failing that, in the nearest pack it extends.
    pub fn file_if_any(&self, relative: &str) -> Option<Result<PackFile, Fault>> {
        self.files_at(relative).next()
    }

    /// The files at `relative` in this pack and in those that it extends, the nearest first.
    pub fn files_at(&self, relative: &str) -> impl Iterator<Item = Result<PackFile, Fault>> {
        let unsaved = self.unsaved.iter().find(|(name, _)| name == relative);
        let saved = self.layers.iter().rev().skip(unsaved.iter().len()).filter(|layer| layer.has(relative));
        let unsaved =
            unsaved.map(|(name, text)| Ok(PackFile { name: name.clone(), text: text.clone().into(), rows: None }));
        unsaved.into_iter().chain(saved.map(|layer| read_from(layer, relative)))
    }

    /// The file that the pack names with `path`.
    pub fn file(&self, path: &Text) -> Result<PackFile, Fault> {
        self.file_if_any(path.get_ref()).unwrap_or_else(|| {
            let files: Vec<String> = self.layers.iter().flat_map(Source::files).collect();
            let fault = self.fault(path.span(), format!("the pack has no file `{}`", path.get_ref()));
            Err(fault.suggesting(path.get_ref(), files.iter().map(String::as_str)))
        })
    }

    /// A fault that marks `span` of the pack's TOML.
    pub fn fault(&self, span: Range<usize>, message: impl std::fmt::Display) -> Fault {
        match self.file_at(span.start) {
            Some(file) => {
                Fault::marking(&file.name, (&file.text, 1), span.start - file.base..span.end - file.base, message)
            }
            None => self.general_fault(message),
        }
    }

    /// A fault of the pack as a whole, such as a missing section.
    pub fn general_fault(&self, message: impl std::fmt::Display) -> Fault {
        Fault::at_line(self.source().map(|own| own.file_name(MANIFEST)).unwrap_or_default(), 1, message)
    }

    /// The offset of the first character of `text`, unless escapes make it differ from what is written.
    pub(super) fn start_of(&self, text: &Text) -> Option<usize> {
        let (span, file) = (text.span(), self.file_at(text.span().start)?);
        let written = file.text.get(span.start - file.base..span.end - file.base)?;
        Some(span.start + written.find(text.get_ref().as_str())?)
    }

    fn file_at(&self, offset: usize) -> Option<&TomlFile> {
        self.files.iter().rev().find(|file| file.base <= offset)
    }
}
