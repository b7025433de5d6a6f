//! Scoring and fitting any job.

use crate::error::Error;
use crate::job::{Content, Files, Job, Options, Scored, Task};
use crate::jobs::with_job;
use crate::rules::{JobKind, Pack, weights};

/// Each file that a fit changes, by its path in the pack.
pub(crate) type Texts = Vec<(String, String)>;

/// The report of `eval`.
pub(crate) fn evaluate(pack: &Pack, task: &Task<'_>) -> Result<Scored, Error> {
    let shared = || format!("`{}` is a shared pack: score a pack that extends it", pack.name);
    with_job!(pack, score(pack, task), Err(Error::Usage(shared())))
}

/// Fits the pack to the task's gold. Unless its options leave the weights out, that continues from them.
pub(crate) fn tune(pack: &Pack, task: &Task<'_>) -> Result<Texts, Error> {
    let unfit = || Err(Error::Usage(format!("a {} pack has no weights to fit", pack.job)));
    let files = if pack.job == JobKind::Convert { unfit() } else { with_job!(pack, fit(pack, task), unfit()) }?;
    let text = |(name, content): (String, Content)| match content {
        Content::Numbers(lines) => {
            Ok((name.clone(), weights::rewritten(pack, &name, lines, !task.options.no_weights)?))
        }
        Content::Text(text) => Ok((name, text)),
    };
    files.into_iter().map(text).collect()
}

fn fit<J: Job>(pack: &Pack, task: &Task<'_>) -> Result<Files, Error> {
    // Without its weights, a pack is also without the retired templates that only they need.
    let bare = || pack.with_files(vec![(weights::FILE.to_owned(), String::new())]);
    let job = J::load(task.options.no_weights.then(bare).transpose()?.as_ref().unwrap_or(pack), &task.options)?;
    job.fit(pack, &job.read_gold(task)?.iter().collect::<Vec<_>>(), task)
}

fn score<J: Job>(pack: &Pack, task: &Task<'_>) -> Result<Scored, Error> {
    let no_weights = task.options.no_weights || task.options.folds.is_some();
    let job = J::load(pack, &Options { no_weights, ..task.options.clone() })?;
    let (gold, mut tally, folds) =
        (job.read_gold(task)?, J::Tally::default(), task.options.folds.map_or(1, usize::from));
    let step = task.options.sample.map_or(1, |most| gold.len().div_ceil(most).max(1));
    for fold in 0..folds {
        let part = |is_held_out: bool| -> Vec<&J::Gold> {
            gold.iter()
                .step_by(step)
                .enumerate()
                .filter(|(at, _)| (at % folds == fold) == is_held_out)
                .map(|(_, it)| it)
                .collect()
        };
        let text = |(name, content)| match content {
            Content::Numbers(lines) => (name, weights::unrounded(&lines)),
            Content::Text(text) => (name, text),
        };
        let refit = |_| {
            J::load(
                &pack.with_files(job.fit(pack, &part(false), task)?.into_iter().map(text).collect())?,
                &task.options,
            )
        };
        task.options.folds.map(refit).transpose()?.as_ref().unwrap_or(&job).score(&part(true), task, &mut tally)?;
    }
    job.report(tally, task)
}
