//! Text as it is typed and as it is published: its lines, its sentences and its words.
//!
//! [`lines`] takes markup, headers and notes out. [`sentences`] cuts and joins what is left, and [`read`] finds the words.

mod asides;
mod cuts;
mod header;
mod itx;
mod lines;
mod markup;
mod sentences;
mod tokens;

pub(crate) use lines::{TextLine, is_itx, is_text_with_cells, lines};
pub use sentences::SentenceEnd;
pub(crate) use sentences::{Sentence, sentences};
pub(crate) use tokens::{Token, read};

use crate::formats::unicode::is_invisible;
use crate::model::lattice::MAX_WORD_BYTES;

/// The files of a folder that are read as text.
pub(crate) const EXTENSIONS: [&str; 5] = ["txt", "itx", "htm", "html", "xml"];
/// A line with more words and marks is no sentence, and would fill the memory.
const MAX_TOKENS: usize = 100_000;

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

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::sample::select;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::formats::input::Input;
    use crate::formats::script::Script;

    const ENDS: [SentenceEnd; 3] = [SentenceEnd::Line, SentenceEnd::Danda, SentenceEnd::Verse];
    const TEXT: [&str; 14] = [
        "rāmaḥ ",
        "uvāca ",
        "\n",
        "\n\n",
        "| ",
        "|| ",
        "/ ",
        ". ",
        "? ",
        "|| 12 || ",
        "// Ab_1.2 // ",
        "1.2ab ",
        "[p. 3] ",
        "\" ",
    ];
    const MARKUP: [&str; 24] = [
        "<l n='ā'>",
        "</l>",
        "<lg xml:id=1>",
        "<note>",
        "</note>",
        "<pre>",
        "<br>",
        "<lb break=no/>",
        "<",
        "&#",
        "&amp;",
        "\\",
        "\\footnote{",
        "{",
        "}",
        "##",
        "%",
        "ā",
        "a-",
        "१",
        "\n",
        " ",
        "GRETIL",
        "||",
    ];

    #[test]
    fn every_line_is_kept_but_those_of_the_header() {
        let input = Input::from_text("in", "# Header\nGRETIL\n# Text\nrāmaḥ\n\n# a remark\n|| 1 ||\n");
        let read: Vec<_> = lines(input, None).flatten().map(|it| (it.line.number, it.line.text, it.script)).collect();
        let expected = [(4, "rāmaḥ"), (5, ""), (6, "# a remark"), (7, "|| 1 ||")];
        assert_eq!(read, expected.map(|(number, text)| (number, text.to_owned(), Some(Script::Iast))));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn however_a_text_is_cut_each_word_is_in_one_sentence(parts in vec(select(&TEXT[..]), 0..20)) {
            let expected: Vec<_> = parts.iter().filter(|part| TEXT[..2].contains(part)).map(|word| word.trim()).collect();
            for end in ENDS {
                let all = sentences(Input::from_text("in", &parts.concat()), Some(Script::Iast), end).flatten();
                let tokens = all.flat_map(|sentence| read("in", &sentence.line, Script::Iast).unwrap());
                let found: Vec<_> = tokens.filter(|it| !it.is_punctuation).map(|it| it.form).collect();
                prop_assert_eq!(&found, &expected, "{:?}", end);
            }
        }

        #[test]
        fn damaged_markup_gives_sentences_in_the_order_of_their_lines(parts in vec(select(&MARKUP[..]), 0..20)) {
            let text = format!("<p>{}", parts.concat());
            for (name, end) in ["a.xml", "a.htm", "a.itx"].into_iter().flat_map(|name| ENDS.map(|end| (name, end))) {
                let all = sentences(Input::from_text(name, &text), None, end).flatten();
                let numbers: Vec<usize> = all.map(|sentence| sentence.line.number).collect();
                prop_assert!(numbers.is_sorted() && numbers.last() <= Some(&text.lines().count()), "{:?}", numbers);
            }
        }
    }
}
