//! The scripts and romanisations of Sanskrit and Hindi, and the guards that `vidyut-lipi` needs.

use std::borrow::Cow;
use std::sync::OnceLock;

use unicode_normalization::UnicodeNormalization;
use vidyut_lipi::{Mapping, Scheme};

use crate::formats::unicode::normalize_unicode;

/// A way of writing Sanskrit.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, clap::ValueEnum, serde::Deserialize, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Script {
    /// रामः
    #[value(alias = "deva")]
    Devanagari,
    /// rāmaḥ
    Iast,
    /// rAmaH, kfzRa
    Slp1,
    /// rAmaH, kqRNa
    Wx,
    /// rAmaH, kRSNa
    #[value(alias = "hk")]
    HarvardKyoto,
    /// raama.h
    Velthuis,
}

#[derive(Clone, Copy)]
enum Direction {
    ToSlp1,
    FromSlp1,
}

/// Stands between two letters that the transliterator would wrongly read as one.
const APART: &str = "\u{e000}";
const NUKTA: char = '\u{93c}';

/// The transliterator's table for each script: to SLP1, and from it. Its own cache, `Lipika`, has a counter
/// that overflows after 65,000 calls, which is a panic in a debug build.
static MAPPINGS: [[OnceLock<Mapping>; 2]; 6] = [const { [OnceLock::new(), OnceLock::new()] }; 6];

impl Script {
    /// Devanagari or IAST. ASCII could be any of four schemes and is never guessed.
    pub(crate) fn detect(text: &str) -> Option<Self> {
        const IAST_LETTERS: &str = "āīūṛṝḷḹṃṁḥṅñṭḍṇśṣïüĀĪŪṚṜḶḸṂṀḤṄÑṬḌṆŚṢ\u{301}\u{303}\u{304}\u{307}\u{323}";
        if text.is_ascii() {
            None
        } else if text.contains(|c| matches!(c, '\u{904}'..='\u{939}' | '\u{950}' | '\u{958}'..='\u{961}')) {
            Some(Self::Devanagari)
        } else {
            text.contains(|c| IAST_LETTERS.contains(c)).then_some(Self::Iast)
        }
    }

    /// One spelling for text that people type in several ways: composed, with no zero-width
    /// characters, and in IAST with small letters and `ṃ`.
    pub(crate) fn normalize(self, text: &str) -> Cow<'_, str> {
        let mut text = normalize_unicode(text);
        if self == Self::Iast && text.contains(|c: char| c.is_uppercase() || c == 'ṁ') {
            text = text.to_lowercase().replace('ṁ', "ṃ").into();
        }
        text
    }

    /// Whether `word` is ASCII with capitals where IAST has none, as in `rAma`. Small letters would make it another word.
    pub(crate) fn is_other_than_iast(word: &str) -> bool {
        let is_shouted = word.len() > 3 && !word.contains(char::is_lowercase);
        word.is_ascii() && word.bytes().skip(1).any(|letter| letter.is_ascii_uppercase()) && !is_shouted
    }

    /// `text`, written in this script, in the script `to`.
    ///
    /// Every letter is converted, so take tags such as `T6` out first. Hiatus is written `aï` and
    /// `aü` in IAST, `a_i` in Harvard-Kyoto and `a{}i` in Velthuis. Roman output drops the nukta.
    pub(crate) fn convert(self, text: &str, to: Self) -> String {
        let text = self.normalize(text);
        if self == to {
            return text.into_owned();
        }
        // SLP1 has one letter for each sound, so each guard is needed only on one side of it.
        to.spell(&self.sounds(&text))
    }

    /// Like [`Script::convert`], but digits stay as they are, as the tags of an analysis need.
    pub(crate) fn convert_words(self, text: &str, to: Self) -> String {
        let is_digit = |c: char| c.is_ascii_digit();
        let convert = |piece: &str| {
            let letters = piece.trim_end_matches(is_digit);
            self.convert(letters, to) + &piece[letters.len()..]
        };
        text.split_inclusive(is_digit).map(convert).collect()
    }

    fn sounds(self, text: &str) -> String {
        let guarded = match self {
            Self::Slp1 => return text.to_owned(),
            Self::Devanagari => text.nfd().filter(|&c| c != NUKTA).collect::<String>().replace('ॐ', "ओं"),
            Self::Iast => apart(text, &[("oṃ", "o", "ṃ"), ("ï", "", "i"), ("ü", "", "u")]),
            Self::Wx => apart(text, &[("oM", "o", "M")]),
            Self::HarvardKyoto => {
                apart(text, &[("oM", "o", "M"), ("OM", "o", "M"), ("a_i", "a", "i"), ("a_u", "a", "u")])
            }
            Self::Velthuis => {
                apart(text, &[("o.m", "o", ".m"), ("{}", "", "")]).replace(".rr", ".R").replace(".ll", ".L")
            }
        };
        self.transliterate(&guarded, Direction::ToSlp1)
    }

    fn spell(self, slp1: &str) -> String {
        let guarded = apart(slp1, &[("oM", "o", "M"), ("AUM", "AU", "M")]);
        let (i, u) = match self {
            Self::Slp1 => return slp1.to_owned(),
            Self::Devanagari | Self::Wx => return self.transliterate(&guarded, Direction::FromSlp1),
            Self::Iast => ("aï", "aü"),
            Self::HarvardKyoto => ("a_i", "a_u"),
            Self::Velthuis => ("a{}i", "a{}u"),
        };
        if !slp1.contains("ai") && !slp1.contains("au") {
            return self.transliterate(&guarded, Direction::FromSlp1);
        }
        let marked = guarded.replace("ai", "\u{e001}").replace("au", "\u{e002}");
        self.transliterate(&marked, Direction::FromSlp1).replace('\u{e001}', i).replace('\u{e002}', u)
    }

    fn transliterate(self, text: &str, direction: Direction) -> String {
        let mapping = MAPPINGS[self as usize][direction as usize].get_or_init(|| match direction {
            Direction::ToSlp1 => Mapping::new(self.scheme(), Scheme::Slp1),
            Direction::FromSlp1 => Mapping::new(Scheme::Slp1, self.scheme()),
        });
        let result = vidyut_lipi::transliterate(text, mapping);
        if result.contains(APART) { result.replace(APART, "") } else { result }
    }

    fn scheme(self) -> Scheme {
        match self {
            Self::Devanagari => Scheme::Devanagari,
            Self::Iast => Scheme::Iast,
            Self::Slp1 => Scheme::Slp1,
            Self::Wx => Scheme::Wx,
            Self::HarvardKyoto => Scheme::HarvardKyoto,
            Self::Velthuis => Scheme::Velthuis,
        }
    }
}

