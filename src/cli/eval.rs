//! `yojana eval`, and the flags that `tune` shares with it.

use std::path::PathBuf;

use crate::cli::Status;
use crate::cli::common::console::{pass_progress, print_plain, say};
use crate::cli::common::{Workers, load_pack, warn};
use crate::error::Error;
use crate::formats::script::Script;
use crate::job::{Corpus, Job, Options, Task};
use crate::learner::Plan;
use crate::parse::Parser;
use crate::rules::JobKind;

/// Score a rule pack against gold data
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  yojana eval --rules sa-karaka my-treebank/")]
pub(super) struct Args {
    #[command(flatten)]
    gold: Gold,
    #[command(flatten)]
    options: Options,
    /// For a parse pack: score its prose order against the column `poem` of the tables
    #[arg(long, conflicts_with_all = ["folds", "confidence"])]
    anvaya: bool,
    /// The output's format
    #[arg(long, value_name = "FORMAT", default_value = "text")]
    to: Format,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// Tables
    Text,
    /// One object, with the scores and the confusions
    Json,
}

/// A pack and annotated data for it.
#[derive(Debug, clap::Args)]
pub(super) struct Gold {
    /// The rule pack; its job decides what the data must be
    #[arg(long, value_name = "PACK", default_value = "sa-karaka")]
    pub rules: String,
    /// Annotated files or folders
    #[arg(value_name = "GOLD", required = true)]
    paths: Vec<PathBuf>,
    /// The script of the data, where it cannot be detected
    #[arg(long)]
    script: Option<Script>,
    #[command(flatten)]
    workers: Workers,
}

impl Gold {
    /// Does `work` on this data, on the threads that are asked for.
    pub fn run<R: Send>(
        &self,
        options: Options,
        (epochs, seed): (Option<u16>, u64),
        work: impl FnOnce(&Task<'_>) -> Result<R, Error> + Send,
    ) -> Result<(R, Status), Error> {
        let corpus = Corpus { paths: self.paths.clone(), text: None, script: self.script, listener: Some(warn) };
        let (plan, (warned, has_failed)) = (Plan { epochs, seed, progress: &pass_progress() }, Default::default());
        let task = Task { corpus, options, plan, say, warned, has_failed };
        let result = self.workers.pool()?.install(|| work(&task))?;
        Ok((result, if task.has_failed.into_inner() { Status::Failed } else { Status::Done }))
    }
}

pub(super) fn run(args: &Args) -> Result<Status, Error> {
    let pack = load_pack(&args.gold.rules, args.anvaya.then_some(JobKind::Parse))?;
    let (report, status) = args.gold.run(args.options.clone(), (None, 1), |task| match args.anvaya {
        true => <Parser as Job>::load(&pack, &task.options)?.score_anvaya(task),
        false => crate::tune::evaluate(&pack, task),
    })?;
    print_plain(&if args.to == Format::Json { report.json() } else { report.write() }).map(|()| status)
}
