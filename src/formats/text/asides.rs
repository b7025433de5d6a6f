//! What stands in a line and is not its text: verse numbers, verse ids, and editors' remarks.

use std::ops::Range;

use crate::formats::script::Script;

pub(super) const DANDAS: [char; 4] = ['|', '/', '।', '॥'];
const OPENING: [char; 4] = ['(', '[', '{', '<'];
const CLOSING: [char; 4] = [')', ']', '}', '>'];
/// Between the parts of a number such as `1,002.3` or `4.5*0012_01`.
const INSIDE_NUMBER: [char; 9] = ['.', ',', '-', '–', ':', '*', '_', '@', '/'];
/// After an abbreviation. Devanagari's zero is often typed for its own sign.
const ABBREVIATING: [char; 3] = ['.', '॰', '०'];
/// No id or remark is longer, so the search for its end stays short.
const LONGEST_ID: usize = 80;
const LONGEST_REMARK: usize = 600;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// `१-१` in `॥१-१॥`
    Number,
    /// `Hit_1.7`, `BhG 1.1` or `01001001a`
    Id,
    /// `[cf. p. 12]`, with its brackets.
    Remark,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Aside {
    pub span: Range<usize>,
    pub kind: Kind,
}

/// The asides of `text`, in order. None overlaps another or a line break.
pub(super) fn find(text: &str, script: Script) -> Vec<Aside> {
    let (mut found, mut at) = (Vec::<Aside>::new(), 0);
    while let Some(ahead) = text[at..].find(|c: char| c.is_numeric() || ['[', '{', '<'].contains(&c)) {
        let (free, start) = (found.last().map_or(0, |last| last.span.end), at + ahead);
        let aside = match text[start..].starts_with(char::is_numeric) {
            true => reference(text, free, start, script),
            false => remark(text, start, script),
        };
        let digits = || text[start..].find(|c: char| !c.is_numeric()).unwrap_or(text.len() - start);
        at = aside.as_ref().map_or_else(|| start + digits().max(1), |aside| aside.span.end);
        found.extend(aside);
    }
    found
}

/// Whether one of `words` is one that English can hardly do without, and that Sanskrit lacks.
pub(super) fn is_english<'a>(mut words: impl Iterator<Item = &'a str>) -> bool {
    const ENGLISH: [&str; 12] = ["the", "of", "and", "by", "in", "is", "for", "from", "with", "this", "see", "not"];
    words.any(|word| ENGLISH.iter().any(|known| word.eq_ignore_ascii_case(known)))
}

/// The brackets that open at `start`, if they hold something other than Sanskrit or an id.
fn remark(text: &str, start: usize, script: Script) -> Option<Aside> {
    let rest = &text[start + 1..text.floor_char_boundary(start + LONGEST_REMARK)];
    let closing = CLOSING[OPENING.iter().position(|&bracket| text[start..].starts_with(bracket))?];
    let inside = &rest[..rest.find([closing, '\n']).filter(|&end| rest[end..].starts_with(closing))?];
    let span = start..start + inside.len() + 2;
    let is_remark = match inside.find(char::is_numeric) {
        Some(digit) => {
            let id = reference(text, start, start + 1 + digit, script);
            inside.contains(char::is_alphabetic) && id.is_none_or(|id| text[id.span] != *inside.trim())
        }
        None => has_foreign_letter(inside, script) || is_english(inside.split_whitespace()),
    };
    is_remark.then_some(Aside { span, kind: Kind::Remark })
}

fn has_foreign_letter(mut text: &str, script: Script) -> bool {
    while let Some(first) = text.chars().next() {
        let length = script.letter_length(text);
        if length == 0 && first.is_alphabetic() {
            return true;
        }
        text = &text[length.max(first.len_utf8())..];
    }
    false
}

