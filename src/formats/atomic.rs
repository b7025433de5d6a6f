//! Writing a file so that it is either the old one or the whole new one.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::error::Fault;

/// A file that takes the place of its target on [`AtomicFile::commit`]. Dropped, it leaves no trace.
pub(crate) struct AtomicFile {
    file: BufWriter<File>,
    /// `None` for a device or a pipe, which cannot be replaced and is written directly.
    draft: Option<TempPath>,
    target: PathBuf,
}

impl AtomicFile {
    pub fn create(path: &Path) -> io::Result<Self> {
        // Following a link keeps it a link.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let old = fs::metadata(&target).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return Ok(Self { file: BufWriter::new(File::create(&target)?), draft: None, target });
        }
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let draft = tempfile::Builder::new().prefix(".yojana-").make_in(folder, |path| File::create_new(path))?;
        let (file, draft) = draft.into_parts();
        if let Some(old) = old {
            file.set_permissions(old.permissions())?;
        }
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

/// Replaces the file at `path` with `contents`.
pub(crate) fn write_file(path: &Path, contents: &[u8]) -> Result<(), Fault> {
    let written = AtomicFile::create(path).and_then(|mut file| {
        file.write_all(contents)?;
        file.commit()
    });
    written.map_err(|cause| Fault::in_file(path.display(), format!("cannot write: {cause}")))
}
