//! Starting a pack from another.

use std::path::Path;
use std::{fs, io};

use super::Pack;
use super::check::schema_of;
use crate::error::{Error, Fault};
use crate::regression::corpora;
use crate::rules;
use crate::rules::source::{MANIFEST, Source};

impl Pack {
    /// Copies the pack with its corpus into `folder`, which must be empty or not exist, and gives the copy.
    /// The [module](crate::pack) has an example.
    pub fn copy_to(&self, folder: impl AsRef<Path>) -> Result<Self, Error> {
        self.start(folder.as_ref(), |_, draft| self.source.copy_to(draft))
    }

    /// Like [`Pack::copy_to`], but the new pack has no rules of its own and extends this one.
    /// [`Pack::check`] has an example.
    pub fn extend_in(&self, folder: impl AsRef<Path>) -> Result<Self, Error> {
        self.start(folder.as_ref(), |pack, draft| extend(pack, &self.given, draft))
    }

    fn start(&self, dir: &Path, write_rules: impl Fn(&rules::Pack, &Path) -> io::Result<()>) -> Result<Self, Error> {
        let (pack, name) = (self.read()?, dir.display());
        if dir.exists() && !fs::read_dir(dir).is_ok_and(|mut entries| entries.next().is_none()) {
            return Err(Error::Usage(format!("{name} exists and is not an empty folder; nothing was written")));
        }
        let schema = schema_of(pack.job)?;
        let fill = |draft: &Path| {
            write_rules(&pack, draft)?;
            point_editors_to(&schema, draft)?;
            corpora::copy(&self.source, &draft.join(corpora::FOLDER))
        };
        make_folder(dir, fill).map_err(|cause| Fault::in_file(&name, format!("cannot write: {cause}")))?;
        let new = Self { source: Source::Folder(dir.to_owned()), given: name.to_string(), ..self.clone() };
        // A copy may name packs that stood beside the original.
        new.read().map(|_| new)
    }
}

/// Fills a hidden folder and then renames it, so that the pack is there whole or not at all.
fn make_folder(dir: &Path, fill: impl FnOnce(&Path) -> io::Result<()>) -> io::Result<()> {
    let dir = std::path::absolute(dir)?;
    let parent = dir.parent().unwrap_or(&dir);
    fs::create_dir_all(parent)?;
    let scratch = tempfile::Builder::new().prefix(".yojana-").tempdir_in(parent)?;
    let draft = scratch.path().join("pack");
    fs::create_dir(&draft)?;
    fill(&draft)?;
    if !dir.exists() {
        return fs::rename(draft, dir);
    }
    // The empty folder may be where the user's shell stands, so it is kept.
    fs::read_dir(draft)?
        .try_for_each(|entry| entry.and_then(|entry| fs::rename(entry.path(), dir.join(entry.file_name()))))
}

/// Editors that check TOML find the schema by a comment on a file's first line.
fn point_editors_to(schema: &str, draft: &Path) -> io::Result<()> {
    const POINTER: &str = "#:schema ./schema.json\n";
    for path in fs::read_dir(draft)?.map(|entry| entry.map(|entry| entry.path())).collect::<io::Result<Vec<_>>>()? {
        let text =
            path.extension().filter(|extension| *extension == "toml").and_then(|_| fs::read_to_string(&path).ok());
        if let Some(text) = text.filter(|text| !text.starts_with("#:schema")) {
            fs::write(&path, POINTER.to_owned() + text.trim_start_matches('\u{feff}'))?;
        }
    }
    fs::write(draft.join("schema.json"), schema)
}

fn extend(pack: &rules::Pack, given: &str, draft: &Path) -> io::Result<()> {
    let is_path = Path::new(given).join(MANIFEST).is_file();
    let parent = if is_path { fs::canonicalize(given)?.to_string_lossy().into_owned() } else { given.to_owned() };
    fs::write(draft.join(MANIFEST), rules::Pack::extending(pack.job, &parent))
}
