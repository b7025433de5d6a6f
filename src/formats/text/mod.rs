//! Plain text: a sentence on each line, and a word between spaces.

use std::ops::Range;

use unicode_normalization::char::is_combining_mark;

use crate::error::Fault;
use crate::formats::input::{Input, Line};
use crate::formats::script::Script;
use crate::formats::unicode::is_invisible;
use crate::model::lattice::MAX_WORD_BYTES;

/// A line with more words and marks is no sentence, and would fill the memory.
const MAX_TOKENS: usize = 100_000;
/// A line of IAST may have no marked letter, and is then known by so many lines at the top of its file.
const TELLING_LINES: usize = 60;

/// One word of a line, or one run of punctuation.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Token {
    /// As written, with the parentheses of a supplied word.
    pub form: String,
    /// The letters and hyphens alone, for the analyser. Empty for punctuation.
    pub bare: String,
    /// It stands in parentheses: the reader has supplied it.
    pub is_supplied: bool,
    /// A daṇḍa, a verse number or another mark.
    pub is_punctuation: bool,
    /// No space stands between it and the next token.
    pub is_joined_to_next: bool,
    /// The bytes of `form` in the line's text.
    pub span: Range<usize>,
}

/// One line of a text.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct TextLine {
    pub line: Line,
    /// `None` for ASCII that nobody has named.
    pub script: Option<Script>,
}

/// Every line, blank ones and comments too, each with its script: the one `named`, or else the one that it shows.
pub(crate) fn lines(mut input: Input, named: Option<Script>) -> impl Iterator<Item = Result<TextLine, Fault>> {
    let is_iast =
        input.peek(TELLING_LINES).any(|line| !is_blank_or_comment(line) && Script::detect(line) == Some(Script::Iast));
    let with_script = move |line: Line| {
        let script = named.or_else(|| Script::detect(&line.text)).or(is_iast.then_some(Script::Iast));
        TextLine { line, script }
    };
    input.map(move |line| line.map(with_script))
}

/// The lines that are neither blank nor comments, each with its script.
pub(crate) fn sentences(
    input: Input,
    named: Option<Script>,
) -> impl Iterator<Item = Result<(Line, Option<Script>), Fault>> {
    let lines = lines(input, named).map(|read| read.map(|TextLine { line, script }| (line, script)));
    lines.filter(|read| !read.as_ref().is_ok_and(|(line, _)| is_blank_or_comment(&line.text)))
}

pub(crate) fn is_blank_or_comment(line: &str) -> bool {
    line.chars().find(|&c| !c.is_whitespace() && !is_invisible(c)).is_none_or(|first| first == '#')
}

/// What stands between the spaces of a line, in any language. The error is that there is too much of it.
pub(crate) fn words(line: &str) -> Result<Vec<&str>, String> {
    let visible = line.split_whitespace().filter(|word| !word.chars().all(is_invisible));
    let words: Vec<&str> = visible.take(MAX_TOKENS + 1).collect();
    if words.iter().any(|word| word.len() > MAX_WORD_BYTES) {
        return Err(format!("over {MAX_WORD_BYTES} bytes follow each other with no space"));
    }
    if words.len() > MAX_TOKENS { Err(too_many_tokens()) } else { Ok(words) }
}

fn too_many_tokens() -> String {
    format!("the line has more than {MAX_TOKENS} words; put each sentence on a line of its own")
}

