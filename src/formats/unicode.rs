//! One spelling for text that looks the same and is typed in several ways, in any language.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

/// Zero-width spaces and joiners, marks of direction, and the soft hyphen.
pub(crate) fn is_invisible(c: char) -> bool {
    matches!(c, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}')
}

/// Composed Unicode with no invisible characters.
pub(crate) fn normalize_unicode(text: &str) -> Cow<'_, str> {
    let is_normal = |line: &str| is_plain_latin(line) || (!line.contains(is_invisible) && is_nfc(line));
    if is_plain_latin(text) || text.lines().all(is_normal) {
        return text.into();
    }
    text.chars().filter(|&c| !is_invisible(c)).nfc().collect::<String>().into()
}

/// Whether every character is visible, and below the combining marks or a composed Latin letter such as `ṃ`.
/// Such text is normal, and this is much quicker to tell.
fn is_plain_latin(text: &str) -> bool {
    let bytes = text.as_bytes();
    let is_other = |(&lead, &next): (&u8, &u8)| {
        (lead >= 0xcc) & !((lead == 0xe1) & (next & 0xfc == 0xb8)) | (lead == 0xc2) & (next == 0xad)
    };
    // With no early exit the loop runs on vectors.
    !bytes.iter().zip(bytes.get(1..).unwrap_or_default()).fold(false, |found, pair| found | is_other(pair))
}
