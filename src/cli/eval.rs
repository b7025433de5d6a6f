//! `yojana eval`: the flags that all jobs share. Each job's command does the scoring.

use std::path::PathBuf;

use crate::cli::common::Workers;
use crate::cli::{Status, analyze, compound, convert, parse, project};
use crate::error::Error;
use crate::formats::script::Script;
use crate::rules::{Job, Pack};

/// Score a rule pack against gold data
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  yojana eval --rules sa-karaka my-treebank/")]
pub(super) struct Args {
    #[command(flatten)]
    pub gold: Gold,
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
    #[command(flatten)]
    pub convert: convert::EvalArgs,
    #[command(flatten)]
    pub project: project::EvalArgs,
}

/// A pack and annotated data for it.
#[derive(Debug, clap::Args)]
pub(super) struct Gold {
    /// The rule pack; its job decides what the data must be
    #[arg(long, value_name = "PACK", default_value = "sa-karaka")]
    pub rules: String,
    /// Annotated files or folders
    #[arg(value_name = "GOLD", required = true)]
    pub paths: Vec<PathBuf>,
    /// The script of the data, where it cannot be detected
    #[arg(long)]
    pub script: Option<Script>,
    #[command(flatten)]
    pub workers: Workers,
}

pub(super) fn run(args: &Args) -> Result<Status, Error> {
    let pack = Pack::load(&args.gold.rules)?;
    match pack.job {
        Job::Parse => parse::eval(&pack, args),
        Job::Convert => convert::eval(&pack, args),
        Job::Compound => compound::eval(&pack, args),
        Job::Project => project::eval(&pack, args),
        Job::Morphology => analyze::eval(&pack, args),
        Job::Shared => Err(Error::Usage(format!("`{}` is a shared pack: score a pack that extends it", pack.name))),
    }
}
