//! Text as it is typed and as it is published: its lines, its sentences and its words.
//!
//! [`lines`] takes markup, headers and notes out. [`sentences`] cuts and joins what is left, and [`read`] finds the words.

mod asides;
mod cuts;
mod header;
mod itx;
mod lines;
mod markup;
mod sentences;
mod tokens;

pub(crate) use lines::{TextLine, is_itx, is_text_with_cells, lines};
pub(crate) use sentences::{Sentence, SentenceEnd, sentences};
pub(crate) use tokens::{Token, read};

use crate::formats::unicode::is_invisible;
use crate::model::lattice::MAX_WORD_BYTES;

/// The files of a folder that are read as text.
pub(crate) const EXTENSIONS: [&str; 5] = ["txt", "itx", "htm", "html", "xml"];
/// A line with more words and marks is no sentence, and would fill the memory.
const MAX_TOKENS: usize = 100_000;

pub(crate) fn is_blank_or_comment(line: &str) -> bool {
    line.chars().find(|&c| !c.is_whitespace() && !is_invisible(c)).is_none_or(|first| first == '#')
}

/// What stands between the spaces of a line, in any language. The error is that there is too much of it.
pub(crate) fn words(line: &str) -> Result<Vec<&str>, String> {
    let visible = line.split_whitespace().filter(|word| !word.chars().all(is_invisible));
    let words: Vec<&str> = visible.take(MAX_TOKENS + 1).collect();
    if words.iter().any(|word| word.len() > MAX_WORD_BYTES) {
        return Err(format!("over {MAX_WORD_BYTES} bytes follow each other with no space"));
    }
    if words.len() > MAX_TOKENS { Err(too_many_tokens()) } else { Ok(words) }
}

fn too_many_tokens() -> String {
    format!("the line has more than {MAX_TOKENS} words; put each sentence on a line of its own")
}
