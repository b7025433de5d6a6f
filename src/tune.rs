//! Scoring and fitting any job.

use crate::error::Error;
use crate::job::{Content, Files, Job, Options, Task};
use crate::jobs::with_job;
use crate::rules::{JobKind, Pack, weights};

/// The report of `eval`.
pub(crate) fn evaluate(pack: &Pack, task: &Task<'_>) -> Result<String, Error> {
    let shared = || format!("`{}` is a shared pack: score a pack that extends it", pack.name);
    with_job!(pack, score(pack, task), Err(Error::Usage(shared())))
}

/// The files that the task's gold gives.
pub(crate) fn tune(pack: &Pack, task: &Task<'_>) -> Result<Files, Error> {
    let unfit = || Err(Error::Usage(format!("a {} pack has no weights to fit", pack.job)));
    if pack.job == JobKind::Convert { unfit() } else { with_job!(pack, fit(pack, task), unfit()) }
}

fn fit<J: Job>(pack: &Pack, task: &Task<'_>) -> Result<Files, Error> {
    let job = J::load(pack, &task.options)?;
    job.fit(pack, &job.read_gold(task)?.iter().collect::<Vec<_>>(), task)
}

fn score<J: Job>(pack: &Pack, task: &Task<'_>) -> Result<String, Error> {
    let no_weights = task.options.no_weights || task.options.folds.is_some();
    let job = J::load(pack, &Options { no_weights, ..task.options.clone() })?;
    let (gold, mut tally, folds) =
        (job.read_gold(task)?, J::Tally::default(), task.options.folds.map_or(1, usize::from));
    for fold in 0..folds {
        let part = |is_held_out: bool| -> Vec<&J::Gold> {
            gold.iter().enumerate().filter(|(at, _)| (at % folds == fold) == is_held_out).map(|(_, it)| it).collect()
        };
        let refit = |_| J::load(&with_files(pack, job.fit(pack, &part(false), task)?)?, &task.options);
        task.options.folds.map(refit).transpose()?.as_ref().unwrap_or(&job).score(&part(true), task, &mut tally)?;
    }
    job.report(tally, task)
}

/// `pack` as it would be with `files` in it.
fn with_files(pack: &Pack, files: Files) -> Result<Pack, Error> {
    let text = |content| match content {
        Content::Numbers(lines) => weights::unrounded(&lines),
        Content::Text(text) => text,
    };
    pack.with_files(files.into_iter().map(|(name, content)| (name, text(content))).collect())
}
