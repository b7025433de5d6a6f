//! `yojana analyze`, and `check`, `eval` and `tune` for morphology packs.

mod eval;
mod tune;

use std::sync::Arc;

pub(super) use self::eval::eval;
pub(super) use self::tune::tune;
use crate::cli::Status;
use crate::cli::common::console::say;
use crate::cli::common::{Inputs, Outcome, Output, read_each};
use crate::error::{Error, Fault};
use crate::formats::input::{Input, Line};
use crate::formats::script::Script;
use crate::formats::trees::Concatenation;
use crate::formats::{spreadsheet, table, text};
use crate::morphology::Analyzer;
use crate::rules::Pack;

/// Print every analysis of each word, as an analysis table for each line of text
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Examples:\n  yojana analyze --text \"rāmaḥ vanaṁ gacchati\"\n  yojana analyze --script slp1 story.txt -o story.tsv"
)]
pub(super) struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// The lexicon: a folder, or the name of a pack under ./rules/ or built in
    #[arg(long, value_name = "PACK", default_value = "sa-lexicon")]
    rules: String,
    /// The script of the text; Indian scripts, IAST and ISO 15919 are detected
    #[arg(long)]
    script: Option<Script>,
    /// What a sentence is
    #[arg(long, value_name = "UNIT", default_value = "line")]
    sentences: text::SentenceEnd,
    #[command(flatten)]
    output: Output,
}

/// The name of a file, a line of it, and that line's script.
type Sentence = (Arc<str>, Line, Option<Script>);

fn sentences(input: Input, args: &Args) -> impl Iterator<Item = Result<Sentence, Fault>> + use<> {
    let name = Arc::clone(&input.name);
    text::sentences(input, args.script, args.sentences)
        .map(move |read| read.map(|it| (Arc::clone(&name), it.line, it.script)))
}

pub(super) fn run(args: &Args) -> Result<Status, Error> {
    let analyzer = Analyzer::load(&args.rules)?;
    let lines = read_each(args.inputs.open(&text::EXTENSIONS, &args.output), |input| Ok(sentences(input, args)));
    args.output.write(Box::new(Concatenation), lines.map(Result::flatten), |(file, line, script)| {
        let Some(script) = script.or((!line.text.contains(char::is_alphabetic)).then_some(Script::Iast)) else {
            let fault = Fault::at_line(&file, line.number, "the script cannot be told from the text");
            return Outcome::failed(fault.with_help("name it with --script: iast, slp1, wx, hk, velthuis or itrans"));
        };
        match text::read(&file, &line, script) {
            Ok(tokens) => write_table(&analyzer, &tokens, script, |cause| Fault::at_line(&file, line.number, cause)),
            Err(fault) => Outcome::failed(fault),
        }
    })
}

/// A table is read back in an Indian script, IAST, ISO 15919 or WX, so text in another scheme gets one in IAST.
fn write_table(
    analyzer: &Analyzer,
    tokens: &[text::Token],
    script: Script,
    fault: impl Fn(String) -> Fault,
) -> Outcome<String> {
    let shown =
        if script.is_indic() || [Script::Iso15919, Script::Wx].contains(&script) { script } else { Script::Iast };
    let [index, word, analyses] =
        [table::Column::Index, table::Column::Word, table::Column::Analyses].map(table::Column::name);
    let (mut out, mut warnings) = (spreadsheet::row([index, word, analyses, "guessed"]), Vec::new());
    for (token, number) in tokens.iter().zip(1..) {
        let found = analyzer.analyze(&token.bare, script);
        if found.is_empty() && !token.is_punctuation {
            warnings.push(fault(format!("`{}` has no analysis: it is not spelt as a word can be", token.form)));
        }
        let tags: Vec<_> = found.iter().map(|analysis| spell(&analysis.tag, shown)).collect();
        let tags = if tags.is_empty() { "-".to_owned() } else { tags.join("/") };
        let guessed: Vec<_> = found.iter().zip(1..).filter(|(it, _)| it.is_guessed).map(|(_, at)| at).collect();
        let guessed = match guessed.len() {
            0 => "-".to_owned(),
            count if count == found.len() => "all".to_owned(),
            _ => guessed.iter().map(|at: &usize| format!("#{at}")).collect::<Vec<_>>().join(" "),
        };
        let word = if shown == script {
            token.form.trim_matches(['(', ')']).to_owned()
        } else {
            script.convert(&token.bare, shown)
        };
        let word = match (token.is_punctuation, token.is_supplied) {
            (true, _) => token.form.clone(),
            (_, true) => format!("({word})"),
            _ => word,
        };
        out += &spreadsheet::row([&*format!("{number}.1"), &word, &tags, &guessed]);
    }
    Outcome { warnings, ..Outcome::of([out + "\n"]) }
}

/// A tag in `script`. Its digits and signs stay as they are.
fn spell(tag: &str, script: Script) -> String {
    if script == Script::Iast {
        return tag.to_owned();
    }
    let part = |part: &str| {
        let letters = part.trim_end_matches(|c: char| !c.is_alphabetic());
        Script::Iast.convert(letters, script) + &part[letters.len()..]
    };
    tag.split_inclusive(|c: char| !c.is_alphabetic()).map(part).collect()
}

pub(super) fn check(pack: &Pack) -> Result<String, Error> {
    let analyzer = Analyzer::from_pack(pack)?;
    analyzer.sandhi().junctions.run_examples(pack).1.iter().for_each(|failure| say(&failure.report(true)));
    let model = crate::split::Model::load(pack, &analyzer, true)?;
    Ok(model.iter().fold(analyzer.summary(), |summary, model| format!("{summary}, {}", model.summary())))
}
