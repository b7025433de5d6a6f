//! What kind of annotation an input has.

use crate::formats::brackets::Style;
use crate::formats::input::Input;
use crate::formats::lattices::{self, LatticeFormat};
use crate::formats::{conllu, table};

/// How many lines are looked at.
pub(crate) const FIRST_LINES: usize = 200;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Conllu,
    Table,
    Brackets(Style),
    Text,
    /// There is nothing to read, or nothing that can be.
    Blank,
}

impl Kind {
    pub fn of(input: &mut Input) -> Self {
        // Bracketed trees can have the comments of CoNLL-U, so the first line that is more than that decides.
        let of_line = |line: &str| match Style::detect(line) {
            Some(style) => Some(Self::Brackets(style)),
            None if table::header_separator(line).is_some() => Some(Self::Table),
            None => conllu::is_row(line).then_some(Self::Conllu),
        };
        let shown = input.peek(FIRST_LINES).find_map(of_line);
        shown.unwrap_or_else(|| match lattices::detect(input) {
            Some(_) => Self::Conllu,
            None if input.peek(FIRST_LINES).all(|line| line.trim().is_empty()) => Self::Blank,
            None => Self::Text,
        })
    }

    pub(super) fn format(self) -> Option<LatticeFormat> {
        match self {
            Self::Conllu | Self::Blank => Some(LatticeFormat::Conllu),
            Self::Table => Some(LatticeFormat::Table),
            Self::Brackets(_) | Self::Text => None,
        }
    }

    /// What it takes to search it, beyond a parse pack.
    pub fn needs(self) -> Result<(), String> {
        Err(match self {
            Self::Brackets(_) => "these are bracketed trees, which need a convert pack such as en-ud or sa-gillon",
            Self::Text => "this is no CoNLL-U, table with a header or bracketed tree; --parse searches plain text",
            _ => return Ok(()),
        }
        .to_owned())
    }
}
