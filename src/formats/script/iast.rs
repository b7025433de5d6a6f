//! IAST to SLP1 and back, by tables. A test in `sanskrit/sounds.rs` keeps them equal to the transliterator, which is too slow for
//! whole word lists. The build script shares this file, so it imports nothing.

/// The sounds that IAST writes with a mark.
#[rustfmt::skip]
const MARKED: [(char, char); 17] = [
    ('A', 'ā'), ('I', 'ī'), ('S', 'ś'), ('z', 'ṣ'), ('R', 'ṇ'), ('f', 'ṛ'), ('U', 'ū'), ('w', 'ṭ'),
    ('q', 'ḍ'), ('M', 'ṃ'), ('N', 'ṅ'), ('Y', 'ñ'), ('H', 'ḥ'), ('F', 'ṝ'), ('x', 'ḷ'), ('X', 'ḹ'), ('L', 'ḻ'),
];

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
            'K' | 'G' | 'C' | 'J' | 'W' | 'Q' | 'T' | 'D' | 'P' | 'B' => {
                iast.extend([marked(sound.to_ascii_lowercase()), 'h'])
            }
            'a'..='e' | 'g'..='p' | 'r'..='v' | 'y' => iast.push(sound),
            _ => iast.push(marked(sound)),
        }
    }
    iast
}
