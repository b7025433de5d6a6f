//! The answer to "why not this arc?", for any job.

use crate::error::Fault;
use crate::job::{Absence, Case, Remedy, Sources, Unit, Wanted};
use crate::rules::condition::trace::Log;

/// Why `case` lacks the arc that `question` names as `WORD,RELATION,HEAD`, and a rule that would bring it about.
/// `log` is what the traced conditions reported while `unit` made `case`.
pub(crate) fn why_not(
    unit: &dyn Unit,
    (case, log): (&Case, Log),
    question: &str,
    sources: &Sources<'_>,
) -> Result<(Vec<String>, Option<Remedy>), Fault> {
    let words = unit.words(case);
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    let wanted = Wanted::read(question, &words)
        .map_err(|cause| Fault::in_file(format!("--why-not, in `{}`", case.text), cause))?;
    let (first, second) = (wanted.first + 1, wanted.second.map_or(0, |word| word + 1));
    let arc = case.at(&first.to_string()).filter(|own| own.head == second.to_string());
    let own = arc.or_else(|| case.at(&format!("{first}-{second}")));
    if let Some(own) = own.filter(|own| own.label == wanted.label) {
        return Ok((vec![format!("The result has it, by {}.", sources.name(own.rule()))], None));
    }
    let Absence { mut lines, unproposed, remedy } = unit.why_not(&wanted, case, sources)?;
    if let Some(wanted) = unproposed {
        lines.extend(own.map(|own| format!("It is {} instead, by {}.", own.label, sources.name(own.rule()))));
        lines.extend(sources.nearest(&wanted, &log.attempts.unwrap_or_default()));
    }
    Ok((lines, remedy))
}
