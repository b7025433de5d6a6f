//! One spelling for text that looks the same and is typed in several ways, in any language.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

/// Zero-width spaces and joiners, marks of direction, and the soft hyphen.
pub(crate) fn is_invisible(c: char) -> bool {
    matches!(c, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}')
}

/// Composed Unicode with no invisible characters.
pub(crate) fn normalize_unicode(text: &str) -> Cow<'_, str> {
    let is_normal = |line: &str| is_plain(line) || (!line.contains(is_invisible) && is_nfc(line));
    if is_plain(text) || text.lines().all(is_normal) {
        return text.into();
    }
    text.chars().filter(|&c| !is_invisible(c)).nfc().collect::<String>().into()
}

/// Whether the text has only visible characters that never compose: those below the combining marks, Latin letters
/// such as `ṃ`, and Devanagari without nukta or accents. Such text is normal, and this is much quicker to tell.
fn is_plain(text: &str) -> bool {
    let bytes = text.as_bytes();
    let is_other = |(&byte, &next): (&u8, &u8)| {
        let is_latin = (byte == 0xe1) & (next & 0xfc == 0xb8);
        let is_devanagari = (byte == 0xe0) & (next & 0xfe == 0xa4);
        let is_nukta_or_accent = (byte == 0xa4) & (next == 0xbc) | (byte == 0xa5) & (next & 0xf0 == 0x90);
        let is_soft_hyphen = (byte == 0xc2) & (next == 0xad);
        (byte >= 0xcc) & !is_latin & !is_devanagari | is_nukta_or_accent | is_soft_hyphen
    };
    // With no early exit the loop runs on vectors.
    !bytes.iter().zip(bytes.get(1..).unwrap_or_default()).fold(false, |found, pair| found | is_other(pair))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whatever_is_taken_for_plain_is_normal() {
        let plain: Vec<char> = ('\0'..='\u{ffff}').filter(|c| is_plain(&c.to_string())).collect();
        assert!(plain.contains(&'ṃ') && plain.contains(&'्') && !plain.iter().copied().any(is_invisible));
        assert!(
            plain.iter().all(|&first| is_nfc(&plain.iter().flat_map(|&second| [first, second]).collect::<String>()))
        );
    }
}
