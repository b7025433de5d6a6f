//! `yojana eval` and `yojana tune` for a project pack.

use std::path::Path;

use clap::ValueEnum;
use rayon::prelude::*;

use crate::cli::common::Outcome;
use crate::cli::common::console::{pass_progress, print, say};
use crate::cli::eval::Gold;
use crate::cli::{Status, eval, tune};
use crate::error::{Error, Fault};
use crate::formats::alignment::read_folder;
use crate::model::alignment::Pair;
use crate::project::evaluate::Report;
use crate::project::{Method, Projector};
use crate::rules::Pack;
use crate::rules::weight_table::WeightTable;
use crate::tune::{Fitted, Schedule};

#[derive(Debug, clap::Args)]
#[group(id = "project-eval")]
pub(in crate::cli) struct EvalArgs {
    /// For a project pack: withhold the alignments
    #[arg(long)]
    unaligned: bool,
}

pub(in crate::cli) fn eval(pack: &Pack, args: &eval::Args) -> Result<Status, Error> {
    let method = args.method.as_deref().map_or(Ok(Method::default()), |name| {
        Method::from_str(name, true).map_err(|_| Error::Usage(format!("there is no method `{name}`; use pdpa or dpa")))
    })?;
    let projector = Projector::new(pack, !args.no_weights && args.folds.is_none())?.with_method(method);
    let (pairs, status) = read_gold(&projector, &args.gold)?;
    let (folds, mut report) = (usize::from(args.folds.unwrap_or(1)), Report::default());
    args.gold.workers.pool()?.install(|| {
        for fold in 0..folds {
            let (scored, others): (Vec<_>, Vec<_>) = pairs.iter().enumerate().partition(|(at, _)| at % folds == fold);
            let fitted = args.folds.map(|_| {
                let others: Vec<&Pair> = others.into_iter().map(|(_, pair)| pair).collect();
                let parts = projector.fit(&others, projector.grammar.schedule, 1, |_, _| {});
                WeightTable::new(&parts.iter().flat_map(|part| part.weights().0).collect::<Vec<_>>())
            });
            let weights = fitted.as_ref().unwrap_or(&projector.weights);
            let project = |(_, gold): &(usize, &Pair)| {
                projector.sentence(&gold.withholding(args.bare, args.project.unaligned), weights)
            };
            for (found, (_, gold)) in scored.par_iter().map(project).collect::<Vec<_>>().into_iter().zip(&scored) {
                report.add(&projector, &gold.target, &found?);
            }
        }
        Ok::<(), Fault>(())
    })?;
    print(&report.write(&projector, args.bare && method == Method::Pdpa))?;
    Ok(status)
}

pub(in crate::cli) fn tune(pack: &Pack, folder: &Path, args: &tune::Args) -> Result<Status, Error> {
    let projector = Projector::new(pack, false)?;
    let (pairs, status) = read_gold(&projector, &args.gold)?;
    say(&format!("fitting to {} pairs", pairs.len()));
    let own = projector.grammar.schedule;
    let schedule = Schedule { epochs: args.epochs.unwrap_or(own.epochs), ..own };
    let pairs: Vec<&Pair> = pairs.iter().collect();
    let fitted = args.gold.workers.pool()?.install(|| projector.fit(&pairs, schedule, args.seed, pass_progress()));
    tune::save_weights(folder, fitted.into_iter().flat_map(Fitted::labelled).collect())?;
    Ok(status)
}

/// The pairs of each folder whose targets have a tree. There is at least one.
fn read_gold(projector: &Projector, gold: &Gold) -> Result<(Vec<Pair>, Status), Error> {
    let folders =
        gold.paths.iter().map(|folder| read_folder(folder, projector.marks())).collect::<Result<Vec<_>, _>>()?;
    let check = |pair: Pair| match projector.prepare(&pair, &projector.weights).err() {
        // A pair that is too large is reported here, and not left out in silence later.
        Some(fault) => Outcome::failed(fault),
        None if pair.has_gold() => Outcome { warnings: super::doubts(&pair), ..Outcome::of([pair]) },
        None => {
            let message = "target sentences whose heads make no tree are left out; this is the first";
            Outcome { warnings: vec![Fault::at_line(&pair.file, pair.line, message)], ..Outcome::of([]) }
        }
    };
    let mut pairs = Vec::new();
    let status = gold.workers.run(folders.into_iter().flatten(), check, |pair| {
        pairs.push(pair);
        Ok(())
    })?;
    if pairs.is_empty() {
        return Err(Fault::in_file(gold.paths[0].display(), "no target sentence here has a gold tree").into());
    }
    Ok((pairs, status))
}
