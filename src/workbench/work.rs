//! `work.json`: the inputs of a work folder, and what has been done to each sentence.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::formats::script::Script;
use crate::formats::text::{SentenceEnd, is_blank_or_comment};

/// Format 2 adds a document's `sentences`, and a sentence's `text`, `split`, `removed` and `earlier`. Without them each
/// means what it did in format 1, so that is read as it is. The number keeps older programs from dropping them.
pub(super) const FORMAT: u32 = 2;
/// So many edits of one sentence can be undone, and after them all at once.
const UNDONE: usize = 20;

#[derive(Serialize, Deserialize)]
pub(super) struct Saved {
    pub format: u32,
    /// The text of document `n`, counted from 1, is in `input-n.txt`.
    pub documents: Vec<Document>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Document {
    pub name: String,
    pub script: Option<Script>,
    /// Never `Auto`, which is settled when the input is added.
    #[serde(default)]
    pub sentences: Cutting,
    /// By the sentence's place in the document, from 0.
    pub work: BTreeMap<usize, Work>,
}

/// What a sentence of plain text is.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Cutting {
    /// Each line
    #[default]
    Line,
    /// What runs up to a daṇḍa or a full stop
    Danda,
    /// What runs up to a double daṇḍa, or to the end of its verse
    Verse,
    /// A verse in a text that has verses, and otherwise a line
    Auto,
}

#[derive(Debug, Default, Clone, Serialize, Deserialize)]
pub(super) struct Work {
    pub choices: Vec<String>,
    /// Of the analyses that the choices number.
    pub fingerprint: String,
    /// The choices number the words that the splitter finds, and not the tokens of the text.
    #[serde(default)]
    pub is_split: bool,
    /// Kept as it was accepted, whatever becomes of the rules.
    pub accepted: Option<Accepted>,
    /// The sentence as it has been edited.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
    /// Its words as the reader has split them, in the script of its text.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub split: Option<Vec<String>>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub removed: bool,
    /// What it was before each edit, the oldest first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub earlier: Vec<Work>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Accepted {
    pub conllu: String,
    pub table: String,
}

impl Cutting {
    /// What `Auto` comes to for `text`.
    pub(super) fn settled_for(self, text: &str) -> Self {
        /// A verse has two to four lines, and a file has headings too.
        const LINES_TO_A_VERSE: usize = 8;
        let lines = || text.lines().filter(|line| !is_blank_or_comment(line));
        let ends_verse = |line: &&str| ["॥", "।।", "||", "//", "</lg>"].iter().any(|end| line.contains(end));
        match self {
            Self::Auto if lines().filter(ends_verse).count() * LINES_TO_A_VERSE >= lines().count() => Self::Verse,
            Self::Auto => Self::Line,
            named => named,
        }
    }

    pub(super) fn end(self) -> SentenceEnd {
        match self {
            Self::Line | Self::Auto => SentenceEnd::Line,
            Self::Danda => SentenceEnd::Danda,
            Self::Verse => SentenceEnd::Verse,
        }
    }
}

impl Work {
    /// Whether the splitter is asked. Choices that were made on whole tokens go on meaning those.
    pub fn splits(&self) -> bool {
        self.split.is_none() && (self.is_split || (self.choices.is_empty() && self.accepted.is_none()))
    }

    /// `edited`, from which this can be had back.
    pub fn followed_by(mut self, edited: Self) -> Self {
        let mut earlier = std::mem::take(&mut self.earlier);
        if earlier.len() > UNDONE {
            earlier.remove(1);
        }
        earlier.push(self);
        Self { earlier, ..edited }
    }

    pub fn undone(mut self) -> Option<Self> {
        let last = self.earlier.pop()?;
        Some(Self { earlier: self.earlier, ..last })
    }
}
