//! `yojana schema`

use crate::cli::Status;
use crate::cli::common::console::print;
use crate::error::Error;
use crate::pack::Pack;

/// Print the JSON Schema of a pack's TOML files, with which editors complete and check them
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  yojana schema my-rules > my-rules/schema.json")]
pub(super) struct Args {
    /// Any pack of the job that the schema is for
    pack: String,
}

pub(super) fn run(args: &Args) -> Result<Status, Error> {
    print(&Pack::open(&args.pack)?.schema()?)?;
    Ok(Status::Done)
}
