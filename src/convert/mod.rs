//! Phrase structure to dependencies by head tables, and back by a projection table.
//!
//! ```
//! use yojana::convert::Converter;
//!
//! let converter = Converter::load("en-ud")?;
//! let conversion = converter.convert("(S (NP-SBJ (NNS Dogs)) (VP (VBP bark)))").remove(0)?;
//! let dogs = &conversion.sentence.words[0];
//! assert_eq!((dogs.head, dogs.relation.as_str()), (Some(2), "nsubj"));
//!
//! let brackets = converter.reverse(&conversion.sentence)?;
//! assert!(brackets.ends_with("(S (NP-SBJ (NNS Dogs)) (VP (VBP bark)))\n"));
//! # Ok::<(), yojana::Error>(())
//! ```

mod arcs;
mod compile;
pub(crate) mod evaluate;
mod gold;
mod heads;
mod indexed;
mod input;
mod items;
mod job;
mod layout;
mod reverse;
pub(crate) mod rules;
pub(crate) mod searched;
mod sections;
mod sentence;
mod spelling;
mod structure;
mod world;

use crate::error::{Error, Fault};
use crate::formats::brackets::{self, Located, Style, Written};
use crate::formats::input::Input;
use crate::formats::script::Script;
use crate::model::sentence::Sentence;
use crate::rules::{Compiler, JobKind, Pack};
use items::Pool;
use rules::{RuleId, Rules};

/// A compiled `convert` pack. It can be shared between threads.
pub struct Converter {
    pub(crate) rules: Rules,
    pool: Pool,
}

/// A converted tree.
#[derive(Debug)]
#[non_exhaustive]
pub struct Conversion {
    /// The words with their heads and relations. They always make one tree.
    pub sentence: Sentence,
    /// What the pack did not provide for, such as a label that its head table lacks.
    pub warnings: Vec<Fault>,
    pub(crate) trace: Trace,
}

/// Which rules did what to one tree. [`Rules::name`] names each.
#[derive(Debug, Default)]
pub(crate) struct Trace {
    /// For each word, in order.
    pub arcs: Vec<ArcTrace>,
    /// Every rule that applied, once for each time.
    pub fired: Vec<RuleId>,
}

/// The rules behind one word's arc.
#[derive(Debug, Default, Clone)]
pub(crate) struct ArcTrace {
    /// What chose the head of the phrase in which the word is attached; for the root, what chose the word.
    pub head: Option<RuleId>,
    pub label: Option<RuleId>,
    /// In the order in which they applied.
    pub reattached: Vec<RuleId>,
}

/// What a user can ask of one run.
#[derive(Debug, Default, Clone, Copy)]
pub(crate) struct Options {
    /// The script of the words, if it is not the pack's own or detected.
    pub script: Option<Script>,
    /// Whether to apply the `[[suggest]]` rules.
    pub suggest: bool,
}

impl Converter {
    /// Loads the pack at a path, else under `./rules/`, else built in.
    pub fn load(pack: &str) -> Result<Self, Error> {
        Self::new(&Pack::load_for(pack, JobKind::Convert)?)
    }

    pub(crate) fn new(pack: &Pack) -> Result<Self, Error> {
        Self::with_more(pack, |_| ()).map(|(converter, ())| converter)
    }

    /// Like [`Converter::new`], and lets `more` compile further conditions on the pack's names.
    pub(crate) fn with_more<T>(pack: &Pack, more: impl FnOnce(&mut Compiler<'_>) -> T) -> Result<(Self, T), Error> {
        let (rules, more) = compile::compile(pack, more)?;
        Ok((Self { rules, pool: Pool::default() }, more))
    }

    /// Converts every tree in `text`, which is in the pack's notation. A broken tree gives its fault.
    pub fn convert(&self, text: &str) -> Vec<Result<Conversion, Fault>> {
        let trees = self.read(Input::from_text("text", text), None).zip(1..);
        trees.map(|(tree, number)| self.convert_written(&tree?, ("text", number), Options::default())).collect()
    }

    /// Builds phrase structure that converts back to the same heads, and writes it in brackets.
    pub fn reverse(&self, sentence: &Sentence) -> Result<String, Error> {
        let (tree, _) = self.project(sentence, None).map_err(Error::Usage)?;
        Ok(brackets::write(&tree, self.rules.style))
    }

    /// The trees of `input` as written, in `style` or else in the pack's notation.
    pub(crate) fn read(
        &self,
        input: Input,
        style: Option<Style>,
    ) -> Box<dyn Iterator<Item = Result<Written, Fault>> + '_> {
        match (&self.rules.grammar, style) {
            (Some(grammar), None) => Box::new(self.rules.leaves.lift_metadata(grammar.read(input))),
            _ => {
                let trees = brackets::read(input, style.unwrap_or(self.rules.style));
                let trees = trees.filter(|tree| !tree.as_ref().is_ok_and(Written::is_comment));
                Box::new(self.rules.leaves.lift_metadata(trees))
            }
        }
    }

    /// The phrase structure of `written`, with its leaves read as the pack says.
    pub(crate) fn build<'w>(&self, written: &'w Written) -> Result<Located<'w>, Fault> {
        written.build(&self.rules.leaves, |label| {
            let category = self.pool.with(|items| {
                let entry = items.phrase(&self.rules, label);
                items.entries[entry].category
            });
            category < self.rules.labels.categories.len() && self.rules.table[category].is_none()
        })
    }

    /// Converts the tree that has `number` in the file `stem`.
    pub(crate) fn convert_written(
        &self,
        written: &Written,
        (stem, number): (&str, usize),
        options: Options,
    ) -> Result<Conversion, Fault> {
        let located = self.build(written)?;
        let tree = &located.tree;
        let (mut sentence, trace, warnings) =
            self.convert_tree(tree, options).ok_or_else(|| located.fault(0, "the tree has no words"))?;
        sentence::add_comments(&mut sentence, tree, &sentence::id_of(tree, stem, number));
        let warnings = warnings.into_iter().map(|(node, message)| located.fault(node, message)).collect();
        Ok(Conversion { sentence, warnings, trace })
    }
}
