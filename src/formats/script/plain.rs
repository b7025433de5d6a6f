//! Short cuts for text that has only the ordinary letters of Sanskrit, which is nearly all that a parser reads.
//!
//! Each gives `None` at anything else, and a test keeps them equal to the transliterator.

use super::Script;

const SLP1_CONSONANTS: &str = "kKgGNcCjJYwWqQRtTdDn pPbBmyr l  vSzsh";
const SLP1_VOWELS: &str = "aAiIuUfx  eE  oO";
const SLP1_VOWEL_SIGNS: &str = "AiIuUfF  eE  oO";
const WX: &str = "aAiIuUqQeEoOMHkKgGfcCjJFtTdDNwWxXnpPbBmyrlvSRsh";
const WX_IN_SLP1: &str = "aAiIuUfFeEoOMHkKgGNcCjJYwWqQRtTdDnpPbBmyrlvSzsh";

/// What stands in tags and between words, and is the same in all these scripts.
fn is_neutral(sign: char) -> bool {
    matches!(sign, '0'..='9' | '{' | '}' | '(' | ')' | ';' | '/' | '-' | '_' | '#' | ',' | ' ')
}

/// The sound that stands in `sounds` where `letter` stands after `first` in Unicode.
fn in_row(letter: char, first: char, sounds: &str) -> Option<char> {
    let sound = sounds.as_bytes().get((letter as usize).checked_sub(first as usize)?)?;
    Some(char::from(*sound)).filter(|sound| *sound != ' ')
}

/// `text` in SLP1.
pub(super) fn read(text: &str, script: Script) -> Option<String> {
    let mut sounds = String::with_capacity(text.len());
    let mut has_inherent_a = false;
    for letter in text.chars() {
        let follows_consonant = std::mem::take(&mut has_inherent_a);
        match (script, letter) {
            (Script::Devanagari | Script::Wx, _) if is_neutral(letter) => sounds.push(letter),
            (Script::Wx, _) => sounds.push(char::from(WX_IN_SLP1.as_bytes()[WX.find(letter)?])),
            (Script::Devanagari, 'ं') => sounds.push('M'),
            (Script::Devanagari, 'ः') => sounds.push('H'),
            (Script::Devanagari, 'अ'..='औ') => sounds.push(in_row(letter, 'अ', SLP1_VOWELS)?),
            (Script::Devanagari, 'क'..='ह') => {
                sounds.extend([in_row(letter, 'क', SLP1_CONSONANTS)?, 'a']);
                has_inherent_a = true;
            }
            (Script::Devanagari, _) if follows_consonant => {
                sounds.pop();
                sounds.extend(if letter == '्' { None } else { Some(in_row(letter, 'ा', SLP1_VOWEL_SIGNS)?) });
            }
            _ => return None,
        }
    }
    Some(sounds)
}

/// `slp1` in IAST.
pub(super) fn write_iast(slp1: &str) -> Option<String> {
    let is_plain = |(before, sound): (char, char)| {
        // The transliterator reads some letters with a digit after them as the sounds of other languages.
        let is_foreign = sound == '0' || (before, sound) == ('r', '2');
        let is_ordinary =
            is_neutral(sound) || (sound.is_ascii_alphabetic() && !matches!(sound, 'L' | 'V' | 'X' | 'Z' | 'x'));
        is_ordinary && !is_foreign && !super::lipi::are_one_letter(Script::Iast, before, sound)
    };
    " ".chars().chain(slp1.chars()).zip(slp1.chars()).all(is_plain).then(|| super::iast::to_iast(slp1))
}

#[cfg(test)]
mod tests {
    use super::super::lipi;
    use super::*;

    #[test]
    fn the_short_cuts_give_what_the_transliterator_gives() {
        let (mut random, mut taken) = (fastrand::Rng::with_seed(1), 0);
        let ascii: Vec<char> = (' '..='~').chain("aaaaaaoMoM".chars()).collect();
        let devanagari: Vec<char> = ('\u{901}'..='\u{94d}').chain("्््ओं1{};-_ ".chars()).collect();
        for _ in 0..10_000 {
            let [roman, indic] = [&ascii, &devanagari]
                .map(|letters| (0..4).map(|_| random.choice(letters).unwrap()).collect::<String>());
            let both_ways = [
                read(&roman, Script::Wx).map(|quick| (quick, lipi::read(&roman, Script::Wx))),
                read(&indic, Script::Devanagari).map(|quick| (quick, lipi::read(&indic, Script::Devanagari))),
                write_iast(&roman).map(|quick| (quick, lipi::write(&roman, Script::Iast))),
            ];
            for (quick, full) in both_ways.into_iter().flatten() {
                assert_eq!(quick, full, "{roman} {indic}");
                taken += 1;
            }
        }
        assert!(taken > 5_000);
    }
}
