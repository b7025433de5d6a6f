//! What the commands share: their common flags, the loop over a corpus, and the terminal.

pub(super) mod console;
mod corpus;
mod guesses;
mod inputs;
mod output;
mod workers;

pub(super) use corpus::CorpusArgs;
pub(super) use guesses::Guesses;
pub(super) use inputs::{Inputs, open_all, read_each};
pub(super) use output::Output;
pub(super) use workers::{Outcome, Workers};
