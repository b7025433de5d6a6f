//! The compound on each line of a corpus.

use std::sync::Arc;

use super::results::Warnings;
use super::{Input, Readings, Results, read_each};
use crate::compound::{Compound, Compounder, MAX_BEST, locate};
use crate::error::Fault;
use crate::formats::compound::EXTENSIONS;
use crate::formats::input::{self, Line};
use crate::formats::script::Script;
use crate::formats::text;
use crate::runner::Outcome;

impl Compounder {
    /// Up to `count` analyses of each line of a corpus that is not blank or a comment, as `yojana compound` finds them.
    ///
    /// ```
    /// let compounder = yojana::compound::Compounder::load("sa-samasa")?;
    /// let line = compounder.analyze_all([yojana::Input::text("राजपुरुषः")], 1).next().unwrap()?;
    /// assert_eq!(line.best[0].to_string(), "<राज-पुरुषः>T6");
    /// # Ok::<(), yojana::Error>(())
    /// ```
    pub fn analyze_all<'a>(
        &'a self,
        inputs: impl IntoIterator<Item = Input> + 'a,
        count: usize,
    ) -> Results<'a, Readings<Compound>> {
        let (warnings, count) = (Warnings::default(), count.clamp(1, MAX_BEST.into()));
        let listener = warnings.listener();
        let lines = inputs.into_iter().flat_map(move |input| {
            let named = input.script;
            lines(input.open(&EXTENSIONS, &listener)).map(move |line| Ok((line?, named)))
        });
        Results::new(warnings, lines, move |((file, line), named)| {
            let line = line?;
            if text::is_blank_or_comment(&line.text) {
                return Ok(Outcome::of([]));
            }
            let script = script_of(self, &file, &line, named);
            let best = self.analyses(&line.text, script, count);
            let best = best.map_err(|flaw| locate(flaw, &file, (&line.text, line.number)))?;
            let warnings = fallbacks(self, best.first(), &file, line.number);
            Ok(Outcome { warnings, ..Outcome::of([Readings { line: line.text, script, best }]) })
        })
    }
}

/// A line with the name of its file. One that cannot be decoded still has its place.
type Placed = (Arc<str>, Result<Line, Fault>);

pub(crate) fn lines(
    inputs: impl Iterator<Item = Result<input::Input, Fault>>,
) -> impl Iterator<Item = Result<Placed, Fault>> {
    read_each(inputs, |input| {
        let name = Arc::clone(&input.name);
        let lines: Box<dyn Iterator<Item = _>> = match text::is_itx(&name) {
            true => Box::new(text::lines(input, None).map(|read| read.map(|it| it.line))),
            false => Box::new(input),
        };
        Ok(lines.map(move |line| (Arc::clone(&name), line)))
    })
}

pub(crate) fn script_of(compounder: &Compounder, file: &str, line: &Line, named: Option<Script>) -> Script {
    compounder.script_of(&line.text, named.or(text::is_itx(file).then_some(Script::Itrans)))
}

/// Warnings of the types in the `best` analysis that only a fallback gives.
pub(crate) fn fallbacks(compounder: &Compounder, best: Option<&Compound>, file: &str, line: usize) -> Vec<Fault> {
    best.into_iter().flat_map(|best| compounder.fallbacks(best)).map(|it| Fault::at_line(file, line, it)).collect()
}
