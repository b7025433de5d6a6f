//! What a pack does to a corpus: why, how that differs from another pack, and which rules matter.

use std::fmt;

use super::Pack;
use crate::error::{Error, Fault};
use crate::job::{Sources, Unit, why_not};
use crate::jobs;
use crate::regression::comparison::Comparison;
use crate::regression::coverage::Coverage;
use crate::rules::condition::trace;
use crate::runner::Outcome;
use crate::streams::{Input, corpus_of};

/// A report for people to read, which is what it prints as. Its wording may change.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Report {
    /// The faults of the inputs that were left out, up to a thousand.
    pub unread: Vec<Fault>,
    text: String,
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text)
    }
}

/// What is to be explained.
#[derive(Default, Clone, Copy)]
pub(crate) struct Question<'a> {
    /// The expected arc. Without one, the whole result.
    pub why_not: Option<&'a str>,
    /// Only the inputs whose words have this text.
    pub filter: Option<&'a str>,
}

impl Pack {
    /// The rule, the cost and the nearest rival of each arc or bracket, as `yojana explain` gives them.
    ///
    /// ```
    /// use yojana::{Input, pack::Pack};
    ///
    /// let report = Pack::open("sa-karaka")?.explain([Input::text("rāmaḥ vanam gacchati")])?;
    /// assert!(report.to_string().contains("rule goal-of-motion"));
    /// # Ok::<(), yojana::Error>(())
    /// ```
    pub fn explain(&self, inputs: impl IntoIterator<Item = Input>) -> Result<Report, Error> {
        self.answer(inputs, Question::default())
    }

    /// Why the result lacks `arc`, which is `WORD,RELATION,HEAD` with each word as its number or its form.
    ///
    /// ```
    /// use yojana::{Input, pack::Pack};
    ///
    /// let report = Pack::open("sa-karaka")?.why_not([Input::text("rāmaḥ vanam gacchati")], "1,karma,3")?;
    /// assert!(report.to_string().contains("No rule proposes it"));
    /// # Ok::<(), yojana::Error>(())
    /// ```
    pub fn why_not(&self, inputs: impl IntoIterator<Item = Input>, arc: &str) -> Result<Report, Error> {
        self.answer(inputs, Question { why_not: Some(arc), filter: None })
    }

    fn answer(&self, inputs: impl IntoIterator<Item = Input>, question: Question<'_>) -> Result<Report, Error> {
        let mut text = String::new();
        let add = |piece: &str| {
            text.push_str(piece);
            Ok(())
        };
        let unread = self.answer_each(inputs, question, add)?;
        Ok(Report { unread, text })
    }

    /// Hands over the report in pieces, one for each input, and gives the faults of those that were left out.
    pub(crate) fn answer_each(
        &self,
        inputs: impl IntoIterator<Item = Input>,
        question: Question<'_>,
        mut take: impl FnMut(&str) -> Result<(), Error>,
    ) -> Result<Vec<Fault>, Error> {
        let pack = self.load(None)?;
        let pack = if question.why_not.is_some() { pack.inspected(true) } else { pack };
        let (job, corpus) = (jobs::load_with(&pack, &self.options())?, corpus_of(inputs)?);
        let (sources, runner, mut gap) = (Sources::new(&pack), self.runner(), "");
        runner.run(
            job.read(&corpus),
            |unit| explain(&*unit, question, &sources).map_or_else(Outcome::failed, Outcome::of),
            |text| take(&format!("{}{text}", std::mem::replace(&mut gap, "\n\n"))),
        )?;
        Ok(runner.into_unread())
    }

    /// What changes from this pack to `new`, with up to `samples` changes for each rule, as `yojana diff` gives it.
    ///
    /// ```
    /// use yojana::{Input, pack::Pack};
    ///
    /// let tree = Input::text("(S (NP (NNS Gulls)) (VP (VBP sit) (PP (IN on) (NP (NNS walls)))))");
    /// let report = Pack::open("en-collins")?.diff(&Pack::open("en-ud")?, [tree], 3)?;
    /// assert!(report.to_string().starts_with("1 of 1 input changed"));
    /// # Ok::<(), yojana::Error>(())
    /// ```
    pub fn diff(&self, new: &Self, inputs: impl IntoIterator<Item = Input>, samples: usize) -> Result<Report, Error> {
        self.compare(new, inputs, Comparison::new(samples, false))
    }

    pub(crate) fn compare(
        &self,
        new: &Self,
        inputs: impl IntoIterator<Item = Input>,
        mut comparison: Comparison,
    ) -> Result<Report, Error> {
        let pack = self.load(None)?;
        let old = jobs::load_with(&pack, &self.options())?;
        let new = jobs::load_with(&new.load(Some(pack.job))?, &new.options())?;
        let (corpus, runner) = (corpus_of(inputs)?, self.runner());
        runner.run(
            old.read(&corpus).zip(new.read(&corpus)).map(|(old, new)| Ok((old?, new?))),
            |(old, new)| {
                old.case().and_then(|old| Ok(Outcome::of([(old, new.case()?)]))).unwrap_or_else(Outcome::failed)
            },
            |(old, new)| {
                comparison.add(&old, &new);
                Ok(())
            },
        )?;
        Ok(Report { unread: runner.into_unread(), text: comparison.write() })
    }

    /// How often each rule fires, wins and is right, and what never matters, as `yojana coverage` gives it.
    ///
    /// ```
    /// use yojana::{Input, pack::Pack};
    ///
    /// let report = Pack::open("en-ud")?.coverage([Input::text("(S (NP (NNS Gulls)) (VP (VBP sit)))")])?;
    /// assert!(report.to_string().contains("Rules that never fire"));
    /// # Ok::<(), yojana::Error>(())
    /// ```
    pub fn coverage(&self, inputs: impl IntoIterator<Item = Input>) -> Result<Report, Error> {
        let pack = self.load(None)?.inspected(true);
        let (job, corpus) = (jobs::load_with(&pack, &self.options())?, corpus_of(inputs)?);
        let (mut coverage, runner) = (Coverage::default(), self.runner());
        runner.run(
            job.read(&corpus),
            |unit| {
                let (case, log) = trace::record(false, || unit.case());
                case.map_or_else(Outcome::failed, |case| Outcome::of([(case, log)]))
            },
            |(case, log)| {
                coverage.add(&case, log);
                Ok(())
            },
        )?;
        Ok(Report { unread: runner.into_unread(), text: coverage.write(&pack) })
    }
}

fn explain(unit: &dyn Unit, question: Question<'_>, sources: &Sources<'_>) -> Result<Option<String>, Fault> {
    let (case, log) = trace::record(question.why_not.is_some(), || unit.case());
    let mut case = case?;
    if question.filter.is_some_and(|text| !case.text.contains(text)) {
        return Ok(None);
    }
    let Some(arc) = question.why_not else {
        unit.weigh(&mut case, sources)?;
        return Ok(Some(sources.explain(&case)));
    };
    let (mut lines, remedy) = why_not(unit, (&case, log), arc, sources)?;
    lines.extend(remedy.map(|remedy| remedy.to_string()));
    Ok(Some(format!("{}\n\nWhy not {arc}?\n{}\n", case.text, lines.join("\n"))))
}