/// The tokens of a line, or a fault that names the first character that is not Sanskrit in `script`.
pub(crate) fn read(file: &str, line: &Line, script: Script) -> Result<Vec<Token>, Fault> {
    let text = line.text.as_str();
    let fault = |span: Range<usize>, message: String| Fault::marking(file, (text, line.number), span, message);
    let mut tokens: Vec<Token> = Vec::with_capacity(words(text).map_err(|cause| fault(0..0, cause))?.len());
    let (mut at, mut open) = (0, None);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        if first.is_whitespace() || (is_invisible(first) && word_length(rest, script) == 0) {
            tokens.last_mut().into_iter().for_each(|token| token.is_joined_to_next &= !first.is_whitespace());
            at += first.len_utf8();
            continue;
        }
        let inside = rest.strip_prefix('(').unwrap_or(rest);
        let (start, letters) = (rest.len() - inside.len(), word_length(inside, script));
        let (length, bare) = if letters > 0 {
            open = open.or((start > 0).then_some(at));
            let closes = open.is_some() && inside[letters..].starts_with(')');
            (start + letters + usize::from(closes), bare_word(&inside[..letters], script))
        } else if is_mark(first) {
            let is_over =
                |&(at, c): &(usize, char)| !is_mark(c) || word_length(rest[at..].trim_start_matches('('), script) > 0;
            (rest.char_indices().skip(1).find(is_over).map_or(rest.len(), |(at, _)| at), String::new())
        } else {
            let (code, name) = (u32::from(first), name_of(script));
            let message = format!("`{first}` (U+{code:04X}) is not Sanskrit in {name}");
            return Err(fault(at..at + first.len_utf8(), message)
                .with_help("if the text is in another script, name it with --script"));
        };
        if tokens.len() == MAX_TOKENS {
            return Err(fault(at..at + length, too_many_tokens()));
        }
        let form = rest[..length].to_owned();
        let is_supplied = letters > 0 && open.is_some();
        open = open.filter(|_| !form.contains(')'));
        let span = at..at + length;
        tokens.push(Token { form, bare, is_supplied, is_punctuation: letters == 0, is_joined_to_next: true, span });
        at += length;
    }
    tokens.last_mut().into_iter().for_each(|token| token.is_joined_to_next = false);
    match open {
        Some(at) => Err(fault(at..at + 1, "this `(` has no `)`".to_owned())),
        None => Ok(tokens),
    }
}

fn name_of(script: Script) -> &'static str {
    match script {
        Script::Devanagari => "Devanagari",
        Script::Iast => "IAST",
        Script::Slp1 => "SLP1",
        Script::Wx => "WX",
        Script::HarvardKyoto => "Harvard-Kyoto",
        Script::Velthuis => "Velthuis",
    }
}

/// Punctuation, or a digit of a verse number.
fn is_mark(c: char) -> bool {
    c.is_ascii_digit() || matches!(c, '।'..='॰') || ".,;:!?|/()[]\"'‘’“”«»-–—…".contains(c)
}

/// The length in bytes of the word with which `text` begins.
fn word_length(text: &str, script: Script) -> usize {
    let mut end = 0;
    loop {
        let rest = &text[end..];
        // A hyphen or an avagraha is part of a word only before a letter.
        let after_sign = match script {
            Script::Velthuis if rest.starts_with(".a") => &rest[1..],
            Script::Velthuis if rest.starts_with("{}") && end > 0 => &rest[2..],
            Script::HarvardKyoto if rest.starts_with('_') && end > 0 => &rest[1..],
            _ => rest.strip_prefix('-').filter(|_| end > 0).unwrap_or(rest),
        };
        let is_quote = end == 0 && after_sign.starts_with('\'') && closes_quote(after_sign);
        let after_sign = after_sign.strip_prefix(['\'', '’']).filter(|_| !is_quote).unwrap_or(after_sign);
        let letter = match after_sign.chars().next() {
            // A colon is often typed for a visarga.
            Some(':') if script == Script::Devanagari && end > 0 => 1,
            Some(c) if end > 0 && is_invisible(c) => c.len_utf8(),
            Some(c) if end > 0 && script == Script::Iast && is_combining_mark(c) => accent_length(&text[..end], c),
            _ => letter_length(after_sign, script),
        };
        if letter == 0 {
            return end;
        }
        end += rest.len() - after_sign.len() + letter;
    }
}

/// Whether the `'` with which `text` begins is answered by one at the end of a word.
fn closes_quote(text: &str) -> bool {
    const FURTHEST_BYTE: usize = 2_000;
    let mut words = text[1..text.floor_char_boundary(FURTHEST_BYTE)].split_whitespace().take(50);
    words.any(|word| word.trim_end_matches(|c| c != '\'' && is_mark(c)).ends_with('\''))
}

/// The length of the combining `mark`, if it makes a letter of IAST with the end of `word`.
fn accent_length(word: &str, mark: char) -> usize {
    let start = word.rfind(|c| !is_combining_mark(c)).unwrap_or(0);
    let letter = format!("{}{mark}", &word[start..]);
    let letter = Script::Iast.normalize(&letter);
    if letter_length(&letter, Script::Iast) == letter.len() { mark.len_utf8() } else { 0 }
}

