//! Searching annotated sentences with the condition language of rules.
//!
//! ```
//! use yojana::find::Query;
//!
//! let treebank = "1\tDogs\tdog\tNOUN\t_\tNumber=Plur\t2\tnsubj\t_\t_\n\
//!                 2\tbark\tbark\tVERB\t_\t_\t0\troot\t_\t_\n";
//! let finder = Query::new("arc.relation = nsubj and dep before head").with_values("dep.number, head.lemma").compile()?;
//! let found = finder.find(treebank)?;
//! let subject = &found[0].matches[0];
//! assert_eq!((subject.word, subject.head), (1, Some(2)));
//! assert_eq!(subject.values, ["plur", "bark"]);
//! # Ok::<(), yojana::Error>(())
//! ```

mod dependencies;
pub(crate) mod kind;
mod pattern;
mod phrases;
pub(crate) mod report;
mod world;

use std::ops::RangeInclusive;
use std::sync::Arc;

use crate::convert::Converter;
use crate::error::{Error, Fault};
use crate::formats::brackets::Written;
use crate::formats::input::Input;
use crate::formats::lattices::{self, Raw};
use crate::formats::script::Script;
use crate::model::sentence::Sentence;
use crate::parse::Parser;
use crate::rules::{JobKind, Pack};
use kind::Kind;
use pattern::Pattern;

/// The pack whose names a condition uses if it is given none.
pub(crate) const USUAL_PACK: &str = "ud-base";

/// What to search for. [`Query::compile`] makes a [`Finder`] of it.
#[derive(Debug, Clone, Default)]
pub struct Query {
    condition: String,
    rules: Option<String>,
    values: Option<String>,
    script: Option<Script>,
    parses: bool,
}

/// A compiled [`Query`]. It can be shared between threads.
pub struct Finder {
    engine: Engine,
    pattern: Pattern,
    script: Option<Script>,
    parses: bool,
}

enum Engine {
    Dependencies(Box<Parser>),
    Phrases(Box<Converter>),
}

/// A place in a sentence where the condition holds. Words are numbered from 1.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Match {
    /// The word that was found, or the one that heads the phrase.
    pub word: usize,
    /// The word that it hangs from, unless it is the root.
    pub head: Option<usize>,
    /// The words of the phrase, or the word alone.
    pub span: RangeInclusive<usize>,
    /// The word's relation, or the phrase's label.
    pub label: String,
    /// What [`Query::with_values`] asks for. A value that is missing is `_`.
    pub values: Vec<String>,
}

/// A sentence with its matches.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Found {
    /// The sentence with its dependency tree.
    pub sentence: Sentence,
    /// In the order of the sentence.
    pub matches: Vec<Match>,
    /// The line of the input on which the sentence starts.
    pub line: usize,
    pub(crate) file: Arc<str>,
}

/// One sentence, cut from its input.
pub(crate) enum Cut {
    Lattice(Raw),
    /// With the stem of its file's name and its number there.
    Tree(Arc<str>, usize, Written),
}

impl Query {
    /// A search for `condition`, in which `dep` is a word, `arc` its arc and `head` the word that it hangs from.
    /// In bracketed trees there are also `parent`, `child` and `word`.
    pub fn new(condition: &str) -> Self {
        Self { condition: condition.to_owned(), ..Self::default() }
    }

    /// Uses the features, classes and definitions of the pack at a path, else under `./rules/`, else built in.
    /// A parse pack searches CoNLL-U and tables, and a convert pack bracketed trees. The default is `ud-base`.
    pub fn with_rules(self, pack: &str) -> Self {
        Self { rules: Some(pack.to_owned()), ..self }
    }

    /// Notes these values of each match, such as `dep.case, head.lemma`.
    pub fn with_values(self, values: &str) -> Self {
        Self { values: Some(values.to_owned()), ..self }
    }

    /// Names the script of the input, which is needed where it is Sanskrit in plain ASCII.
    pub fn with_script(self, script: Script) -> Self {
        Self { script: Some(script), ..self }
    }

    /// Whether to parse each sentence and search the parse. The default is to search the annotation as it is.
    pub fn with_parse(self, parses: bool) -> Self {
        Self { parses, ..self }
    }

    /// Fails with [`Error::Pack`] on a condition that is wrong, and gives its place in the file `condition`.
    pub fn compile(&self) -> Result<Finder, Error> {
        self.compile_for(Pack::load(self.rules.as_deref().unwrap_or(USUAL_PACK))?)
    }

