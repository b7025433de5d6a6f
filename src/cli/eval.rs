//! `yojana eval`, and the flags that `tune` shares with it.

use std::path::PathBuf;

use crate::cli::Status;
use crate::cli::common::Workers;
use crate::cli::common::console::print_plain;
use crate::error::Error;
use crate::formats::script::Script;
use crate::job::Options;
use crate::pack::Pack;
use crate::streams::Input;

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
    rules: String,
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
    pub fn pack(&self) -> Result<Pack, Error> {
        self.workers.pack(&self.rules)
    }

    pub fn inputs(&self) -> impl Iterator<Item = Input> {
        self.paths.iter().map(|path| Input::path(path).with_script(self.script))
    }
}

pub(super) fn run(args: &Args) -> Result<Status, Error> {
    let report = args.gold.pack()?.score(args.gold.inputs(), args.options.clone(), args.anvaya)?;
    print_plain(&if args.to == Format::Json { report.to_json() } else { report.to_string() })?;
    Ok(Status::after(&report.unread))
}
