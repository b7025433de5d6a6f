//! `yojana project`

use crate::cli::{Status, eval};
use crate::error::Error;
use crate::rules::Pack;

/// Not available in this version
#[derive(Debug, clap::Args)]
#[command(hide = true)]
pub(super) struct Args {}

fn unavailable<T>() -> Result<T, Error> {
    Err(Error::Usage("`yojana project` is not available in this version".into()))
}

pub(super) fn run(_: &Args) -> Result<Status, Error> {
    unavailable()
}

pub(super) fn check(_: &Pack) -> Result<String, Error> {
    unavailable()
}

pub(super) fn eval(_: &Pack, _: &eval::Args) -> Result<Status, Error> {
    unavailable()
}

pub(super) fn tune(_: &Pack, _: &std::path::Path, _: &crate::cli::tune::Args) -> Result<Status, Error> {
    unavailable()
}

#[derive(Debug, clap::Args)]
#[group(id = "project-eval")]
pub(super) struct EvalArgs {}