    pub(crate) fn compile_for(&self, mut pack: Pack) -> Result<Finder, Error> {
        let written = pattern::Written::in_pack(&mut pack, &self.condition, self.values.as_deref());
        let (name, job) = (&pack.name, pack.job);
        let (engine, pattern) = match job {
            JobKind::Parse => {
                let compiled = Parser::with_more(&pack, self.parses, |it| written.compile(it, dependencies::VARIABLES));
                compiled.map(|(parser, pattern)| (Engine::Dependencies(Box::new(parser)), pattern))?
            }
            JobKind::Convert if !self.parses => {
                let compiled = Converter::with_more(&pack, |it| written.compile(it, phrases::VARIABLES));
                compiled.map(|(converter, pattern)| (Engine::Phrases(Box::new(converter)), pattern))?
            }
            _ => {
                let needed =
                    if self.parses { "parsing needs a parse pack" } else { "a search needs a parse or convert pack" };
                return Err(Error::Usage(format!("`{name}` is a {job} pack, and {needed}")));
            }
        };
        Ok(Finder { engine, pattern, script: self.script, parses: self.parses })
    }
}

impl Finder {
    /// The sentences of `input` that have a match. Its format is detected, as `yojana find` does.
    pub fn find(&self, input: &str) -> Result<Vec<Found>, Error> {
        let mut input = Input::from_text("input", input);
        let (kind, mut found) = (Kind::of(&mut input), Vec::new());
        self.accepts(kind).map_err(|cause| Fault::in_file("input", cause))?;
        for cut in self.cut(input, kind)? {
            found.extend(self.search(cut?, &report::Tally::default())?);
        }
        Ok(found)
    }

    /// The matches in one dependency tree, such as a parser gives. That needs a parse pack.
    pub fn matches(&self, sentence: &Sentence) -> Result<Vec<Match>, Error> {
        self.accepts(Kind::Conllu).map_err(Error::Usage)?;
        let cut = Cut::Lattice(Raw::of_sentence(sentence.clone(), self.script));
        Ok(self.search(cut, &report::Tally::default())?.map(|found| found.matches).unwrap_or_default())
    }

    /// Why an input of this kind cannot be searched, if it cannot.
    pub(crate) fn accepts(&self, kind: Kind) -> Result<(), String> {
        match (&self.engine, kind) {
            (Engine::Phrases(_), Kind::Conllu | Kind::Table) => {
                Err("the pack searches bracketed trees, and dependencies need a parse pack such as ud-base".into())
            }
            (Engine::Dependencies(_), Kind::Brackets(_) | Kind::Text) if !self.parses => kind.needs(),
            _ => Ok(()),
        }
    }

    /// The sentences of an input that it [accepts](Finder::accepts).
    pub(crate) fn cut(
        &self,
        input: Input,
        kind: Kind,
    ) -> Result<Box<dyn Iterator<Item = Result<Cut, Fault>> + '_>, Fault> {
        Ok(match &self.engine {
            Engine::Dependencies(_) => {
                Box::new(lattices::split(input, kind.format(), self.script).map(|raw| raw.map(Cut::Lattice)))
            }
            Engine::Phrases(converter) => {
                let trees = converter.numbered_trees(input, None)?;
                Box::new(trees.map(|(stem, number, tree)| Ok(Cut::Tree(stem, number, tree?))))
            }
        })
    }

    /// The sentence if it has a match. `tally` counts it either way.
    pub(crate) fn search(&self, cut: Cut, tally: &report::Tally) -> Result<Option<Found>, Fault> {
        let found = match (&self.engine, cut) {
            (Engine::Dependencies(parser), Cut::Lattice(raw)) => {
                let search = if self.parses { dependencies::in_parse } else { dependencies::in_annotation };
                let found = search(parser, &self.pattern, raw, tally);
                parser.reader.lexicon_error().map_or(found, |error| Err(Fault::in_file("the pack's lexicon", error)))?
            }
            (Engine::Phrases(converter), Cut::Tree(stem, number, tree)) => {
                phrases::in_tree(converter, &self.pattern, (&stem, number, &tree), self.script)?
            }
            _ => None,
        };
        tally.add(found.as_ref());
        Ok(found)
    }
}
