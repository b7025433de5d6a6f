//! The workbench: a local server and its page. docs/workbench.md lists the routes.

mod editing;
mod ids;
mod list;
mod opened;
mod packs;
mod reading;
mod rule_file;
mod rules;
mod saving;
mod search;
mod sentences;
mod server;
mod store;
mod sweep;
mod trial;
mod work;

use std::path::Path;

pub(crate) use server::serve;
pub(crate) use work::Cutting;

use crate::error::Error;
use crate::find::Finder;
use crate::formats::script::Script;
use crate::job::drawing::{Drawing, Sketch};
use crate::rules::JobKind;
use packs::{Loaded, Packs};
use store::Store;

/// Of one request to draw.
const MAX_BYTES: usize = 100_000;

/// Everything that the page works on.
pub(crate) struct Workbench {
    packs: Packs,
    store: Store,
    /// The pack that was last tried, with what tells it from others. A trial takes several requests.
    on_trial: Option<(String, Loaded)>,
    /// The same for the last search.
    searching: Option<(String, Finder)>,
}

impl Workbench {
    /// Takes up the work in `folder`. Each pack in `rules` comes first for its job.
    pub fn open(folder: &Path, rules: &[String]) -> Result<Self, Error> {
        Ok(Self { packs: Packs::new(rules, folder)?, store: Store::open(folder)?, on_trial: None, searching: None })
    }

    fn draw(&mut self, job: JobKind, sketch: &Sketch, script: Option<Script>) -> Result<serde_json::Value, Error> {
        if sketch.text.len() + sketch.target.len() + sketch.alignment.len() > MAX_BYTES {
            return Err(Error::Usage(format!(
                "the page draws up to {MAX_BYTES} bytes at a time; use the command line for more"
            )));
        }
        let (loaded, mut drawing) =
            (self.packs.get(job, sketch.pack.as_deref())?, Drawing { script, ..Drawing::default() });
        loaded.job.draw(sketch, &mut drawing)?;
        let rules = loaded.describe(drawing.rules.iter().map(String::as_str));
        Ok(serde_json::json!({ "figures": drawing.figures, "notes": drawing.notes, "rules": rules }))
    }
}
