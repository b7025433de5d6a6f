//! The flags with which `diff`, `explain` and `coverage` name their inputs.

use std::path::PathBuf;

use crate::cli::common::Workers;
use crate::error::{Error, Fault};
use crate::formats::input::Input;
use crate::formats::script::Script;
use crate::job::Corpus;

#[derive(Debug, clap::Args)]
pub(crate) struct CorpusArgs {
    /// Files or folders, laid out as for `eval`; gold in them is used [default: standard input]
    #[arg(value_name = "INPUT")]
    paths: Vec<PathBuf>,
    /// The input itself, in place of files
    #[arg(long, conflicts_with = "paths", allow_hyphen_values = true)]
    text: Option<String>,
    /// The input's script, where it cannot be detected
    #[arg(long)]
    script: Option<Script>,
    #[command(flatten)]
    pub workers: Workers,
}

impl CorpusArgs {
    /// Standard input is read whole, since the corpus may be gone through twice.
    pub fn corpus(&self) -> Result<Corpus, Error> {
        let is_piped = self.text.is_none() && self.paths.iter().all(|path| path.as_os_str() == "-");
        let piped: Option<Result<String, Fault>> = is_piped.then(|| Input::open("-".as_ref())?.into_text());
        Ok(Corpus {
            paths: self.paths.clone(),
            text: piped.transpose()?.or_else(|| self.text.clone()),
            script: self.script,
            listener: None,
        })
    }
}
