//! `yojana split`

use serde_json::{Value, json};

use crate::cli::Status;
use crate::cli::common::{Guesses, Inputs, Outcome, Output, load_pack, read_each};
use crate::error::Error;
use crate::formats::script::Script;
use crate::formats::spreadsheet;
use crate::formats::text;
use crate::formats::trees::Concatenation;
use crate::split::{MAX_BEST, Member, Split, Splitter, Word};
use crate::streams::split::{lines, split};

/// The version of the JSON output.
const FORMAT: u32 = 1;

/// Undo sandhi: print each line with its words apart, and hyphens between the members of compounds
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  yojana split --text 'rāmo vanamagacchat'\n  yojana split gita.txt --best 3\n\n\
                        A `*` marks what no word list has.")]
pub(super) struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// The lexicon: a folder, or the name of a pack under ./rules/ or built in
    #[arg(long, value_name = "PACK", default_value = "sa-lexicon")]
    rules: String,
    /// The script of the text, where it cannot be detected
    #[arg(long)]
    script: Option<Script>,
    /// Print the K best splits of each line, with tabs between them
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=MAX_BEST as i64))]
    best: u16,
    /// The output's format
    #[arg(long, value_name = "FORMAT", default_value = "text")]
    to: Format,
    /// Leave the pack's fitted weights out
    #[arg(long)]
    no_weights: bool,
    #[command(flatten)]
    output: Output,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// One line for each line
    Text,
    /// One JSON object for each line, with offsets, analyses and sandhi rules
    Json,
}

pub(super) fn run(args: &Args) -> Result<Status, Error> {
    let pack = load_pack(&args.rules, Some(crate::rules::JobKind::Morphology))?;
    let (splitter, guesses) = (Splitter::new(&pack, !args.no_weights)?, Guesses::default());
    let lines = read_each(args.inputs.open(&text::EXTENSIONS, &args.output), |input| Ok(lines(input, args.script)));
    let status = args.output.write(Box::new(Concatenation), lines, |(file, line)| {
        let text = line.as_ref().map_or(String::new(), |it| it.line.text.clone());
        let found = line.and_then(|line| split(&splitter, &file, &line, args.best.into(), args.to == Format::Json));
        if let Some(best) = found.as_ref().ok().and_then(|(splits, _)| splits.first()) {
            guesses.add(best.words.iter().map(Word::is_guessed));
        }
        let written = match (args.to, &found) {
            (Format::Json, Ok((splits, script))) => {
                let splits: Vec<Value> = splits.iter().map(|it| described(&splitter, it, &text, *script)).collect();
                json!({ "format": FORMAT, "input": text, "splits": splits }).to_string() + "\n"
            }
            (Format::Json, Err(fault)) => {
                json!({ "format": FORMAT, "input": text, "splits": [], "error": fault.to_string() }).to_string() + "\n"
            }
            (_, Ok((splits, _))) if args.best > 1 => spreadsheet::row(splits.iter().map(|it| it.text.as_str())),
            (_, Ok((splits, _))) => splits.iter().map(|it| it.text.as_str()).chain(["\n"]).collect(),
            (_, Err(_)) if args.best > 1 => spreadsheet::row([text.as_str()]),
            (_, Err(_)) => text + "\n",
        };
        Outcome { errors: found.err().into_iter().collect(), ..Outcome::of([written]) }
    })?;
    guesses.report();
    Ok(status)
}

/// Offsets count characters, as most languages that read JSON do.
fn described(splitter: &Splitter, split: &Split, line: &str, script: Script) -> Value {
    let starts: Vec<usize> = line.char_indices().map(|(at, _)| at).collect();
    let offset = |byte: usize| starts.partition_point(|&start| start < byte);
    let member = |it: &Member| {
        let (start, end) = (offset(it.span.start), offset(it.span.end));
        json!({ "form": it.form, "start": start, "end": end, "guessed": it.is_guessed, "junction": it.junction })
    };
    let word = |it: &Word| {
        let analyses = splitter.analyzer.analyze(&it.form, script);
        json!({
            "form": it.form,
            "start": offset(it.span().start),
            "end": offset(it.span().end),
            "guessed": it.is_guessed(),
            "junction": it.members.last().and_then(|last| last.junction.as_ref()),
            "members": it.members.iter().map(member).collect::<Vec<_>>(),
            "analyses": analyses.iter().map(|analysis| &analysis.tag).collect::<Vec<_>>(),
        })
    };
    let cost = (f64::from(split.cost) * 100.0).round() / 100.0;
    json!({ "text": split.text, "cost": cost, "words": split.words.iter().map(word).collect::<Vec<_>>() })
}