/// The verse number or id whose first digit is at `digit`. The text before `free` is taken.
fn reference(text: &str, free: usize, digit: usize, script: Script) -> Option<Aside> {
    let from = text.floor_char_boundary(digit.saturating_sub(LONGEST_ID)).max(free);
    let to = text.floor_char_boundary(digit + LONGEST_ID);
    let line_start = text[from..digit].rfind('\n').map_or(from, |at| from + at + 1);
    let (before, rest) = (&text[line_start..digit], text[digit..to].split('\n').next().unwrap_or_default());
    let (number, after) = rest.split_at(number_length(rest));
    let end = digit + number.len();
    if let Some(label) = label_length(before, number, after, script) {
        // After a siglum anything may follow, as in `Hit_0.A`.
        let tail =
            if before.ends_with('_') { first_run(after).trim_end_matches(|c: char| !c.is_alphanumeric()) } else { "" };
        return Some(Aside { span: digit - label..end + tail.len(), kind: Kind::Id });
    }
    let (left, right) = (before.trim_end(), after.trim_start());
    let closes = right.starts_with(DANDAS) || right.starts_with("..");
    if before.ends_with(is_letter) {
        // A digit on a word may mark a note or a long vowel.
        return (closes && !number.ends_with(char::is_alphabetic))
            .then_some(Aside { span: digit..end, kind: Kind::Number });
    }
    let is_first = !before.contains(char::is_alphabetic) && (line_start == 0 || text[..line_start].ends_with('\n'));
    let is_placed =
        is_first || closes || left.ends_with(DANDAS) || left.ends_with("..") || !after.contains(char::is_alphabetic);
    match number.contains(char::is_alphabetic) {
        true => Some(Aside { span: digit..end, kind: Kind::Id }),
        false => is_placed.then_some(Aside { span: digit..end, kind: Kind::Number }),
    }
}

/// Vowel signs are alphabetic, but a virāma and combining marks are not.
pub(super) fn is_letter(c: char) -> bool {
    c.is_alphabetic() || (!c.is_ascii() && unicode_normalization::char::is_combining_mark(c))
}

fn ends_run(c: char) -> bool {
    c.is_whitespace() || DANDAS.contains(&c) || OPENING.contains(&c) || CLOSING.contains(&c)
}

fn first_run(text: &str) -> &str {
    text.split(ends_run).next().unwrap_or_default()
}

fn last_run(text: &str) -> &str {
    text.rsplit(ends_run).next().unwrap_or_default()
}

/// The length of the number with which `text` begins, with the letters of its pādas.
fn number_length(text: &str) -> usize {
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(char::is_numeric);
        let after_letters = rest.trim_start_matches(is_letter);
        let letters = &rest[..rest.len() - after_letters.len()];
        let are_padas = letters.len() <= 4 && letters.bytes().all(|letter| matches!(letter, b'a'..=b'h'));
        if are_padas || (letters.len() == 1 && letters != letters.to_lowercase()) {
            rest = after_letters;
        }
        match rest.strip_prefix(INSIDE_NUMBER).unwrap_or(rest) {
            next if next.starts_with(char::is_numeric) => rest = next,
            _ => return text.len() - rest.len(),
        }
    }
}

/// How many bytes at the end of `before` name the work to which `number` belongs, if any do.
fn label_length(before: &str, number: &str, after: &str, script: Script) -> Option<usize> {
    let spaced = before.trim_end_matches(' ');
    let mut label = last_run(spaced).trim_start_matches(|c: char| !c.is_alphabetic());
    let is_attached = spaced.len() == before.len();
    let has_parts = number.contains(INSIDE_NUMBER);
    let starts_with_capital = label.starts_with(char::is_uppercase);
    let mut front = &spaced[..spaced.len() - label.len()];
    if label.is_empty() || !label.ends_with(|c| is_letter(c) || c == '_' || ABBREVIATING.contains(&c)) {
        return None;
    }
    // `Bh. G. 1.1`
    while let earlier = last_run(front.trim_end_matches(' '))
        && label.ends_with(ABBREVIATING)
        && earlier.ends_with(ABBREVIATING)
        && earlier.starts_with(char::is_alphabetic)
        && earlier.chars().count() <= 4
    {
        front = &front[..front.trim_end_matches(' ').len() - earlier.len()];
        label = &spaced[front.len()..];
    }
    let (left, right) = (front.trim_end(), after.trim_start());
    let is_closed =
        right.is_empty() || right.starts_with(DANDAS) || right.starts_with(CLOSING) || right.starts_with("..");
    let is_between_dandas = is_closed && ["||", "//", "॥", "।।", ".."].iter().any(|danda| left.ends_with(danda));
    let is_enclosed = is_between_dandas || (is_closed && (left.ends_with(DANDAS) || left.ends_with(OPENING)));
    let is_siglum = if label.contains('_') {
        label.ends_with('_') || starts_with_capital
    } else if script.is_marked_roman() {
        let has_inner_capital = label.chars().skip(1).any(char::is_uppercase);
        let is_short_and_first = left.is_empty() && label.chars().count() <= 5;
        (has_inner_capital && (has_parts || is_attached || is_enclosed))
            || (starts_with_capital && has_parts && (is_attached || is_enclosed || is_short_and_first))
            || (is_between_dandas && (starts_with_capital || label.ends_with(ABBREVIATING)))
    } else if script.is_indic() {
        label.is_ascii() || (is_between_dandas && has_parts) || (is_enclosed && label.ends_with(ABBREVIATING))
    } else {
        // In the ASCII schemes a capital tells nothing.
        has_parts && (is_between_dandas || !label.contains(|c| "aiueoAIUEO".contains(c)))
    };
    is_siglum.then_some(before.len() - front.len())
}

