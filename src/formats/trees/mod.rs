//! The formats in which every job can print its dependency trees.

pub(crate) mod dot;
pub(crate) mod json;
pub(crate) mod phrase_svg;
pub(crate) mod svg;
pub(crate) mod terminal;

use std::io::{self, Write};
use std::sync::LazyLock;

use clap::builder::PossibleValue;

use crate::error::Fault;
use crate::formats::{conllu, spreadsheet};
use crate::model::sentence::{Sentence, Word};

/// How to print dependency trees.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, clap::ValueEnum)]
#[non_exhaustive]
pub enum TreeFormat {
    /// CoNLL-U
    #[default]
    Conllu,
    /// A tab-separated table
    Table,
    /// One JSON object a line
    Json,
    /// A tree for the terminal
    Tree,
    /// One picture, with the sentences under each other
    Svg,
    /// One Graphviz graph, with a cluster for each sentence
    Dot,
}

impl TreeFormat {
    /// One sentence's piece of the output. Pieces are made in parallel and joined by a [`Document`].
    pub(crate) fn piece(self, sentence: &Sentence) -> String {
        match self {
            Self::Conllu => conllu::write(sentence),
            Self::Table => spreadsheet::write(sentence),
            Self::Json => json::write(sentence),
            Self::Tree => terminal::write(sentence),
            Self::Svg => svg::dependencies(sentence),
            Self::Dot => dot::dependencies(sentence),
        }
    }

    pub(crate) fn document(self) -> Box<dyn Document> {
        match self {
            Self::Svg => Box::new(svg::Stack::default()),
            Self::Dot => Box::new(dot::Graph::default()),
            Self::Json => Box::new(json::Lines),
            _ => Box::new(Concatenation),
        }
    }
}

/// How `parse` prints: as any job does, as the table of Samsaadhanii's readers, or in prose order.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum ParseFormat {
    Tree(TreeFormat),
    Samsaadhanii,
    Anvaya,
}

impl ParseFormat {
    /// The kind of output that it is.
    pub fn kind(self) -> TreeFormat {
        if let Self::Tree(format) = self { format } else { TreeFormat::Table }
    }

    pub fn document(self) -> Box<dyn Document> {
        if self == Self::Anvaya { Box::new(LineEach) } else { self.kind().document() }
    }
}

impl clap::ValueEnum for ParseFormat {
    fn value_variants<'a>() -> &'a [Self] {
        static ALL: LazyLock<Vec<ParseFormat>> = LazyLock::new(|| {
            let shared = TreeFormat::value_variants().iter().copied().map(ParseFormat::Tree);
            shared.chain([ParseFormat::Samsaadhanii, ParseFormat::Anvaya]).collect()
        });
        &ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        match self {
            Self::Tree(format) => format.to_possible_value(),
            Self::Samsaadhanii => {
                Some(PossibleValue::new("samsaadhanii").help("The full table of Samsaadhanii's readers"))
            }
            Self::Anvaya => {
                Some(PossibleValue::new("anvaya").help("One line a sentence, with its words in prose order"))
            }
        }
    }
}

/// What a drawing says under a word.
pub(crate) fn note_under(word: &Word) -> String {
    let tag = if word.upos.is_empty() { &word.xpos } else { &word.upos };
    if word.is_guessed() { format!("{tag} (guessed)") } else { tag.clone() }
}

/// Joins pieces into one output.
pub(crate) trait Document {
    fn add(&mut self, piece: &str, out: &mut dyn Write) -> io::Result<()>;

    fn finish(&mut self, _out: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }

    /// What makes the piece for an input that has failed, in a format where each input has its place.
    fn stand_in(&self) -> Option<fn(&Fault) -> String> {
        None
    }
}

/// Pieces one after another, with nothing around them.
pub(crate) struct Concatenation;

impl Document for Concatenation {
    fn add(&mut self, piece: &str, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(piece.as_bytes())
    }
}

/// A line for each input, which is empty where that has failed, so that the lines still match.
struct LineEach;

impl Document for LineEach {
    fn add(&mut self, piece: &str, out: &mut dyn Write) -> io::Result<()> {
        Concatenation.add(piece, out)
    }

    fn stand_in(&self) -> Option<fn(&Fault) -> String> {
        Some(|_| "\n".to_owned())
    }
}
