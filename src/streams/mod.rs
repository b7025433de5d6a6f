//! Each job over a whole corpus: [`Input`]s in, and [`Results`] out. The commands read and work through the same functions.

pub(crate) mod analyze;
pub(crate) mod compound;
pub(crate) mod find;
mod input;
mod results;
pub(crate) mod split;
pub(crate) mod trees;

pub use self::analyze::AnalyzedWord;
pub use self::input::Input;
pub(crate) use self::input::{corpus_of, read_each};
pub use self::results::{Readings, Results};
