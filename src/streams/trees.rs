//! Corpora of dependency trees: parsed, converted, projected, or read and written as they are.

use std::io::{self, Write};

use super::results::Warnings;
use super::{Input, Results, read_each};
use crate::convert::{self, Converter};
use crate::error::{Error, Fault};
use crate::formats::table::Table;
use crate::formats::trees::TreeFormat;
use crate::formats::{alignment, brackets, conllu, lattices};
use crate::model::alignment::Pair;
use crate::model::sentence::Sentence;
use crate::parse::{Parser, Prepared};
use crate::project::Projector;
use crate::runner::Outcome;

impl Parser {
    /// Parses every sentence of a corpus, as `yojana parse` does. [`Results`] has examples.
    pub fn parse_all<'a>(&'a self, inputs: impl IntoIterator<Item = Input> + 'a) -> Results<'a, Sentence> {
        self.over(inputs, |parser, prepared| {
            Ok(parser.narrow(prepared, &[""; 0])?.parses().map(|parse| parse.sentence).collect())
        })
    }

    /// Each sentence with its words in prose order, as `--to anvaya` prints it. The pack needs `[[order]]` rules.
    ///
    /// ```
    /// let parser = yojana::parse::Parser::load("sa-karaka")?;
    /// let lines: Result<Vec<_>, _> = parser.prose_order([yojana::Input::text("gacchati vanam rāmaḥ")])?.collect();
    /// assert_eq!(lines?, ["rāmaḥ vanam gacchati"]);
    /// # Ok::<(), yojana::Error>(())
    /// ```
    pub fn prose_order<'a>(
        &'a self,
        inputs: impl IntoIterator<Item = Input> + 'a,
    ) -> Result<Results<'a, String>, Error> {
        self.require_prose_order()?;
        Ok(self.over(inputs, |parser, prepared| {
            let narrowed = parser.narrow(prepared, &[""; 0])?;
            let construed = narrowed.parses().map(|parse| parser.construe(prepared, &parse));
            Ok(construed.map(|words| parser.anvaya(&words).line(&words)).collect())
        }))
    }

    fn over<'a, T: Send + 'a>(
        &'a self,
        inputs: impl IntoIterator<Item = Input> + 'a,
        work: fn(&Self, &Prepared) -> Result<Vec<T>, Fault>,
    ) -> Results<'a, T> {
        let warnings = Warnings::default();
        let listener = warnings.listener();
        let sentences = inputs.into_iter().flat_map(move |input| {
            let (script, end) = (input.script.or(self.options.script), input.sentences);
            let cut = move |opened| Ok(lattices::split_at(opened, None, script, end));
            read_each(input.open(&lattices::EXTENSIONS, &listener), cut).map(Result::flatten)
        });
        let outcome = move |raw| {
            let read = self.read(raw)?;
            let prepared = self.prepare(read.lattice, read.script)?;
            let results = work(self, &prepared)?;
            Ok(Outcome { warnings: complaints(&prepared, read.table), ..Outcome::of(results) })
        };
        // The lexicon is loaded when a word first needs it, and its faults are the pack's.
        let blame = |fault: Fault| self.reader.lexicon_error().cloned().unwrap_or_else(|| fault.into());
        Results::new(warnings, sentences, move |raw| outcome(raw).map_err(blame))
    }
}

/// What is doubtful in the words of a sentence, and in the table that it came from.
pub(crate) fn complaints(prepared: &Prepared, table: Option<Table>) -> Vec<Fault> {
    let of_words = prepared.words.iter().flat_map(|word| &word.complaints);
    let placed = of_words.map(|complaint| Fault::at_line(&prepared.lattice.file, prepared.lattice.line, complaint));
    placed.chain(table.into_iter().flat_map(|table| table.warnings)).collect()
}

impl Converter {
    /// Converts every tree of a corpus, as `yojana convert` does.
    ///
    /// ```
    /// let converter = yojana::convert::Converter::load("en-ud")?;
    /// let mut sentences = converter.convert_all([yojana::Input::text("(S (NP (NNS Gulls)) (VP (VBP sit)))")]);
    /// assert_eq!(sentences.next().unwrap()?.words[0].relation, "nsubj");
    /// # Ok::<(), yojana::Error>(())
    /// ```
    pub fn convert_all<'a>(&'a self, inputs: impl IntoIterator<Item = Input> + 'a) -> Results<'a, Sentence> {
        let warnings = Warnings::default();
        let listener = warnings.listener();
        let trees = inputs.into_iter().flat_map(move |input| {
            let options = convert::Options { script: input.script, suggest: false };
            let opened = input.open(&brackets::EXTENSIONS, &listener);
            read_each(opened, move |it| self.numbered_trees(it, None)).map(move |tree| Ok((tree?, options)))
        });
        Results::new(warnings, trees, move |((stem, number, tree), options)| {
            let conversion = self.convert_written(&tree?, (&stem, number), options)?;
            Ok(Outcome { warnings: conversion.warnings, ..Outcome::of([conversion.sentence]) })
        })
    }
}

