//! The words and marks of a sentence.

use std::ops::Range;

use unicode_normalization::char::is_combining_mark;

use super::asides::{self, Kind};
use super::{MAX_TOKENS, too_many_tokens, words};
use crate::error::Fault;
use crate::formats::input::Line;
use crate::formats::script::{AVAGRAHAS, Script, is_accent};
use crate::formats::unicode::is_invisible;

/// One word of a line, or one run of punctuation.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Token {
    /// As written, with the parentheses of a supplied word.
    pub form: String,
    /// The word in its script with the ordinary signs, for the analyser. Empty for punctuation.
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

/// The tokens of a line, or a fault that names the first character that is not Sanskrit in `script`.
///
/// A verse id with letters and an editor's remark in brackets give no token. A bare verse number is punctuation.
pub(crate) fn read(file: &str, line: &Line, script: Script) -> Result<Vec<Token>, Fault> {
    let text = line.text.as_str();
    let fault = |span: Range<usize>, message: String| Fault::marking(file, (text, line.number), span, message);
    let mut tokens: Vec<Token> = Vec::with_capacity(words(text).map_err(|cause| fault(0..0, cause))?.len());
    let (mut at, mut open) = (0, None);
    let mut left_out = asides::find(text, script).into_iter().filter(|aside| aside.kind != Kind::Number).peekable();
    while let Some(first) = text[at..].chars().next() {
        if let Some(aside) = left_out.next_if(|aside| aside.span.start <= at) {
            at = aside.span.end;
            continue;
        }
        let rest = &text[at..left_out.peek().map_or(text.len(), |aside| aside.span.start)];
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
            (start + letters + usize::from(closes), script.plain(&inside[..letters]).into_owned())
        } else if is_mark(first) {
            let is_over =
                |&(at, c): &(usize, char)| !is_mark(c) || word_length(rest[at..].trim_start_matches('('), script) > 0;
            (rest.char_indices().skip(1).find(is_over).map_or(rest.len(), |(at, _)| at), String::new())
        } else {
            let first = culprit(rest, script).unwrap_or(first);
            let (code, name) = (u32::from(first), script.name());
            let message = format!("`{first}` (U+{code:04X}) is not Sanskrit in {name}");
            return Err(fault(at..at + rest.ceil_char_boundary(1), message)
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

/// The combining mark that spoils the letter with which `text` begins, if that is what is wrong with it.
fn culprit(text: &str, script: Script) -> Option<char> {
    let mut letters = text.char_indices();
    let (at, mark) = letters.nth(1).filter(|&(_, c)| is_combining_mark(c))?;
    (script.letter_length(&text[..at]) > 0).then_some(mark)
}

/// Punctuation, a digit of a verse number, or a sign with which editions mark pādas and sandhi.
fn is_mark(c: char) -> bool {
    c.is_numeric() || is_accent(c) || matches!(c, '।'..='॰') || ".,;:!?|/()[]{}<>\"'‘’“”«»-–—…$&%*+^_=°†·¦".contains(c)
}

/// The length in bytes of the word with which `text` begins.
fn word_length(text: &str, script: Script) -> usize {
    if text.starts_with(is_accent) {
        return 0;
    }
    let mut end = 0;
    loop {
        let (word, rest) = text.split_at(end);
        // A hyphen or an avagraha is part of a word only before a letter.
        let after_hyphen = rest.strip_prefix('-').filter(|_| end > 0).unwrap_or(rest);
        let is_quote = end == 0 && rest.starts_with(['\'', '`']) && closes_quote(rest);
        // Two avagrahas stand for a long ā.
        let avagrahas = after_hyphen.chars().take(2).take_while(|c| !is_quote && AVAGRAHAS.contains(c));
        let after_signs = &after_hyphen[avagrahas.map(char::len_utf8).sum()..];
        end += match (script.letter_length(after_signs), rest.chars().next()) {
            (0, Some(c)) if end > 0 && is_invisible(c) => c.len_utf8(),
            (0, _) => {
                let sign = if end > 0 { script.sign_length(word, rest) } else { 0 };
                match sign.max(script.letter_length(rest)).max(restored_length(word, rest, script)) {
                    0 => return end,
                    length => length,
                }
            }
            (letter, _) => rest.len() - after_signs.len() + letter,
        };
    }
}

/// The length of the letters that an editor has restored to `word`, as in `ga[c]chati`, with their brackets.
fn restored_length(word: &str, rest: &str, script: Script) -> usize {
    const MOST_LETTERS: usize = 8;
    let Some(mut inside) = rest.strip_prefix(['[', '<']) else { return 0 };
    for letters in 1..=MOST_LETTERS {
        match script.letter_length(inside) {
            0 => break,
            length => inside = &inside[length..],
        }
        if let Some(after) = inside.strip_prefix([']', '>']) {
            let is_inside_word = script.letter_length(after) > 0 || (letters == 1 && !word.is_empty());
            return if is_inside_word { rest.len() - after.len() } else { 0 };
        }
    }
    0
}

/// Whether the `'` with which `text` begins is answered by one at the end of a word.
fn closes_quote(text: &str) -> bool {
    const FURTHEST_BYTE: usize = 2_000;
    let mut words = text[1..text.floor_char_boundary(FURTHEST_BYTE)].split_whitespace().take(50);
    words.any(|word| word.trim_end_matches(|c| c != '\'' && is_mark(c)).ends_with('\''))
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
        assert!(message("rac\u{327}a", Script::Iast).contains("U+0327"));
        assert_eq!(shown("ra\u{304}mah\u{323}", Script::Iast), "ra\u{304}mah\u{323}");
    }

    #[test]
    fn ids_with_letters_and_remarks_give_no_token() {
        assert_eq!(shown("gacchati // Kir_1.7 //", Script::Iast), "gacchati !// !//");
        assert_eq!(shown("02003004a sa gacchati [cf. p. 12] vanam", Script::Iast), "sa gacchati vanam");
        assert_eq!(shown("गच्छति ॥ Ragh 1.2 ॥", Script::Devanagari), "गच्छति !॥ !॥");
        assert_eq!(shown("[sūta uvāca]", Script::Iast), "![ sūta uvāca !]");
    }

    #[test]
    fn signs_inside_a_word_belong_to_it() {
        let bare = |text, script: Script| -> Vec<String> {
            tokens(text, script).unwrap().iter().map(|it| script.convert(&it.bare, Script::Slp1)).collect()
        };
        assert_eq!(bare("राम: अब्रवीत्: तथाऽऽह क्व१॒॑", Script::Devanagari), ["rAmaH", "abravIt", "", "taTA''ha", "kva"]);
        assert_eq!(bare("āha: du:kham ga[c]chati ’pi", Script::Iast), ["Aha", "", "duHKam", "gacCati", "'pi"]);
        assert_eq!(bare("so.aham.h vAg_hari ..", Script::Itrans), ["so'ham", "vAghari", ""]);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn nothing_is_lost_and_nothing_panics(text in "[aāk.h\"~{}_()'’:|13G<>\\[\\]\\\\ \\-रा्।বৎ\u{304}\u{951}]{0,12}") {
            for &script in <Script as clap::ValueEnum>::value_variants() {
                let Ok(tokens) = tokens(&text, script) else { continue };
                prop_assert!(tokens.iter().all(|it| text[it.span.clone()] == it.form));
                let left_out = asides::find(&text, script).into_iter().filter(|it| it.kind != Kind::Number);
                let mut spans: Vec<_> = tokens.into_iter().map(|it| it.span).chain(left_out.map(|it| it.span)).collect();
                spans.sort_by_key(|span| span.start);
                let kept: String = spans.into_iter().map(|span| &text[span]).collect();
                prop_assert_eq!(kept.replace(' ', ""), text.replace(' ', ""));
            }
        }

        #[test]
        fn what_is_written_in_a_script_is_one_word_in_it(
            word in "([kKgNcjYwqRtdnpbmyrlvSzshL]{0,2}[aAiIuUfFeEoO][MH]?|k[xX]|so'pi){1,4}",
        ) {
            for &script in <Script as clap::ValueEnum>::value_variants() {
                let tokens = tokens(&Script::Slp1.convert(&word, script), script).unwrap();
                prop_assert_eq!((tokens.len(), script.convert(&tokens[0].bare, Script::Slp1)), (1, word.clone()));
            }
        }
    }
}
