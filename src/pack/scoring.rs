//! Scoring a pack against gold data.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use super::{Notice, Pack};
use crate::error::{Error, Fault};
use crate::job::{Corpus, Job, Options, Scored, Task};
use crate::learner::Plan;
use crate::parse::Parser;
use crate::regression::snapshot;
use crate::rules::JobKind;
use crate::streams::{Input, corpus_of};

/// How to score. These are flags of `yojana eval`; start from the default and set what is wanted.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Scoring {
    /// Leave the pack's fitted weights out.
    pub no_weights: bool,
    /// Give the job the words alone, without their analyses or tags.
    pub bare: bool,
    /// Cross-validate in so many parts, from 2 to 100.
    pub folds: Option<u16>,
    /// The job's method, where it has several.
    pub method: Option<String>,
    /// For a convert pack: the bracketed trees, if they are not beside the gold file.
    pub trees: Option<PathBuf>,
    /// For a project pack: withhold the alignments.
    pub unaligned: bool,
    /// For a parse pack: score its prose order against the column `poem` of the tables.
    pub anvaya: bool,
}

/// The scores of a pack. It prints as the tables of `yojana eval`.
#[non_exhaustive]
pub struct Evaluation {
    /// The faults of the inputs that were left out, up to a thousand.
    pub unread: Vec<Fault>,
    scored: Scored,
}

impl Evaluation {
    /// Each figure by its name, the main ones first.
    pub fn scores(&self) -> impl Iterator<Item = (&str, f64)> {
        self.scored.figures.iter().map(|&(name, figure)| (name, figure))
    }

    /// The scores and the commonest confusions, as `--to json` prints them.
    pub fn to_json(&self) -> String {
        self.scored.json()
    }
}

impl fmt::Display for Evaluation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.scored.write())
    }
}

impl fmt::Debug for Evaluation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_map().entries(self.scores()).finish()
    }
}

impl Pack {
    /// Scores the pack against annotated inputs, as `yojana eval` does.
    ///
    /// ```
    /// use yojana::Input;
    /// use yojana::pack::{Pack, Scoring};
    ///
    /// let mut scoring = Scoring::default();
    /// scoring.bare = true;
    /// let evaluation = Pack::open("sa-karaka")?.evaluate([Input::path("corpora/sa-karaka/prose.tsv")], &scoring)?;
    /// assert!(evaluation.scores().any(|(name, score)| name == "UAS" && score > 50.0));
    /// # Ok::<(), yojana::Error>(())
    /// ```
    pub fn evaluate(&self, gold: impl IntoIterator<Item = Input>, scoring: &Scoring) -> Result<Evaluation, Error> {
        let Scoring { no_weights, bare, folds, method, trees, unaligned, anvaya } = scoring.clone();
        if folds.is_some_and(|folds| !(2..=100).contains(&folds) || no_weights || anvaya) {
            return Err(Error::Usage("folds are from 2 to 100, and go with neither no_weights nor anvaya".into()));
        }
        self.score(gold, Options { no_weights, bare, folds, method, trees, unaligned, ..self.options() }, anvaya)
    }

    pub(crate) fn score(
        &self,
        gold: impl IntoIterator<Item = Input>,
        options: Options,
        anvaya: bool,
    ) -> Result<Evaluation, Error> {
        let pack = self.load(anvaya.then_some(JobKind::Parse))?;
        let (scored, unread) = self.on_gold(gold, options, (None, 1), |task| {
            for (flag, job) in task.options.meant_for_others(pack.job) {
                let message = format!("{flag} is for a {job} pack, and does nothing with this {} pack", pack.job);
                task.warn(&Fault::in_file(&pack.name, message));
            }
            match anvaya {
                true => <Parser as Job>::load(&pack, &task.options)?.score_anvaya(task),
                false => crate::tune::evaluate(&pack, task),
            }
        })?;
        Ok(Evaluation { unread, scored })
    }

    /// Does `work` on the threads that are asked for, and gives the faults of the inputs that it left out.
    pub(super) fn on_gold<R: Send>(
        &self,
        gold: impl IntoIterator<Item = Input>,
        options: Options,
        (epochs, seed): (Option<u16>, u64),
        work: impl FnOnce(&Task<'_>) -> Result<R, Error> + Send,
    ) -> Result<(R, Vec<Fault>), Error> {
        let (runner, audience) = (self.runner(), Arc::clone(&self.audience));
        let passed_over = move |warning: &Fault| {
            if !snapshot::is_about(warning) {
                audience(Notice::Warning(warning));
            }
        };
        let corpus = Corpus { listener: Some(Arc::new(passed_over)), ..corpus_of(gold)? };
        let progress = |done, total| runner.tell(Notice::Progress { done, total: Some(total) });
        let say = |remark: &str| runner.tell(Notice::Remark(remark));
        let task =
            Task { corpus, options, plan: Plan { epochs, seed, progress: &progress }, say: &say, runner: &runner };
        let result = runner.threads.pool()?.install(|| work(&task))?;
        Ok((result, runner.into_unread()))
    }
}
