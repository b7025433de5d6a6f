//! `yojana explain`

use crate::cli::Status;
use crate::cli::common::CorpusArgs;
use crate::cli::common::console::{print_plain, say};
use crate::error::Error;
use crate::pack::Question;

/// Name the rule and the cost behind each arc, or say why an expected arc is missing
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Examples:\n  yojana explain --text 'rāmaḥ vanam gacchati'\n  yojana explain --text 'rāmaḥ vanam gacchati' --why-not vanam,kartā,gacchati"
)]
pub(super) struct Args {
    /// The rule pack; its job decides what the input must be
    #[arg(long, value_name = "PACK", default_value = "sa-karaka")]
    rules: String,
    #[command(flatten)]
    corpus: CorpusArgs,
    /// The expected arc, with each word as its number or its form; for a compound, FIRST,TYPE,LAST
    #[arg(long, value_name = "WORD,RELATION,HEAD")]
    why_not: Option<String>,
    /// Only the inputs whose words have this text
    #[arg(long, value_name = "TEXT")]
    filter: Option<String>,
    /// Explain the result of a search over all arcs, as `parse --exact` gives it
    #[arg(long)]
    exact: bool,
}

pub(super) fn run(args: &Args) -> Result<Status, Error> {
    let pack = args.corpus.workers.pack(&args.rules)?.with_exact(args.exact);
    let question = Question { why_not: args.why_not.as_deref(), filter: args.filter.as_deref() };
    let mut is_empty = true;
    let unread = pack.answer_each(args.corpus.inputs()?, question, |text| {
        is_empty = false;
        print_plain(text)
    })?;
    if is_empty && unread.is_empty() {
        say("warning: there is no input, or none that fits the filter");
    }
    Ok(Status::after(&unread))
}
