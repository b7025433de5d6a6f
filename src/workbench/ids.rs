//! The ids of a work folder's sentences. Inputs are only ever added, so an id depends on nothing that can change.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub(super) struct Ids {
    used: FxHashSet<String>,
    /// How many ids have been made from each start.
    counts: FxHashMap<String, usize>,
}

impl Ids {
    /// The id of the next sentence, which is from the input `name` and may come with an id of its `own`.
    pub fn next(&mut self, name: &str, own: Option<&str>) -> String {
        let stem = Path::new(name).file_stem().unwrap_or_default().to_string_lossy().replace(char::is_whitespace, "_");
        // What is made up always has the input's name, so it never takes the number of a verse that comes later.
        let (wished, start) = match own {
            Some(own) => (vec![own.to_owned(), format!("{stem}:{own}")], format!("{stem}:{own}#")),
            None => (Vec::new(), format!("{stem}-")),
        };
        let count = self.counts.entry(start.clone()).or_insert(usize::from(own.is_some()));
        let numbered = std::iter::repeat_with(|| {
            *count += 1;
            format!("{start}{count}")
        });
        wished.into_iter().chain(numbered).find(|id| self.used.insert(id.clone())).unwrap_or_default()
    }
}
