//! Phrase-structure trees in brackets: Penn's notation, Gillon's, or one from a `.pest` grammar.
//!
//! Reading has two steps. [`read`] cuts a stream into [`Written`] trees, which is cheap and must
//! be done in order; [`Written::build`] makes each a tree, on any thread. The built-in notations
//! have a lexer and no grammar, because finding the next tree after a broken one needs their tokens.

mod bracket_words;
mod build;
mod grammar;
mod leaves;
mod lexer;
mod split;
mod surroundings;
mod write;

use std::ops::Range;
use std::sync::Arc;

pub(crate) use build::Located;
pub(crate) use grammar::{Grammar, Separator};
pub(crate) use leaves::{GapPattern, Leaves};
pub(crate) use write::write;

use crate::error::Fault;
use crate::formats::input::{Input, Line};

/// The files of a folder that are read.
pub(crate) const EXTENSIONS: [&str; 7] = ["ptb", "mrg", "psd", "penn", "tree", "trees", "txt"];
/// A tree with more brackets and words than this is refused.
const MAX_TOKENS: usize = 50_000;
/// A tree nested deeper than this is refused.
const MAX_DEPTH: usize = 2_000;
/// A tree with more comments or fields than this is refused.
const MAX_FIELDS: usize = 1_000;
/// No text that a pack's grammar is given is longer.
const LONGEST_MARKED_LINE: usize = 1 << 20;
/// The label that Penn's unlabelled top gets.
pub(crate) const TOP: &str = "ROOT";
/// Starts the one `%` comment that is kept, since Gillon's records have no field for an id.
const ID_COMMENT: &str = "% sent_id = ";
/// Penn's trace for a phrase that is spoken away from its place.
const DISPLACEMENT_TRACE: &str = "*ICH*";

/// A built-in bracket notation.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Style {
    /// (S (NP (NN word)))
    Penn,
    /// [S [NP1s word ] ]
    Gillon,
}

impl Style {
    /// The notation of `line`, if it starts a tree or a record, or is of a parser's log.
    pub fn detect(line: &str) -> Option<Self> {
        if surroundings::is_log_sign(line) {
            return Some(Self::Penn);
        }
        let line = line.trim_start();
        let is_gillon = ["[", "Example{", "Parse"].iter().any(|start| line.starts_with(start));
        if line.starts_with('(') { Some(Self::Penn) } else { is_gillon.then_some(Self::Gillon) }
    }
}

#[derive(Debug, Clone)]
enum Kind {
    Open,
    Close,
    Label,
    Word,
    Gap,
    EmptyHead,
    Site,
    Displaced,
    /// A name and a value, as in `Gloss{…}`.
    Field(Box<(String, String)>),
    /// The word `Parse`, which stands before the tree of a record.
    Parse,
    Bad(Fault),
}

/// What a field or a fault says does not count.
impl PartialEq for Kind {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        std::mem::discriminant(self) == std::mem::discriminant(other)
    }
}

#[derive(Debug, Clone)]
struct Token {
    kind: Kind,
    line: Arc<Line>,
    span: Range<usize>,
}

impl Token {
    fn text(&self) -> &str {
        &self.line.text[self.span.clone()]
    }

    /// Finding the column takes time that grows with the line, and a whole corpus may stand on one.
    fn is_marked(&self) -> bool {
        self.line.text.len() <= LONGEST_MARKED_LINE
    }

    fn fault(&self, file: &str, message: impl std::fmt::Display) -> Fault {
        if !self.is_marked() {
            return Fault::at_line(file, self.line.number, message)
                .with_help(format!("at byte {}", self.span.start + 1));
        }
        Fault::marking(file, (&self.line.text, self.line.number), self.span.clone(), message)
    }
}

/// One tree as it is written, with the fields around it. It may be broken.
#[derive(Debug)]
pub(crate) struct Written {
    file: Arc<str>,
    /// `None` for a pack's own grammar.
    style: Option<Style>,
    tokens: Vec<Token>,
}

impl Written {
    /// Its file, and the line on which it starts.
    pub fn place(&self) -> (Arc<str>, usize) {
        (Arc::clone(&self.file), self.tokens.first().map_or(1, |token| token.line.number))
    }

    /// Its brackets, labels and words, without its layout and its fields.
    pub fn content(&self) -> String {
        let tokens = self.tokens.iter().filter(|token| !matches!(token.kind, Kind::Field(_) | Kind::Parse));
        tokens.map(Token::text).collect::<Vec<_>>().join(" ")
    }
}

/// The trees of `input`. A broken tree is one item, so the others keep their numbers.
pub(crate) fn read(input: Input, style: Style) -> impl Iterator<Item = Result<Written, Fault>> {
    split::Splitter::new(input, style)
}
