//! Yojana is a declarative rule engine for linguists. Rule packs hold the knowledge of a
//! language, and the engine applies them to lattices, trees and alignments.

mod cli;
pub mod compound;
pub mod convert;
mod error;
mod formats;
mod model;
pub mod morphology;
pub mod parse;
pub mod project;
mod regression;
mod rules;
mod tune;
mod workbench;

pub use cli::run_command_line;
pub use error::{Error, Fault};
pub use formats::script::Script;
pub use model::sentence::{Sentence, Word};
