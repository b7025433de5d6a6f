//! One run of `eval` or `tune`: what is asked of the job, and where it says what it finds.

use std::path::PathBuf;

use rayon::prelude::*;

use crate::error::Fault;
use crate::job::Corpus;
use crate::learner::Plan;
use crate::rules::JobKind;
use crate::runner::Runner;

/// How a job is to be scored. These are also the flags of `eval`.
#[derive(Debug, Default, Clone, clap::Args)]
pub(crate) struct Options {
    /// Leave the pack's fitted weights out
    #[arg(long)]
    pub no_weights: bool,
    /// Give the job the words alone, without their analyses or tags
    #[arg(long)]
    pub bare: bool,
    /// Cross-validate: fit on all parts but one of K and score on that one, for each part
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u16).range(2..=100), conflicts_with = "no_weights")]
    pub folds: Option<u16>,
    /// The job's --method, where it has one
    #[arg(long)]
    pub method: Option<String>,
    /// The bracketed trees of the one GOLD file [default: the file beside each GOLD file with the same stem]
    #[arg(long, value_name = "FILE")]
    pub trees: Option<PathBuf>,
    /// First list each sentence with its verdict: exact match, different words or different arcs
    #[arg(long)]
    pub verdicts: bool,
    /// For a project pack: withhold the alignments
    #[arg(long)]
    pub unaligned: bool,
    /// For a parse pack: also give the accuracy of arcs by their margin
    #[arg(long)]
    pub confidence: bool,
    /// Search all arcs or splits, and not only those within the pack's beams
    #[arg(long)]
    pub exact: bool,
    /// For a compound pack: also give the share of the words of paraphrases that the lexicon accepts
    #[arg(long)]
    pub paraphrase: bool,
    /// The gold is read for `tune`.
    #[arg(skip)]
    pub is_tuning: bool,
    /// No more inputs than these are scored.
    #[arg(skip)]
    pub sample: Option<usize>,
    /// One of the modes of a parse pack.
    #[arg(skip)]
    pub mode: Option<String>,
}

impl Options {
    /// The flags that are given and that only another job than `job` reads, each with that job.
    pub fn meant_for_others(&self, job: JobKind) -> impl Iterator<Item = (&'static str, JobKind)> {
        let flags = [
            (self.trees.is_some(), "--trees", JobKind::Convert),
            (self.verdicts, "--verdicts", JobKind::Convert),
            (self.unaligned, "--unaligned", JobKind::Project),
            (self.confidence, "--confidence", JobKind::Parse),
            (self.paraphrase, "--paraphrase", JobKind::Compound),
        ];
        flags.into_iter().filter(move |&(is_given, _, own)| is_given && own != job).map(|(_, flag, own)| (flag, own))
    }
}

pub(crate) struct Task<'a> {
    pub corpus: Corpus,
    pub options: Options,
    pub plan: Plan<'a>,
    /// Shows a message.
    pub say: &'a (dyn Fn(&str) + Sync),
    pub runner: &'a Runner,
}

impl Task<'_> {
    /// Each message is shown once.
    pub fn warn(&self, warning: &Fault) {
        self.runner.warn(warning);
    }

    /// The value, or `None` with the fault reported.
    pub fn keep<T>(&self, result: Result<T, Fault>) -> Option<T> {
        result.map_err(|fault| self.runner.fail(fault)).ok()
    }

    /// Does `work` on all threads, and gives the results in order, without those that fail.
    pub fn gather<T: Send, R: Send>(
        &self,
        items: impl Iterator<Item = Result<T, Fault>>,
        work: impl Fn(T) -> Result<R, Fault> + Sync,
    ) -> Vec<R> {
        let done: Vec<_> = items.collect::<Vec<_>>().into_par_iter().map(|item| item.and_then(&work)).collect();
        done.into_iter().filter_map(|result| self.keep(result)).collect()
    }

    /// Says what a fit learns from, unless it is one of many in cross-validation.
    pub fn announce(&self, count: usize, what: &str) {
        if self.options.is_tuning {
            (self.say)(&format!("fitting to {count} {what}"));
        }
    }
}
