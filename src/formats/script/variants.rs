//! Signs that are typed or printed in place of others: a colon for a visarga, a quote for an avagraha, a candrabindu.

use std::borrow::Cow;

use super::{Script, indic, lipi, marked};

/// What is typed for an avagraha.
pub(crate) const AVAGRAHAS: [char; 6] = ['\'', '’', 'ʼ', '`', '´', 'ऽ'];
/// What is typed for a visarga.
const COLONS: [char; 5] = [':', '꞉', 'ː', '∶', '：'];

impl Script {
    /// One word with the ordinary anusvāra, visarga and avagraha, as a lexicon has it. It is still in this script.
    ///
    /// This is not for tags, in which a colon and a candrabindu mean something else.
    pub(crate) fn plain(self, word: &str) -> Cow<'_, str> {
        if !word.contains(|c| self.may_be_variant(c)) || !word.contains(char::is_alphabetic) {
            return word.into();
        }
        let mut respelt = String::with_capacity(word.len());
        for (at, c) in word.char_indices() {
            let (before, rest) = word.split_at(at);
            match c {
                _ if COLONS.contains(&c) && !self.is_separator(before, rest) => respelt += &self.spell("H"),
                _ if AVAGRAHAS.contains(&c) && !before.ends_with('\\') => respelt += &self.spell("'"),
                'S' if self.is_indic() && self.variant_length(before, rest) > 0 => respelt += &self.spell("'"),
                '[' | ']' | '<' | '>' => {}
                _ if self.is_length_mark(before, rest) => {}
                _ => respelt.push(c),
            }
        }
        let sounds = self.sounds(&self.normalize(&respelt));
        if !sounds.contains(['~', 'Z', 'V', marked::CANDRABINDU]) {
            return respelt.into();
        }
        // A nasal l is an anusvāra and an l.
        let sounds = sounds.replace(marked::CANDRABINDU, "~").replace("l~", "Ml").replace('~', "M").replace("MM", "M");
        self.spell(&sounds.replace(['Z', 'V'], "H")).into()
    }

    fn may_be_variant(self, c: char) -> bool {
        match c {
            ':' | '`' | '[' | '<' | '1' | '3' => true,
            '\'' | 'S' => self.is_indic(),
            '~' => matches!(self, Self::Slp1 | Self::HarvardKyoto | Self::Velthuis),
            'Z' | 'V' => self == Self::Slp1,
            'z' => self == Self::Wx,
            'N' => self == Self::Itrans,
            _ if c.is_ascii() => false,
            'ऽ' => self != Self::Devanagari,
            marked::CANDRABINDU | '\u{303}' | 'ã' | 'ĩ' | 'ũ' | 'ẽ' | 'õ' => true,
            _ => {
                let is_own = matches!(indic::to_devanagari(c, self), Some('\u{900}' | 'ँ' | '१' | '३'));
                is_own || COLONS.contains(&c) || AVAGRAHAS.contains(&c)
            }
        }
    }

    /// The length of the sign with which `rest` begins, if in running text it is a part of `word`, and no punctuation.
    pub(super) fn variant_length(self, word: &str, rest: &str) -> usize {
        let Some(sign) = rest.chars().next() else { return 0 };
        let after = &rest[sign.len_utf8()..];
        let is_part = match sign {
            // In Roman text a colon after a word is too often a colon.
            ':' if !self.is_indic() => {
                self.is_separator(word, rest)
                    || (self.is_marked_roman() && after.starts_with(['k', 'p', 's', 'ś', 'ṣ']))
            }
            _ if COLONS.contains(&sign) => {
                let last = word.chars().rfind(|&c| !indic::is_accent(c)).and_then(|c| indic::to_devanagari(c, self));
                let is_colon_and_dash = after.strip_prefix('-').is_some_and(|next| self.letter_length(next) == 0);
                !matches!(last, Some('्' | 'ं' | 'ः')) && !is_colon_and_dash
            }
            'S' => self.is_indic() && !word.is_empty() && self.letter_length(after.trim_start_matches('S')) > 0,
            _ => self.is_length_mark(word, rest),
        };
        if is_part { sign.len_utf8() } else { 0 }
    }

    /// Whether `rest` begins with the colon of `a:i` or `g:h`.
    fn is_separator(self, word: &str, rest: &str) -> bool {
        let neighbours = word.chars().next_back().zip(rest.strip_prefix(':').and_then(|after| after.chars().next()));
        self.is_marked_roman() && neighbours.is_some_and(|(left, right)| lipi::are_one_letter(Self::Iast, left, right))
    }

    /// Whether `rest` begins with the 3 of a drawn-out vowel (ओ३म्), or the 1 or 3 that carries an accent.
    fn is_length_mark(self, word: &str, rest: &str) -> bool {
        let Some(digit) = rest.chars().next().filter(|c| c.is_numeric() && !word.is_empty()) else { return false };
        let after = &rest[digit.len_utf8()..];
        let is_accented = after.starts_with(indic::is_accent);
        match indic::to_devanagari(digit, self).unwrap_or(digit) {
            '१' | '1' => is_accented,
            '३' | '3' => is_accented || self.letter_length(after) > 0,
            _ => false,
        }
    }
}
