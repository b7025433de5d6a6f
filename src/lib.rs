//! Yojana is a declarative rule engine for linguists. Rule packs hold the knowledge of a
//! language, and the engine applies them to lattices, trees and alignments.
//!
//! | job | start with | packs that are built in |
//! |---|---|---|
//! | parse a sentence | [`parse::Parser`] | `sa-karaka`, `sa-karaka-2013`, `sa-minimal`, `sa-ud`, `ud-base` |
//! | split printed Sanskrit into words | [`split::Splitter`] | `sa-lexicon` |
//! | convert phrase structure to dependencies | [`convert::Converter`] | `sa-gillon`, `en-ud`, `en-collins` |
//! | analyse a compound | [`compound::Compounder`] | `sa-samasa` |
//! | project syntax onto a translation | [`project::Projector`] | `en-hi`, `en-hi-link`, `en-fr` |
//! | search annotated sentences | [`find::Finder`] | any pack for parsing or conversion |
//! | analyse or inflect a word | [`morphology::Analyzer`] | `sa-lexicon` |
//!
//! Each is loaded once, from a folder or by name, and can then be shared between threads. Its module has an example.
//! Each also takes a corpus of [`Input`]s and gives [`Results`]. [`read_conllu`] and [`TreeFormat`] read and write trees,
//! and [`pack::Pack`] checks, tests, explains, scores and tunes the rules of any job.
//!
//! The default features are `cli`, the command, and `workbench`, its web server.
//!
//! ```
//! let parser = yojana::parse::Parser::load("sa-karaka")?;
//! let sentence = parser.parse("rāmaḥ vanaṁ gacchati")?.remove(0);
//! let forest = &sentence.words[1];
//! assert_eq!((forest.head, forest.relation.as_str()), (Some(3), "karma"));
//! assert_eq!(forest.rule.as_deref(), Some("goal-of-motion"));
//! # Ok::<(), yojana::Error>(())
//! ```

// What only the command or the workbench calls lies beside the jobs that it belongs to.
#![cfg_attr(not(feature = "workbench"), allow(dead_code, unused_imports))]

#[cfg(feature = "cli")]
mod cli;
pub mod compound;
pub mod convert;
mod error;
pub mod find;
mod formats;
mod job;
mod jobs;
mod learner;
mod model;
pub mod morphology;
pub mod pack;
pub mod parse;
pub mod project;
mod regression;
mod rules;
mod runner;
mod sanskrit;
mod solver;
mod sorting;
pub mod split;
mod streams;
mod tune;
#[cfg(feature = "workbench")]
mod workbench;

#[cfg(feature = "cli")]
pub use cli::{run_command, run_command_line};
pub use error::{Error, Fault};
pub use formats::script::Script;
pub use formats::text::SentenceEnd;
pub use formats::trees::TreeFormat;
pub use model::sentence::{Sentence, Word};
pub use streams::trees::read_conllu;
pub use streams::{AnalyzedWord, Input, Readings, Results};

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct ManualPage;
