//! Finding a job's files in a folder that holds other things too.

use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use crate::error::Fault;

/// Files that describe a corpus, and often end in `.txt` as its sentences do.
const NOTICES: [&str; 6] = ["readme", "license", "licence", "copying", "changelog", "citation"];

/// One thing found among the paths a user named.
pub(crate) enum Found {
    File(PathBuf),
    /// A file in a folder that is no input, with a warning that says why.
    Stray(Fault),
}

/// The files under `paths`, folders in name order. In a folder, hidden files and editors' lock files are left out.
pub(crate) fn find_files<'a>(
    paths: &'a [PathBuf],
    extensions: &'a [&str],
) -> impl Iterator<Item = Result<Found, Fault>> + 'a {
    paths.iter().flat_map(move |path| -> Box<dyn Iterator<Item = _>> {
        if !path.is_dir() {
            return Box::new(std::iter::once(Ok(Found::File(path.clone()))));
        }
        let is_shown = |entry: &DirEntry| entry.depth() == 0 || !is_hidden(entry.path());
        let entries = WalkDir::new(path).follow_links(true).sort_by_file_name().into_iter();
        Box::new(entries.filter_entry(is_shown).filter_map(move |entry| match entry {
            Ok(entry) if entry.file_type().is_dir() => None,
            Ok(entry) => Some(Ok(match objection(entry.path(), extensions) {
                Some(why) => stray(entry.path(), &why),
                // Reading a named pipe could wait for ever.
                None if !entry.file_type().is_file() => stray(entry.path(), "it is no regular file"),
                None => Found::File(entry.into_path()),
            })),
            Err(cause) => match cause.path() {
                Some(link) if link.is_symlink() && !link.exists() && !is_wanted(link, extensions) => None,
                Some(link) if cause.loop_ancestor().is_some() => {
                    Some(Ok(stray(link, "it leads back to a folder above it")))
                }
                place => Some(Err(Fault::in_file(place.unwrap_or(path).display(), &cause))),
            },
        }))
    })
}

fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(['.', '~']))
}

fn is_wanted(path: &Path, extensions: &[&str]) -> bool {
    !is_hidden(path) && objection(path, extensions).is_none()
}

/// Why a file of this name is no input.
fn objection(path: &Path, extensions: &[&str]) -> Option<String> {
    let (stem, extension) = (path.file_stem().unwrap_or_default(), path.extension().unwrap_or_default());
    if !extensions.iter().any(|wanted| extension.eq_ignore_ascii_case(wanted)) {
        return Some(format!("in a folder, only .{} files are read", extensions.join(", .")));
    }
    let is_notice = extension.eq_ignore_ascii_case("txt") && NOTICES.iter().any(|name| stem.eq_ignore_ascii_case(name));
    is_notice.then(|| "it seems to describe the corpus; name it by itself to have it read".to_owned())
}

fn stray(path: &Path, why: &str) -> Found {
    Found::Stray(Fault::in_file(path.display(), format!("passed over: {why}")))
}