impl Projector {
    /// Parses every sentence of `target`, as `yojana project` does. Each input is a text or a file.
    /// Without `alignments`, only the rules of the target language are used.
    ///
    /// ```
    /// use yojana::Input;
    ///
    /// let source = Input::text("1\tMary\t_\tPROPN\t_\t_\t2\tnsubj\t_\t_\n2\tsleeps\t_\tVERB\t_\t_\t0\troot\t_\t_");
    /// let projector = yojana::project::Projector::load("en-fr")?;
    /// let mut sentences = projector.project_all(source, Input::text("Marie dort"), Some(Input::text("0-0 1-1")))?;
    /// assert_eq!(sentences.next().unwrap()?.words[0].relation, "nsubj");
    /// # Ok::<(), yojana::Error>(())
    /// ```
    pub fn project_all(
        &self,
        source: Input,
        target: Input,
        alignments: Option<Input>,
    ) -> Result<Results<'_, Sentence>, Error> {
        let warnings = Warnings::default();
        let open = |input: Input| input.open_one(&warnings.listener());
        let pairs = alignment::read(open(source)?, open(target)?, alignments.map(open).transpose()?, self.marks())?;
        Ok(Results::new(warnings, self.study(pairs), move |pair| {
            let outcome = self.sentence(&pair).map_or_else(Outcome::failed, |sentence| Outcome::of([sentence]));
            Ok(Outcome { warnings: doubts(&pair), ..outcome })
        }))
    }
}

pub(crate) fn doubts(pair: &Pair) -> Vec<Fault> {
    pair.doubts.iter().map(|doubt| Fault::at_line(&pair.file, pair.line, doubt)).collect()
}

/// The sentences of a corpus in CoNLL-U. A note `Rule=` becomes the [`rule`](crate::Word::rule) of its word.
///
/// ```
/// use yojana::{Input, TreeFormat};
///
/// let conllu = "# text = Go\n1\tGo\tgo\tVERB\t_\t_\t0\troot\t_\tRule=verb\n\n";
/// let sentence = yojana::read_conllu([Input::text(conllu)]).next().unwrap()?;
/// assert_eq!(sentence.words[0].rule.as_deref(), Some("verb"));
/// assert_eq!(sentence.to_format(TreeFormat::Conllu), conllu);
/// # Ok::<(), yojana::Error>(())
/// ```
pub fn read_conllu<'a>(inputs: impl IntoIterator<Item = Input> + 'a) -> Results<'a, Sentence> {
    let warnings = Warnings::default();
    let listener = warnings.listener();
    let opened = inputs.into_iter().flat_map(move |input| input.open(&conllu::EXTENSIONS, &listener));
    Results::new(warnings, read_each(opened, |it| Ok(conllu::read(it))).map(Result::flatten), |(_, mut sentence)| {
        sentence.words.iter_mut().for_each(|word| word.rule = word.noted("Rule").map(str::to_owned));
        Ok(Outcome::of([sentence]))
    })
}

impl TreeFormat {
    /// Writes `sentences` as one document, as `--to` does.
    ///
    /// ```
    /// let sentences = yojana::parse::Parser::load("sa-karaka")?.parse("rāmaḥ gacchati\nsītā paṭhati")?;
    /// let mut graph = Vec::new();
    /// yojana::TreeFormat::Dot.write(&sentences, &mut graph)?;
    /// assert_eq!(String::from_utf8(graph)?.matches("subgraph").count(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write(
        self,
        sentences: impl IntoIterator<Item = impl std::borrow::Borrow<Sentence>>,
        mut out: impl Write,
    ) -> io::Result<()> {
        let mut document = self.document();
        sentences.into_iter().try_for_each(|sentence| document.add(&self.piece(sentence.borrow()), &mut out))?;
        document.finish(&mut out)
    }
}

impl Sentence {
    /// This sentence alone as a document. [`read_conllu`] has an example.
    pub fn to_format(&self, format: TreeFormat) -> String {
        let piece = format.piece(self);
        // Every other piece is a whole document.
        if format != TreeFormat::Dot {
            return piece;
        }
        let (mut document, mut graph) = (format.document(), Vec::new());
        let written = document.add(&piece, &mut graph).and_then(|()| document.finish(&mut graph));
        written.map_or(piece, |()| String::from_utf8_lossy(&graph).into_owned())
    }
}
