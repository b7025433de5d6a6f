//! `yojana parse`

use std::num::NonZeroUsize;

use crate::cli::Status;
use crate::cli::common::{Guesses, Inputs, Outcome, Output, load_pack, read_each};

use crate::compound::Compounder;
use crate::error::{Error, Fault};

use crate::formats::lattices::{self, EXTENSIONS, LatticeFormat, Raw};
use crate::formats::script::Script;
use crate::formats::summary;
use crate::formats::text::SentenceEnd;
use crate::formats::trees::{ParseFormat, TreeFormat};
use crate::parse::Parser;
use crate::rules::JobKind;
use crate::streams::trees::complaints;

/// Parse sentences into dependency trees, over all the analyses of their words
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  yojana parse --text 'rāmaḥ vanaṁ gacchati' --to tree\n  \
                  yojana parse --text 'gacchati vanaṃ rāmaḥ' --to anvaya\n  \
                  yojana parse tables/ -o parsed.conllu\n  yojana parse verse.tsv --mode verse --best 3")]
pub(super) struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// The rule pack: a folder, or a name under ./rules/ or built in
    #[arg(long, value_name = "PACK", default_value = "sa-karaka")]
    rules: String,
    /// The input's format [default: detected]
    #[arg(long, value_name = "FORMAT")]
    from: Option<LatticeFormat>,
    /// The output's format; a table comes back with its answer columns filled in
    #[arg(long, value_name = "FORMAT", default_value = "conllu")]
    to: ParseFormat,
    /// The input's script [default: Indian scripts, IAST and ISO 15919 are detected, and WX in a table]
    #[arg(long)]
    script: Option<Script>,
    /// What a sentence of plain text is
    #[arg(long, value_name = "UNIT", default_value = "line")]
    sentences: SentenceEnd,
    /// One of the pack's modes, such as prose or verse [default: its first]
    #[arg(long)]
    mode: Option<String>,
    /// Print the K best parses of each sentence
    #[arg(long, value_name = "K")]
    best: Option<NonZeroUsize>,
    /// Print every parse that the budget reaches, the best first
    #[arg(long, conflicts_with = "best")]
    all: bool,
    /// Print each word's analyses and arcs that stand in at least one parse, in place of the parses
    #[arg(long, conflicts_with_all = ["best", "all"])]
    summary: bool,
    /// Keep the parses with an analysis (2.1) or an arc (2,karma,3); +2,karma,3 forces an arc; can be repeated
    #[arg(long, value_name = "CHOICE")]
    choose: Vec<String>,
    /// Show the members of compounds as words of the tree
    #[arg(long, conflicts_with = "summary")]
    compounds: bool,
    /// Steps of search for each sentence [default: the pack's]
    #[arg(long, value_name = "STEPS")]
    budget: Option<u64>,
    /// Search all arcs for the best parse, and not only those near their word's best
    #[arg(long)]
    exact: bool,
    /// Take each token of plain text as one word, and do not undo the sandhi between words
    #[arg(long)]
    no_split: bool,
    /// Switch the shallow pruning rules off
    #[arg(long)]
    no_prune: bool,
    /// Keep to the analyses that the input has, and never ask the pack's lexicon
    #[arg(long)]
    no_lexicon: bool,
    /// Leave the pack's fitted weights out
    #[arg(long)]
    no_weights: bool,
    /// Note each arc's margin over the best parse without it, and mark the close calls
    #[arg(long, conflicts_with = "summary")]
    confidence: bool,
    /// Add the numbers of analyses, arcs, paths and steps as comments
    #[arg(long)]
    stats: bool,
    #[command(flatten)]
    output: Output,
}

pub(super) fn run(args: &Args) -> Result<Status, Error> {
    let mut parser = Parser::new(&load_pack(&args.rules, Some(JobKind::Parse))?, !args.no_weights)?;
    if let Some(mode) = &args.mode {
        parser = parser.with_mode(mode)?;
    }
    if args.summary && ![TreeFormat::Conllu, TreeFormat::Json].contains(&args.to.kind()) {
        return Err(Error::Usage("--summary prints text, or JSON with `--to json`".into()));
    }
    if args.to == ParseFormat::Anvaya {
        parser.require_prose_order()?;
    }
    let compounder = args.compounds.then(|| parser.load_compounder()).transpose()?;
    if args.no_lexicon {
        parser.reader.lexicon = None;
    }
    if !args.choose.is_empty() {
        parser.grammar.allow_arcs_by_hand();
    }
    // Whoever names a budget wants it spent.
    parser = parser.with_exact(args.exact || args.summary || args.budget.is_some());
    let options = &mut parser.options;
    options.parses = if args.all { usize::MAX } else { args.best.map_or(1, NonZeroUsize::get) };
    options.shows_margins = args.confidence;
    options.budget = args.budget.unwrap_or(options.budget);
    (options.prunes, options.splits, options.shows_statistics) = (!args.no_prune, !args.no_split, args.stats);
    let guesses = Guesses::default();
    let split = |input| Ok(lattices::split_at(input, args.from, args.script, args.sentences));
    let sentences = read_each(args.inputs.open(&EXTENSIONS, &args.output), split).map(Result::flatten);
    // A broken lexicon would fail every sentence, so the run stops at the first.
    let sentences = sentences.take_while(|_| parser.reader.lexicon_error().is_none());
    let status = args.output.write(args.to.document(), sentences, |raw| {
        parse(&parser, compounder.as_ref(), raw, args, &guesses).unwrap_or_else(Outcome::failed)
    })?;
    guesses.report();
    let error = parser.reader.lexicon_error().cloned();
    // Freeing the rules one by one would take a tenth of a short run.
    std::mem::forget(parser);
    error.map_or(Ok(status), Err)
}

fn parse(
    parser: &Parser,
    compounder: Option<&Compounder>,
    raw: Raw,
    args: &Args,
    guesses: &Guesses,
) -> Result<Outcome<String>, Fault> {
    let mut read = parser.read(raw)?;
    let prepared = parser.prepare(read.lattice, read.script)?;
    let narrowed = parser.narrow(&prepared, &args.choose)?;
    guesses.add(narrowed.guessed());
    let mut outcome = match (compounder, args.summary, args.to.kind()) {
        _ if args.to == ParseFormat::Samsaadhanii => Outcome::of(
            narrowed.parses().map(|parse| parser.readers_table(&prepared, &parse, read.table.as_ref(), compounder)),
        ),
        _ if args.to == ParseFormat::Anvaya => Outcome::of(narrowed.parses().map(|parse| {
            let words = parser.construe(&prepared, &parse);
            parser.anvaya(&words).line(&words) + "\n"
        })),
        (Some(compounder), _, format) => {
            Outcome::of(narrowed.parses_with_members(compounder)?.iter().map(|parse| format.piece(parse)))
        }
        (_, true, TreeFormat::Json) => Outcome::of([summary::json(&narrowed.summary())]),
        (_, true, _) => Outcome::of([summary::text(&narrowed.summary())]),
        (_, false, format) => Outcome::of(narrowed.parses().map(|parse| match (&mut read.table, format) {
            (Some(table), TreeFormat::Table) => parser.filled(table, &prepared, &parse),
            _ => format.piece(&parse.sentence),
        })),
    };
    outcome.warnings = complaints(&prepared, read.table);
    Ok(outcome)
}
