//! The flags with which `diff`, `explain` and `coverage` name their inputs.

use crate::cli::common::{Inputs, Workers};
use crate::error::{Error, Fault};
use crate::formats::input::Input;
use crate::formats::script::Script;
use crate::job::Corpus;

#[derive(Debug, clap::Args)]
pub(crate) struct CorpusArgs {
    #[command(flatten)]
    inputs: Inputs,
    /// The input's script, where it cannot be detected
    #[arg(long)]
    script: Option<Script>,
    #[command(flatten)]
    pub workers: Workers,
}

impl CorpusArgs {
    /// Standard input is read whole, since the corpus may be gone through twice.
    pub fn corpus(&self) -> Result<Corpus, Error> {
        let Inputs { paths, text } = &self.inputs;
        let is_piped = text.is_none() && paths.iter().all(|path| path.as_os_str() == "-");
        let piped: Option<Result<String, Fault>> = is_piped.then(|| Input::open("-".as_ref())?.into_text());
        let text = piped.transpose()?.or_else(|| text.clone());
        Ok(Corpus { paths: paths.clone(), text, script: self.script, listener: None })
    }
}
