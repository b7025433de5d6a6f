//! Items that are made once for each text, and then shared between threads.

use std::sync::{Arc, RwLock};

use rustc_hash::FxHashMap;

use crate::rules::items::Item;

/// The memory is emptied at this many texts, so that it stays small on any corpus.
const REMEMBERED: usize = 1_000;

#[derive(Default)]
pub(super) struct Memo(RwLock<FxHashMap<String, Arc<Item>>>);

impl Memo {
    pub fn get(&self, text: &str, make: impl FnOnce() -> Item) -> Arc<Item> {
        if let Some(known) = self.0.read().ok().and_then(|all| all.get(text).cloned()) {
            return known;
        }
        let item = Arc::new(make());
        if let Ok(mut all) = self.0.write() {
            if all.len() == REMEMBERED {
                all.clear();
            }
            all.insert(text.to_owned(), Arc::clone(&item));
        }
        item
    }
}
