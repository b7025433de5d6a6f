//! `yojana convert`

mod eval;

use std::sync::Arc;

pub(super) use eval::{EvalArgs, eval};

use crate::cli::Status;
use crate::cli::common::console::say;
use crate::cli::common::{Inputs, Outcome, Output, read_each};
use crate::convert::{Converter, Options};
use crate::error::{Error, Fault};
use crate::formats::brackets::{self, Style, Written};
use crate::formats::conllu;
use crate::formats::input::Input;
use crate::formats::script::Script;
use crate::formats::trees::{TreeFormat, dot, phrase_svg};
use crate::rules::Pack;

const CONLLU_EXTENSIONS: [&str; 2] = ["conllu", "conll"];
/// How many lines are looked at to tell the notation.
const LINES_TO_DETECT: usize = 40;

/// Convert phrase structure to dependencies, or back
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Examples:\n  yojana convert --text '[S [NP1s raama.h ] [VP 0 [NP1 n.rpa.h ] ] ]' --to tree\n  \
                        yojana convert --rules en-ud wsj_0001.mrg\n  yojana convert --reverse sentences.conllu"
)]
pub(super) struct Args {
    /// The rule pack: sa-gillon, en-collins, en-ud, or a folder
    #[arg(long, value_name = "PACK", default_value = "sa-gillon")]
    rules: String,
    #[command(flatten)]
    inputs: Inputs,
    /// The bracket notation of the input [default: detected, else the pack's]
    #[arg(long, value_name = "NOTATION", conflicts_with = "reverse")]
    from: Option<Style>,
    /// How to print the trees [default: conllu; with --reverse, brackets, and only svg and dot can be chosen]
    #[arg(long, value_name = "FORMAT")]
    to: Option<TreeFormat>,
    /// The script of the words [default: Devanagari or IAST if detected, else the pack's]
    #[arg(long)]
    script: Option<Script>,
    /// Note in MISC the kāraka relations that each arc may stand for, the likeliest first
    #[arg(long, conflicts_with = "reverse")]
    karaka: bool,
    /// Read CoNLL-U and build phrase structure
    #[arg(long)]
    reverse: bool,
    #[command(flatten)]
    output: Output,
}

pub(super) fn run(args: &Args) -> Result<Status, Error> {
    let converter = Converter::load(&args.rules)?;
    if args.reverse {
        return reverse(&converter, args);
    }
    if args.karaka && converter.rules.count("suggest") == 0 {
        return Err(Error::Usage(format!("--karaka needs `[[suggest]]` rules, and `{}` has none", args.rules)));
    }
    let (format, options) = (args.to.unwrap_or_default(), Options { script: args.script, suggest: args.karaka });
    let trees = read_each(args.inputs.open(&brackets::EXTENSIONS, &args.output), |input| {
        numbered_trees(&converter, input, args.from)
    });
    args.output.write(format.document(), trees, |(stem, number, tree)| {
        match tree.and_then(|tree| converter.convert_written(&tree, (&stem, number), options)) {
            Ok(conversion) => {
                Outcome { warnings: conversion.warnings, ..Outcome::of([format.piece(&conversion.sentence)]) }
            }
            Err(fault) if number == 0 => Outcome::stray(fault),
            Err(fault) => Outcome::failed(fault),
        }
    })
}

/// The stem of a file's name, a tree's number in it, and the tree. Stray text has the number 0.
type Numbered = (Arc<str>, usize, Result<Written, Fault>);

fn numbered_trees(
    converter: &Converter,
    mut input: Input,
    named: Option<Style>,
) -> Result<impl Iterator<Item = Numbered>, Fault> {
    let mut style = named;
    if named.is_none() && !converter.rules.has_grammar() {
        let lines: Vec<String> = input.peek(LINES_TO_DETECT).map(str::to_owned).collect();
        let styles: Vec<Style> = lines.iter().filter_map(|line| Style::detect(line)).collect();
        if styles.is_empty() && lines.iter().any(|line| conllu::is_row(line)) {
            let fault = Fault::in_file(&input.name, "this is CoNLL-U, and bracketed trees are needed");
            return Err(fault.with_help("--reverse builds phrase structure from CoNLL-U"));
        }
        style = styles.first().copied().filter(|_| !styles.contains(&converter.rules.style));
        if let Some(style) = style {
            let message = format!("read as {style:?} trees, which is not the pack's notation; is --rules right?");
            say(&Fault::in_file(&input.name, message).report(true));
        }
    }
    let (stem, mut count) = (Arc::<str>::from(input.stem()), 0);
    Ok(converter.read(input, style).map(move |tree| {
        let is_tree = tree.as_ref().map_or(true, Written::is_tree);
        count += usize::from(is_tree);
        (Arc::clone(&stem), if is_tree { count } else { 0 }, tree)
    }))
}

fn reverse(converter: &Converter, args: &Args) -> Result<Status, Error> {
    if !converter.rules.can_reverse() {
        return Err(Error::Usage(format!("--reverse needs a `[reverse]` section, and `{}` has none", args.rules)));
    }
    if args.to.is_some_and(|format| !matches!(format, TreeFormat::Svg | TreeFormat::Dot)) {
        return Err(Error::Usage("--reverse prints brackets, or with --to, `svg` or `dot`".into()));
    }
    let sentences = read_each(args.inputs.open(&CONLLU_EXTENSIONS, &args.output), |input| {
        let file = Arc::clone(&input.name);
        Ok(conllu::read(input).map(move |read| read.map(|(line, sentence)| (Arc::clone(&file), line, sentence))))
    });
    args.output.write(
        args.to.unwrap_or_default().document(),
        sentences.map(Result::flatten),
        |(file, line, sentence)| {
            let id = sentence.comment("sent_id").unwrap_or("");
            match (converter.project(&sentence, args.script), args.to) {
                (Ok((tree, _)), Some(TreeFormat::Svg)) => Outcome::of([phrase_svg::phrases(&tree, id)]),
                (Ok((tree, _)), Some(_)) => Outcome::of([dot::phrases(&tree, id)]),
                (Ok((tree, _)), None) => Outcome::of([brackets::write(&tree, converter.rules.style)]),
                (Err(cause), _) => Outcome::failed(Fault::at_line(file, line, cause)),
            }
        },
    )
}

pub(super) fn check(pack: &Pack) -> Result<String, Error> {
    let converter = Converter::new(pack)?;
    let (rules, examples) = (&converter.rules, converter.run_examples(pack));
    examples.failures.iter().for_each(|failure| say(&failure.report(true)));
    let sections = [
        ("heads", "rows in the head table"),
        ("head", "head rules"),
        ("pass_head", "head-passing rules"),
        ("empty_head", "rules for empty heads"),
        ("label", "label rules"),
        ("reattach", "re-attachment rules"),
        ("tag", "tag rules"),
        ("feats", "feature rules"),
        ("suggest", "suggestion rules"),
        ("projection", "projection rules"),
    ];
    let counts =
        sections.into_iter().map(|(section, name)| (rules.count(section), name)).filter(|(count, _)| *count > 0);
    let phrase = |(count, name): (usize, &str)| match count {
        1 => format!("1 {}", name.replace("rules", "rule").replace("rows", "row")),
        _ => format!("{count} {name}"),
    };
    let passed = format!("{} of {} examples pass", examples.run - examples.failures.len(), examples.run);
    Ok(counts.map(phrase).chain([passed]).collect::<Vec<_>>().join(", "))
}
