//! Separating punctuation from the words of plain text, after the links have been counted over it as written.

use std::ops::Range;

use crate::model::alignment::Pair;
use crate::model::sentence::Word;

/// The marks that a language writes with no space between them and a word.
#[derive(Clone, Default)]
pub(crate) struct Marks {
    /// At either end of any word.
    pub anywhere: String,
    /// Only after the last word, as a full stop, which elsewhere ends an abbreviation.
    pub at_end: String,
}

impl Marks {
    /// Gives each mark of the target a word of its own. A link stays with the word, unless its source is a mark too.
    pub(super) fn separate(&self, pair: &mut Pair) {
        let written = std::mem::take(&mut pair.target.words);
        let last = written.iter().rposition(|word| !is_mark(&word.form));
        // A mark that stands apart shows that the full stop before it, if any, is the word's own.
        let last = last.filter(|last| last + 1 == written.len());
        let words = &mut pair.target.words;
        let mut places: Vec<(usize, Range<usize>)> = Vec::with_capacity(written.len());
        for (at, token) in written.iter().enumerate() {
            let (start, [before, word, after]) = (words.len(), self.cut(&token.form, Some(at) == last));
            for form in runs(before).chain([word]).chain(runs(after)) {
                words[start..].last_mut().into_iter().for_each(|joined| joined.note("SpaceAfter", "No"));
                words.push(Word { form: form.to_owned(), ..Word::default() });
            }
            places.push((start + runs(before).count(), start..words.len()));
        }
        for (source, target) in &mut pair.links {
            let (form, (word, all)) = (pair.source.form(*source), places[*target].clone());
            let marks = || all.clone().filter(|&piece| piece != word && is_mark(form));
            *target = marks().find(|&mark| words[mark].form == form).or(marks().next_back()).unwrap_or(word);
        }
        pair.links.sort_unstable();
        pair.links.dedup();
    }

    /// The marks before the word, the word, and the marks after it.
    fn cut<'t>(&self, token: &'t str, is_last: bool) -> [&'t str; 3] {
        let rest = token.trim_start_matches(|c| self.anywhere.contains(c));
        let word = rest.trim_end_matches(|c| self.anywhere.contains(c) || (is_last && self.at_end.contains(c)));
        if is_mark(word) {
            return ["", token, ""];
        }
        [&token[..token.len() - rest.len()], word, &rest[word.len()..]]
    }
}

fn is_mark(form: &str) -> bool {
    !form.contains(char::is_alphanumeric)
}

/// Each mark of `marks`. One that is repeated, as in `...`, counts once.
fn runs(mut marks: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = marks.chars().next()?;
        let run;
        (run, marks) = marks.split_at(marks.len() - marks.trim_start_matches(first).len());
        Some(run)
    })
}
