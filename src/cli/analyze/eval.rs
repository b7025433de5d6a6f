//! `yojana eval` for a lexicon: how often a word's lattice holds its right analysis.

use crate::cli::common::console::print;
use crate::cli::common::{Outcome, open_all};
use crate::cli::{Status, eval};
use crate::error::Error;
use crate::formats::script::Script;
use crate::formats::table::{self, Column, Table};
use crate::morphology::Analyzer;
use crate::rules::Pack;

/// What became of one word.
struct Verdict {
    is_inflected: bool,
    /// The place of the first right analysis.
    rank: Option<usize>,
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
            analyses: found.len(),
            is_guessed: found.first().is_none_or(|analysis| analysis.is_guessed),
        })
    });
    verdicts.collect()
}

pub(in crate::cli) fn eval(pack: &Pack, args: &eval::Args) -> Result<Status, Error> {
    if args.folds.is_some() || args.no_weights || args.method.is_some() {
        return Err(Error::Usage("--folds, --no-weights and --method do not apply to a morphology pack".into()));
    }
    let (analyzer, gold) = (Analyzer::from_pack(pack)?, &args.gold);
    let tables = open_all(&gold.paths, &["tsv", "csv", "xlsx"])
        .flat_map(|input| input.map_or_else(|fault| vec![Err(fault)], |input| table::split(input).collect()));
    let mut verdicts = Vec::new();
    let status = gold.workers.run(
        tables,
        |raw| raw.read().map_or_else(Outcome::failed, |table| Outcome::of(judge(&analyzer, &table, gold.script))),
        |verdict| {
            verdicts.push(verdict);
            Ok(())
        },
    )?;
    if verdicts.is_empty() {
        return Err(Error::Usage(format!("no word has its right analysis in the column `{}`", Column::Chosen.name())));
    }
    let mut report = "words\tcount\trecall\tfirst\tguessed\tanalyses per word\n".to_owned();
    for (name, only) in [("inflected", Some(true)), ("indeclinable", Some(false)), ("all", None)] {
        let words: Vec<_> = verdicts.iter().filter(|word| only.is_none_or(|it| it == word.is_inflected)).collect();
        let mean =
            |of: fn(&Verdict) -> usize| words.iter().map(|it| of(it)).sum::<usize>() as f64 / words.len().max(1) as f64;
        report += &format!(
            "{name}\t{}\t{:.1}\t{:.1}\t{:.1}\t{:.2}\n",
            words.len(),
            100.0 * mean(|word| word.rank.is_some().into()),
            100.0 * mean(|word| (word.rank == Some(0)).into()),
            100.0 * mean(|word| word.is_guessed.into()),
            mean(|word| word.analyses),
        );
    }
    print(&report)?;
    Ok(status)
}
