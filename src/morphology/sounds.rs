//! The analyser works in SLP1, where a byte is a sound. Packs and tags are in IAST.
//!
//! [`Script::convert`](crate::Script) is too slow for reading whole word lists at every start, so
//! the two directions that loading needs are tables here. A test keeps them equal to it.

use serde::Deserialize;

/// The sounds that IAST spells otherwise than SLP1.
#[rustfmt::skip]
const SPELLINGS: [(u8, &str); 28] = [
    (b'A', "ā"), (b'I', "ī"), (b'U', "ū"), (b'f', "ṛ"), (b'F', "ṝ"), (b'x', "ḷ"), (b'X', "ḹ"), (b'E', "ai"),
    (b'O', "au"), (b'M', "ṃ"), (b'H', "ḥ"), (b'K', "kh"), (b'G', "gh"), (b'N', "ṅ"), (b'C', "ch"), (b'J', "jh"),
    (b'Y', "ñ"), (b'w', "ṭ"), (b'W', "ṭh"), (b'q', "ḍ"), (b'Q', "ḍh"), (b'R', "ṇ"), (b'T', "th"), (b'D', "dh"),
    (b'P', "ph"), (b'B', "bh"), (b'S', "ś"), (b'z', "ṣ"),
];

pub(super) fn is_vowel(sound: u8) -> bool {
    b"aAiIuUfFxXeEoO".contains(&sound)
}

pub(super) fn has_vowel(sounds: &str) -> bool {
    sounds.bytes().any(is_vowel)
}

/// IAST as SLP1. Hyphens, underscores and avagrahas stay.
pub(super) fn from_iast(iast: &str) -> Result<String, String> {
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
            _ if letter.is_ascii() => None,
            _ => SPELLINGS.iter().find(|(_, spelt)| spelt.starts_with(letter)).map(|(sound, _)| char::from(*sound)),
        });
        sounds.push(sound.ok_or_else(|| format!("`{letter}` in `{iast}` is not a small letter of IAST"))?);
    }
    Ok(sounds)
}

pub(super) fn to_iast(sounds: &str) -> String {
    let mut iast = String::with_capacity(sounds.len() * 2);
    for sound in sounds.chars() {
        match (sound, SPELLINGS.iter().find(|(known, _)| char::from(*known) == sound)) {
            (_, Some((_, spelt))) => iast += spelt,
            ('i', _) if iast.ends_with('a') => iast.push('ï'),
            ('u', _) if iast.ends_with('a') => iast.push('ü'),
            _ => iast.push(sound),
        }
    }
    iast
}

/// Written in IAST in a pack, and held in SLP1.
#[derive(Debug, Clone, Default, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub(super) struct Sounds(pub String);

impl TryFrom<String> for Sounds {
    type Error = String;

    fn try_from(iast: String) -> Result<Self, String> {
        iast.split_whitespace().map(from_iast).collect::<Result<_, _>>().map(Self)
    }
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
pub(super) struct Pair(pub String, pub String);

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
        word.strip_suffix(&self.0).map(|base| [base, &self.1].concat())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Script;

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
