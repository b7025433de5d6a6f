//! `yojana packs`

use crate::cli::Status;
use crate::cli::common::console::print;
use crate::error::Error;
use crate::rules::Pack;
use crate::rules::source::Source;

pub(super) fn run() -> Result<Status, Error> {
    for source in Source::all_built_in() {
        let pack = Pack::from_source(source)?;
        print(&format!("{:16}{:12}{}\n", pack.name, pack.job.to_string(), pack.description))?;
    }
    Ok(Status::Done)
}
