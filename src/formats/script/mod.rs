//! The scripts and romanisations of Sanskrit and Hindi.
//!
//! Every conversion goes through SLP1, which has one letter for each sound.

mod b_or_v;
pub(crate) mod iast;
mod indic;
mod itrans;
mod letters;
mod lipi;
mod marked;
mod plain;
#[cfg(test)]
mod tests;
mod variants;

use std::borrow::Cow;

pub(crate) use indic::is_accent;
pub(crate) use variants::AVAGRAHAS;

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
    /// rAmaH, kRRiShNa
    Itrans,
    /// dēvaḥ, kr̥ṣṇa
    #[value(alias = "iso")]
    Iso15919,
    /// রামঃ
    Bengali,
    /// રામઃ
    Gujarati,
    /// ರಾಮಃ
    Kannada,
    /// രാമഃ
    Malayalam,
    /// ରାମଃ
    #[value(alias = "odia")]
    Oriya,
    /// రామః
    Telugu,
    /// 𑌰𑌾𑌮𑌃
    Grantha,
}

impl Script {
    /// An Indian script, IAST or ISO 15919. ASCII could be any of five schemes and is never guessed.
    pub(crate) fn detect(text: &str) -> Option<Self> {
        if text.is_ascii() { None } else { indic::detect(text).or_else(|| marked::detect(text)) }
    }

    /// Devanagari or a regional script.
    pub(crate) fn is_indic(self) -> bool {
        indic::block(self).is_some()
    }

    /// IAST or ISO 15919: Roman letters with marks, in which a capital is no letter of its own.
    pub(crate) fn is_marked_roman(self) -> bool {
        matches!(self, Self::Iast | Self::Iso15919)
    }

    /// What messages call it.
    pub(crate) fn name(self) -> String {
        match self {
            Self::Iast | Self::Slp1 | Self::Wx | Self::Itrans => format!("{self:?}").to_uppercase(),
            Self::HarvardKyoto => "Harvard-Kyoto".to_owned(),
            Self::Iso15919 => "ISO 15919".to_owned(),
            _ => format!("{self:?}"),
        }
    }

    /// One spelling for text that people type in several ways: composed, with no zero-width
    /// characters and no Vedic accents, and in IAST with small letters and `ṃ`.
    pub(crate) fn normalize(self, text: &str) -> Cow<'_, str> {
        let text = normalize_unicode(text);
        match self {
            Self::Iast => marked::as_iast(text),
            _ if self.is_indic() => indic::without_vedic_signs(text, self),
            _ => text,
        }
    }

    /// Whether `word` is ASCII with capitals where IAST has none, as in `rAma`. Small letters would make it another word.
    pub(crate) fn is_other_than_iast(word: &str) -> bool {
        let is_shouted = word.len() > 3 && !word.contains(char::is_lowercase);
        word.is_ascii() && word.bytes().skip(1).any(|letter| letter.is_ascii_uppercase()) && !is_shouted
    }

    /// `text`, written in this script, in the script `to`.
    ///
    /// Every letter is converted, so take tags such as `T6` out first. Letters that would be read as one are kept
    /// apart, as in `aï`, `g:h`, `a_i` or `a{}i`. Roman output drops the nukta.
    pub(crate) fn convert(self, text: &str, to: Self) -> String {
        if let Some(sounds) = (self != to).then(|| plain::read(text, self)).flatten() {
            return to.spell(&sounds);
        }
        let text = self.normalize(text);
        if self == to { text.into_owned() } else { to.spell(&self.sounds(&text)) }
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

    /// Normalised `text` in SLP1.
    fn sounds(self, text: &str) -> String {
        match self {
            Self::Slp1 => text.to_owned(),
            Self::Itrans => itrans::read(text),
            Self::Iso15919 => lipi::read(&marked::as_iast(text.into()), Self::Iast),
            Self::Devanagari => lipi::read(text, self),
            _ if self.is_indic() => indic::read(text, self),
            _ => lipi::read(text, self),
        }
    }

    fn spell(self, slp1: &str) -> String {
        match self {
            Self::Slp1 => slp1.to_owned(),
            Self::Iast => plain::write_iast(slp1).unwrap_or_else(|| lipi::write(slp1, self)),
            Self::Itrans => itrans::write(slp1),
            Self::Iso15919 => marked::as_iso(&lipi::write(slp1, Self::Iast)),
            Self::Devanagari => lipi::write(slp1, self),
            _ if self.is_indic() => indic::write(slp1, self),
            _ => lipi::write(slp1, self),
        }
    }
}
