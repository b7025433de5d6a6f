//! What GRETIL and other publishers put around a text: a header above it, and notes between its lines.

use super::{asides, is_blank_or_comment, read};
use crate::formats::input::Line;
use crate::formats::script::Script;

/// A header ends within so many lines.
pub(super) const LONGEST: usize = 400;

pub(super) fn names_gretil(line: &str) -> bool {
    line.as_bytes().windows(6).any(|letters| letters.eq_ignore_ascii_case(b"gretil"))
}

/// How many of the first `lines` of a file are GRETIL's header.
pub(super) fn length(lines: &[&str], named: Option<Script>) -> usize {
    let is_heading = |line: &str, name: &str| line.trim_start_matches('#').trim() == name;
    // Files since 2019 have two headings.
    if let Some(start) = lines.iter().position(|line| is_heading(line, "Header"))
        && let Some(length) = lines[start..].iter().position(|line| is_heading(line, "Text"))
        && lines[..start + length].iter().any(|line| names_gretil(line))
    {
        return start + length + 1;
    }
    // Older ones end their notice with GRETIL's address. A remark under a text, or in a comment, is no header.
    let is_text = |line: &&str| is_sanskrit(line, named.or_else(|| Script::detect(line)).unwrap_or(Script::Iast));
    let is_verse = |line: &&str| is_text(line) && line.contains(asides::DANDAS) && !line.is_ascii();
    // Above the notice's first words, even what looks like a verse is a title or an example.
    let notice = lines.iter().position(|line| line.contains("GRETIL TEXT FILE")).unwrap_or(0);
    let first_verse = lines[notice..].iter().position(is_verse).map_or(lines.len(), |at| notice + at);
    let is_notice = |line: &&str| !is_blank_or_comment(line) && names_gretil(line);
    let Some(last) = lines[..first_verse].iter().rposition(is_notice) else { return 0 };
    let (above, below) = lines.split_at(last + 1);
    let is_mostly_text = above.iter().filter(|line| is_text(line) && !line.is_ascii()).count() * 2
        > above.iter().filter(|line| !is_blank_or_comment(line)).count();
    if is_mostly_text || !below.iter().any(is_text) { 0 } else { above.len() }
}

fn is_sanskrit(text: &str, script: Script) -> bool {
    let tokens = read("", &Line { number: 1, text: text.to_owned() }, script).unwrap_or_default();
    let words = || tokens.iter().filter(|token| !token.is_punctuation).map(|token| token.form.as_str());
    !is_blank_or_comment(text) && words().next().is_some() && !asides::is_english(words())
}

/// Whether a line of a published text is its editor's. A line of the text with a misprint is not, and will be reported.
pub(super) fn is_note(line: &Line, script: Script) -> bool {
    let text = line.text.trim_start();
    if is_blank_or_comment(text) || !text.contains(char::is_alphabetic) {
        return false;
    }
    match read("", line, script) {
        _ if text.starts_with('%') => true,
        Ok(tokens) => asides::is_english(tokens.iter().map(|token| token.form.as_str())),
        Err(_) if text.contains("://") => true,
        Err(_) if text.contains(['|', '।', '॥']) || text.contains(" /") => false,
        Err(_) => {
            let is_detected = script.is_indic() || script.is_marked_roman();
            (is_detected && text.is_ascii()) || asides::is_english(text.split_whitespace())
        }
    }
}
