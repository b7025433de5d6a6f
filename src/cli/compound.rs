//! `yojana compound`

use crate::cli::Status;
use crate::cli::common::{Inputs, Outcome, Output, load_pack};

use crate::compound::{Compounder, MAX_BEST, Method, locate};
use crate::error::{Error, Fault};
use crate::formats::compound::{CompoundFormat, EXTENSIONS, Shown};
use crate::formats::input::Line;
use crate::formats::script::Script;
use crate::formats::spreadsheet;
use crate::formats::text::is_blank_or_comment;
use crate::rules::JobKind;
use crate::streams::compound::{fallbacks, lines, script_of};

/// Split, bracket, type and paraphrase compounds, one on each line
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  yojana compound --text sumitrānandavardhanaḥ --paraphrase\n  \
                        yojana compound --text 'eka-<priya-darśanaḥ>' --best 3 --to tree")]
pub(super) struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// The rule pack: a folder, or a name under ./rules/ or built in
    #[arg(long, value_name = "PACK", default_value = "sa-samasa")]
    rules: String,
    /// The output's format
    #[arg(long, value_name = "FORMAT", default_value = "brackets")]
    to: CompoundFormat,
    /// The input's script [default: Indian scripts, IAST and ISO 15919 are detected; else the pack's]
    #[arg(long)]
    script: Option<Script>,
    /// How the brackets are chosen
    #[arg(long, default_value = "chart")]
    method: Method,
    /// Print the K best analyses of each line
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=i64::from(MAX_BEST)))]
    best: u16,
    /// Add the paraphrase of each bracket, from the inside out
    #[arg(long)]
    paraphrase: bool,
    /// Look at unlikely splits too, which is slower; --best above 1 always does
    #[arg(long)]
    exact: bool,
    /// Leave the pack's fitted weights out
    #[arg(long)]
    no_weights: bool,
    #[command(flatten)]
    output: Output,
}

pub(super) fn run(args: &Args) -> Result<Status, Error> {
    let pack = load_pack(&args.rules, Some(JobKind::Compound))?;
    let compounder = Compounder::new(&pack, args.method, !args.no_weights)?.exact(args.exact);
    let lines = lines(args.inputs.open(&EXTENSIONS, &args.output));
    args.output.write(args.to.document(), lines, |(file, line)| {
        let text = line.as_ref().map_or("", |line| &line.text);
        let has_columns = args.to == CompoundFormat::Brackets && (args.paraphrase || args.best > 1);
        let echo = |error: Option<&str>| match has_columns {
            true => Some(spreadsheet::row(text.split('\t'))),
            false => args.to.echo(text, error),
        };
        match line.clone().and_then(|line| analyze(&compounder, args, &file, &line)) {
            Ok(Some(shown)) => {
                let number = line.as_ref().map_or(1, |line| line.number);
                let warnings = fallbacks(&compounder, shown.first().map(|(best, _)| best), &file, number);
                Outcome { warnings, ..Outcome::of(args.to.pieces(text, &shown)) }
            }
            Ok(None) => Outcome::of(echo(None)),
            // A file that cannot be read at all has no line to stand for.
            Err(fault) if fault.line().is_none() => Outcome::failed(fault),
            Err(fault) => Outcome { results: Vec::from_iter(echo(Some(fault.message()))), ..Outcome::failed(fault) },
        }
    })
}

fn analyze(compounder: &Compounder, args: &Args, file: &str, line: &Line) -> Result<Option<Vec<Shown>>, Fault> {
    if is_blank_or_comment(&line.text) {
        return Ok(None);
    }
    let script = script_of(compounder, file, line, args.script);
    let show = |compound| {
        let steps = args.paraphrase.then(|| compounder.steps(&compound, script, &mut |_| ())).transpose()?;
        Ok((compound, steps))
    };
    let shown =
        compounder.analyses(&line.text, script, args.best.into()).and_then(|all| all.into_iter().map(show).collect());
    shown.map(Some).map_err(|flaw| locate(flaw, file, (&line.text, line.number)))
}
