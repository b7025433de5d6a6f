//! `yojana project`

use std::path::{Path, PathBuf};

use crate::cli::Status;

use crate::cli::common::{Outcome, Output, load_pack};
use crate::error::{Error, Fault};
use crate::formats::alignment;
use crate::formats::brackets::{self, Style};
use crate::formats::input::Input;
use crate::formats::trees::{TreeFormat, dot, phrase_svg};
use crate::model::alignment::Pair;
use crate::project::{Method, Projector};
use crate::rules::JobKind;
use crate::streams::trees::doubts;

/// Parse sentences with the help of their parsed translations
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  yojana project --rules en-hi --source en.conllu --target hi.txt --align en-hi.txt")]
pub(super) struct Args {
    /// The rule pack: en-hi, en-hi-link, en-fr, or a folder
    #[arg(long, value_name = "PACK", default_value = "en-hi")]
    rules: String,
    /// The source parses: CoNLL-U, or the output of `link-parser -postscript=1 -constituents=1`
    #[arg(long, value_name = "FILE")]
    source: PathBuf,
    /// The sentences to parse: CoNLL-U, or one a line with spaces between the words, alone or as `source ||| target`
    #[arg(long, value_name = "FILE")]
    target: PathBuf,
    /// One line such as `0-0 2-1` for each pair: source word first, counted from 0. Or GIZA++'s A3 file
    #[arg(long, value_name = "FILE", required_unless_present = "unaligned")]
    align: Option<PathBuf>,
    /// Use no alignments, and so only the rules of the target language
    #[arg(long)]
    unaligned: bool,
    /// How to carry the parse across
    #[arg(long, value_enum, default_value_t)]
    method: Method,
    /// Search all arcs for the best tree, and not only those near their word's best
    #[arg(long)]
    exact: bool,
    /// How to print the trees [default: conllu; with --phrases, brackets]
    #[arg(long, value_name = "FORMAT")]
    to: Option<TreeFormat>,
    /// Give the target's phrase structure: as brackets, drawn (svg, dot), or as a comment (conllu, json)
    #[arg(long)]
    phrases: bool,
    #[command(flatten)]
    output: Output,
}

pub(super) fn run(args: &Args) -> Result<Status, Error> {
    if args.phrases && args.method == Method::Dpa {
        return Err(Error::Usage("--method dpa finds no phrases, so it cannot be used with --phrases".into()));
    }
    if args.phrases && matches!(args.to, Some(TreeFormat::Table | TreeFormat::Tree)) {
        return Err(Error::Usage("--phrases prints brackets, or with --to, `svg`, `dot`, `conllu` or `json`".into()));
    }
    let align = args.align.as_deref().filter(|_| !args.unaligned);
    let paths = [Some(args.source.as_path()), Some(&args.target), align];
    if paths.iter().filter(|path| **path == Some(Path::new("-"))).count() > 1 {
        return Err(Error::Usage("only one of --source, --target and --align can be standard input".into()));
    }
    let mut projector =
        Projector::new(&load_pack(&args.rules, Some(JobKind::Project))?, true)?.with_method(args.method);
    projector.is_exact = args.exact;
    let (source, target) = (Input::open(&args.source)?, Input::open(&args.target)?);
    let pairs = alignment::read(source, target, align.map(Input::open).transpose()?, projector.marks())?;
    args.output.write(args.to.unwrap_or_default().document(), projector.study(pairs), |pair| {
        let outcome = piece(&projector, &pair, args).map_or_else(Outcome::failed, |piece| Outcome::of([piece]));
        Outcome { warnings: doubts(&pair), ..outcome }
    })
}

fn piece(projector: &Projector, pair: &Pair, args: &Args) -> Result<String, Fault> {
    if !args.phrases {
        return Ok(args.to.unwrap_or_default().piece(&projector.sentence(pair)?));
    }
    let (mut sentence, mut tree) = projector.phrase_structure(pair)?;
    let id = sentence.comment("sent_id").unwrap_or_default();
    Ok(match args.to {
        None => brackets::write(&tree, Style::Penn),
        Some(TreeFormat::Svg) => phrase_svg::phrases(&tree, id),
        Some(TreeFormat::Dot) => dot::phrases(&tree, id),
        Some(format) => {
            tree.fields.clear();
            sentence.set_comment("phrases", brackets::write(&tree, Style::Penn).trim_end());
            format.piece(&sentence)
        }
    })
}
