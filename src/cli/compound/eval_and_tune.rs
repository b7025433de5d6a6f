//! `yojana eval` and `yojana tune` for a compound pack.

use std::path::Path;

use clap::ValueEnum;
use rayon::prelude::*;

use crate::cli::common::console::{pass_progress, print, say};
use crate::cli::common::{Outcome, open_all};
use crate::cli::{Status, eval, tune};
use crate::compound::evaluate::Report;
use crate::compound::gold::Gold;
use crate::compound::learn::Plan;
use crate::compound::{Compounder, Method, locate};
use crate::error::{Error, Fault};
use crate::formats::compound::EXTENSIONS;
use crate::rules::Pack;

pub(in crate::cli) fn eval(pack: &Pack, args: &eval::Args) -> Result<Status, Error> {
    if args.bare {
        return Err(Error::Usage("a compound pack has no --bare".into()));
    }
    let unknown = |_| Error::Usage("the methods of a compound pack are chart, 2011 and left".into());
    let method =
        args.method.as_deref().map_or(Ok(Method::Chart), |name| Method::from_str(name, false)).map_err(unknown)?;
    let compounder = Compounder::new(pack, method, !args.no_weights && args.folds.is_none())?;
    let (mut gold, status) = read_gold(&compounder, &args.gold)?;
    let folds = usize::from(args.folds.unwrap_or(1));
    if gold.len() < folds {
        return Err(Error::Usage(format!("{folds} folds need as many compounds, and there are {}", gold.len())));
    }
    fastrand::Rng::with_seed(1).shuffle(&mut gold);
    let (pool, mut total, mut headlines) = (args.gold.workers.pool()?, Report::default(), String::new());
    for fold in 0..folds {
        let part = |is_held_out: bool| -> Vec<&Gold> {
            gold.iter()
                .enumerate()
                .filter(|(at, _)| (at % folds == fold) == is_held_out)
                .map(|(_, gold)| gold)
                .collect()
        };
        let fit = |_| with_progress(None, 1, |plan| pool.install(|| compounder.fit(pack, &part(false), plan)));
        let fitted = args.folds.map(fit).transpose()?.map(|(fitted, _)| fitted);
        let judge = |gold| compounder.judge(gold, fitted.as_ref());
        let report = pool.install(|| part(true).into_par_iter().map(judge).reduce(Report::default, Report::merge));
        headlines.extend(args.folds.map(|_| format!("fold {}: {}\n", fold + 1, report.headline())));
        total = total.merge(report);
    }
    print(&(headlines + if folds > 1 { "\n" } else { "" } + &total.write()))?;
    Ok(status)
}

pub(in crate::cli) fn tune(pack: &Pack, folder: &Path, args: &tune::Args) -> Result<Status, Error> {
    let compounder = Compounder::new(pack, Method::Chart, false)?;
    let (gold, status) = read_gold(&compounder, &args.gold)?;
    say(&format!("fitting to {} compounds", gold.len()));
    let (pool, gold) = (args.gold.workers.pool()?, gold.iter().collect::<Vec<_>>());
    let (_, files) = with_progress(args.epochs, args.seed, |plan| pool.install(|| compounder.fit(pack, &gold, plan)))?;
    for (name, lines) in files {
        tune::save_table(&folder.join(name), lines, if name.ends_with("weights.tsv") { "weights" } else { "counts" })?;
    }
    Ok(status)
}

fn with_progress<R>(epochs: Option<u16>, seed: u64, fit: impl FnOnce(Plan<'_>) -> R) -> R {
    fit(Plan { epochs, seed, progress: &pass_progress() })
}

/// At least one compound.
fn read_gold(compounder: &Compounder, args: &eval::Gold) -> Result<(Vec<Gold>, Status), Error> {
    let read = |(file, line): super::Placed| {
        let line = line?;
        if super::is_blank_or_comment(&line.text) {
            return Ok(Outcome::of([]));
        }
        let gold = compounder.gold(&line.text, compounder.script_of(&line.text, args.script));
        gold.map(|gold| Outcome::of([gold])).map_err(|flaw| locate(flaw, &file, (&line.text, line.number)))
    };
    let (lines, mut all) = (super::lines(open_all(&args.paths, &EXTENSIONS)), Vec::new());
    let keep = |gold| {
        all.push(gold);
        Ok(())
    };
    let status = args.workers.run(lines, |line| read(line).unwrap_or_else(Outcome::failed), keep)?;
    if all.is_empty() {
        return Err(Fault::in_file(args.paths[0].display(), "there is no annotated compound here").into());
    }
    Ok((all, status))
}
