//! `yojana schema`

use crate::cli::common::console::print;
use crate::cli::{Status, check};
use crate::error::Error;
use crate::rules::source::Source;
use crate::rules::{JobKind, Pack, json_schema};

/// Print the JSON Schema of a pack's TOML files, with which editors complete and check them
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  yojana schema my-rules > my-rules/schema.json")]
pub(super) struct Args {
    /// Any pack of the job that the schema is for
    pack: String,
}

pub(super) fn run(args: &Args) -> Result<Status, Error> {
    print(&of_job(Pack::load(&args.pack)?.job)?)?;
    Ok(Status::Done)
}

/// A job reads some sections only in some packs, so all its built-in packs are asked.
pub(super) fn of_job(job: JobKind) -> Result<String, Error> {
    let mut packs = Vec::new();
    for source in Source::all_built_in() {
        let pack = Pack::from_source(source)?.described();
        if pack.job == job {
            check::summary(&pack)?;
            packs.push(pack);
        }
    }
    Ok(format!("{:#}\n", json_schema::of_packs(&packs)))
}
