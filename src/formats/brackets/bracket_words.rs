//! Round brackets that are words, or parts of words, in Penn trees whose writer did not make them `-LRB-` and `-RRB-`.

use super::{Kind, TOP, Token};

pub(super) const ADVICE: &str = "if a bracket is a word or part of one, write it as -LRB- or -RRB-";

/// The length of `text` up to its first round bracket or space.
pub(super) fn letters(text: &str) -> usize {
    text.find(|c: char| c == '(' || c == ')' || c.is_whitespace()).unwrap_or(text.len())
}

/// The length of the word that `text` starts with, right after its `tag`. It is 0 if a phrase starts or ends here.
/// Brackets count as letters only where they could be no phrase: `(-LRB- ()`, `(NN cat(s))`, `(NFP :\()`.
pub(super) fn word_length(text: &str, tag: &str) -> usize {
    if tag == "-RRB-" && text.strip_prefix(')').is_some_and(|rest| rest.trim_start().starts_with(')')) {
        return 1;
    }
    let mut at = letters(text);
    while let Some(inside) = text[at..].strip_prefix('(') {
        let length = letters(inside);
        let is_closed = inside[length..].starts_with(')');
        at += match (at, length) {
            // `(ROOT ())` is how some parsers give up.
            (0, 0) if inside.trim_start().starts_with(')') && !matches!(tag, TOP | "TOP" | "S1") => 1,
            (0, _) => break,
            (_, 1..) if is_closed && inside[length + 1..].starts_with(|c: char| !c.is_whitespace()) => length + 2,
            _ if is_closed || text[..at].ends_with('\\') => length + 1,
            _ => break,
        };
        at += letters(&text[at..]);
    }
    at
}

/// Takes closing brackets for words, if the tree has as many too many as it has places where one could be a word.
/// Only the balance can tell `(NFP :\))` from the word `:\` at the end of a phrase.
pub(super) fn claim_closing(tokens: &mut Vec<Token>) {
    let count = |kind: Kind| tokens.iter().filter(|token| token.kind == kind).count();
    let surplus = count(Kind::Close).saturating_sub(count(Kind::Open));
    if surplus == 0 {
        return;
    }
    let places: Vec<usize> = (1..tokens.len()).filter(|&at| could_be_word(&tokens[at - 1..])).collect();
    if places.len() != surplus {
        return;
    }
    for at in places.into_iter().rev() {
        if tokens[at - 1].kind == Kind::Word {
            tokens[at - 1].span.end = tokens.remove(at).span.end;
        } else {
            tokens[at].kind = Kind::Word;
        }
    }
}

/// Whether the second of `tokens` is a closing bracket that is escaped, or that stands where a word is missing.
fn could_be_word(tokens: &[Token]) -> bool {
    let [before, bracket, after, ..] = tokens else { return false };
    let is_joined = before.line.number == bracket.line.number && before.span.end == bracket.span.start;
    let lacks_it = match before.kind {
        Kind::Label => !is_joined,
        Kind::Word => is_joined && before.text().ends_with('\\'),
        _ => false,
    };
    lacks_it && bracket.kind == Kind::Close && after.kind == Kind::Close
}
