//! The workbench: a local server and its page. docs/workbench.md lists the routes.

mod drawings;
mod packs;
mod sentences;
mod server;
mod store;
mod views;

use std::path::Path;

pub(crate) use server::serve;

use crate::error::Error;
use packs::Packs;
use store::Store;

/// Everything that the page works on.
pub(crate) struct Workbench {
    packs: Packs,
    store: Store,
}

impl Workbench {
    /// Takes up the work in `folder`. Each pack in `rules` comes first for its job.
    pub fn open(folder: &Path, rules: &[String]) -> Result<Self, Error> {
        Ok(Self { packs: Packs::new(rules)?, store: Store::open(folder)? })
    }
}
