//! A sentence before parsing: its words, each with every analysis that it may have.

use std::ops::Range;
use std::sync::Arc;

use crate::model::sentence::Sentence;

/// A longer word is refused. It is over 3,000 letters in any script.
pub(crate) const MAX_WORD_BYTES: usize = 10_000;

#[derive(Debug, Clone)]
pub(crate) struct Lattice {
    /// Every token, punctuation too, with what the input says of it.
    pub sentence: Sentence,
    /// The tokens to be parsed.
    pub slots: Vec<Slot>,
    /// Where the sentence starts, for messages.
    pub file: Arc<str>,
    pub line: usize,
}

#[derive(Debug, Clone)]
pub(crate) struct Slot {
    /// Its place among the sentence's tokens, counted from 0.
    pub token: usize,
    pub description: Description,
}

impl Slot {
    /// Its token, with those of its other members.
    pub fn tokens(&self) -> Range<usize> {
        let [before, after] = self.description.other_members;
        self.token - before..self.token + after + 1
    }
}

/// All that the input says of a word's analyses. Equal descriptions have equal analyses.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Description {
    /// Without the brackets of a supplied word.
    pub form: String,
    /// Added by a reader, and not in the text.
    pub is_supplied: bool,
    /// Analyses in the pack's notation, separated by `/`.
    pub tags: String,
    /// LEMMA, and CoNLL-U features as `Name=Value|…`, for a word whose tags say nothing.
    pub features: Option<(String, String)>,
    /// For a compound whose members are tokens of their own, how many stand before its token and after it.
    pub other_members: [usize; 2],
    /// What a word of printed text may be once sandhi is undone, the likeliest first.
    pub plain: Vec<PlainForm>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct PlainForm {
    /// As in pause, with hyphens between members.
    pub form: String,
    /// Its FORM, if it shares its token with other words.
    pub in_range: Option<String>,
    /// By how many halves it is dearer than the likeliest.
    pub halves: u8,
    pub is_guessed: bool,
}

impl Description {
    /// A word in brackets is a supplied one.
    pub fn new(written: &str, tags: &str) -> Self {
        let form = written.trim_matches(|c: char| matches!(c, '(' | ')' | '-' | '*') || c.is_whitespace());
        Self {
            form: form.to_owned(),
            is_supplied: written.starts_with('('),
            tags: tags.to_owned(),
            features: None,
            other_members: [0; 2],
            plain: Vec::new(),
        }
    }

    /// Whether the input gives it a tag, a part of speech or features.
    pub fn is_analysed(&self) -> bool {
        self.tags.contains(char::is_alphabetic) || self.features.as_ref().is_some_and(|(_, feats)| feats != "|UPOS=")
    }
}

/// Whether a token is a word, as against punctuation or a verse number.
pub(crate) fn is_word(form: &str) -> bool {
    form.contains(char::is_alphabetic)
}

/// What people say is right for one slot of a lattice.
#[derive(Debug, Clone, Default)]
pub(crate) struct Answer {
    /// The head's slot (`None` for the root) and the relation as spelled there, if the annotation is usable.
    pub arc: Option<(Option<usize>, String)>,
    /// The right analysis, in the pack's notation.
    pub tag: String,
}
