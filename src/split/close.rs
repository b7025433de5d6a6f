//! The splits that are too close to call without syntax.

use super::search::Wanted;
use super::{Model, Word};
use crate::formats::script::Script;
use crate::formats::text::Token;
use crate::morphology::Analyzer;

/// No more splits than this are close.
const MOST: usize = 6;

/// The close splits that cut a line at the same places, and differ only in what sandhi has hidden.
pub(crate) struct Division {
    /// That of the best of them.
    pub cost: f32,
    /// For each word its forms, the likeliest first, each with what it adds to the cost.
    pub words: Vec<Vec<(Word, f32)>>,
}

fn start(word: &Word) -> (usize, usize) {
    (word.token, word.members.first().map_or(0, |first| first.sounds.start))
}

impl Model {
    /// The best division first. There is at least one.
    pub fn divisions(&self, analyzer: &Analyzer, tokens: &[Token], script: Script) -> Vec<Division> {
        let mut divisions: Vec<Division> = Vec::new();
        for split in self.splits(analyzer, tokens, script, Wanted { count: MOST, within: self.settings.close }, 0.0) {
            let is_same =
                |it: &&mut Division| it.words.iter().map(|forms| start(&forms[0].0)).eq(split.words.iter().map(start));
            let Some(division) = divisions.iter_mut().find(is_same) else {
                let words = split.words.into_iter().map(|word| vec![(word, 0.0)]).collect();
                divisions.push(Division { cost: split.cost, words });
                continue;
            };
            // Where a compound's members are cut makes no difference to the sentence.
            for (forms, word) in division.words.iter_mut().zip(split.words) {
                if forms.iter().all(|(known, _)| known.joined != word.joined) {
                    forms.push((word, split.cost - division.cost));
                }
            }
        }
        divisions
    }
}
