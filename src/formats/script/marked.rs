//! Roman letters with marks: IAST, ISO 15919, and the accents of both. Editions mix them, so one reader takes all.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::Script;

/// The small letters of IAST, with `ḻ` for the Vedic consonant.
const LETTERS: &str = "abcdeghijklmnoprstuvyāīūṛṝḷḹṃḥṅñṭḍṇśṣïüḻ";
const VOWELS: &str = "aāiīuūṛṝḷḹeoïü";
const MACRON: char = '\u{304}';
const DOT_BELOW: char = '\u{323}';
const RING_BELOW: char = '\u{325}';
pub(super) const CANDRABINDU: char = '\u{310}';

pub(super) fn detect(text: &str) -> Option<Script> {
    const TELLING: &str = "āīūṛṝḷḹṃṁḥṅñṭḍṇśṣïüḻẖḫáíúéóàìùĀĪŪṚṜḶḸṂṀḤṄÑṬḌṆŚṢ\
        \u{300}\u{301}\u{303}\u{304}\u{307}\u{310}\u{323}\u{325}\u{331}";
    let has_long_e =
        text.contains(['ē', 'ō', 'Ē', 'Ō', 'ḗ', 'ṓ']) || text.contains("e\u{304}") || text.contains("o\u{304}");
    if has_long_e || (text.contains(RING_BELOW) && !text.contains(['e', 'o'])) {
        return Some(Script::Iso15919);
    }
    text.contains(|c: char| !c.is_ascii() && TELLING.contains(c)).then_some(Script::Iast)
}

/// The length of the letter with which `text` begins, with all its marks, or 0.
pub(super) fn letter_length(text: &str) -> usize {
    let mut letters = text.char_indices();
    let Some((_, first)) = letters.next() else { return 0 };
    let end = letters.find(|&(_, c)| c.is_ascii() || !is_combining_mark(c)).map_or(text.len(), |(at, _)| at);
    if end == first.len_utf8() && LETTERS.contains(first) {
        return end;
    }
    let letter = as_iast(text[..end].nfc().collect::<String>().into());
    let is_letter =
        letter.starts_with(|c| LETTERS.contains(c)) && letter.chars().all(|c| c == CANDRABINDU || LETTERS.contains(c));
    if is_letter { end } else { 0 }
}

/// Composed `text` in small letters of IAST, with no accents.
pub(super) fn as_iast(text: Cow<'_, str>) -> Cow<'_, str> {
    if text.chars().all(|c| if c.is_ascii() { !c.is_ascii_uppercase() } else { c != 'ḷ' && LETTERS.contains(c) }) {
        return text;
    }
    let mut out = String::with_capacity(text.len());
    let mut decomposed = text.chars().flat_map(char::to_lowercase).nfd().peekable();
    while let Some(base) = decomposed.next() {
        let marks: Vec<char> = std::iter::from_fn(|| decomposed.next_if(|&c| is_combining_mark(c))).collect();
        push_letter(&mut out, base, &marks);
    }
    out.nfc().collect::<String>().into()
}

fn push_letter(out: &mut String, base: char, marks: &[char]) {
    let follows_vowel =
        out.trim_end_matches([MACRON, '\u{308}']).ends_with(['a', 'i', 'u', 'e', 'o']) || out.ends_with("r\u{323}");
    let is_vowel =
        "aiueo".contains(base) || ("rl".contains(base) && marks.iter().any(|&it| it == DOT_BELOW || it == RING_BELOW));
    out.push(base);
    for &mark in marks {
        match (base, mark) {
            // After a vowel this is the consonant, as in īḷe.
            ('l', DOT_BELOW) if follows_vowel && marks.len() == 1 => out.push('\u{331}'),
            ('r' | 'l', RING_BELOW) | ('m', '\u{307}') | ('h', '\u{331}' | '\u{32e}') => out.push(DOT_BELOW),
            ('e' | 'o', MACRON) => {}
            (_, '\u{303}' | CANDRABINDU) if is_vowel => out.extend(['m', CANDRABINDU]),
            (_, '\u{300}' | '\u{301}' | '\u{32d}' | '\u{331}' | '\u{332}') if is_vowel => {}
            (_, '\u{30d}' | '\u{30e}') => {}
            _ if super::indic::is_accent(mark) => {}
            _ => out.push(mark),
        }
    }
}

pub(super) fn as_iso(iast: &str) -> String {
    let (mut out, mut previous) = (String::with_capacity(iast.len()), ' ');
    for letter in iast.chars() {
        match letter {
            'e' => out.push('ē'),
            'o' => out.push('ō'),
            'ṃ' => out.push('ṁ'),
            'ṛ' => out += "r\u{325}",
            'ṝ' => out += "r\u{325}\u{304}",
            'ḷ' => out += "l\u{325}",
            'ḹ' => out += "l\u{325}\u{304}",
            'ḻ' if VOWELS.contains(previous) && !"ṝḷḹ".contains(previous) => out.push('ḷ'),
            'ï' => out += ":i",
            'ü' => out += ":u",
            _ => out.push(letter),
        }
        previous = letter;
    }
    out
}
