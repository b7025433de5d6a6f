//! Each job with its pack loaded. `start` gives a stream of its results, in the shapes that `_results.py` reads.

use std::sync::Arc;

use pyo3::prelude::*;
use yojana::find::{Found, Query};
use yojana::{AnalyzedWord, Error, Readings, Sentence, compound, convert, find, morphology, parse, project, split};

use crate::errors::detached;
use crate::stream::{Stream, Value};
use crate::values::{Input, Tree, named, script_named};

fn tree(sentence: Sentence) -> Result<Tree, Error> {
    Ok(Tree(sentence))
}

#[pyclass(frozen, module = "yojana._native")]
pub struct Parser(Arc<parse::Parser>);

#[pymethods]
impl Parser {
    #[new]
    fn new(
        py: Python<'_>,
        rules: &str,
        mode: Option<&str>,
        best: usize,
        exact: bool,
        split: bool,
        confidence: bool,
    ) -> PyResult<Self> {
        let parser = detached(py, || mode.into_iter().try_fold(parse::Parser::load(rules)?, parse::Parser::with_mode))?;
        Ok(Self(Arc::new(parser.with_best(best).with_exact(exact).with_split(split).with_confidence(confidence))))
    }

    fn start(&self, threads: usize) -> PyResult<Stream> {
        let parser = Arc::clone(&self.0);
        Stream::start(move |inputs, out| out.send_all(parser.parse_all(inputs), threads, tree))
    }

    fn prose_order(&self) -> PyResult<Stream> {
        let parser = Arc::clone(&self.0);
        Stream::start(move |inputs, out| out.send_all(parser.prose_order(inputs)?, 0, Ok))
    }
}

#[pyclass(frozen, module = "yojana._native")]
pub struct Splitter(Arc<split::Splitter>, usize);

#[pymethods]
impl Splitter {
    #[new]
    fn new(py: Python<'_>, rules: &str, best: usize) -> PyResult<Self> {
        detached(py, || Ok(Self(Arc::new(split::Splitter::load(rules)?), best)))
    }

    fn start(&self, threads: usize) -> PyResult<Stream> {
        let (splitter, best) = (Arc::clone(&self.0), self.1);
        Stream::start(move |inputs, out| out.send_all(splitter.split_all(inputs, best), threads, splits))
    }
}

fn splits(Readings { line, best, .. }: Readings<split::Split>) -> Result<impl Value, Error> {
    // Python counts characters.
    let starts: Vec<usize> = line.char_indices().map(|(at, _)| at).collect();
    let offset = |byte: usize| starts.partition_point(|&start| start < byte);
    let member = |it: split::Member| (it.form, offset(it.span.start), offset(it.span.end), it.is_guessed, it.junction);
    let word = |it: split::Word| (it.form, Vec::from_iter(it.members.into_iter().map(member)));
    let split = |it: split::Split| (line.clone(), it.text, it.cost, Vec::from_iter(it.words.into_iter().map(word)));
    Ok(Vec::from_iter(best.into_iter().map(split)))
}

enum Lexicon {
    Splitting(Box<split::Splitter>),
    Plain(Box<morphology::Analyzer>),
}

#[pyclass(frozen, module = "yojana._native")]
pub struct Analyzer(Arc<Lexicon>);

#[pymethods]
impl Analyzer {
    #[new]
    fn new(py: Python<'_>, rules: &str, split: bool) -> PyResult<Self> {
        let lexicon = detached(py, || match split {
            true => Ok(Lexicon::Splitting(Box::new(split::Splitter::load(rules)?))),
            false => Ok(Lexicon::Plain(Box::new(morphology::Analyzer::load(rules)?))),
        });
        Ok(Self(Arc::new(lexicon?)))
    }

    fn start(&self, threads: usize) -> PyResult<Stream> {
        let lexicon = Arc::clone(&self.0);
        Stream::start(move |inputs, out| match &*lexicon {
            Lexicon::Splitting(splitter) => out.send_all(splitter.analyze_all(inputs), threads, analyses),
            Lexicon::Plain(analyzer) => out.send_all(analyzer.analyze_all(inputs), threads, analyses),
        })
    }
}

fn analyses(words: Vec<AnalyzedWord>) -> Result<impl Value, Error> {
    let analysis = |it: morphology::Analysis| (it.tag, it.share, it.is_guessed);
    Ok(Vec::from_iter(words.into_iter().map(|it| (it.form, Vec::from_iter(it.analyses.into_iter().map(analysis))))))
}

