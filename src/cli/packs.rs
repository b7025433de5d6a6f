//! `yojana packs`

use crate::cli::Status;
use crate::cli::common::console::print;
use crate::error::Error;
use crate::pack::{About, Pack};

pub(super) fn run() -> Result<Status, Error> {
    for pack in Pack::built_in() {
        let About { name, job, description } = pack.about()?;
        print(&format!("{name:16}{job:12}{description}\n"))?;
    }
    Ok(Status::Done)
}