/// An id as a `sent_id`, which has no spaces.
pub(super) fn name(id: &str) -> String {
    id.split_whitespace().collect::<Vec<_>>().join("_")
}

/// The id of the whole verse, for that of a line such as `1.2ab` or `1.2/1`.
pub(super) fn verse_of(id: &str) -> &str {
    let whole = id.rsplit_once('/').map_or_else(|| id.trim_end_matches(|c| matches!(c, 'a'..='h')), |(verse, _)| verse);
    if whole.ends_with(char::is_numeric) { whole } else { id }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The asides of `text`, each after the first letter of its kind.
    fn shown(text: &str) -> String {
        let show = |aside: Aside| format!("{}:{}", &format!("{:?}", aside.kind)[..1], &text[aside.span]);
        find(text, Script::detect(text).unwrap_or(Script::Itrans)).into_iter().map(show).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ids_as_editions_print_them() {
        for (text, expected) in [
            ("yāti // Kir_3.14 //", "I:Kir_3.14"),
            ("yāti //AP_1.002cd/", "I:AP_1.002cd"),
            ("yāti || ViP 1,2.3 ||", "I:ViP 1,2.3"),
            ("yāti || Manu 12 ||", "I:Manu 12"),
            ("yāti || Bh. G. 2.4 ||", "I:Bh. G. 2.4"),
            ("yāti (MBh 3.4)", "I:MBh 3.4"),
            ("yāti [Ragh 3.4]", "I:Ragh 3.4"),
            ("RV_1,002.03a vāyo", "I:RV_1,002.03a"),
            ("03004005c\tyāti", "I:03004005c"),
            ("01,002.000*0003_01 yāti", "N:01,002.000*0003_01"),
            ("BhP_01.02.003/1 yāti", "I:BhP_01.02.003/1"),
            ("KAZ01.2.03/ yāti", "I:KAZ01.2.03"),
            ("Bhg_02.003a [=MBh_06,024.003a] yāti", "I:Bhg_02.003a R:[=MBh_06,024.003a]"),
            ("याति॥२-३॥", "N:२-३"),
            ("याति ॥ भ० गी० २.३ ॥", "I:भ० गी० २.३"),
            ("ಯಾತಿ ॥ ೨೩ ॥", "N:೨೩"),
            ("yAti .. 2-3..", "N:2-3"),
            ("yAti || BhG 2.3 ||", "I:BhG 2.3"),
        ] {
            assert_eq!(shown(text), expected);
        }
    }

    #[test]
    fn no_word_is_taken_for_an_id() {
        for (text, expected) in [
            ("rāmaḥ 3 phalāni khādati", ""),
            ("Rāmaḥ 3 phalāni khādati", ""),
            ("yāti2 vanam o3m", ""),
            ("|| svāhā 2.3 ||", "N:2.3"),
            ("याति । स्वाहा २.३ ॥", "N:२.३"),
            ("2.rāmaḥ yāti", "N:2"),
            ("[sūta uvāca] yāti", ""),
        ] {
            assert_eq!(shown(text), expected, "{text}");
        }
    }
}
