//! `yojana convert`

use std::sync::Arc;

use crate::cli::Status;

use crate::cli::common::{Inputs, Outcome, Output, load_pack, read_each};
use crate::convert::{Converter, Options};
use crate::error::{Error, Fault};
use crate::formats::brackets::{self, Style};
use crate::formats::conllu;

use crate::formats::script::Script;
use crate::formats::trees::{TreeFormat, dot, phrase_svg};
use crate::rules::JobKind;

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
    let converter = Converter::new(&load_pack(&args.rules, Some(JobKind::Convert))?)?;
    if args.reverse {
        return reverse(&converter, args);
    }
    if args.karaka && converter.rules.count("suggest") == 0 {
        return Err(Error::Usage(format!("--karaka needs `[[suggest]]` rules, and `{}` has none", args.rules)));
    }
    let (format, options) = (args.to.unwrap_or_default(), Options { script: args.script, suggest: args.karaka });
    let trees = read_each(args.inputs.open(&brackets::EXTENSIONS, &args.output), |input| {
        converter.numbered_trees(input, args.from)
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

fn reverse(converter: &Converter, args: &Args) -> Result<Status, Error> {
    if !converter.rules.can_reverse() {
        return Err(Error::Usage(format!("--reverse needs a `[reverse]` section, and `{}` has none", args.rules)));
    }
    if args.to.is_some_and(|format| !matches!(format, TreeFormat::Svg | TreeFormat::Dot)) {
        return Err(Error::Usage("--reverse prints brackets, or with --to, `svg` or `dot`".into()));
    }
    let sentences = read_each(args.inputs.open(&conllu::EXTENSIONS, &args.output), |input| {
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
