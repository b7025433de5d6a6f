//! Counting the stems of nouns.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::{Features, Learner, Place};
use crate::morphology::reading::Reading;
use crate::morphology::tags::{GENDERS, Gender, NO_GENDER, NUMBERS};
use crate::sanskrit::sounds::to_iast;

type ByGender = [f64; GENDERS + 1];

#[derive(Default)]
pub(super) struct StemCounts {
    /// As a free word, and as a last member.
    plain: [ByGender; 2],
    /// The same, where it was tagged as a participle.
    participle: [ByGender; 2],
    /// From automatic tags.
    pub doubtful: ByGender,
    /// The verb and suffix that each annotated use named, if any.
    origins: BTreeMap<Option<String>, u32>,
}

impl Learner {
    pub(super) fn count_noun(&mut self, stem: String, features: &Features, place: Place, count: f64) {
        let Some((case, number)) = features.case.zip(features.number) else { return };
        let gender = self.gender_of(&stem, features);
        // The person of a verb can look like a case.
        if gender == NO_GENDER && self.analyzer.grammar.declensions.of(&stem, gender).is_none() {
            return;
        }
        self.cells.noun_cells[gender][case * NUMBERS + number] += count;
        let counts = self.stems.entry(stem).or_default();
        let table = if features.is_participle { &mut counts.participle } else { &mut counts.plain };
        table[usize::from(place == Place::LastMember)][gender] += count;
    }

    pub(super) fn count_origin(&mut self, stem: String, features: &Features) {
        let origin = features.verb.as_ref().filter(|verb| !verb.contains('+')).zip(features.noun_suffix.as_ref());
        let origin = origin.map(|(verb, suffix)| format!("{verb};{suffix}"));
        self.note_origin(stem, origin);
    }

    pub(super) fn note_origin(&mut self, stem: String, origin: Option<String>) {
        *self.stems.entry(stem).or_default().origins.entry(origin).or_default() += 1;
    }

    fn gender_of(&self, stem: &str, features: &Features) -> Gender {
        let has_none = self.analyzer.grammar.declensions.of(stem, NO_GENDER).is_some();
        features.gender.filter(|_| !has_none).unwrap_or(NO_GENDER)
    }

    /// `lemma`, or its stem in the tag's gender, if that really has `word` in the tag's case and number.
    pub(super) fn stem_that_gives(&self, word: &str, lemma: &str, features: &Features) -> Option<String> {
        let declensions = &self.analyzer.grammar.declensions;
        let (gender, wanted) = (self.gender_of(lemma, features), features.case? * NUMBERS + features.number?);
        let mut found = None;
        self.analyzer.each_stem(word, |stem, declension, cell| {
            let is_own = || stem == lemma || declensions.derived(lemma, gender).any(|derived| derived == stem);
            if cell == wanted && declensions.of(stem, gender) == Some(declension) && is_own() {
                found = Some(stem.to_owned());
            }
        });
        found
    }

    /// The stem under which `lemma` is listed in `gender`. Sources list many a feminine under its masculine.
    fn listed_stem(&self, lemma: &str, gender: Gender) -> Option<String> {
        let (declensions, sandhi) = (&self.analyzer.grammar.declensions, &self.analyzer.grammar.sandhi);
        let own = declensions.of(lemma, gender).map(|_| lemma.to_owned());
        if declensions.is_closed(lemma) && own.is_some() {
            return own;
        }
        if let Some((source, _)) = declensions.sources(lemma).find(|(source, _)| declensions.is_closed(source)) {
            // sarvā is the feminine of sarva, and no noun.
            if declensions.of(&source, gender).is_some_and(|at| !declensions.all[at].kind.is_empty())
                && lemma.len() == source.len()
            {
                return Some(source);
            }
        }
        // The nominative and accusative singular tell the candidates apart.
        let seen = |stem: &String| -> f64 {
            let forms = |cell| declensions.of(stem, gender).map(|at| declensions.inflect(stem, at, cell, sandhi));
            [0, NUMBERS]
                .into_iter()
                .filter_map(forms)
                .flatten()
                .filter_map(|form| self.attested.get(&form).or(self.forms.get(&form)))
                .sum()
        };
        let is_plain = declensions.of(lemma, gender).is_some_and(|at| declensions.all[at].genders.len() == 1);
        let derived = declensions.derived(lemma, gender).filter(|_| !is_plain);
        own.into_iter().chain(derived).reduce(|a, b| if seen(&b) > seen(&a) { b } else { a })
    }

    /// Whether some root gives `stem` as a participle, so that the stem needs no entry.
    fn is_generated(&self, stem: &str, gender: Gender) -> bool {
        let (declensions, sandhi) = (&self.analyzer.grammar.declensions, &self.analyzer.grammar.sandhi);
        let mut readings: Vec<Reading<'_>> = Vec::new();
        // The instrumental singular is the same in every declension that a participle's ending allows.
        for form in
            declensions.of(stem, gender).iter().flat_map(|&at| declensions.inflect(stem, at, 2 * NUMBERS, sandhi))
        {
            self.analyzer.read_verbs(&form, "", &mut readings);
        }
        readings.iter().any(|reading| reading.stem == stem)
    }

    pub(super) fn stem_rows(&self) -> String {
        let grammar = &self.analyzer.grammar;
        let mut listed: BTreeMap<String, [ByGender; 2]> = BTreeMap::new();
        for (lemma, counts) in &self.stems {
            let is_only_doubtful = counts.plain.iter().chain(&counts.participle).flatten().all(|&count| count == 0.0);
            for gender in 0..=GENDERS {
                let doubtful = Some(counts.doubtful[gender])
                    .filter(|&count| is_only_doubtful && count >= grammar.sources.treebank_minimum.into());
                let plain = [counts.plain[0][gender] + doubtful.unwrap_or(0.0), counts.plain[1][gender]];
                let participle = counts.participle.map(|counts| counts[gender]);
                if plain.iter().chain(&participle).all(|&count| count == 0.0) {
                    continue;
                }
                let Some(stem) = self.listed_stem(lemma, gender) else { continue };
                let is_generated = participle != [0.0; 2] && self.is_generated(&stem, gender);
                let sums = [0, 1].map(|place| plain[place] + if is_generated { 0.0 } else { participle[place] });
                if sums != [0.0; 2] {
                    listed.entry(stem).or_default().iter_mut().zip(sums).for_each(|(own, sum)| own[gender] += sum);
                }
            }
        }
        let mut rows = String::new();
        for (stem, [free, last]) in &listed {
            rows += &to_iast(stem);
            for gender in (0..=GENDERS).filter(|&gender| free[gender] + last[gender] > 0.0) {
                let name = grammar.categories.genders.get(gender).map_or("-", String::as_str);
                let _ = write!(rows, "\t{name}:{:.0}", free[gender]);
                if last[gender] > 0.0 {
                    let _ = write!(rows, "+{:.0}", last[gender]);
                }
            }
            let origins = self.stems.get(stem).into_iter().flat_map(|counts| &counts.origins);
            if let Some((Some(origin), _)) = origins.max_by_key(|(_, count)| **count) {
                rows.extend(["\tfrom=", origin]);
            }
            rows.push('\n');
        }
        rows
    }
}
