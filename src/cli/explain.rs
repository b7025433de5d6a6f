//! `yojana explain`

use crate::cli::Status;
use crate::cli::common::console::{print_plain, say};
use crate::cli::common::{CorpusArgs, Outcome, load_pack};
use crate::error::{Error, Fault};
use crate::job::{Options, Sources, Unit, why_not};
use crate::jobs;
use crate::rules::condition::trace;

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
    let pack = load_pack(&args.rules, None)?;
    let pack = if args.why_not.is_some() { pack.inspected(true) } else { pack };
    let job = jobs::load_with(&pack, &Options { exact: args.exact, ..Options::default() })?;
    let (corpus, sources) = (args.corpus.corpus()?, Sources::new(&pack));
    let mut shown = 0;
    let status = args.corpus.workers.run(
        job.read(&corpus),
        |unit| explain(&*unit, args, &sources).map_or_else(Outcome::failed, Outcome::of),
        |text| {
            shown += 1;
            print_plain(&format!("{}{text}", if shown > 1 { "\n\n" } else { "" }))
        },
    )?;
    if shown == 0 && status == Status::Done {
        say("warning: there is no input, or none that fits the filter");
    }
    Ok(status)
}

fn explain(unit: &dyn Unit, args: &Args, sources: &Sources<'_>) -> Result<Option<String>, Fault> {
    let (case, log) = trace::record(args.why_not.is_some(), || unit.case());
    let mut case = case?;
    if args.filter.as_ref().is_some_and(|text| !case.text.contains(text)) {
        return Ok(None);
    }
    let Some(question) = &args.why_not else {
        unit.weigh(&mut case, sources)?;
        return Ok(Some(sources.explain(&case)));
    };
    let (mut lines, remedy) = why_not(unit, (&case, log), question, sources)?;
    lines.extend(remedy.map(|remedy| remedy.to_string()));
    Ok(Some(format!("{}\n\nWhy not {question}?\n{}\n", case.text, lines.join("\n"))))
}
