//! How well lines are split, against a corpus.

use super::{Model, Split};
use crate::formats::input::Line;
use crate::formats::text;
use crate::job::attachment;
use crate::morphology::Analyzer;
use crate::morphology::corpus::{Corpus, CorpusLine};
use crate::morphology::pieces::Tag;
use crate::sanskrit::sounds::sounds_of;

/// What became of one line.
#[derive(Debug, Default, Clone, Copy)]
pub(crate) struct Verdict {
    /// Every word begins and ends as annotated, wherever its members are cut.
    pub has_words: bool,
    /// Every word and member is as annotated.
    pub has_members: bool,
    /// One of the ten best splits has them.
    pub is_among_ten: bool,
    pub has_guess: bool,
}

/// How a word begins and ends, which does not depend on where its members are cut.
fn outline(members: &[String]) -> Option<(&str, &str)> {
    let last = members.last()?;
    Some((members.first()?.get(..1)?, &last[last.len().saturating_sub(2)..]))
}

impl Model {
    /// `None` for a line whose words are not given in full.
    pub fn judge(&self, analyzer: &Analyzer, corpus: &Corpus, line: &CorpusLine) -> Option<Verdict> {
        let printed = Line { number: 1, text: Some(line.text.clone()).filter(|text| !text.is_empty())? };
        let words: Vec<_> = corpus.words_of(line).collect();
        let forms =
            |members: &[&crate::morphology::corpus::CorpusWord]| members.iter().map(|it| it.form.clone()).collect();
        let right: Vec<Vec<String>> = words.split_inclusive(|word| word.tag != Tag::MEMBER).map(forms).collect();
        let plain = |split: &Split| -> Vec<Vec<String>> {
            let sounds = |form: &str| analyzer.sandhi().respell(sounds_of(form, line.script).unwrap_or_default());
            split.words.iter().map(|word| word.members.iter().map(|it| sounds(&it.form)).collect()).collect()
        };
        let Ok(tokens) = text::read("gold", &printed, line.script) else { return Some(Verdict::default()) };
        let best = self.best(analyzer, &tokens, line.script, 1).pop().unwrap_or_default();
        let found = plain(&best);
        let has_members = found.concat() == right.concat();
        let others =
            || self.best(analyzer, &tokens, line.script, 10).iter().any(|it| plain(it).concat() == right.concat());
        Some(Verdict {
            has_words: found.iter().map(|it| outline(it)).eq(right.iter().map(|it| outline(it))),
            has_members,
            is_among_ten: has_members || others(),
            has_guess: best.words.iter().any(|word| word.is_guessed()),
        })
    }
}

pub(super) fn report(lines: &[Verdict]) -> String {
    let share = |of: fn(&Verdict) -> bool| attachment::share(lines.iter().map(of));
    let shares =
        [share(|it| it.has_words), share(|it| it.has_members), share(|it| it.is_among_ten), share(|it| it.has_guess)];
    match lines.len() {
        0 => String::new(),
        count => format!(
            "\nlines split\twords right\tmembers right\tamong the best 10\twith a guess\n{count}\t{}\n",
            shares.join("\t")
        ),
    }
}
