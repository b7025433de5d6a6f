//! Which characters make a word in each script.

use super::{Script, indic, itrans, marked};

impl Script {
    /// The length in bytes of the letter with which `text` begins, or 0.
    pub(crate) fn letter_length(self, text: &str) -> usize {
        let Some(first) = text.chars().next() else { return 0 };
        let is_one_of = |letters: &[&str]| letters.iter().any(|letter| text.starts_with(letter));
        let is_letter = match self {
            Self::Iast | Self::Iso15919 => return marked::letter_length(text),
            Self::Itrans => {
                let letter = itrans::first_letter(text).filter(|(_, sounds)| !sounds.is_empty());
                return letter.map_or(0, |(spelling, _)| spelling.len());
            }
            Self::Slp1 => first == '~' || first.is_ascii_alphabetic(),
            Self::Wx if is_one_of(&["LV", "lY"]) => return 2,
            Self::Wx => first.is_ascii_alphabetic() && !"VY".contains(first),
            Self::HarvardKyoto => "abcdeghijklmnoprstuvyzADGHIJLMNRSTU~".contains(first),
            Self::Velthuis
                if is_one_of(&[
                    ".r", ".R", ".l", ".L", ".m", ".h", ".t", ".d", ".n", ".s", ".a", "\"n", "\"s", "~n", "~m",
                ]) =>
            {
                return 2;
            }
            Self::Velthuis => "abcdeghijklmnoprstuvyAILU".contains(first),
            _ => indic::is_letter(first, self),
        };
        if is_letter { first.len_utf8() } else { 0 }
    }

    /// The length of the sign with which `rest` begins, if it is no letter and yet goes on with `word`.
    pub(crate) fn sign_length(self, word: &str, rest: &str) -> usize {
        let before_letter = |sign: &str| rest.strip_prefix(sign).is_some_and(|after| self.letter_length(after) > 0);
        match self {
            Self::Velthuis if before_letter("{}") => 2,
            Self::HarvardKyoto | Self::Itrans if before_letter("_") => 1,
            Self::Itrans
                if let Some((spelling @ (".h" | "{}" | "\\'" | "\\`" | "\\\"" | "\\_"), _)) =
                    itrans::first_letter(rest) =>
            {
                spelling.len()
            }
            _ => self.variant_length(word, rest),
        }
    }
}
