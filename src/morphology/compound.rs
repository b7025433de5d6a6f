//! Readings of a compound, by its last member.

use super::Analyzer;
use super::lexicon::bare_root;
use super::nominal::Position;
use super::reading::{Form, Reading, Standing, best_count};
use crate::sanskrit::cuts::Cuts;
use crate::sanskrit::sounds::{has, has_vowel, is_vowel};

/// No listed member is longer.
const LONGEST_MEMBER: usize = 20;
/// The shortest last member that is looked for.
const SHORTEST_LAST: usize = 2;

impl Analyzer {
    /// Readings of `last` after the members `front`, which the writer has marked with hyphens.
    pub(super) fn read_hyphenated<'a>(&'a self, front: &str, last: &str) -> Vec<Reading<'a>> {
        let mut readings = Vec::new();
        let members = format!("{front}-");
        let (mut others, mut prefixes) = (members.as_str(), String::new());
        // Prefixes that stand just before the last member belong to its verb.
        while let Some((before, name)) = self.last_prefix(others) {
            (others, prefixes) = (before, [name, "_", &prefixes].concat());
        }
        if !prefixes.is_empty() {
            self.read_verbs(last, &prefixes, &mut readings);
            for reading in &mut readings {
                reading.front = (if reading.stem.is_empty() { others } else { &members }).to_owned();
            }
        }
        let mut own = self.read_last_member(&members, last, true);
        if best_count(&own) < self.grammar.ranking.trusted * self.grammar.ranking.free_as_last_member {
            self.read_joined(last, &mut own);
            self.guess(last, &mut own);
        }
        // Beside a prefixed verb that is in use, the bare last member is the lesser reading.
        let is_verb = readings.iter().any(|reading| reading.standing >= Standing::Seen);
        for mut reading in own {
            reading.front.insert_str(0, &members);
            reading.count *= if is_verb && reading.verb().is_some() { self.grammar.ranking.new_prefix } else { 1.0 };
            readings.push(reading);
        }
        readings
    }

    /// The members before the last one, and the name of that one if it is a prefix.
    fn last_prefix<'m>(&self, members: &'m str) -> Option<(&'m str, &str)> {
        let start = members.strip_suffix('-')?.rfind('-').map_or(0, |at| at + 1);
        let form = self.grammar.sandhi.in_pause(&members[start..members.len() - 1]);
        let (name, _) = self.grammar.verbs.prefixes.iter().find(|(_, own)| **own == form)?;
        Some((&members[..start], name))
    }

    /// Readings of `last` after `members`, with no front yet. `is_certain` says that the word divides here.
    fn read_last_member<'a>(&'a self, members: &str, last: &str, is_certain: bool) -> Vec<Reading<'a>> {
        let (rules, ranking) = (&self.grammar.compounds, &self.grammar.ranking);
        let before = members.rsplit('-').nth(1).unwrap_or_default();
        let is_preverb = before.len() > 2 && rules.preverb_endings.iter().any(|end| before.ends_with(&**end));
        let mut readings = Vec::new();
        self.read_verbs(last, "", &mut readings);
        if is_preverb {
            // Only the lyap form is new here; it needs a prefix to be found at all.
            let mut prefixed = Vec::new();
            self.read_verbs(last, "_", &mut prefixed);
            readings.extend(prefixed.into_iter().filter_map(|reading| self.without_empty_prefix(reading)));
        }
        if is_certain {
            self.read_indeclinables(last, &mut readings);
        }
        readings.retain_mut(|reading| {
            let takes_preverb = reading.verb().is_some_and(|verb| rules.preverb_roots.contains(&verb.name));
            let is_derived = reading.verb().is_some_and(|verb| self.grammar.verbs.derivation(verb.recipe).is_some());
            let is_usual = matches!(reading.form, Form::Nominal { .. })
                || (is_preverb && takes_preverb)
                || (is_derived && has(&rules.negations, before));
            match is_usual {
                true => reading.weaken(ranking.free_as_last_member, Standing::Seen),
                false => reading.weaken(ranking.odd_last_member, Standing::Unseen),
            }
            is_usual || is_certain
        });
        self.read_nouns(last, Position::LastMember, &mut readings);
        // The forms of tad or kim are short enough to end any word by chance.
        let is_pronoun =
            |stem: &str| self.grammar.declensions.is_closed(stem) && !stem.bytes().last().is_some_and(is_vowel);
        readings.retain(|reading| is_certain || !is_pronoun(&reading.stem));
        self.read_adverbs(last, &mut readings);
        if has(&rules.adverbial, members.split('-').next().unwrap_or_default()) {
            let looks_adverbial = |reading: &&Reading<'_>| matches!(reading.form, Form::Nominal { gender, cell, .. } if Some((gender, cell)) == self.grammar.adverbial_form);
            let count = readings.iter().filter(looks_adverbial).map(|reading| reading.count).reduce(f64::max);
            readings.extend(count.map(|it| Reading::new(last, Form::Indeclinable { suffix: "" }, it, Standing::Seen)));
        }
        readings
    }

    /// A reading that was found with the nameless prefix `_`, as one of the bare root.
    fn without_empty_prefix<'a>(&self, mut reading: Reading<'a>) -> Option<Reading<'a>> {
        let Form::Verbal { verb, .. } = &mut reading.form else { return None };
        verb.name = Some(&verb.name[1..]).filter(|name| *name == bare_root(name))?.to_owned();
        reading.count /= self.grammar.ranking.new_prefix;
        Some(reading)
    }

    /// Readings of a compound that is written as one word.
    pub(super) fn read_joined<'a>(&'a self, word: &str, readings: &mut Vec<Reading<'a>>) {
        let cuts = Cuts::new(word, &[], &self.grammar.in_compounds);
        let fronts = cuts.cheapest(1, LONGEST_MEMBER, |member, from, _| {
            self.chance_of_member(member, from == 0).map(|(chance, _)| -chance.ln() as f32)
        });
        for (number, place) in cuts.places.iter().enumerate().skip(1) {
            let lengths = SHORTEST_LAST..=LONGEST_MEMBER + 4;
            let is_last = lengths.contains(&(place.restored.len() + word.len() - place.at));
            let Some((cost, members)) = fronts.to(number).find(|_| is_last) else { continue };
            let is_known =
                members.iter().all(|it| self.chance_of_member(it, true).is_some_and(|(_, is_known)| is_known));
            let (front, last) = (members.join("-") + "-", [place.restored, &word[place.at..]].concat());
            for mut reading in self.read_last_member(&front, &last, false) {
                reading.weaken(f64::from(-cost).exp(), if is_known { Standing::Unseen } else { Standing::Guessed });
                reading.front.clone_from(&front);
                if has(&self.grammar.compounds.suffixes, &reading.stem) {
                    reading.front.pop();
                }
                readings.push(reading);
            }
        }
    }

    /// The chance that an earlier member is `form`, and whether a list has it.
    fn chance_of_member(&self, form: &str, is_first: bool) -> Option<(f64, bool)> {
        let (lexicon, ranking) = (&self.lexicon, &self.grammar.ranking);
        // A single sound could be cut out of any word.
        if !is_first && (form.len() < 2 || has(&self.grammar.compounds.negations, form)) {
            return None;
        }
        let listed = lexicon.member(form, &self.grammar).map(|(_, count)| f64::from(count));
        let known = listed.or_else(|| lexicon.stems.has(form).then_some(ranking.new_member));
        let is_sayable = || form.len() > 2 && has_vowel(form) && form.bytes().last().is_some_and(is_vowel);
        let count = known.or_else(|| is_sayable().then(|| ranking.unknown(form.len())))?;
        Some((count / lexicon.member_total.max(ranking.unknown_stems), known.is_some()))
    }
}
