//! Counting verbs from a list of bare word forms.
//!
//! A form's count is shared among its readings by how likely each is, which in turn depends on the
//! counts. A few rounds of this (expectation maximisation) give each form to the verb that also
//! explains other forms.

use std::collections::BTreeMap;

use super::{Learner, counted_rows};
use crate::morphology::priors::Priors;
use crate::morphology::reading::Form;

const ROUNDS: usize = 6;

impl Learner {
    /// The rows of the list of verbs. Also fills in the counts of the verb's cells.
    pub(super) fn count_verbs(&mut self) -> Result<String, String> {
        let edited = (self.analyzer.lexicon.verbs.clone(), self.analyzer.lexicon.verb_totals.clone());
        let mut rows = counted_rows(&self.verbs, str::to_owned);
        for _ in 0..ROUNDS {
            let lexicon = &mut self.analyzer.lexicon;
            (lexicon.verbs, lexicon.verb_totals) = edited.clone();
            rows.lines().try_for_each(|row| lexicon.add_verb(row))?;
            lexicon.priors = self.cells.clone().into_shares(&self.analyzer.grammar);
            rows = counted_rows(&self.share_forms(), str::to_owned);
        }
        Ok(rows)
    }

    fn share_forms(&mut self) -> BTreeMap<String, f64> {
        let grammar = &self.analyzer.grammar;
        let (mut verbs, mut cells) = (self.verbs.clone(), Priors::zero(grammar).verb_cells);
        for (form, count) in &self.forms {
            let readings = self.analyzer.read_simple(form);
            // Some of the count stays with a word that no list has.
            let total = readings.iter().map(|it| it.count).sum::<f64>() + grammar.ranking.unknown(form.len()) / 100.0;
            for reading in &readings {
                let Some(verb) = reading.verb() else { continue };
                let part = count * reading.count / total;
                *verbs.entry(grammar.verbs.listed_name(&verb.name, verb.recipe)).or_default() += part;
                cells[verb.recipe][if let Form::Verbal { cell, .. } = reading.form { cell } else { 0 }] += part;
            }
        }
        self.cells.verb_cells = cells;
        verbs
    }
}
