//! `yojana coverage`

use crate::cli::Status;
use crate::cli::common::CorpusArgs;
use crate::cli::common::console::print_plain;
use crate::error::Error;

/// Count how often each rule fires, wins and is right, and list what never matters
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  yojana coverage --rules my-rules my-treebank/")]
pub(super) struct Args {
    /// The rule pack; its job decides what the input must be
    #[arg(long, value_name = "PACK", default_value = "sa-karaka")]
    rules: String,
    #[command(flatten)]
    corpus: CorpusArgs,
}

pub(super) fn run(args: &Args) -> Result<Status, Error> {
    let report = args.corpus.workers.pack(&args.rules)?.coverage(args.corpus.inputs()?)?;
    print_plain(&report.to_string()).map(|()| Status::after(&report.unread))
}
