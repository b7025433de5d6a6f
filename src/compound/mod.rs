//! Compounds: splitting, bracketing, typing and paraphrasing them.
//!
//! ```
//! use yojana::Script;
//! use yojana::compound::Compounder;
//!
//! let compounder = Compounder::load("sa-samasa")?;
//! let compound = compounder.analyze("rājapuruṣaḥ", Script::Iast)?;
//! assert_eq!(compound.to_string(), "<rāja-puruṣaḥ>T6");
//! assert_eq!(compounder.paraphrase(&compound, Script::Iast)?, ["rājñaḥ puruṣaḥ = rājapuruṣaḥ"]);
//! # Ok::<(), yojana::Error>(())
//! ```

mod analysis;
mod baselines;
mod chart;
mod counts;
pub(crate) mod evaluate;

pub(crate) mod explain;
mod given_brackets;
pub(crate) mod gold;
mod grammar;
mod job;
mod learn;
mod members;
mod paraphrase;
mod sandhi;
mod scorer;
mod split;
mod types;
mod weight_rows;
mod world;

use self::counts::{Counts, Table};
use self::grammar::Grammar;
use self::members::Memory;
use self::weight_rows::Rows;
use crate::error::{Error, Fault};
use crate::formats::compound::notation::Flaw;
use crate::formats::script::Script;
pub use crate::model::compound::{Bracket, Compound};
use crate::rules::{JobKind, Pack, weights};

/// The most analyses that one line can be asked for.
pub(crate) const MAX_BEST: u16 = 100;
const SPLIT_WEIGHTS: &str = "split-weights.tsv";

/// How the brackets are chosen.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, clap::ValueEnum)]
pub(crate) enum Method {
    /// Together with the types, in a chart over all bracketings
    #[default]
    Chart,
    /// By the rule of Kulkarni and Kumar (2011)
    #[value(name = "2011")]
    Paper,
    /// Always to the left
    Left,
}

/// A compound pack, ready for use from any number of threads.
pub struct Compounder {
    grammar: Grammar,
    fitted: Fitted,
    memory: Memory,
    pieces: split::PieceMemory,
    method: Method,
    /// No split is left out for being unlikely.
    is_exact: bool,
}

/// All that `tune` computes.
#[derive(Default)]
pub(crate) struct Fitted {
    counts: Counts,
    brackets: Rows,
    splits: Rows,
}

impl Compounder {
    /// Loads the pack at a path, else under `./rules/`, else in the binary.
    ///
    /// # Errors
    /// There is no such compound pack, or it or its lexicon is broken.
    pub fn load(pack: &str) -> Result<Self, Error> {
        Self::new(&Pack::load_for(pack, JobKind::Compound)?, Method::Chart, true)
    }

    /// Without weights it still has the pack's counts.
    pub(crate) fn new(pack: &Pack, method: Method, with_weights: bool) -> Result<Self, Error> {
        let grammar = Grammar::compile(pack)?;
        let rows = |name, templates| match with_weights {
            true => Rows::load(pack, name, templates, &grammar.types.slots),
            false => Ok(Rows::default()),
        };
        let load = || {
            Ok(Fitted {
                counts: Counts::load(pack, |table| table != Table::Forms || method == Method::Paper)?,
                brackets: rows(weights::FILE, &grammar.templates)?,
                splits: rows(SPLIT_WEIGHTS, &grammar.split.templates)?,
            })
        };
        let fitted = load().map_err(|fault| Error::Pack(vec![fault]))?;
        Ok(Self { grammar, fitted, memory: Memory::default(), pieces: Default::default(), method, is_exact: false })
    }

    pub(crate) fn exact(self, is_exact: bool) -> Self {
        Self { is_exact, ..self }
    }

    /// The best analysis of a written compound, of members with hyphens between them, or of members
    /// with some brackets and types, which are kept. A word that is no compound has one member.
    ///
    /// # Errors
    /// The text is not one compound in `script`, or it has a type that the pack lacks.
    pub fn analyze(&self, text: &str, script: Script) -> Result<Compound, Error> {
        Ok(self.best(text, script, 1)?.into_iter().next().unwrap_or_default())
    }

    /// Up to `count` analyses, the best first. No more than 100 are given.
    ///
    /// # Errors
    /// As for [`Compounder::analyze`].
    pub fn best(&self, text: &str, script: Script, count: usize) -> Result<Vec<Compound>, Error> {
        let count = count.clamp(1, MAX_BEST.into());
        self.analyses(text, script, count).map_err(|flaw| locate(flaw, "text", (text, 1)).into())
    }

    /// The steps of the paraphrase from the inside out, such as `rājñaḥ puruṣaḥ = rājapuruṣaḥ`.
    ///
    /// # Errors
    /// The compound is not in `script`, or its brackets do not nest.
    pub fn paraphrase(&self, compound: &Compound, script: Script) -> Result<Vec<String>, Error> {
        let text = compound.to_string();
        let steps = self.read(&text).and_then(|compound| self.steps(&compound, script, &mut |_| ()));
        steps.map_err(|flaw| locate(flaw, "text", (&text, 1)).into())
    }

    /// The members as one word, with sandhi. This undoes a split.
    ///
    /// # Errors
    /// A member is not a word in `script`.
    pub fn join(&self, members: &[String], script: Script) -> Result<String, Error> {
        let sounds: Result<Vec<_>, _> = members.iter().map(|member| members::sounds(member, script)).collect();
        let sounds = sounds.map_err(|cause| Fault::in_file("text", cause))?;
        Ok(Script::Slp1.convert(&self.grammar.sandhi.join(sounds.iter().map(String::as_str)), script))
    }

    /// The script of `line`: the one `named`, or else the one that it shows, or else the pack's.
    pub(crate) fn script_of(&self, line: &str, named: Option<Script>) -> Script {
        named.or_else(|| Script::detect(line)).unwrap_or(self.grammar.script)
    }
}

/// `flaw` as a fault in a line of `file`, which is given by its text and its number.
pub(crate) fn locate(flaw: Flaw, file: &str, line: (&str, usize)) -> Fault {
    flaw.help.into_iter().fold(Fault::marking(file, line, flaw.span, flaw.message), Fault::with_help)
}
