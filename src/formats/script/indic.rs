//! The regional scripts, and the Vedic signs that they share with Devanagari.
//!
//! Unicode lays these scripts out as it does Devanagari, so they are read and written through it.
//! The transliterator's own tables for them lose sounds: its Bengali has one letter for b and v.

use std::borrow::Cow;

use super::lipi::{self, NUKTA};
use super::{Script, b_or_v};

const DEVANAGARI: u32 = 0x900;
const BLOCK_SIZE: u32 = 0x80;
const BLOCKS: [(Script, u32); 8] = [
    (Script::Devanagari, DEVANAGARI),
    (Script::Bengali, 0x980),
    (Script::Gujarati, 0xa80),
    (Script::Oriya, 0xb00),
    (Script::Telugu, 0xc00),
    (Script::Kannada, 0xc80),
    (Script::Malayalam, 0xd00),
    (Script::Grantha, 0x11300),
];

/// The first code point of the script.
pub(super) fn block(script: Script) -> Option<u32> {
    BLOCKS.iter().find(|(own, _)| *own == script).map(|(_, start)| *start)
}

/// The script of the first letter. Daṇḍas, digits and accents are shared, and tell nothing.
pub(super) fn detect(text: &str) -> Option<Script> {
    let letters = text.chars().map(u32::from).filter(|&code| code >= DEVANAGARI);
    letters
        .filter(|code| matches!(code % BLOCK_SIZE, 0x04..=0x39 | 0x50 | 0x58..=0x61))
        .find_map(|code| BLOCKS.iter().find(|(_, start)| *start == code - code % BLOCK_SIZE).map(|(script, _)| *script))
}

/// Whether `c` is a Vedic accent of the Indian scripts.
pub(crate) fn is_accent(c: char) -> bool {
    matches!(c, '\u{951}'..='\u{954}' | '\u{1cd0}'..='\u{1ce8}' | '\u{1ced}' | '\u{1cf4}' | '\u{1cf7}'..='\u{1cf9}')
        || matches!(c, '\u{a8e0}'..='\u{a8f1}' | '\u{11366}'..='\u{11374}' | '\u{1135d}')
}

/// The ordinary sign of Devanagari for which a Vedic anusvāra, jihvāmūlīya or upadhmānīya stands.
fn ordinary_sign(c: char) -> Option<char> {
    match c {
        '\u{1cf2}' | '\u{1cf3}' | '\u{1cf5}' | '\u{1cf6}' | '\u{cf1}' | '\u{cf2}' => Some('ः'),
        '\u{1ce9}'..='\u{1cec}' | '\u{1cee}'..='\u{1cf1}' | '\u{1cfa}' | '\u{a8f2}'..='\u{a8f7}' => Some('ं'),
        '\u{9fc}' | '\u{c04}' | '\u{cf3}' | '\u{d00}' | '\u{d04}' | '\u{11300}' | '\u{1135e}' | '\u{1135f}' => Some('ं'),
        '\u{900}' | '\u{c00}' | '\u{c80}' => Some('ँ'),
        _ => None,
    }
}

pub(super) fn without_vedic_signs(text: Cow<'_, str>, script: Script) -> Cow<'_, str> {
    if !text.contains(|c| is_accent(c) || ordinary_sign(c).is_some()) {
        return text;
    }
    let ordinary = |c| ordinary_sign(c).map_or(c, |sign| from_devanagari(sign, script));
    text.chars().filter(|&c| !is_accent(c)).map(ordinary).collect::<String>().into()
}

/// Letters that have no counterpart at the same place in Devanagari.
fn own_letter(c: char) -> Option<&'static str> {
    Some(match c {
        'ৎ' => "त्",
        'ৰ' | 'ఱ' | 'ಱ' | 'റ' => "र",
        'ৱ' | 'ୱ' => "व",
        'ୟ' => "य",
        'ൺ' => "ण्",
        'ൻ' | '\u{c5d}' | '\u{cdd}' => "न्",
        'ർ' | '\u{d4e}' => "र्",
        'ൽ' => "ल्",
        'ൾ' => "ळ्",
        'ൿ' => "क्",
        '\u{d54}' => "म्",
        '\u{d3b}' | '\u{d3c}' => "्",
        '\u{d57}' | '\u{11357}' => "ौ",
        // Sanskrit has no short e and o, so the southern scripts' are typed for the long ones.
        'ఎ' | 'ಎ' | 'എ' => "ए",
        'ఒ' | 'ಒ' | 'ഒ' => "ओ",
        '\u{c46}' | '\u{cc6}' | '\u{d46}' => "े",
        '\u{c4a}' | '\u{cca}' | '\u{d4a}' => "ो",
        _ => return None,
    })
}

