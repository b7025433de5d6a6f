//! The flags with which `diff`, `explain` and `coverage` name their inputs.

use crate::cli::common::{Inputs, Workers};
use crate::error::Error;
use crate::formats::input;
use crate::formats::script::Script;
use crate::streams::Input;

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
    pub fn inputs(&self) -> Result<Vec<Input>, Error> {
        let Inputs { paths, text } = &self.inputs;
        let inputs = match text {
            Some(text) => vec![Input::text(text)],
            None if paths.iter().all(|path| path.as_os_str() == "-") => {
                vec![Input::text(input::Input::open("-".as_ref())?.into_text()?)]
            }
            None => paths.iter().map(Input::path).collect(),
        };
        Ok(inputs.into_iter().map(|input| input.with_script(self.script)).collect())
    }
}
