//! Things that are made once for each text, and then shared between threads.

use std::sync::{Arc, RwLock};

use rustc_hash::FxHashMap;

use crate::rules::items::Item;

/// The memory is emptied at this many texts, so that it stays small on any corpus.
const REMEMBERED: usize = 10_000;

pub(super) struct Memo<T = Item>(RwLock<FxHashMap<String, Arc<T>>>);

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Self(RwLock::default())
    }
}

impl<T> Memo<T> {
    pub fn get(&self, text: &str, make: impl FnOnce() -> T) -> Arc<T> {
        if let Some(known) = self.0.read().ok().and_then(|all| all.get(text).cloned()) {
            return known;
        }
        let made = Arc::new(make());
        if let Ok(mut all) = self.0.write() {
            if all.len() == REMEMBERED {
                all.clear();
            }
            all.insert(text.to_owned(), Arc::clone(&made));
        }
        made
    }
}
