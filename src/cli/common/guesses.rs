//! Counting the words of a run that were guessed, so that its end can say so.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::console::say;

#[derive(Default)]
pub(crate) struct Guesses {
    words: AtomicUsize,
    guessed: AtomicUsize,
}

impl Guesses {
    /// `words` says of each word whether it is guessed.
    pub fn add(&self, words: impl Iterator<Item = bool>) {
        let (all, guessed) = words.fold((0, 0), |(all, guessed), is| (all + 1, guessed + usize::from(is)));
        self.words.fetch_add(all, Ordering::Relaxed);
        self.guessed.fetch_add(guessed, Ordering::Relaxed);
    }

    pub fn report(self) {
        let (words, guessed) = (self.words.into_inner(), self.guessed.into_inner());
        if guessed > 0 {
            let verb = if guessed == 1 { "is" } else { "are" };
            say(&format!("note: {guessed} of {words} words {verb} in no word list, and marked as guessed"));
        }
    }
}
