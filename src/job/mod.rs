//! What every job offers, so that `check`, `test`, `diff`, `explain`, `coverage`, `eval`, `tune` and the workbench are
//! written once. Each job implements [`Job`] in its own `job.rs`.

pub(crate) mod attachment;
pub(crate) mod case;
mod corpus;
pub(crate) mod drawing;
pub(crate) mod explanation;
mod remedy;
pub(crate) mod scores;
mod task;
mod why_not;

use std::any::Any;

pub(crate) use self::case::{Case, Decision, Expected, fingerprint};
pub(crate) use self::corpus::Corpus;
pub(crate) use self::drawing::{Display, Drawing, Sketch};
pub(crate) use self::explanation::{Absence, Sources, Wanted};
pub(crate) use self::remedy::{Remedy, leading_weights, quoted};
pub(crate) use self::scores::{Confusions, Scored};
pub(crate) use self::task::{Options, Task};
pub(crate) use self::why_not::why_not;
use crate::error::{Error, Fault};
use crate::rules::Pack;
pub(crate) use crate::rules::catalogue::WrittenRule;
pub(crate) use crate::rules::examples::{Example, Report, Trial, Tried};
use crate::rules::weights::Lines;

pub(crate) type Units<'a> = Box<dyn Iterator<Item = Result<Box<dyn Unit + 'a>, Fault>> + 'a>;

/// What a fit makes of one file of a pack.
pub(crate) enum Content {
    /// Weights or counts.
    Numbers(Lines),
    Text(String),
}

/// Files of a pack, each by its path in it.
pub(crate) type Files = Vec<(String, Content)>;

/// A compiled pack.
pub(crate) trait Job: Any + Send + Sync {
    /// An annotated input.
    type Gold: Sync
    where
        Self: Sized;
    /// What is counted in scoring.
    type Tally: Default
    where
        Self: Sized;

    /// Refuses the options that do not apply to the job.
    fn load(pack: &Pack, options: &Options) -> Result<Self, Error>
    where
        Self: Sized;

    /// What the pack holds, for `check`.
    fn summary(&self, pack: &Pack, examples: &Report) -> Result<String, Error>;

    /// See [`Pack::run_examples`].
    fn try_example(&self, rule: &WrittenRule, example: &Example) -> Tried;

    fn read<'a>(&'a self, corpus: &'a Corpus) -> Units<'a>;

    /// Adds the figures that the workbench shows of `sketch`.
    fn draw(&self, _sketch: &Sketch, _drawing: &mut Drawing) -> Result<(), Error> {
        Err(Error::Usage("add a sentence to have it parsed".into()))
    }

    /// The annotated inputs of the task's corpus. Those that cannot be read are reported and left out.
    fn read_gold(&self, task: &Task<'_>) -> Result<Vec<Self::Gold>, Error>
    where
        Self: Sized;

    fn score(&self, gold: &[&Self::Gold], task: &Task<'_>, tally: &mut Self::Tally) -> Result<(), Error>
    where
        Self: Sized;

    fn report(&self, tally: Self::Tally, task: &Task<'_>) -> Result<Scored, Error>
    where
        Self: Sized;

    /// What it gives is to be added to the weights that the job was loaded with.
    fn fit(&self, pack: &Pack, _gold: &[&Self::Gold], _task: &Task<'_>) -> Result<Files, Error>
    where
        Self: Sized,
    {
        Err(Error::Usage(format!("a {} pack has no weights to fit", pack.job)))
    }
}

/// One input, ready to run.
pub(crate) trait Unit: Send {
    /// Runs it, and gives its decisions.
    fn case(&self) -> Result<Case, Fault>;

    /// Adds to the decisions of its `case` their rivals, in a job that ranks.
    fn weigh(&self, _case: &mut Case, _sources: &Sources<'_>) -> Result<(), Fault> {
        Ok(())
    }

    /// The words or members that `--why-not` can name. `case` is this unit's own.
    fn words(&self, case: &Case) -> Vec<String> {
        case.decisions.iter().map(|decision| decision.subject.clone()).collect()
    }

    /// Why the result lacks `wanted`.
    fn why_not(&self, wanted: &Wanted, case: &Case, sources: &Sources<'_>) -> Result<Absence, Fault>;
}

/// `1 input` or `2 inputs`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
