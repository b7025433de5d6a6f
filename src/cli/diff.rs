//! `yojana diff`

use crate::cli::Status;
use crate::cli::common::console::print_plain;
use crate::cli::common::{CorpusArgs, Outcome, load_pack};
use crate::error::Error;
use crate::jobs;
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
    let old = load_pack(&args.old, None)?;
    let (old, new) = (jobs::load(&old)?, jobs::load(&load_pack(&args.new, Some(old.job))?)?);
    let corpus = args.corpus.corpus()?;
    let mut comparison = Comparison::new(args.samples, args.rule_changes);
    let pairs = old.read(&corpus).zip(new.read(&corpus)).map(|(old, new)| Ok((old?, new?)));
    let status = args.corpus.workers.run(
        pairs,
        |(old, new)| old.case().and_then(|old| Ok(Outcome::of([(old, new.case()?)]))).unwrap_or_else(Outcome::failed),
        |(old, new)| {
            comparison.add(&old, &new);
            Ok(())
        },
    )?;
    print_plain(&comparison.write())?;
    Ok(status)
}
