//! What the commands share: their common flags, and the terminal.

pub(super) mod console;
mod corpus;
mod guesses;
mod inputs;
mod output;
mod workers;

pub(super) use corpus::CorpusArgs;
pub(super) use guesses::Guesses;
pub(super) use inputs::{Inputs, open_all, warn};
pub(super) use output::Output;
pub(super) use workers::Workers;

pub(super) use crate::runner::Outcome;
pub(super) use crate::streams::read_each;

use crate::error::Error;
use crate::rules::{JobKind, Pack};

/// Loads the pack `name`, which must be for `job` if that is given, and warns of the former names that it uses.
pub(super) fn load_pack(name: &str, job: Option<JobKind>) -> Result<Pack, Error> {
    let pack = job.map_or_else(|| Pack::load(name), |job| Pack::load_for(name, job))?;
    pack.uses_of_former_names().iter().for_each(warn);
    Ok(pack)
}
