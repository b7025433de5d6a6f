//! `yojana packs`

use crate::cli::{Status, batch};
use crate::error::Error;
use crate::rules::Pack;
use crate::rules::source::Source;

pub(super) fn run() -> Result<Status, Error> {
    for source in Source::all_built_in() {
        let pack = Pack::from_source(source)?;
        batch::print(&format!("{:16}{:12}{}\n", pack.name, pack.job.to_string(), pack.description))?;
    }
    Ok(Status::Done)
}
