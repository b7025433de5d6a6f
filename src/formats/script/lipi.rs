//! `vidyut-lipi`, and the guards that it needs: Devanagari, IAST, WX, Harvard-Kyoto and Velthuis.

use std::sync::OnceLock;

use unicode_normalization::UnicodeNormalization;
use vidyut_lipi::{Mapping, Scheme};

use super::Script;

/// Stands between two letters that the transliterator would wrongly read as one.
const APART: &str = "\u{e000}";
/// Stands between two sounds that a reader would take for one, until the scheme's own sign takes its place.
const SEPARATOR: char = '\u{e001}';
const VOWELS: &str = "aAiIuUfFxXeEoO";
pub(super) const NUKTA: char = '\u{93c}';

/// The transliterator's table for each script: to SLP1, and from it. Its own cache, `Lipika`, has a counter
/// that overflows after 65,000 calls, which is a panic in a debug build.
static MAPPINGS: [[OnceLock<Mapping>; 2]; 5] = [const { [OnceLock::new(), OnceLock::new()] }; 5];

#[derive(Clone, Copy)]
enum Direction {
    ToSlp1,
    FromSlp1,
}

/// `text` in SLP1.
pub(super) fn read(text: &str, script: Script) -> String {
    let guarded = match script {
        Script::Iast => {
            let text = apart(text, &[("oṃ", "o", "ṃ"), ("ï", "", "i"), ("ü", "", "u")]);
            without_separators(text, ':', |left, right| are_one_letter(Script::Iast, left, right))
        }
        Script::Wx => apart(text, &[("oM", "o", "M")]),
        Script::HarvardKyoto => {
            let text = apart(text, &[("oM", "o", "M"), ("OM", "o", "M")]);
            let is_letter = |left, right| matches!((left, right), ('l' | 'R', 'R') | ('T' | 'D' | 'z', 'h'));
            without_separators(text, '_', |left, right| {
                is_letter(left, right) || are_one_letter(Script::Iast, left, right)
            })
        }
        Script::Velthuis => with_long_liquids(&apart(text, &[("o.m", "o", ".m"), ("{}", "", "")])),
        _ => text.nfd().filter(|&c| c != NUKTA).collect::<String>().replace('ॐ', "ओं"),
    };
    // Its SLP1 for ḻh is `|`, which is no letter.
    let guarded = apart(&guarded, &[("ळ्ह", "ळ्", "ह"), ("ḻh", "ḻ", "h"), ("lYh", "lY", "h"), ("Lh", "L", "h")]);
    transliterate(&guarded, script, Direction::ToSlp1)
}

pub(super) fn write(slp1: &str, script: Script) -> String {
    let (mut guarded, mut previous) = (String::with_capacity(slp1.len()), ' ');
    for sound in slp1.chars() {
        guarded.extend(are_one_letter(script, previous, sound).then_some(SEPARATOR));
        // After a vowel sign, the transliterator takes the next vowel for a sign too, and drops what stands between.
        if script == Script::Devanagari
            && VOWELS.contains(sound)
            && (VOWELS.contains(previous) || "MH~'".contains(previous))
        {
            guarded += APART;
        }
        guarded.push(sound);
        previous = sound;
    }
    let guarded = apart(&guarded, &[("oM", "o", "M"), ("AUM", "AU", "M")]);
    let text = transliterate(&guarded, script, Direction::FromSlp1);
    match script {
        Script::Velthuis => text.replace(SEPARATOR, "{}").replace(".R", ".rr").replace(".L", ".ll"),
        _ if !text.contains(SEPARATOR) => text,
        Script::Iast => text.replace("\u{e001}i", "ï").replace("\u{e001}u", "ü").replace(SEPARATOR, ":"),
        _ => text.replace(SEPARATOR, "_"),
    }
}

/// Whether two sounds of SLP1, written side by side in `script`, would be read as something else.
/// The stops and vowels of IAST can be asked about as they are written.
pub(super) fn are_one_letter(script: Script, left: char, right: char) -> bool {
    let is_digraph = || matches!((left, right), ('a', 'i' | 'u')) || (right == 'h' && "kgcjwqtdpbṭḍ".contains(left));
    match script {
        Script::Iast => is_digraph(),
        Script::HarvardKyoto => is_digraph() || matches!((left, right), ('l' | 'f' | 'x', 'f' | 'F') | ('S', 'h')),
        Script::Velthuis => {
            is_digraph()
                || matches!(
                    (left, right),
                    ('a', 'a' | 'A' | 'I' | 'U' | 'E' | 'O') | ('i', 'i' | 'I') | ('u', 'u' | 'U')
                )
                || matches!((left, right), ('f', 'r') | ('x', 'l'))
                || ("FX".contains(left) && "aAiIuUeEoO".contains(right))
        }
        _ => false,
    }
}

/// `sign` also has other uses, so it goes only where it `separates` its neighbours.
fn without_separators(text: String, sign: char, separates: impl Fn(char, char) -> bool) -> String {
    if !text.contains(sign) {
        return text;
    }
    let mut out = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        let neighbours = text[..at].chars().next_back().zip(text[at + c.len_utf8()..].chars().next());
        match c == sign && neighbours.is_some_and(|(left, right)| separates(left, right)) {
            true => out += APART,
            false => out.push(c),
        }
    }
    out
}

/// The transliterator knows only `.R` and `.L` for `.rr` and `.ll`. Before a vowel these are two sounds.
fn with_long_liquids(text: &str) -> String {
    let (mut out, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(at) = rest.find('.') {
        let (before, sign) = rest.split_at(at);
        let long = [(".rr", ".R"), (".ll", ".L")].into_iter().find_map(|(written, known)| {
            Some((known, sign.strip_prefix(written).filter(|after| !after.starts_with(['a', 'i', 'u', 'e', 'o']))?))
        });
        let (letter, after) = long.unwrap_or((".", &sign[1..]));
        out.extend([before, letter]);
        rest = after;
    }
    out + rest
}

fn transliterate(text: &str, script: Script, direction: Direction) -> String {
    let (place, scheme) = match script {
        Script::Iast => (0, Scheme::Iast),
        Script::Wx => (1, Scheme::Wx),
        Script::HarvardKyoto => (2, Scheme::HarvardKyoto),
        Script::Velthuis => (3, Scheme::Velthuis),
        _ => (4, Scheme::Devanagari),
    };
    let mapping = MAPPINGS[place][direction as usize].get_or_init(|| match direction {
        Direction::ToSlp1 => Mapping::new(scheme, Scheme::Slp1),
        Direction::FromSlp1 => Mapping::new(Scheme::Slp1, scheme),
    });
    let result = vidyut_lipi::transliterate(text, mapping);
    if result.contains(APART) { result.replace(APART, "") } else { result }
}

/// Rewrites each `(whole, left, right)` as its two parts, kept apart.
fn apart(text: &str, splits: &[(&str, &str, &str)]) -> String {
    let split = |text: String, (whole, left, right): &(&str, &str, &str)| {
        if text.contains(whole) { text.replace(whole, &[left, APART, right].concat()) } else { text }
    };
    splits.iter().fold(text.to_owned(), split)
}
