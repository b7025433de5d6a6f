//! What an edited rule would do to the trees that are accepted or given, before it is kept.

use serde_json::{Value, json};

use super::Workbench;
use super::packs::Loaded;
use super::rules::RuleEdit;
use super::store::Stored;
use super::sweep::sweep;
use super::work::Work;
use crate::error::{Error, Fault};
use crate::parse::Parser;
use crate::regression::changes::{Change, arrow, between};
use crate::sorting::Sorting;

impl Workbench {
    /// Tries the edit's own examples, then the open sentence, the accepted ones and the given ones.
    pub(super) fn try_rule(&mut self, edit: &RuleEdit) -> Result<Value, Error> {
        let draft = self.draft(edit)?;
        let key = format!("{} {} {}", self.packs.version(), draft.path(), draft.text);
        let new = match self.on_trial.take().filter(|(known, _)| *known == key) {
            Some((_, loaded)) => loaded,
            None => Loaded::new(draft.pack()?, edit.job)?,
        };
        let new = &self.on_trial.insert((key, new)).1;
        let is_edited = |span| edit.from == 0 && draft.line_of(&new.pack.fault(span, "")).is_some();
        let mut examples = new.pack.run_examples(&|rule, example| match is_edited(rule.span.clone()) {
            true => new.job.try_example(rule, example),
            false => Ok(None),
        });
        examples.be_strict();
        let failures: Vec<&str> = examples.failures.iter().map(Fault::message).collect();
        let (store, old) = (&self.store, self.packs.get(edit.job, edit.pack.as_deref())?);
        let parsers = old.parser().zip(new.parser());
        let is_accepted = |number: usize| store.work(number).accepted.is_some();
        let is_tried = |&number: &usize| {
            let has_gold = is_accepted(number) || store.sentences[number].wording().is_given;
            parsers.is_some() && !store.work(number).removed && (has_gold || edit.sentence == Some(number))
        };
        let mut numbers: Vec<usize> = (0..store.sentences.len()).filter(is_tried).collect();
        numbers.order_by_key(|&number| (edit.sentence != Some(number), !is_accepted(number)));
        let (changed, next) = sweep(edit.from, numbers.len(), |at| {
            let (stored, work) = store.get(numbers[at]).ok()?;
            let described = |change: &Change| {
                let verdict = change.verdict.map(|verdict| verdict.to_string());
                json!({ "word": change.subject, "outcome": arrow(&change.outcome), "verdict": verdict })
            };
            let changes: Vec<Value> = changes(parsers?, stored, work).ok()?.iter().map(described).collect();
            (!changes.is_empty()).then(|| json!({ "sentence": numbers[at], "id": stored.id, "changes": changes }))
        });
        let needed = numbers.iter().filter(|&&number| is_accepted(number) || edit.sentence == Some(number)).count();
        Ok(json!({
            "examples": { "run": examples.run, "failures": failures },
            "changed": changed,
            "next": next,
            "total": numbers.len(),
            "needed": needed,
        }))
    }
}

/// The arcs that differ between the two parsers' own best parses, judged by the accepted tree or else the given one.
fn changes((old, new): (&Parser, &Parser), stored: &Stored, work: &Work) -> Result<Vec<Change>, Fault> {
    let case = |parser: &Parser| parser.unit(stored.read(parser, work)?).case();
    let (before, mut after) = (case(old)?, case(new)?);
    if let Some(mut accepted) = work.accepted_tree() {
        accepted.words.iter_mut().for_each(|word| word.relation = new.printed_name(&word.relation).to_owned());
        after.gold.clear();
        after.expect_tree(&accepted);
    }
    // Punctuation only follows the words.
    let is_of_word = |change: &Change| change.labels[1] != new.grammar.search.punctuation;
    Ok(between(&before, &after).into_iter().filter(|it| !it.is_of_rule_alone() && is_of_word(it)).collect())
}
