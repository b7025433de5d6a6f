//! `yojana eval` for a `convert` pack.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::{CONLLU_EXTENSIONS, numbered_trees};
use crate::cli::common::Outcome;
use crate::cli::common::console::{print, say};
use crate::cli::{Status, eval};
use crate::convert::evaluate::{Evaluation, Verdict};
use crate::convert::{Converter, Options};
use crate::error::{Error, Fault};
use crate::formats::conllu;
use crate::formats::input::{Found, Input, find_files};
use crate::formats::trees::terminal::printable;
use crate::model::sentence::Sentence;
use crate::rules::Pack;

#[derive(Debug, clap::Args)]
#[group(id = "convert-eval")]
pub(in crate::cli) struct EvalArgs {
    /// The bracketed trees of the one GOLD file [default: the file beside each GOLD file with the same stem]
    #[arg(long, value_name = "FILE")]
    trees: Option<PathBuf>,
    /// First list each sentence with its verdict: exact match, different words or different arcs
    #[arg(long)]
    verdicts: bool,
}

pub(in crate::cli) fn eval(pack: &Pack, args: &eval::Args) -> Result<Status, Error> {
    if args.folds.is_some() || args.method.is_some() {
        return Err(Error::Usage(
            "a convert pack has no weights and one method: leave out --folds and --method".into(),
        ));
    }
    let converter = Converter::new(pack)?;
    let mut gold_files = Vec::new();
    for found in find_files(&args.gold.paths, &CONLLU_EXTENSIONS) {
        if let Found::File(path) = found? {
            gold_files.push(path);
        }
    }
    if args.convert.trees.is_some() && gold_files.len() != 1 {
        return Err(Error::Usage("--trees goes with exactly one gold file".into()));
    }
    let (mut evaluation, mut status) = (Evaluation::default(), Status::Done);
    for gold in &gold_files {
        let trees = args.convert.trees.clone().map_or_else(|| trees_beside(gold), Ok)?;
        status = status.max(compare(&converter, (gold, &trees), args, &mut evaluation)?);
    }
    if evaluation.sentences() == 0 {
        return Err(Error::Usage("there is nothing to score: GOLD must be CoNLL-U files, or folders of them".into()));
    }
    print(&evaluation.report())?;
    Ok(status)
}

fn trees_beside(gold: &Path) -> Result<PathBuf, Error> {
    let mut beside = crate::formats::brackets::EXTENSIONS.iter().map(|extension| gold.with_extension(extension));
    beside.find(|path| path != gold && path.is_file()).ok_or_else(|| match Input::open(gold) {
        Err(fault) => fault.into(),
        Ok(_) => Error::Usage(format!(
            "GOLD must be CoNLL-U with its trees beside it, and `{}` has no .{} file; name one with --trees",
            gold.display(),
            crate::formats::brackets::EXTENSIONS.join(", .")
        )),
    })
}

/// Pairs sentences by `sent_id` if every gold one has its tree that way, and otherwise by their order.
fn compare(
    converter: &Converter,
    (gold_file, tree_file): (&Path, &Path),
    args: &eval::Args,
    evaluation: &mut Evaluation,
) -> Result<Status, Error> {
    let (script, mut converted) = (args.gold.script, Vec::new());
    let trees = numbered_trees(converter, Input::open(tree_file)?, None)?;
    let convert = |(stem, number, tree): super::Numbered| match tree
        .and_then(|tree| converter.convert_written(&tree, (&stem, number), Options { script, suggest: false }))
    {
        Ok(conversion) => Outcome { warnings: conversion.warnings, ..Outcome::of([Some(conversion.sentence)]) },
        Err(fault) => Outcome { errors: vec![fault], ..Outcome::of((number > 0).then_some(None)) },
    };
    let mut status = args.gold.workers.run(trees.map(Ok), convert, |sentence| {
        converted.push(sentence);
        Ok(())
    })?;
    let gold: Vec<_> = conllu::read(Input::open(gold_file)?).collect();
    let by_id: FxHashMap<&str, &Sentence> =
        converted.iter().flatten().filter_map(|found| Some((found.comment("sent_id")?, found))).collect();
    let named = |gold: &Sentence| by_id.get(gold.comment("sent_id")?).copied();
    let has_ids = by_id.len() == converted.len() && gold.iter().flatten().all(|(_, gold)| named(gold).is_some());
    if !has_ids && gold.len() != converted.len() {
        let message = format!("{} sentences, but {} has {} trees", gold.len(), tree_file.display(), converted.len());
        return Err(Fault::in_file(gold_file.display(), message).with_help("give each pair the same sent_id").into());
    }
    for (at, read) in gold.iter().enumerate() {
        let Ok((line, gold)) = read.as_ref().inspect_err(|fault| say(&fault.report(false))) else {
            status = Status::Failed;
            continue;
        };
        let found = if has_ids { named(gold) } else { converted[at].as_ref() };
        let verdict = found.map_or(Verdict::NotConverted, |found| converter.verdict(gold, found, script));
        evaluation.add(verdict, gold, found.unwrap_or(gold));
        if args.convert.verdicts {
            let id = gold.comment("sent_id").map_or_else(|| format!("{}:{line}", gold_file.display()), printable);
            print(&format!("{id}\t{}\n", verdict.name()))?;
        }
    }
    Ok(status)
}
