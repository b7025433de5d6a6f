//! How often a word's lattice holds its right analysis.

use crate::formats::script::Script;
use crate::formats::table::{Column, Table};
use crate::job::attachment::share;
use crate::morphology::Analyzer;
use crate::morphology::corpus::{Corpus, CorpusLine};
use crate::morphology::pieces::Tag;

/// What became of one word.
pub(crate) struct Verdict {
    is_inflected: bool,
    /// The place of the first right analysis, and whether that has the right lemma, where one is given.
    pub rank: Option<usize>,
    has_lemma: Option<bool>,
    analyses: usize,
    is_guessed: bool,
}

pub(crate) fn judge(analyzer: &Analyzer, table: &Table, script: Option<Script>) -> Vec<Verdict> {
    let script = script.unwrap_or_else(|| table.script());
    let verdicts = table.entries.iter().filter_map(|entry| {
        let gold = analyzer.features(&script.convert(table.cell(entry.rows.end - 1, Column::Chosen), Script::Iast));
        if !gold.is_inflected() && !gold.is_indeclinable() {
            return None;
        }
        let is_stray = |c: char| c.is_whitespace() || (c.is_ascii_punctuation() && !"-'".contains(c));
        let found = analyzer.analyze(&entry.form.replace(is_stray, ""), script);
        Some(Verdict {
            is_inflected: gold.is_inflected(),
            rank: found.iter().position(|analysis| gold.is_met_by(&analyzer.features(&analysis.tag))),
            has_lemma: None,
            analyses: found.len(),
            is_guessed: found.first().is_none_or(|analysis| analysis.is_guessed),
        })
    });
    verdicts.collect()
}

/// A compound is judged by its last member, with the annotated members before it.
pub(crate) fn judge_line(analyzer: &Analyzer, corpus: &Corpus, line: &CorpusLine) -> Vec<Verdict> {
    let words: Vec<_> = corpus.words_of(line).collect();
    let verdicts = words.split_inclusive(|word| word.tag != Tag::MEMBER).filter_map(|members| {
        let (last, front) = members.split_last().filter(|(it, _)| it.tag != Tag::MEMBER && !it.form.is_empty())?;
        let found = analyzer.judge(last, &front.iter().map(|it| it.form.as_str()).collect::<Vec<_>>().join("-"));
        let rank = found.iter().position(|it| it.has_features);
        Some(Verdict {
            is_inflected: ![Tag::INDECLINABLE, Tag::CONVERB].contains(&last.tag),
            rank,
            has_lemma: Some(found.get(rank.unwrap_or(0)).is_some_and(|it| it.has_lemma)),
            analyses: found.len(),
            is_guessed: found.first().is_none_or(|it| it.is_guessed),
        })
    });
    verdicts.collect()
}

pub(crate) fn report(verdicts: &[Verdict]) -> String {
    let has_lemmas = verdicts.iter().any(|word| word.has_lemma.is_some());
    let mut report =
        format!("words\tcount\trecall\tfirst\tguessed\tanalyses per word{}\n", if has_lemmas { "\tlemma" } else { "" });
    for (name, only) in [("inflected", Some(true)), ("indeclinable", Some(false)), ("all", None)] {
        let words = || verdicts.iter().filter(|word| only.is_none_or(|it| it == word.is_inflected));
        let analyses = words().map(|word| word.analyses).sum::<usize>() as f64 / words().count().max(1) as f64;
        let mut cells = vec![
            name.to_owned(),
            words().count().to_string(),
            share(words().map(|word| word.rank.is_some())),
            share(words().map(|word| word.rank == Some(0))),
            share(words().map(|word| word.is_guessed)),
            format!("{analyses:.2}"),
        ];
        cells.extend(has_lemmas.then(|| share(words().filter_map(|word| word.has_lemma))));
        report += &(cells.join("\t") + "\n");
    }
    report
}
