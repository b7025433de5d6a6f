//! The analyser works in SLP1, where a byte is a sound. Packs and tags are in IAST.
//!
//! [`Script::convert`](crate::Script) is too slow for reading whole word lists at every start, so
//! the two directions that loading needs are tables here. A test keeps them equal to it.

use serde::Deserialize;

use crate::formats::script::Script;

/// The sounds that IAST writes with a mark.
#[rustfmt::skip]
const MARKED: [(char, char); 17] = [
    ('A', 'ā'), ('I', 'ī'), ('S', 'ś'), ('z', 'ṣ'), ('R', 'ṇ'), ('f', 'ṛ'), ('U', 'ū'), ('w', 'ṭ'),
    ('q', 'ḍ'), ('M', 'ṃ'), ('N', 'ṅ'), ('Y', 'ñ'), ('H', 'ḥ'), ('F', 'ṝ'), ('x', 'ḷ'), ('X', 'ḹ'), ('L', 'ḻ'),
];

pub(crate) fn is_vowel(sound: u8) -> bool {
    b"aAiIuUfFxXeEoO".contains(&sound)
}

pub(crate) fn has_vowel(sounds: &str) -> bool {
    sounds.bytes().any(is_vowel)
}

/// As `str::starts_with`, which calls `memcmp` and so is slow on a few sounds that mostly differ at once.
#[inline]
pub(crate) fn begins_with(word: &str, start: &str) -> bool {
    word.len() >= start.len() && word.bytes().zip(start.bytes()).all(|(a, b)| a == b)
}

/// As `str::strip_suffix`, and quicker for the same reason.
#[inline]
pub(crate) fn without_end<'w>(word: &'w str, end: &str) -> Option<&'w str> {
    let (base, own) = word.split_at_checked(word.len().checked_sub(end.len())?)?;
    own.bytes().rev().eq(end.bytes().rev()).then_some(base)
}

/// IAST as SLP1. Hyphens, underscores and avagrahas stay.
pub(crate) fn from_iast(iast: &str) -> Result<String, String> {
    let mut sounds = String::with_capacity(iast.len());
    for letter in iast.chars() {
        let joined = match (sounds.as_bytes().last(), letter) {
            (Some(b'a'), 'i') => Some('E'),
            (Some(b'a'), 'u') => Some('O'),
            (Some(&stop), 'h') if b"kgcjwqtdpb".contains(&stop) => Some(char::from(stop.to_ascii_uppercase())),
            _ => None,
        };
        if joined.is_some() {
            sounds.pop();
        }
        let sound = joined.or_else(|| match letter {
            'f' | 'q' | 'w' | 'x' | 'z' => None,
            'a'..='z' | '-' | '_' | '\'' => Some(letter),
            'ï' => Some('i'),
            'ü' => Some('u'),
            'ṁ' => Some('M'),
            _ => MARKED.iter().find(|(_, marked)| *marked == letter).map(|(sound, _)| *sound),
        });
        sounds.push(sound.ok_or_else(|| format!("`{letter}` in `{iast}` is not a small letter of IAST"))?);
    }
    Ok(sounds)
}

pub(crate) fn to_iast(sounds: &str) -> String {
    let mut iast = String::with_capacity(sounds.len() * 2);
    for sound in sounds.chars() {
        let marked = |sound| MARKED.iter().find(|(known, _)| *known == sound).map_or(sound, |(_, letter)| *letter);
        match sound {
            'E' => iast += "ai",
            'O' => iast += "au",
            'i' if iast.ends_with('a') => iast.push('ï'),
            'u' if iast.ends_with('a') => iast.push('ü'),
            _ if "KGCJWQTDPB".contains(sound) => iast.extend([marked(sound.to_ascii_lowercase()), 'h']),
            _ => iast.push(marked(sound)),
        }
    }
    iast
}

/// `word` in SLP1, unless something in it is no sound. Hyphens and avagrahas stay.
pub(crate) fn sounds_of(word: &str, script: Script) -> Option<String> {
    let quick = (script == Script::Iast).then(|| from_iast(word).ok()).flatten();
    let sounds = quick.unwrap_or_else(|| script.convert(&script.plain(word), Script::Slp1));
    sounds.bytes().all(|sound| sound.is_ascii_alphabetic() || b"-'".contains(&sound)).then_some(sounds)
}

pub(crate) fn spelt(sounds: &str, script: Script) -> String {
    if script == Script::Iast { to_iast(sounds) } else { Script::Slp1.convert(sounds, script) }
}

/// Written in IAST in a pack, and held in SLP1.
#[derive(Debug, Clone, Default, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Sounds(pub String);

impl TryFrom<String> for Sounds {
    type Error = String;

    fn try_from(iast: String) -> Result<Self, String> {
        iast.split_whitespace().map(from_iast).collect::<Result<_, _>>().map(Self)
    }
}

pub(crate) fn has(list: &[Sounds], sounds: &str) -> bool {
    list.iter().any(|listed| listed.0 == sounds)
}

impl std::ops::Deref for Sounds {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

/// `left = right` in a pack.
#[derive(Debug, Clone, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Pair(pub String, pub String);

impl TryFrom<String> for Pair {
    type Error = String;

    fn try_from(written: String) -> Result<Self, String> {
        let (left, right) = written.split_once('=').ok_or("write two spellings with `=` between them")?;
        Ok(Self(from_iast(left.trim())?, from_iast(right.trim())?))
    }
}

impl Pair {
    /// `word` with the left side at its end replaced by the right.
    pub fn at_end(&self, word: &str) -> Option<String> {
        without_end(word, &self.0).map(|base| [base, &self.1].concat())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tables_agree_with_the_transliterator() {
        let all = "kakAkikIkukUkfkFkxkekEkokOkaMkaHKagaGaNacaCajaJaYawaWaqaQaRataTadaDanapaPabaBamayaralavaSazasaha";
        for sounds in [all, "prauga"] {
            let iast = Script::Slp1.convert(sounds, Script::Iast);
            assert_eq!(to_iast(sounds), iast);
            assert_eq!(from_iast(&iast).unwrap(), sounds);
        }
        assert!(from_iast("rAma").unwrap_err().contains("`A`"));
    }
}
