//! `yojana eval` for a lexicon: how often a word's lattice holds its right analysis, and a line is split right.

use rayon::prelude::*;

use crate::cli::common::console::print;
use crate::cli::common::{Outcome, open_all};
use crate::cli::{Status, eval};
use crate::error::{Error, Fault};
use crate::formats::conllu;
use crate::formats::script::Script;
use crate::formats::table::{self, Column, Table};
use crate::morphology::Analyzer;
use crate::morphology::corpus::{Corpus, CorpusLine};
use crate::morphology::pieces::Tag;
use crate::rules::Pack;
use crate::split::{self, Model};

/// What became of one word.
struct Verdict {
    is_inflected: bool,
    /// The place of the first right analysis, and whether that has the right lemma, where one is given.
    rank: Option<usize>,
    has_lemma: Option<bool>,
    analyses: usize,
    is_guessed: bool,
}

fn judge(analyzer: &Analyzer, table: &Table, script: Option<Script>) -> Vec<Verdict> {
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
fn judge_line(analyzer: &Analyzer, corpus: &Corpus, line: &CorpusLine) -> Vec<Verdict> {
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

pub(in crate::cli) fn eval(pack: &Pack, args: &eval::Args) -> Result<Status, Error> {
    if args.folds.is_some() || args.method.is_some() {
        return Err(Error::Usage("--folds and --method do not apply to a morphology pack".into()));
    }
    let (analyzer, gold, mut corpus) = (Analyzer::from_pack(pack)?, &args.gold, Corpus::default());
    let tables = open_all(&gold.paths, &["tsv", "csv", "xlsx", "conllu"]).flat_map(|input| {
        let Ok(mut input) = input else { return input.err().map(Err).into_iter().collect() };
        if !input.peek(20).any(conllu::is_row) || input.peek(20).any(|line| table::header_separator(line).is_some()) {
            return table::split(input).collect();
        }
        let unnamed = Fault::in_file(&input.name, "its script cannot be told; name it with --script");
        let Some(script) = gold.script.or_else(|| input.peek(100).find_map(Script::detect)) else {
            return vec![Err(unnamed)];
        };
        let added = conllu::read(input).map(|read| read.map(|(_, sentence)| corpus.add(&sentence, script, &analyzer)));
        added.filter_map(Result::err).map(Err).collect::<Vec<_>>()
    });
    let mut verdicts = Vec::new();
    let status = gold.workers.run(
        tables,
        |raw| raw.read().map_or_else(Outcome::failed, |table| Outcome::of(judge(&analyzer, &table, gold.script))),
        |verdict| {
            verdicts.push(verdict);
            Ok(())
        },
    )?;
    let model = if corpus.lines.is_empty() { None } else { Model::load(pack, &analyzer, !args.no_weights)? };
    let lines: Vec<split::evaluate::Verdict> = gold.workers.pool()?.install(|| {
        verdicts.par_extend(corpus.lines.par_iter().flat_map_iter(|line| judge_line(&analyzer, &corpus, line)));
        corpus.lines.par_iter().filter_map(|line| model.as_ref()?.judge(&analyzer, &corpus, line)).collect()
    });
    if verdicts.is_empty() {
        let column = Column::Chosen.name();
        return Err(Error::Usage(format!(
            "no word has its right analysis in the column `{column}`, or in LEMMA and FEATS"
        )));
    }
    print(&(word_report(&verdicts) + &line_report(&lines)))?;
    Ok(status)
}

fn percent(holds: impl Iterator<Item = bool>) -> String {
    let (all, true_ones) = holds.fold((0_usize, 0), |(all, sum), it| (all + 1, sum + usize::from(it)));
    format!("{:.1}", 100.0 * true_ones as f64 / all.max(1) as f64)
}

fn word_report(verdicts: &[Verdict]) -> String {
    let has_lemmas = verdicts.iter().any(|word| word.has_lemma.is_some());
    let mut report =
        format!("words\tcount\trecall\tfirst\tguessed\tanalyses per word{}\n", if has_lemmas { "\tlemma" } else { "" });
    for (name, only) in [("inflected", Some(true)), ("indeclinable", Some(false)), ("all", None)] {
        let words = || verdicts.iter().filter(|word| only.is_none_or(|it| it == word.is_inflected));
        let analyses = words().map(|word| word.analyses).sum::<usize>() as f64 / words().count().max(1) as f64;
        let mut cells = vec![
            name.to_owned(),
            words().count().to_string(),
            percent(words().map(|word| word.rank.is_some())),
            percent(words().map(|word| word.rank == Some(0))),
            percent(words().map(|word| word.is_guessed)),
            format!("{analyses:.2}"),
        ];
        cells.extend(has_lemmas.then(|| percent(words().filter_map(|word| word.has_lemma))));
        report += &(cells.join("\t") + "\n");
    }
    report
}

fn line_report(lines: &[split::evaluate::Verdict]) -> String {
    let share = |of: fn(&split::evaluate::Verdict) -> bool| percent(lines.iter().map(of));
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
