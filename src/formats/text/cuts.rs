//! Where the sentences of one line end.

use std::ops::Range;

use super::SentenceEnd;
use super::asides::{self, Aside, DANDAS, Kind, is_letter};
use crate::formats::script::Script;

/// A line, or the part of it that belongs to one sentence.
#[derive(Debug, Default)]
pub(super) struct Piece {
    pub span: Range<usize>,
    pub has_words: bool,
    /// Its sentence ends with it.
    pub is_last: bool,
    pub id: Option<String>,
    /// The id stands before the words.
    pub is_id_first: bool,
}

/// Whether `text` has letters outside its ids and remarks.
pub(super) fn has_words(text: &str, script: Script) -> bool {
    pieces(text, Some(script), SentenceEnd::Line).iter().any(|piece| piece.has_words)
}

/// The pieces of a line, of which there is at least one. Text in an unknown script has no ids.
pub(super) fn pieces(text: &str, script: Option<Script>, end: SentenceEnd) -> Vec<Piece> {
    let mut asides = script.map(|script| asides::find(text, script)).unwrap_or_default().into_iter().peekable();
    let (mut pieces, mut piece, mut at) = (Vec::<Piece>::new(), Piece::default(), 0);
    // Where the sentence will end if another word follows, and an id that has been met since then.
    let (mut cut, mut waiting) = (None::<usize>, None::<Aside>);
    let name = |aside: Aside| asides::name(&text[aside.span]);
    while let Some(c) = text[at..].chars().next() {
        if let Some(aside) = asides.next_if(|aside| aside.span.start <= at) {
            at = aside.span.end;
            if aside.kind == Kind::Remark {
                continue;
            } else if cut.is_some() && piece.is_id_first {
                waiting = Some(aside);
            } else if piece.id.is_none() || (aside.kind == Kind::Id && !piece.is_id_first) {
                (piece.id, piece.is_id_first, cut) = (Some(name(aside)), !piece.has_words, cut.map(|_| at));
            }
            continue;
        }
        let after = at + c.len_utf8();
        if is_letter(c) {
            if let Some(cut) = cut.take() {
                let (start, id) = (piece.span.start, waiting.take().map(name));
                let next = Piece { span: cut..cut, is_id_first: id.is_some(), id, ..Piece::default() };
                pieces.push(Piece { span: start..cut, is_last: true, ..std::mem::replace(&mut piece, next) });
            }
            piece.has_words = true;
        } else if piece.has_words && (ends_sentence(&text[at..], end) || (cut.is_some() && is_stop(&text[at..]))) {
            (cut, waiting) = (Some(after), None);
        } else if cut == Some(at) && "\"'’”»)]}>".contains(c) && !text[after..].starts_with(is_letter) {
            cut = Some(after);
        }
        at = after;
    }
    let ends_alone = !piece.has_words && text.char_indices().any(|(at, _)| ends_sentence(&text[at..], end));
    let is_last = end == SentenceEnd::Line || cut.is_some() || ends_alone;
    pieces.push(Piece { span: piece.span.start..text.len(), is_last, ..piece });
    pieces
}

fn ends_sentence(text: &str, end: SentenceEnd) -> bool {
    match end {
        SentenceEnd::Line => false,
        SentenceEnd::Danda => is_stop(text),
        SentenceEnd::Verse => ["॥", "।।", "||", "//", ".."].iter().any(|danda| text.starts_with(danda)),
    }
}

/// Whether `text` begins with a daṇḍa, or with what Roman print has for one. A dot before a letter is none.
pub(super) fn is_stop(text: &str) -> bool {
    text.starts_with(DANDAS)
        || text.starts_with(['?', '!'])
        || text.strip_prefix('.').is_some_and(|rest| !rest.starts_with(is_letter))
}