/// The length of the letter with which `text` begins, or 0.
fn letter_length(text: &str, script: Script) -> usize {
    let Some(first) = text.chars().next() else { return 0 };
    let is_letter = match script {
        Script::Devanagari => {
            matches!(first, 'ँ'..='ः' | 'अ'..='ऌ' | 'ए' | 'ऐ' | 'ओ'..='न' | 'प'..='र' | 'ल' | 'ळ' | 'व'..='ह')
                || matches!(first, 'ऽ'..='ॄ' | 'े' | 'ै' | 'ो'..='्' | 'ॐ' | 'ॠ'..='ॣ')
        }
        Script::Iast => first.to_lowercase().all(|c| "abcdeghijklmnoprstuvyāīūṛṝḷḹṃṁḥṅñṭḍṇśṣïü".contains(c)),
        Script::Slp1 => first == '~' || (first.is_ascii_alphabetic() && !"VZ".contains(first)),
        Script::Wx => first.is_ascii_alphabetic() && !"VY".contains(first),
        Script::HarvardKyoto => "abcdeghijklmnoprstuvyzADGHIJMNRSTU".contains(first),
        Script::Velthuis => {
            let marked = [".r", ".R", ".l", ".L", ".m", ".h", ".t", ".d", ".n", ".s", "\"n", "\"s", "~n"];
            if marked.iter().any(|letter| text.starts_with(letter)) {
                return 2;
            }
            "abcdeghijklmnoprstuvyAIU".contains(first)
        }
    };
    if is_letter { first.len_utf8() } else { 0 }
}

pub(crate) fn bare_word(word: &str, script: Script) -> String {
    let avagraha = if script == Script::Devanagari { "ऽ" } else { "'" };
    word.replace(['’', '\''], avagraha).replace(':', "ः")
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn tokens(text: &str, script: Script) -> Result<Vec<Token>, Fault> {
        read("in", &Line { number: 1, text: text.to_owned() }, script)
    }

    /// Each token's form, with `+` before a supplied word and `!` before punctuation.
    fn shown(text: &str, script: Script) -> String {
        let sign =
            |token: &Token| ["", "+", "!"][usize::from(token.is_supplied) + 2 * usize::from(token.is_punctuation)];
        tokens(text, script).unwrap().iter().map(|it| format!("{}{}", sign(it), it.form)).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn dandas_and_verse_numbers_are_punctuation() {
        assert_eq!(shown("रामः गच्छति।।१.२॥", Script::Devanagari), "रामः गच्छति !।।१.२॥");
        assert_eq!(shown("so 'pi, rāja-putraḥ || 12 ||", Script::Iast), "so 'pi !, rāja-putraḥ !|| !12 !||");
        assert_eq!(shown("'rāma' iti", Script::Iast), "!' rāma !' iti");
        assert_eq!(shown("raama.h \"siva.h.", Script::Velthuis), "raama.h \"siva.h !.");
    }

    #[test]
    fn words_in_parentheses_are_supplied() {
        assert_eq!(shown("(aham) (tat vanam) yāmi (1)", Script::Iast), "+(aham) +(tat +vanam) yāmi !(1)");
        assert_eq!(tokens("(aham)", Script::Iast).unwrap()[0].bare, "aham");
        assert_eq!(tokens("a (b", Script::Iast).unwrap_err().message(), "this `(` has no `)`");
    }

    #[test]
    fn a_foreign_character_is_named() {
        let message = |text, script| tokens(text, script).unwrap_err().message().to_owned();
        assert_eq!(message("the fox", Script::Iast), "`f` (U+0066) is not Sanskrit in IAST");
        assert_eq!(message("rāma", Script::Slp1), "`ā` (U+0101) is not Sanskrit in SLP1");
        assert!(message("राम goes", Script::Devanagari).starts_with("`g`"));
        assert!(message("cate\u{301}", Script::Iast).contains("U+0301"));
        assert_eq!(shown("ra\u{304}mah\u{323}", Script::Iast), "ra\u{304}mah\u{323}");
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn nothing_is_lost_and_nothing_panics(text in "[aāk.h\"~{}_()'’:|1 \\-रा्।\u{304}]{0,12}") {
            for &script in <Script as clap::ValueEnum>::value_variants() {
                if let Ok(tokens) = tokens(&text, script) {
                    prop_assert_eq!(tokens.iter().map(|it| &*it.form).collect::<String>(), text.replace(' ', ""));
                    prop_assert!(tokens.iter().all(|it| text[it.span.clone()] == it.form));
                }
            }
        }
    }
}
