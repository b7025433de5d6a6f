//! Readings of an unknown word, from its ending.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::Analyzer;
use super::grammar::Grammar;
use super::lexicon::Lexicon;
use super::reading::{Form, Reading, Standing, Verb};
use super::tags::{GENDERS, Gender};
use super::word_list::Stem;
use crate::rules::symbol::label_key;
use crate::sanskrit::sounds::{has_vowel, to_iast};

/// So many sounds at the end of a stem tell its gender.
const TELLING_SOUNDS: usize = 3;

/// For each end of a stem, how many stems have it in each gender, besides those of a bundled list.
pub(super) struct StemEnds {
    read: FxHashMap<String, [f64; GENDERS + 1]>,
    /// The sum over all genders and lists.
    all: OnceLock<f64>,
}

impl StemEnds {
    fn count(lexicon: &Lexicon, grammar: &Grammar) -> Self {
        let mut ends: FxHashMap<&str, [f64; GENDERS + 1]> = FxHashMap::default();
        let has = |entry: &Stem, gender: Gender| entry.free[gender].seen + entry.last[gender] > 0.0;
        for (stem, entry) in &lexicon.stems.read {
            let bundled = lexicon.stems.as_bundled(stem, grammar).unwrap_or_default();
            for start in stem.len().saturating_sub(TELLING_SOUNDS)..=stem.len() {
                for (gender, count) in ends.entry(&stem[start..]).or_default().iter_mut().enumerate() {
                    *count += f64::from(u8::from(has(entry, gender) && !has(&bundled, gender)));
                }
            }
        }
        Self { read: ends.into_iter().map(|(end, counts)| (end.to_owned(), counts)).collect(), all: OnceLock::new() }
    }
}

impl Analyzer {
    fn counted_stem_ends(&self) -> &StemEnds {
        self.stem_ends.get_or_init(|| StemEnds::count(&self.lexicon, &self.grammar))
    }

    /// How many listed stems have `end` in `gender`.
    fn stems_ending_in(&self, end: &str, gender: Gender) -> f64 {
        let (lexicon, name) = (&self.lexicon, self.grammar.categories.genders.get(gender));
        let read = self.counted_stem_ends().read.get(end);
        let key = label_key([name.map_or("-", String::as_str), end]);
        let bundled = lexicon.stems.bundled.as_ref().map_or(0.0, |rows| rows.sums.get(key));
        read.map_or(0.0, |counts| counts[gender]) + f64::from(bundled)
    }

    /// The count to expect of `stem` in `gender`, if no list has it.
    pub(super) fn count_of_unknown(&self, stem: &str, gender: Gender) -> f64 {
        let ranking = &self.grammar.ranking;
        let count_all = || (0..=GENDERS).map(|gender| self.stems_ending_in("", gender)).sum::<f64>() + 1.0;
        let all = *self.counted_stem_ends().all.get_or_init(count_all);
        let by_end = |length: usize| {
            let seen = self.stems_ending_in(&stem[stem.len() - length..], gender);
            (seen + if length == 1 { 0.1 } else { 0.0 }) / all * ranking.unknown(stem.len() - length)
        };
        // A longer end tells more, and a shorter one speaks where the longer was never seen.
        let weights = [0.05, 0.15, 0.8];
        (1..=TELLING_SOUNDS.min(stem.len())).zip(weights).map(|(length, weight)| weight * by_end(length)).sum()
    }

    pub(super) fn guess<'a>(&'a self, word: &str, readings: &mut Vec<Reading<'a>>) {
        let (declensions, priors) = (&self.grammar.declensions, &self.lexicon.priors);
        self.each_stem(word, |stem, declension, cell| {
            let rule = &declensions.all[declension];
            if !has_vowel(&stem[..stem.len() - rule.ending.len()]) || self.lexicon.stems.has(stem) {
                return;
            }
            for &gender in rule.genders.iter().filter(|&&gender| declensions.of(stem, gender) == Some(declension)) {
                let count = self.count_of_unknown(stem, gender) * priors.noun_cells[gender][cell];
                let form = Form::Nominal { declension, gender, cell, verb: None };
                readings.push(Reading::new(stem, form, count, Standing::Guessed));
            }
        });
        for rule in &self.grammar.verbs.guesses {
            let shares = &priors.verb_cells[rule.recipe];
            for (cell, endings) in rule.forms.iter().enumerate() {
                for base in endings.iter().filter_map(|ending| word.strip_suffix(ending)).filter(|it| has_vowel(it)) {
                    let share = rule.weight * shares[cell] / shares.iter().sum::<f64>();
                    let verb = Verb { name: to_iast(base), class: None, recipe: rule.recipe };
                    let count = self.grammar.ranking.unknown(base.len()) * share;
                    readings.push(Reading::new("", Form::Verbal { verb, cell }, count, Standing::Guessed));
                }
            }
        }
    }
}
