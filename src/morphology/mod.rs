//! The analyses of a word, and the forms of a stem.
//!
//! ```
//! use yojana::Script;
//! use yojana::morphology::Analyzer;
//!
//! let analyzer = Analyzer::load("sa-lexicon")?;
//! assert_eq!(analyzer.analyze("rāmo", Script::Iast)[0].tag, "rāma{puṃ;1;eka}");
//! assert_eq!(analyzer.inflect("sumitrā", Script::Iast, None, "6", "eka")?, ["sumitrāyāḥ"]);
//! # Ok::<(), yojana::Error>(())
//! ```

#[cfg(test)]
mod bundled_tests;
mod compound;
mod conjugation;
pub(crate) mod corpus;
mod declension;
mod endings;
pub(crate) mod evaluate;
#[cfg(test)]
mod generator_tests;
mod grammar;
mod guess;
mod inflect;
pub(crate) mod learn;
mod lexicon;
pub(crate) mod members;
mod nominal;
pub(crate) mod pieces;
mod priors;
mod reading;
mod tags;
mod verb_forms;
mod verbal;
mod word_list;

use std::sync::OnceLock;

use self::grammar::Grammar;
use self::lexicon::Lexicon;
use self::nominal::Position;
use self::reading::{Form, Reading, Standing, best_count};
use crate::error::Error;
use crate::formats::script::Script;
use crate::rules::{JobKind, Pack};
use crate::sanskrit::sounds::sounds_of;

/// Of a longer member, only this many sounds at the end are analysed. Its chance would round to zero.
const MAX_SOUNDS: usize = 120;

/// One way to understand a word.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Analysis {
    /// The lemma and its features in IAST, in the pack's notation: `rāma{puṃ;1;eka}`.
    pub tag: String,
    /// No word list has the stem, or some member of the compound.
    pub is_guessed: bool,
    /// How often the corpus of the word lists would have it. Far below one for a compound or a guess.
    pub count: f64,
    /// Its part of the counts of all the word's analyses, from 0 to 1.
    pub share: f64,
}

/// A morphology pack, ready for use from any number of threads.
pub struct Analyzer {
    grammar: Grammar,
    lexicon: Lexicon,
    stem_ends: OnceLock<guess::StemEnds>,
}

impl Analyzer {
    /// Loads the pack at a path, else under `./rules/`, else in the binary.
    ///
    /// # Errors
    /// There is no such morphology pack, or it is broken.
    pub fn load(pack: &str) -> Result<Self, Error> {
        Self::from_pack(&Pack::load_for(pack, JobKind::Morphology)?)
    }

    pub(crate) fn from_pack(pack: &Pack) -> Result<Self, Error> {
        let grammar = Grammar::load(pack)?;
        Ok(Self { lexicon: Lexicon::load(pack, &grammar)?, grammar, stem_ends: OnceLock::new() })
    }

    /// The analyses of one word, most likely first. Hyphens may divide a compound.
    ///
    /// There are none only if the word has no letters, or something other than letters.
    pub fn analyze(&self, word: &str, script: Script) -> Vec<Analysis> {
        let Some(sounds) = sounds_of(word, script) else { return Vec::new() };
        let mut readings = Vec::new();
        if sounds.contains('\'') {
            self.read_indeclinables(&sounds, &mut readings);
        }
        if readings.is_empty() {
            let sounds = self.grammar.sandhi.restore_elided(&sounds);
            let members: Vec<&str> = sounds.split('-').filter(|member| !member.is_empty()).collect();
            let Some((last, front)) = members.split_last() else { return Vec::new() };
            let (excess, last) = last.split_at(last.len().saturating_sub(MAX_SOUNDS));
            readings = self.read_written(&front.join("-"), last);
            if readings.is_empty() {
                let form = Form::Indeclinable { suffix: "" };
                return self.lattice(vec![Reading::new(members.join("-"), form, f64::MIN_POSITIVE, Standing::Guessed)]);
            }
            for reading in readings.iter_mut().filter(|_| !excess.is_empty()) {
                reading.front.insert_str(
                    front.iter().map(|member| member.len() + 1).sum::<usize>().min(reading.front.len()),
                    excess,
                );
                reading.standing = Standing::Guessed;
            }
        }
        self.lattice(readings)
    }

    #[inline]
    fn stem(&self, stem: &str) -> Option<std::borrow::Cow<'_, word_list::Stem>> {
        self.lexicon.stems.get(stem, &self.grammar)
    }

    /// Readings of `last`, which may end in sandhi, after the members `front`.
    fn read_written(&self, front: &str, last: &str) -> Vec<Reading<'_>> {
        let sandhi = &self.grammar.sandhi;
        let forms: Vec<_> =
            sandhi.restorations(last).into_iter().map(|(it, weight)| (sandhi.respell(it), weight)).collect();
        if !front.is_empty() {
            return weighted(&forms, |form| self.read_hyphenated(front, form));
        }
        let mut readings = weighted(&forms, |form| self.read_simple(form));
        if best_count(&readings) < self.grammar.ranking.trusted {
            readings.extend(weighted(&forms, |form| {
                let mut readings = Vec::new();
                self.read_joined(form, &mut readings);
                self.guess(form, &mut readings);
                readings
            }));
        }
        readings
    }

    /// Readings of a word in pause that is no compound.
    fn read_simple(&self, word: &str) -> Vec<Reading<'_>> {
        let mut readings = Vec::new();
        self.read_indeclinables(word, &mut readings);
        self.read_nouns(word, Position::Free, &mut readings);
        self.read_verbs(word, "", &mut readings);
        self.read_adverbs(word, &mut readings);
        readings
    }

    /// What the pack holds, for `yojana check`.
    pub(crate) fn summary(&self) -> String {
        let Lexicon { stems, roots, indeclinables, .. } = &self.lexicon;
        let declensions = self.grammar.declensions.all.len();
        format!(
            "{} stems, {} roots, {} indeclinables, {declensions} declensions",
            stems.len(),
            roots.len(),
            indeclinables.len()
        )
    }
}

/// The readings of all `forms`, each scaled by its form's weight.
fn weighted<'a>(forms: &[(String, f64)], read: impl Fn(&str) -> Vec<Reading<'a>>) -> Vec<Reading<'a>> {
    let mut all = Vec::new();
    for (form, weight) in forms {
        let mut readings = read(form);
        if *weight < 1.0 {
            readings.iter_mut().for_each(|reading| reading.weaken(*weight, Standing::Unseen));
        }
        all.append(&mut readings);
    }
    all
}
