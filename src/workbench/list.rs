//! The list of sentences, and how sure the parser is of each.

use serde::Serialize;
use serde_json::{Value, json};

use super::Workbench;
use super::opened::Opened;
use super::store::Stored;
use super::sweep::sweep;
use super::work::Work;
use crate::error::{Error, Fault};
use crate::formats::script::Script;
use crate::job::drawing::Display;
use crate::parse::Parser;

#[derive(Clone, Copy, Serialize)]
pub(super) struct Doubt {
    /// The words that are guessed or close calls, or whose given arc the parser does not have. `None` if it cannot be read.
    words: Option<usize>,
    /// The smallest margin of an arc, if any has a rival.
    margin: Option<f64>,
}

impl Workbench {
    /// What the list says of one sentence.
    pub(super) fn entry(&self, number: usize, shown_in: Option<Script>) -> Result<Value, Error> {
        let (stored, work) = self.store.get(number)?;
        let wording = stored.wording();
        let from = wording.raw.text().and_then(|(_, script)| script).or_else(|| Script::detect(&wording.text));
        Ok(json!({
            "text": Display { from, to: shown_in }.text(&wording.text),
            "accepted": work.accepted.is_some(),
            "id": stored.id,
            "number": stored.original.raw.own_id(),
            "given": wording.is_given,
            "begun": !work.choices.is_empty(),
            "removed": work.removed,
            "can_undo": !work.earlier.is_empty(),
        }))
    }

    pub(super) fn list(&self, shown_in: Option<Script>) -> Result<Value, Error> {
        let entries = (0..self.store.sentences.len()).map(|number| self.entry(number, shown_in));
        Ok(json!({ "sentences": entries.collect::<Result<Vec<_>, _>>()? }))
    }

    /// The doubts about the sentences from `from` on that are still to be accepted.
    pub(super) fn doubts(&mut self, from: usize) -> Result<Value, Error> {
        self.store.follow_rules(self.packs.version());
        let (store, (parser, _)) = (&self.store, self.packs.parser()?);
        let (doubts, next) = sweep(from, store.sentences.len(), |number| {
            let (stored, work) = store.get(number).ok().filter(|(_, work)| work.accepted.is_none() && !work.removed)?;
            let weigh = || doubt(parser, stored, work).unwrap_or(Doubt { words: None, margin: None });
            Some((number, *stored.remembered.doubt.get_or_init(weigh)))
        });
        Ok(json!({ "doubts": doubts, "next": next }))
    }
}

fn doubt(parser: &Parser, stored: &Stored, work: &Work) -> Result<Doubt, Fault> {
    let ((read, prepared), is_given) = (stored.prepare(parser, work)?, stored.wording().is_given);
    let opened = Opened::new(parser, (read, &prepared), work, !is_given)?;
    let words = &opened.parse.sentence.words;
    let doubtful = match is_given {
        true => opened.agreement(parser).into_iter().filter(|agrees| !agrees).count(),
        false => words.iter().filter(|word| word.is_guessed() || word.noted("CloseCall").is_some()).count(),
    };
    let margins = words.iter().filter_map(|word| word.noted("Margin")?.parse::<f64>().ok());
    Ok(Doubt { words: Some(doubtful), margin: margins.filter(|margin| margin.is_finite()).reduce(f64::min) })
}
