//! `yojana find`

use std::path::Path;

use crate::cli::Status;
use crate::cli::common::console::say;
use crate::cli::common::{Inputs, Outcome, Output, load_pack, warn};
use crate::error::{Error, Fault};
use crate::find::kind::Kind;
use crate::find::report::{Counts, Tally};
use crate::find::{Finder, Query, USUAL_PACK};
use crate::formats::input::Input;
use crate::formats::script::Script;
use crate::formats::trees::{Concatenation, Document, TreeFormat};
use crate::streams::find::{KARAKA_PACK, extensions, pack_for};

/// Search annotated sentences with a condition, as rules have them
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  yojana find 'arc.relation = karma and head.root in motion' treebank/\n  \
                  yojana find 'arc.relation = iobj' --count-by dep.case,head.lemma vedic.conllu\n  \
                  yojana find 'dep.case = acc' --parse --text 'rāmaḥ vanaṁ gacchati'\n  \
                  yojana find 'child.cat = NP and parent.cat = S' --text '(S (NP (NNS Gulls)) (VP (VBP sit)))'")]
pub(super) struct Args {
    /// What must hold of a word `dep`, its `arc` and its `head`; in bracketed trees also of `parent` and `child`
    condition: String,
    #[command(flatten)]
    inputs: Inputs,
    /// The pack whose features, classes and definitions the condition uses [default: by the first input, ud-base,
    /// sa-karaka, en-ud or sa-gillon]
    #[arg(long, value_name = "PACK")]
    rules: Option<String>,
    /// Print the sentences that have a match [default: a line for each match]
    #[arg(long, value_name = "FORMAT")]
    to: Option<TreeFormat>,
    /// Print how often the matches have each combination of these values, such as dep.case,head.lemma
    #[arg(long, value_name = "VALUES", conflicts_with = "to")]
    count_by: Vec<String>,
    /// Parse each sentence, and search the parse in place of the annotation
    #[arg(long)]
    parse: bool,
    /// The input's script [default: Indian scripts, IAST and ISO 15919 are detected, and WX in a table]
    #[arg(long)]
    script: Option<Script>,
    #[command(flatten)]
    output: Output,
}

impl Args {
    fn finder(&self, pack: &str) -> Result<Finder, Error> {
        let mut query = Query::new(&self.condition).with_parse(self.parse);
        if !self.count_by.is_empty() {
            query = query.with_values(&self.count_by.join(","));
        }
        if let Some(script) = self.script {
            query = query.with_script(script);
        }
        query.compile_for(load_pack(pack, None)?)
    }

    /// The fault of an input that cannot be searched. One that is only in a folder is passed over with a warning.
    fn refuse(&self, input: &Input, cause: String) -> Option<Fault> {
        let paths = &self.inputs.paths;
        if paths.iter().any(|path| path.is_dir()) && !paths.iter().any(|path| path == Path::new(&*input.name)) {
            warn(&Fault::in_file(&input.name, format!("passed over: {cause}")));
            return None;
        }
        Some(Fault::in_file(&input.name, cause))
    }
}

pub(super) fn run(args: &Args) -> Result<Status, Error> {
    let extensions = extensions();
    // A pack that is named is loaded first, so that a wrong condition does not wait for standard input.
    let named = args.rules.as_deref().or(args.parse.then_some(KARAKA_PACK));
    let named = named.map(|pack| args.finder(pack).map(|finder| (pack, finder))).transpose()?;
    let with_kind = |mut input: Input| (Kind::of(&mut input), input);
    let (mut inputs, mut first) = (args.inputs.open(&extensions, &args.output).map(|it| it.map(with_kind)), Vec::new());
    let (pack, finder) = match named {
        Some(named) => named,
        None => {
            let pack = pack_for_first(args, &mut inputs, &mut first)?;
            let named_here =
                |_: &Error| say(&format!("searching with the names of {pack}; --rules takes another pack"));
            (pack, args.finder(pack).inspect_err(named_here)?)
        }
    };
    let sentences = first.into_iter().chain(inputs).flat_map(|input| {
        let cut = input.map_err(Some).and_then(|(kind, input)| match finder.accepts(kind) {
            Ok(()) => finder.cut(input, kind).map_err(Some),
            Err(cause) => Err(args.refuse(&input, cause)),
        });
        cut.unwrap_or_else(|fault| Box::new(fault.into_iter().map(Err)))
    });
    let document: Box<dyn Document> = match args.to {
        Some(format) => format.document(),
        None if args.count_by.is_empty() => Box::new(Concatenation),
        None => Box::<Counts>::default(),
    };
    let tally = Tally::default();
    let status = args.output.write(document, sentences, |cut| match finder.search(cut, &tally) {
        Ok(found) => Outcome::of(found.map(|found| match args.to {
            Some(format) => found.piece(format),
            None if args.count_by.is_empty() => found.lines(),
            None => found.rows(),
        })),
        Err(fault) => Outcome::failed(fault),
    })?;
    tally.summary(pack).iter().for_each(|line| say(line));
    Ok(status)
}

type Opened = Result<(Kind, Input), Fault>;

/// The pack for the first of `inputs` that is annotated. What is taken from them and still counts goes to `taken`.
fn pack_for_first(
    args: &Args,
    inputs: &mut impl Iterator<Item = Opened>,
    taken: &mut Vec<Opened>,
) -> Result<&'static str, Error> {
    for mut opened in inputs {
        let pack = match &mut opened {
            Ok((Kind::Text, input)) => {
                taken.extend(Kind::Text.needs().err().and_then(|cause| args.refuse(input, cause)).map(Err));
                continue;
            }
            Ok((kind, input)) => pack_for(*kind, input)?,
            Err(_) => None,
        };
        taken.push(opened);
        if let Some(pack) = pack {
            return Ok(pack);
        }
    }
    // With nothing to search, the condition only has to make sense to some pack.
    let usual = [USUAL_PACK, KARAKA_PACK, "en-ud", "sa-gillon"];
    Ok(usual.into_iter().find(|pack| args.finder(pack).is_ok()).unwrap_or(USUAL_PACK))
}
