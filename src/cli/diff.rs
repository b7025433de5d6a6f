//! `yojana diff`

use crate::cli::Status;
use crate::cli::common::CorpusArgs;
use crate::cli::common::console::print_plain;
use crate::error::Error;
use crate::regression::comparison::Comparison;

/// Compare what two packs make of a corpus
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  yojana diff sa-karaka my-rules my-treebank/")]
pub(super) struct Args {
    /// The pack before the change
    old: String,
    /// The pack after it
    new: String,
    #[command(flatten)]
    corpus: CorpusArgs,
    /// How many changes to show for each rule
    #[arg(long, value_name = "N", default_value_t = 3)]
    samples: usize,
    /// Also list the arcs that have only changed their rule
    #[arg(long)]
    rule_changes: bool,
}

pub(super) fn run(args: &Args) -> Result<Status, Error> {
    let (old, new) = (args.corpus.workers.pack(&args.old)?, args.corpus.workers.pack(&args.new)?);
    let report = old.compare(&new, args.corpus.inputs()?, Comparison::new(args.samples, args.rule_changes))?;
    print_plain(&report.to_string()).map(|()| Status::after(&report.unread))
}