/// Rewrites each `(whole, left, right)` as its two parts, kept apart.
fn apart(text: &str, splits: &[(&str, &str, &str)]) -> String {
    let split = |text: String, (whole, left, right): &(&str, &str, &str)| {
        if text.contains(whole) { text.replace(whole, &[left, APART, right].concat()) } else { text }
    };
    splits.iter().fold(text.to_owned(), split)
}

#[cfg(test)]
mod tests {
    use super::Script::{self, *};

    #[test]
    fn om_inside_a_word_is_two_letters() {
        assert_eq!(Iast.convert("logoṃ", Devanagari), "लोगों");
        assert_eq!(Wx.convert("logoM", Devanagari), "लोगों");
        assert_eq!(Iast.convert("logoṃ", Slp1), "logoM");
    }

    #[test]
    fn iast_is_read_as_people_type_it() {
        assert_eq!(Iast.convert("Rāmaḥ vanaṁ", Slp1), "rAmaH vanaM");
        assert_eq!(Iast.convert("ra\u{304}\u{200d}mah\u{323}", Slp1), "rAmaH");
    }

    #[test]
    fn every_script_keeps_every_sound_and_hiatus() {
        let slp1 = "aAiIuUfFxeEoO kaKagaGaNa caCajaJaYa waWaqaQaRa taTadaDana paPabaBama yaralava Sazasaha aM aH prauga titau pitFn";
        for script in [Devanagari, Iast, Wx, HarvardKyoto, Velthuis] {
            for word in slp1.split(' ').skip(1).chain(["ftu", "kxpta", "nOkA", "dEva", "so'pi"]) {
                assert_eq!(script.convert(&Slp1.convert(word, script), Slp1), word, "{script:?}");
            }
        }
        assert_eq!(Devanagari.convert("प्रउग", Iast), "praüga");
    }

    #[test]
    fn nukta_stays_out_of_roman_output() {
        assert_eq!(Devanagari.convert("लड़की", Iast), "laḍakī");
    }

    #[test]
    fn velthuis_long_vocalic_r_is_one_vowel() {
        assert_eq!(Velthuis.convert("pit.rrn", Iast), "pitṝn");
    }

    #[test]
    fn a_long_run_overflows_no_counter() {
        assert!((0..70_000).all(|_| Wx.convert("w", Slp1) == "t"));
    }

    #[test]
    fn ascii_is_never_guessed() {
        assert_eq!(
            ["gacCawi", "rāma", "राम", "rAma ।"].map(Script::detect),
            [None, Some(Iast), Some(Devanagari), None]
        );
    }
}