#[pyclass(frozen, module = "yojana._native")]
pub struct Compounder {
    compounder: Arc<compound::Compounder>,
    best: usize,
    paraphrases: bool,
}

#[pymethods]
impl Compounder {
    #[new]
    fn new(py: Python<'_>, rules: &str, best: usize, paraphrase: bool) -> PyResult<Self> {
        let compounder = Arc::new(detached(py, || compound::Compounder::load(rules))?);
        Ok(Self { compounder, best, paraphrases: paraphrase })
    }

    fn start(&self, threads: usize) -> PyResult<Stream> {
        let (compounder, best, paraphrases) = (Arc::clone(&self.compounder), self.best, self.paraphrases);
        Stream::start(move |inputs, out| {
            out.send_all(compounder.analyze_all(inputs, best), threads, |Readings { line, script, best, .. }| {
                let bracket = |it: compound::Bracket| (it.members.start, it.members.end, it.tag, it.head, it.rule);
                let shape = |it: compound::Compound| {
                    let steps = if paraphrases { compounder.paraphrase(&it, script)? } else { Vec::new() };
                    let (text, brackets) = (it.to_string(), Vec::from_iter(it.brackets.into_iter().map(bracket)));
                    Ok((line.clone(), text, it.cost, it.members, brackets, steps))
                };
                best.into_iter().map(shape).collect::<Result<Vec<_>, Error>>()
            })
        })
    }
}

#[pyclass(frozen, module = "yojana._native")]
pub struct Converter(Arc<convert::Converter>);

#[pymethods]
impl Converter {
    #[new]
    fn new(py: Python<'_>, rules: &str) -> PyResult<Self> {
        detached(py, || Ok(Self(Arc::new(convert::Converter::load(rules)?))))
    }

    fn start(&self, threads: usize) -> PyResult<Stream> {
        let converter = Arc::clone(&self.0);
        Stream::start(move |inputs, out| out.send_all(converter.convert_all(inputs), threads, tree))
    }

    fn reverse(&self, py: Python<'_>, tree: &Tree) -> PyResult<String> {
        detached(py, || self.0.reverse(&tree.0))
    }
}

#[pyclass(frozen, module = "yojana._native")]
pub struct Projector(Arc<project::Projector>);

#[pymethods]
impl Projector {
    #[new]
    fn new(py: Python<'_>, rules: &str, method: &str) -> PyResult<Self> {
        let method = named("method", method)?;
        detached(py, || Ok(Self(Arc::new(project::Projector::load(rules)?.with_method(method)))))
    }

    fn start(&self, source: &Input, target: &Input, alignments: Option<&Input>, threads: usize) -> PyResult<Stream> {
        let (source, target, alignments) = (source.0.clone(), target.0.clone(), alignments.map(|it| it.0.clone()));
        let projector = Arc::clone(&self.0);
        Stream::start(move |_, out| out.send_all(projector.project_all(source, target, alignments)?, threads, tree))
    }
}

#[pyclass(frozen, module = "yojana._native")]
pub struct Finder(Arc<find::Finder>);

#[pymethods]
impl Finder {
    #[new]
    fn new(
        py: Python<'_>,
        condition: &str,
        rules: &str,
        values: Vec<String>,
        script: Option<&str>,
        parse: bool,
    ) -> PyResult<Self> {
        let query = Query::new(condition).with_rules(rules).with_parse(parse);
        let query = if values.is_empty() { query } else { query.with_values(&values.join(",")) };
        let query = script_named(script)?.into_iter().fold(query, Query::with_script);
        detached(py, || Ok(Self(Arc::new(query.compile()?))))
    }

    fn start(&self, threads: usize) -> PyResult<Stream> {
        let finder = Arc::clone(&self.0);
        Stream::start(move |inputs, out| out.send_all(finder.find_all(inputs), threads, matches))
    }
}

fn matches(found: Found) -> Result<impl Value, Error> {
    let shape = |it: find::Match| (it.word, it.head, *it.span.start(), *it.span.end(), it.label, it.values);
    Ok((
        found.file().to_owned(),
        found.line,
        Tree(found.sentence),
        Vec::from_iter(found.matches.into_iter().map(shape)),
    ))
}

#[pyfunction]
pub fn rules_for(py: Python<'_>, input: &Input) -> PyResult<Option<&'static str>> {
    detached(py, || Query::rules_for(&input.0))
}

#[pyfunction]
pub fn read_conllu() -> PyResult<Stream> {
    Stream::start(|inputs, out| out.send_all(yojana::read_conllu(inputs), 1, tree))
}
