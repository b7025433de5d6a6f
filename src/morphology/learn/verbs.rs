//! Counting verbs from a list of bare word forms.
//!
//! A form's count is shared among its readings by how likely each is, which in turn depends on the
//! counts. A few rounds of this (expectation maximisation) give each form to the verb that also
//! explains other forms.

use std::collections::BTreeMap;

use super::Learner;
use crate::morphology::Analyzer;
use crate::morphology::conjugation::Shape;
use crate::morphology::reading::Form;
use crate::morphology::tags::{NUMBERS, VERB_CELLS};

const ROUNDS: usize = 6;

impl Learner {
    /// The rows of the list of verbs. Also fills in the counts of the verb's cells.
    pub(super) fn count_verbs(&mut self) -> Result<String, String> {
        let edited = (self.analyzer.lexicon.verbs.clone(), self.analyzer.lexicon.verb_totals.clone());
        let (mut rows, of_corpus) = (self.verb_list(&self.verbs), self.cells.verb_cells.clone());
        for round in 0..=ROUNDS {
            let Analyzer { lexicon, grammar, .. } = &mut self.analyzer;
            (lexicon.verbs, lexicon.verb_totals) = edited.clone();

            rows.lines().try_for_each(|row| lexicon.add_verb(row, grammar))?;
            lexicon.priors = self.cells.clone().into_shares(grammar);
            if round < ROUNDS {
                let verbs = self.share_forms(of_corpus.clone(), round > 0);
                rows = self.verb_list(&verbs);
            }
        }
        Ok(rows)
    }

    fn verb_list(&self, counts: &BTreeMap<String, f64>) -> String {
        let recipes = &self.analyzer.grammar.verbs.recipes;
        let row = |(verb, count): (&String, &f64)| {
            let own = self.verb_rows.get(verb).into_iter().flatten();
            let own: String = own.map(|(&recipe, count)| format!("\t{}:{count:.0}", recipes[recipe].name)).collect();
            format!("{verb}\t{count:.0}{own}\n")
        };
        counts.iter().filter(|(_, count)| **count > 0.5).map(row).collect()
    }

    /// Bare forms cannot tell cells that always look alike, so the first round uses the annotated verbs alone.
    fn share_forms(&mut self, mut cells: Vec<[f64; VERB_CELLS]>, uses_bare_forms: bool) -> BTreeMap<String, f64> {
        let grammar = &self.analyzer.grammar;
        let mut verbs = self.verbs.clone();
        for (form, gold) in &self.finite {
            let readings = self.analyzer.read_simple(form);
            let fitting = readings.iter().filter_map(|reading| {
                let Form::Verbal { verb, cell } = &reading.form else { return None };
                let Shape::Finite { is_passive, .. } = grammar.verbs.recipes[verb.recipe].shape else { return None };
                let found = [cell / NUMBERS, cell % NUMBERS, usize::from(is_passive)].map(Some);
                (found == [gold.person, gold.number, gold.voice]).then_some((reading.count, verb.recipe, *cell))
            });
            if let Some((_, recipe, cell)) = fitting.max_by(|a, b| a.0.total_cmp(&b.0)) {
                cells[recipe][cell] += 1.0;
            }
        }
        for (form, count) in self.forms.iter().filter(|_| uses_bare_forms) {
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
