//! The analyser works in SLP1, where a byte is a sound. Packs and tags are in IAST.

use serde::Deserialize;

use crate::formats::script::Script;
pub(crate) use crate::formats::script::iast::{from_iast, to_iast};

#[inline]
pub(crate) fn is_vowel(sound: u8) -> bool {
    matches!(sound | 0x20, b'a' | b'i' | b'u' | b'f' | b'x' | b'e' | b'o')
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
