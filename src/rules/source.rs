//! Where a pack's files are: in a folder, or built into the binary.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{fs, io};

use crate::error::advice;
use crate::rules::bundled;

/// The file that makes a folder a pack.
pub(crate) const MANIFEST: &str = "pack.toml";

#[derive(Debug, Clone)]
pub(crate) enum Source {
    Folder(PathBuf),
    BuiltIn(&'static bundled::Folder),
}

impl Source {
    /// Looks for `name` as a path, then under `./rules/`, then in the binary.
    pub fn find(name: &str) -> Result<Self, String> {
        let folders = [PathBuf::from(name), Path::new("rules").join(name)];
        let folder = folders.into_iter().map(Self::Folder).find(Self::is_pack);
        folder.or_else(|| Self::built_in(name)).ok_or_else(|| Self::not_found(name))
    }

    /// Looks for a pack that this one names: beside it, then in the binary.
    ///
    /// A folder never finds itself, so `rules/x` can extend the built-in `x`.
    pub fn find_related(&self, name: &str) -> Result<Self, String> {
        let mut folders = Vec::new();
        if let Self::Folder(folder) = self {
            let beside = folder.file_name().and(folder.parent()).map_or_else(|| folder.join(".."), Path::to_owned);
            folders = vec![if name.starts_with("..") { folder.join(name) } else { beside.join(name) }];
            folders.push(Path::new("rules").join(name));
        }
        let folder = folders.into_iter().map(Self::Folder).find(|other| other.is_pack() && !other.is(self));
        folder.or_else(|| Self::built_in(name)).ok_or_else(|| Self::not_found(name))
    }

    pub fn all_built_in() -> impl Iterator<Item = Self> {
        bundled::PACKS.iter().map(Self::BuiltIn).filter(Self::is_pack)
    }

    fn built_in(name: &str) -> Option<Self> {
        Self::all_built_in().find(|pack| pack.name() == name)
    }

    fn not_found(name: &str) -> String {
        if Path::new(name).is_dir() {
            return format!("the folder `{name}` is no rule pack: it has no {MANIFEST}");
        }
        let names: Vec<String> = Self::all_built_in().map(|pack| pack.name()).collect();
        let help = advice(name, names.iter().map(String::as_str)).map(|help| format!("; {help}"));
        format!("there is no rule pack `{name}`{}", help.unwrap_or_default())
    }

    fn is_pack(&self) -> bool {
        self.has(MANIFEST)
    }

    pub fn is(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Folder(a), Self::Folder(b)) => fs::canonicalize(a).ok() == fs::canonicalize(b).ok(),
            (Self::BuiltIn(a), Self::BuiltIn(b)) => a.name == b.name,
            _ => false,
        }
    }

    pub fn name(&self) -> String {
        let path = match self {
            Self::Folder(folder) => fs::canonicalize(folder).unwrap_or_else(|_| folder.clone()),
            Self::BuiltIn(folder) => folder.name.into(),
        };
        path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// What messages call the file `relative`.
    pub fn file_name(&self, relative: &str) -> String {
        match self {
            Self::Folder(folder) => folder.join(relative).display().to_string(),
            Self::BuiltIn(folder) => format!("<built-in>/{}/{relative}", folder.name),
        }
    }

    pub fn has(&self, relative: &str) -> bool {
        match self {
            Self::Folder(folder) => folder.join(relative).is_file(),
            Self::BuiltIn(folder) => folder.file(relative).is_some(),
        }
    }

    pub fn read(&self, relative: &str) -> io::Result<Cow<'static, [u8]>> {
        match self {
            Self::Folder(folder) => fs::read(folder.join(relative)).map(Cow::Owned),
            Self::BuiltIn(folder) => Ok(folder.file(relative).ok_or(io::ErrorKind::NotFound)?.text.as_bytes().into()),
        }
    }

    /// The bundled file that `relative` is, or is a copy of.
    pub fn as_bundled(&self, relative: &str) -> Option<&'static bundled::File> {
        match self {
            Self::Folder(folder) => bundled::File::copied_to(folder, relative),
            Self::BuiltIn(folder) => folder.file(relative),
        }
    }

    pub fn copy_to(&self, folder: &Path) -> io::Result<()> {
        for file in self.files() {
            let path = folder.join(&file);
            fs::create_dir_all(path.parent().unwrap_or(folder))?;
            fs::write(path, self.read(&file)?)?;
        }
        Ok(())
    }

    /// Every file that is not hidden, as a relative path with `/`, in name order.
    pub fn files(&self) -> Vec<String> {
        let (root, paths): (&Path, Vec<PathBuf>) = match self {
            Self::Folder(folder) => {
                let entries = walkdir::WalkDir::new(folder).follow_links(true).max_depth(4).into_iter().flatten();
                (folder, entries.filter(|entry| entry.file_type().is_file()).map(|entry| entry.into_path()).collect())
            }
            Self::BuiltIn(folder) => (Path::new(""), folder.files.iter().map(|file| file.path.into()).collect()),
        };
        let relative = |path: &PathBuf| Some(path.strip_prefix(root).ok()?.to_str()?.replace('\\', "/"));
        let mut files: Vec<String> = paths.iter().filter_map(relative).collect();
        files.retain(|file| !file.split('/').any(|part| part.starts_with('.')));
        files.sort();
        files
    }
}

/// Differs whenever a file under some folders is added, removed or saved.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Stamp(Vec<(PathBuf, Option<(SystemTime, u64)>)>);

impl Stamp {
    pub fn of(sources: &[Source]) -> Self {
        let mut files = Vec::new();
        for source in sources {
            let Source::Folder(folder) = source else { continue };
            for path in source.files().into_iter().map(|file| folder.join(file)) {
                let state = fs::metadata(&path).and_then(|file| Ok((file.modified()?, file.len())));
                files.push((path, state.ok()));
            }
        }
        Self(files)
    }
}
