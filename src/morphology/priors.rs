//! How a word's count is shared among the cells of its paradigm.

use super::grammar::Grammar;
use super::tags::{GENDERS, NOUN_CELLS, VERB_CELLS};
use super::word_list::number;
use crate::error::Fault;
use crate::rules::Pack;
use crate::rules::classes::rows;

pub(super) const FILE: &str = "computed/cells.txt";

/// Counts, or after [`Priors::into_shares`] shares that add up to one.
#[derive(Default, Clone)]
pub(super) struct Priors {
    /// For each gender.
    pub noun_cells: [[f64; NOUN_CELLS]; GENDERS + 1],
    /// For each recipe, and within it for each person and number.
    pub verb_cells: Vec<[f64; VERB_CELLS]>,
}

impl Priors {
    pub fn zero(grammar: &Grammar) -> Self {
        Self { verb_cells: vec![[0.0; VERB_CELLS]; grammar.verbs.recipes.len()], ..Self::default() }
    }

    /// Without the file, all cells are equally likely.
    pub fn load(pack: &Pack, grammar: &Grammar) -> Result<Self, Fault> {
        let mut counts = Self::zero(grammar);
        if let Some(file) = pack.file_if_any(FILE).transpose()? {
            let mut named = counts.named_rows(grammar);
            for (line, row) in rows(&file.text) {
                let mut fields = row.split_whitespace();
                let name = fields.next();
                let Some((_, cells)) = named.iter_mut().find(|(known, _)| Some(*known) == name) else { continue };
                for (cell, field) in cells.iter_mut().zip(fields) {
                    *cell = number(field).map_err(|cause| Fault::at_line(&file.name, line, cause))?.into();
                }
            }
        }
        Ok(counts.into_shares(grammar))
    }

    fn named_rows<'a>(&'a mut self, grammar: &'a Grammar) -> Vec<(&'a str, &'a mut [f64])> {
        let genders = grammar.categories.genders.iter().map(String::as_str).chain(["-"]);
        let nouns = genders.zip(self.noun_cells.iter_mut().map(|cells| &mut cells[..]));
        let verbs = grammar.verbs.recipes.iter().zip(&mut self.verb_cells).enumerate().map(|(at, (recipe, cells))| {
            (recipe.name.as_str(), &mut cells[..if grammar.verbs.derivation(at).is_some() { 1 } else { VERB_CELLS }])
        });
        nouns.chain(verbs).collect()
    }

    pub fn write(mut self, grammar: &Grammar) -> String {
        let row = |(name, cells): (&str, &mut [f64])| {
            format!("{name}\t{}\n", cells.iter().map(|count| format!("{count:.0}")).collect::<Vec<_>>().join(" "))
        };
        self.named_rows(grammar).into_iter().map(row).collect()
    }

    /// A verb's shares add up to one for the plain root, and for each secondary root.
    pub fn into_shares(mut self, grammar: &Grammar) -> Self {
        for (_, cells) in self.named_rows(grammar) {
            // No cell is impossible, and a rare cell of a common tense is likelier than one of a rare tense.
            let floor = 0.3 + cells.iter().sum::<f64>() / 1000.0;
            cells.iter_mut().for_each(|count| *count += floor);
        }
        self.noun_cells.iter_mut().for_each(|cells| normalize(cells));
        let mut rest = &mut self.verb_cells[..];
        for recipes in grammar.verbs.recipes.chunk_by(|a, b| a.secondary == b.secondary) {
            let (own, others) = rest.split_at_mut(recipes.len());
            normalize(own.as_flattened_mut());
            rest = others;
        }
        self
    }
}

fn normalize(counts: &mut [f64]) {
    let total: f64 = counts.iter().sum();
    counts.iter_mut().for_each(|count| *count /= total);
}
