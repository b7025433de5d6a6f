//! Where a pack's own corpus is.

use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::rules::bundled::CORPORA;
use crate::rules::source::Source;

/// The name of the corpus folder inside a pack.
pub(crate) const FOLDER: &str = "corpus";

/// `corpus/` in the pack's folder or, for a pack in `rules/NAME`, `corpora/NAME`.
pub(crate) fn folder_of(pack: &Path) -> PathBuf {
    let beside = || {
        let rules = pack.parent().filter(|rules| rules.file_name().is_some_and(|name| name == "rules"))?;
        Some(rules.with_file_name("corpora").join(pack.file_name()?))
    };
    let own = pack.join(FOLDER);
    beside().filter(|beside| !own.is_dir() && beside.is_dir()).unwrap_or(own)
}

/// Copies the corpus of the pack at `source`, with its snapshot, into the folder `to`.
pub(crate) fn copy(source: &Source, to: &Path) -> io::Result<()> {
    let corpus = match source {
        Source::Folder(pack) => Some(Source::Folder(folder_of(pack))),
        Source::BuiltIn(pack) => CORPORA.iter().find(|corpus| corpus.name == pack.name).map(Source::BuiltIn),
    };
    fs::create_dir_all(to)?;
    corpus.map_or(Ok(()), |corpus| corpus.copy_to(to))
}
