//! `yojana coverage`

use crate::cli::Status;
use crate::cli::common::console::print_plain;
use crate::cli::common::{CorpusArgs, Outcome, load_pack};
use crate::error::Error;
use crate::jobs;
use crate::regression::coverage::Coverage;
use crate::rules::condition::trace;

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
    let pack = load_pack(&args.rules, None)?.inspected(true);
    let (job, corpus) = (jobs::load(&pack)?, args.corpus.corpus()?);
    let mut coverage = Coverage::default();
    let status = args.corpus.workers.run(
        job.read(&corpus),
        |unit| {
            let (case, log) = trace::record(false, || unit.case());
            case.map_or_else(Outcome::failed, |case| Outcome::of([(case, log)]))
        },
        |(case, log)| {
            coverage.add(&case, log);
            Ok(())
        },
    )?;
    print_plain(&coverage.write(&pack))?;
    Ok(status)
}
