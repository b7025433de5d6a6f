//! Writing a file so that it is either the old one or the whole new one.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::error::Fault;

/// A file that takes the place of its target on [`AtomicFile::commit`]. Dropped, it leaves no trace.
pub(crate) struct AtomicFile {
    file: BufWriter<File>,
    /// `None` for a device, a pipe or a descriptor, which cannot be replaced and is written directly.
    draft: Option<TempPath>,
    target: PathBuf,
}

impl AtomicFile {
    pub fn create(path: &Path) -> io::Result<Self> {
        let target = followed(path)?;
        let old = fs::metadata(&target).ok();
        if is_descriptor(&target) || old.as_ref().is_some_and(|old| !old.is_file()) {
            return Ok(Self { file: BufWriter::new(stream(&target)?), draft: None, target });
        }
        if let Some(old) = &old {
            // Renaming asks only the folder, so it would replace a file that may not be written.
            if old.permissions().readonly() {
                return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
            }
            File::options().append(true).open(&target)?;
        }
        let create = |path: &Path| create_like(path, old.as_ref());
        let (file, draft) =
            tempfile::Builder::new().prefix(".yojana-").make_in(folder_of(&target), create)?.into_parts();
        Ok(Self { file: BufWriter::new(file), draft: Some(draft), target })
    }

    pub fn commit(mut self) -> io::Result<()> {
        self.file.flush()?;
        let Some(draft) = self.draft else { return Ok(()) };
        self.file.get_ref().sync_all()?;
        Ok(draft.persist(&self.target)?)
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Where the links that start at `path` lead, so that they stay links. There need be no file yet.
fn followed(path: &Path) -> io::Result<PathBuf> {
    const MAX_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        // Behind a descriptor may be a file that the shell has opened to add to.
        if is_descriptor(&path) || !path.is_symlink() {
            return Ok(path);
        }
        path = folder_of(&path).join(fs::read_link(&path)?);
    }
    Err(io::Error::other("its symbolic links go round in a circle"))
}

/// Whether `path` is like `/dev/fd/3`: a name for something that a process has open.
fn is_descriptor(path: &Path) -> bool {
    let folder = fs::canonicalize(folder_of(path)).unwrap_or_default();
    folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))
}

/// Opens a device, a pipe or a descriptor, and keeps what it holds.
fn stream(path: &Path) -> io::Result<File> {
    // Opened anew, these two would not share their place in the file with the shell, and a socket not open at all.
    #[cfg(unix)]
    if fs::canonicalize(folder_of(path)).ok() == fs::canonicalize("/dev/fd").ok() {
        use std::os::fd::AsFd;
        match path.file_name().and_then(|name| name.to_str()) {
            Some("1") => return Ok(io::stdout().as_fd().try_clone_to_owned()?.into()),
            Some("2") => return Ok(io::stderr().as_fd().try_clone_to_owned()?.into()),
            _ => {}
        }
    }
    File::options().append(true).open(path)
}

/// A new file with the permissions of `old` and, as far as the user may give them, its owner and group.
fn create_like(path: &Path, old: Option<&fs::Metadata>) -> io::Result<File> {
    let Some(old) = old else { return File::create_new(path) };
    #[cfg(unix)]
    let file = {
        use std::os::unix::fs::{MetadataExt, OpenOptionsExt, fchown};
        // Nobody else may open it before it has the old file's permissions.
        let file = File::options().write(true).create_new(true).mode(0o600).open(path)?;
        let _ = fchown(&file, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(&file, None, Some(old.gid())));
        file
    };
    #[cfg(not(unix))]
    let file = File::create_new(path)?;
    file.set_permissions(old.permissions()).inspect_err(|_| _ = fs::remove_file(path))?;
    Ok(file)
}

/// Replaces the file at `path` with `contents`.
pub(crate) fn write_file(path: &Path, contents: &[u8]) -> Result<(), Fault> {
    let written = AtomicFile::create(path).and_then(|mut file| {
        file.write_all(contents)?;
        file.commit()
    });
    written.map_err(|cause| Fault::in_file(path.display(), format!("cannot write: {cause}")))
}
