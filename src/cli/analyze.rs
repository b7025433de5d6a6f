//! `yojana analyze`

use crate::cli::Status;
use crate::cli::common::{Guesses, Inputs, Outcome, Output, load_pack, read_each};

use crate::error::{Error, Fault};
use crate::formats::script::Script;
use crate::formats::trees::Concatenation;
use crate::formats::{spreadsheet, table, text};
use crate::morphology::{Analysis, Analyzer};
use crate::rules::JobKind;
use crate::split::Model;
use crate::streams::analyze::{analyze, sentences};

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
    /// Take each token as one word, and do not undo the sandhi between words
    #[arg(long)]
    no_split: bool,
    #[command(flatten)]
    output: Output,
}

pub(super) fn run(args: &Args) -> Result<Status, Error> {
    let pack = load_pack(&args.rules, Some(JobKind::Morphology))?;
    let (analyzer, guesses) = (Analyzer::from_pack(&pack)?, Guesses::default());
    let model = if args.no_split { None } else { Model::load(&pack, &analyzer, true)? };
    let inputs = args.inputs.open(&text::EXTENSIONS, &args.output);
    let lines = read_each(inputs, |input| Ok(sentences(input, args.script, args.sentences)));
    let status = args.output.write(Box::new(Concatenation), lines.map(Result::flatten), |(file, sentence)| {
        match analyze(&analyzer, model.as_ref(), &file, &sentence) {
            Ok((rows, script)) => {
                let words = rows.iter().filter(|(token, _)| !token.is_punctuation);
                guesses.add(words.map(|(_, found)| found.first().is_some_and(|first| first.is_guessed)));
                write_table(&rows, script, |cause| Fault::at_line(&file, sentence.line.number, cause))
            }
            Err(fault) => Outcome::failed(fault),
        }
    })?;
    guesses.report();
    Ok(status)
}

/// A table is read back in an Indian script, IAST, ISO 15919 or WX, so text in another scheme gets one in IAST.
fn write_table(
    rows: &[(text::Token, Vec<Analysis>)],
    script: Script,
    fault: impl Fn(String) -> Fault,
) -> Outcome<String> {
    let shown =
        if script.is_indic() || [Script::Iso15919, Script::Wx].contains(&script) { script } else { Script::Iast };
    let [index, word, analyses] =
        [table::Column::Index, table::Column::Word, table::Column::Analyses].map(table::Column::name);
    let (mut out, mut warnings) = (spreadsheet::row([index, word, analyses, "guessed"]), Vec::new());
    for ((token, found), number) in rows.iter().zip(1..) {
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
