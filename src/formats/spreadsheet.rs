//! Tab-separated rows that a spreadsheet opens as text.

use std::borrow::Cow;

use crate::model::sentence::Sentence;

/// One row, with its line ending.
pub(crate) fn row<'a>(cells: impl IntoIterator<Item = &'a str>) -> String {
    cells.into_iter().map(cell).collect::<Vec<_>>().join("\t") + "\n"
}

fn cell(text: &str) -> Cow<'_, str> {
    let mut text = Cow::from(text);
    if is_formula(&text) {
        text = format!("'{text}").into();
    }
    if text.starts_with('"') || text.contains(['\t', '\n', '\r']) {
        text = format!("\"{}\"", text.replace('"', "\"\"")).into();
    }
    text
}

/// Dashes alone are the usual empty cell, and no formula.
fn is_formula(text: &str) -> bool {
    text.trim_start().starts_with(['=', '+', '-', '@']) && !text.trim().chars().all(|c| c == '-')
}

/// A cell without the apostrophe that [`row`] puts before a formula.
pub(crate) fn unguarded(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(text)
}

/// A tree that did not come from an analysis table: a header, a row for each word, and a blank line.
pub(crate) fn write(sentence: &Sentence) -> String {
    let columns = 7 + usize::from(sentence.words.iter().any(|word| word.is_guessed()));
    let mut out =
        row(["index", "word", "lemma", "tag", "head", "relation", "rule", "guessed"].into_iter().take(columns));
    for (word, number) in sentence.words.iter().zip(1_usize..) {
        let tag = if word.xpos.is_empty() { &word.upos } else { &word.xpos };
        let head = word.head.map(|head| head.to_string()).unwrap_or_default();
        let rule = word.rule.as_deref().unwrap_or("");
        let (number, guessed) = (number.to_string(), if word.is_guessed() { "yes" } else { "" });
        out += &row([&number, &word.form, &word.lemma, tag, &head, &word.relation, rule, guessed]
            .into_iter()
            .take(columns));
    }
    out + "\n"
}
