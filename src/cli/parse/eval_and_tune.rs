//! `yojana eval` and `yojana tune` for a parse pack.

use std::path::Path;

use rayon::prelude::*;

use crate::cli::common::console::{pass_progress, print, say};
use crate::cli::common::{Outcome, open_all};
use crate::cli::eval::Gold;
use crate::cli::{Status, eval, tune};
use crate::error::{Error, Fault};
use crate::formats::lattices::{EXTENSIONS, Raw};
use crate::parse::Parser;
use crate::parse::gold::Annotated;
use crate::regression::parse_scores::Report;
use crate::rules::Pack;
use crate::tune::trees::Example;
use crate::tune::{Fitted, Schedule};

pub(in crate::cli) fn eval(pack: &Pack, args: &eval::Args) -> Result<Status, Error> {
    if args.method.is_some() {
        return Err(Error::Usage("a parse pack has no --method".into()));
    }
    let parser = Parser::new(pack, !args.no_weights && args.folds.is_none())?;
    if args.bare && args.folds.is_some() {
        return Err(Error::Usage("--bare and --folds cannot be used together on a parse pack".into()));
    }
    let (sentences, status) = read_gold(&parser, &args.gold, !args.bare, args.bare)?;
    let folds = usize::from(args.folds.unwrap_or(1));
    let mut report = Report::default();
    args.gold.workers.pool()?.install(|| {
        for fold in 0..folds {
            let part = |is_held_out: bool| {
                sentences
                    .iter()
                    .enumerate()
                    .filter(move |(at, _)| (at % folds == fold) == is_held_out)
                    .map(|(_, gold)| gold)
            };
            let fitted = args.folds.map(|_| fit(&parser, part(false).collect(), parser.grammar.schedule, 1).table());
            let scored: Vec<&Annotated> = part(true).filter(|gold| gold.is_complete()).collect();
            let judged: Vec<_> = scored
                .par_iter()
                .filter_map(|gold| Report::judge(&parser, fitted.as_ref().unwrap_or(&parser.weights), gold))
                .collect();
            judged.iter().for_each(|judgement| report.add(&parser, judgement));
        }
    });
    if report.sentences() == 0 {
        return Err(Fault::in_file(
            args.gold.paths[0].display(),
            "no sentence here is annotated as one tree over the pack's relations",
        )
        .into());
    }
    print(&report.write(sentences.len()))?;
    Ok(status)
}

pub(in crate::cli) fn tune(pack: &Pack, folder: &Path, args: &tune::Args) -> Result<Status, Error> {
    let parser = Parser::new(pack, false)?;
    let (mut sentences, status) = read_gold(&parser, &args.gold, true, parser.reader.lexicon.is_some())?;
    sentences.retain(|gold| gold.arcs.iter().flatten().any(|arc| arc.head.is_some()));
    if sentences.is_empty() {
        return Err(Fault::in_file(
            args.gold.paths[0].display(),
            "no sentence here is annotated with the pack's relations; the weights are unchanged",
        )
        .into());
    }
    say(&format!("fitting to {} lattices", sentences.len()));
    let schedule =
        Schedule { epochs: args.epochs.unwrap_or(parser.grammar.schedule.epochs), ..parser.grammar.schedule };
    let fitted = args.gold.workers.pool()?.install(|| fit(&parser, sentences.iter().collect(), schedule, args.seed));
    tune::save_weights(folder, fitted.labelled())?;
    Ok(status)
}

fn fit(parser: &Parser, sentences: Vec<&Annotated>, schedule: Schedule, seed: u64) -> Fitted {
    let examples: Vec<Example<'_>> = sentences.par_iter().filter_map(|gold| gold.example(parser).ok()).collect();
    crate::tune::fit(&examples.iter().collect::<Vec<_>>(), schedule, seed, Example::teach, pass_progress())
}

/// Each sentence with the analyses that it comes with, or with its words alone, or both ways.
fn read_gold(parser: &Parser, gold: &Gold, as_given: bool, bare: bool) -> Result<(Vec<Annotated>, Status), Error> {
    let annotate = |raw: Raw| {
        let read = parser.read(raw)?;
        let answers = read.answers();
        let mut outcome = Outcome::of([]);
        for lattice in as_given.then(|| read.lattice.clone()).into_iter().chain(bare.then(|| read.bare())) {
            let prepared = parser.prepare(lattice, read.script)?;
            // A sentence that is too large is reported here, and not left out in silence later.
            parser.chart(&prepared)?;
            let was_bare = !prepared.has_own_analyses();
            outcome.results.push(parser.annotate(prepared, &answers));
            if was_bare {
                break;
            }
        }
        Ok(outcome)
    };
    let mut sentences = Vec::new();
    let raw = super::sentences(open_all(&gold.paths, &EXTENSIONS), None, gold.script, Default::default());
    let status = gold.workers.run(
        raw,
        |raw| annotate(raw).unwrap_or_else(Outcome::failed),
        |gold| {
            sentences.push(gold);
            Ok(())
        },
    )?;
    parser.reader.lexicon_error().map_or(Ok((sentences, status)), |error| Err(error.clone()))
}
