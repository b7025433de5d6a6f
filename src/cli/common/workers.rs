//! The flag that says how many threads to use.

use std::num::NonZeroUsize;
use std::sync::Arc;

use super::console;
use crate::error::Error;
use crate::pack::Pack;
use crate::runner::{Runner, Threads};

#[derive(Debug, Default, clap::Args)]
pub(crate) struct Workers {
    /// Threads to use; the output is the same for any number [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
}

impl Workers {
    fn count(&self) -> usize {
        self.threads.map_or(0, NonZeroUsize::get)
    }

    /// A run that reports to the terminal.
    pub fn runner(&self) -> Runner {
        Runner::new(Threads(self.count()), Arc::new(console::listener()))
    }

    /// The pack `name`, whose runs report to the terminal.
    pub fn pack(&self, name: &str) -> Result<Pack, Error> {
        Ok(Pack::open(name)?.with_threads(self.count()).with_listener(console::listener()))
    }
}