/// The character at the same place in Devanagari, if `c` belongs to `script`.
pub(super) fn to_devanagari(c: char, script: Script) -> Option<char> {
    let place = u32::from(c).checked_sub(block(script)?).filter(|&place| place < BLOCK_SIZE)?;
    char::from_u32(DEVANAGARI + place)
}

fn from_devanagari(c: char, script: Script) -> char {
    let start = match (c, script) {
        ('०'..='९', Script::Grantha) => Some(0xb80),
        ('\u{901}'..='\u{94d}' | '\u{960}'..='\u{963}' | '०'..='९', _) => block(script),
        _ => None,
    };
    start.and_then(|start| char::from_u32(start + u32::from(c) - DEVANAGARI)).unwrap_or(c)
}

/// Whether `c` is a letter or sign of Sanskrit in `script`. A nukta or the like makes a word Hindi.
pub(super) fn is_letter(c: char, script: Script) -> bool {
    let is_own = to_devanagari(c, script).is_some_and(|same| {
        matches!(same, 'ँ'..='ः' | 'अ'..='ऌ' | 'ए' | 'ऐ' | 'ओ'..='न' | 'प'..='र' | 'ल' | 'ळ' | 'व'..='ह')
            || matches!(same, 'ऽ'..='ॄ' | 'े' | 'ै' | 'ो'..='्' | 'ॐ' | 'ॠ'..='ॣ')
            || own_letter(c).is_some()
            // The second halves of vowel signs that are typed in two parts.
            || (script != Script::Devanagari && matches!(same, '\u{955}'..='\u{957}'))
            // In the east a dot marks y, and ḍ between vowels.
            || (b_or_v::are_merged_in(script) && matches!(same, NUKTA | '\u{95c}' | '\u{95d}' | '\u{95f}'))
    });
    is_own || is_accent(c) || ordinary_sign(c).is_some() || matches!(c, 'ऽ' | 'ॐ')
}

/// Normalised `text` of a regional script in SLP1.
pub(super) fn read(text: &str, script: Script) -> String {
    let (mut devanagari, are_merged) = (String::with_capacity(text.len()), b_or_v::are_merged_in(script));
    let mut letters = text.chars().peekable();
    while let Some(c) = letters.next() {
        let has_dot = letters.peek().is_some_and(|&next| to_devanagari(next, script) == Some(NUKTA));
        match (own_letter(c), to_devanagari(c, script)) {
            (Some(letters), _) => devanagari += letters,
            (_, Some('ब')) if are_merged && !has_dot => devanagari.extend([b_or_v::UNSURE, 'व']),
            (_, Some('ल')) if script == Script::Bengali && has_dot => devanagari.push('ळ'),
            (_, Some('\u{955}'..='\u{957}')) => {}
            (_, same) => devanagari.push(same.unwrap_or(c)),
        }
    }
    let sounds = lipi::read(&devanagari, Script::Devanagari);
    if are_merged { b_or_v::settled(&sounds) } else { sounds }
}

pub(super) fn write(slp1: &str, script: Script) -> String {
    let (mut text, mut guesses) = (String::new(), b_or_v::guesses(slp1));
    for c in lipi::write(slp1, Script::Devanagari).chars() {
        let is_read_as_b = matches!(c, 'ब' | 'व') && b_or_v::are_merged_in(script) && guesses.next() == Some(true);
        match (script, c, is_read_as_b) {
            // The usual letter where it will be read rightly, and else one that leaves no doubt.
            (Script::Bengali, 'ब', false) => text += "ব\u{9bc}",
            (Script::Oriya, 'ब', false) => text += "ବ\u{b3c}",
            (Script::Bengali, 'व', true) => text.push('ৱ'),
            (Script::Bengali, 'व', false) => text.push('ব'),
            (Script::Bengali, 'ळ', _) => text += "ল\u{9bc}",
            _ => text.push(from_devanagari(c, script)),
        }
    }
    text
}
