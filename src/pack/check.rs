//! Whether a pack is sound, and the schema that lets an editor check it.

use std::fmt;

use super::Pack;
use crate::error::{Error, Fault};
use crate::rules::condition::Vocabulary;
use crate::rules::examples::Report;
use crate::rules::features::Kind;
use crate::rules::items::Sort;
use crate::rules::source::Source;
use crate::rules::{self, Compiler, JobKind, json_schema};
use crate::sanskrit::sandhi::{self, Sandhi};

/// What [`Pack::check`] finds in a pack that loads. It prints as what the pack holds.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Check {
    /// How the examples of its rules fared.
    pub examples: Examples,
    /// What is probably not meant, such as a class that nothing uses.
    pub warnings: Vec<Fault>,
    /// What could be written in a newer way.
    pub advice: Vec<String>,
    summary: String,
}

/// How the examples and counterexamples of a pack's rules fared. Each fault marks its example.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Examples {
    /// How many were run.
    pub count: usize,
    /// Those on which their rule does not do what they say.
    pub failures: Vec<Fault>,
    /// Those that their rule proposes, but that lose to another analysis. `--strict` counts them as failures.
    pub losers: Vec<Fault>,
    /// A line on how many win, or nothing where no rule is ranked.
    pub(super) wins: String,
}

impl Examples {
    pub(super) fn of(report: Report) -> Self {
        Self { count: report.run, wins: report.wins(), failures: report.failures, losers: report.losers }
    }

    pub(crate) fn be_strict(&mut self) {
        self.failures.append(&mut self.losers);
    }
}

impl Pack {
    /// Compiles the pack and runs its examples, as `yojana check` does. A broken pack fails with every fault in it.
    ///
    /// ```
    /// use yojana::{Error, pack::Pack};
    ///
    /// let folder = tempfile::tempdir()?;
    /// let mine = Pack::open("sa-minimal")?.extend_in(folder.path())?;
    /// std::fs::write(folder.path().join("more.toml"), "[[arc]]\nid = 'a'\nrelation = 'karma'\nwhen = 'dep.cas = acc'")?;
    /// let Err(Error::Pack(faults)) = mine.check() else { panic!("the misspelt feature is not seen") };
    /// assert!(faults[0].file().ends_with("more.toml") && faults[0].line() == Some(4));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn check(&self) -> Result<Check, Error> {
        let pack = self.load(None)?.inspected(false);
        let (holds, examples) = summary(&pack)?;
        let summary = format!("{} is a sound {} pack: {holds}", pack.name, pack.job);
        Ok(Check { examples: Examples::of(examples), warnings: pack.warnings(), advice: pack.advice(), summary })
    }

    /// The JSON Schema of the TOML files of any pack for its job.
    ///
    /// ```
    /// assert!(yojana::pack::Pack::open("en-ud")?.schema()?.contains("\"$schema\""));
    /// # Ok::<(), yojana::Error>(())
    /// ```
    pub fn schema(&self) -> Result<String, Error> {
        schema_of(self.read()?.job)
    }
}

impl fmt::Display for Check {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}\n{}", self.summary, self.examples.wins)
    }
}

/// Compiles the pack for its job, and says what it holds.
fn summary(pack: &rules::Pack) -> Result<(String, Report), Error> {
    if pack.job != JobKind::Shared {
        let job = crate::jobs::load(pack)?;
        let examples = pack.run_examples(&|rule, example| job.try_example(rule, example));
        return Ok((job.summary(pack, &examples)?, examples));
    }
    let given = ["form", "lemma"].map(|name| (name, Sort::Node, Kind::Text));
    let mut compiler = Compiler::new(pack, &sandhi::SECTIONS, &Vocabulary::NONE, given.into());
    let (classes, sandhi) = (compiler.classes.len(), Sandhi::load(&mut compiler));
    compiler.finish()?;
    let examples = pack.run_examples(&|rule, example| sandhi.try_example(rule, example));
    Ok((format!("{classes} classes, {} junction rules", sandhi.junctions.rules.len()), examples))
}

/// A job reads some sections only in some packs, so all its built-in packs are asked.
pub(super) fn schema_of(job: JobKind) -> Result<String, Error> {
    let mut packs = Vec::new();
    for source in Source::all_built_in() {
        let pack = rules::Pack::from_source(source)?.described();
        if pack.job == job {
            summary(&pack)?;
            packs.push(pack);
        }
    }
    Ok(format!("{:#}\n", json_schema::of_packs(&packs)))
}
