//! What the lexicon knows of one member of a compound. All words here are in SLP1.

use super::nominal::Position;
use super::reading::{Form, Reading, Standing};
use super::tags::{GENDERS, NUMBERS};
use super::{Analyzer, MAX_SOUNDS, weighted};

/// A stem is taken for an adjective if less than this share of its uses is in one gender.
const NOUN_SHARE: f32 = 0.85;

/// A listed stem of so many sounds may still be a compound, since dictionaries list many.
const SHORTEST_COMPOUND: usize = 8;

/// A member's stem, and how often the corpus has it.
#[derive(Debug, Clone, Default)]
pub(crate) struct Facts {
    pub stem: String,
    /// The count to expect of this form in this place. 0 for a guess.
    pub count: f32,
    /// The case, number and gender of a last member, as the pack spells them.
    pub inflection: Option<[String; 3]>,
}

/// How the corpus uses a stem.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Usage<'a> {
    pub free: f32,
    pub last: f32,
    /// Its commonest gender as a free word.
    pub gender: Option<&'a str>,
    pub is_adjective: bool,
}

impl Analyzer {
    /// `form` as a member before the last. It may be a stem, or the form that a stem takes there.
    /// Only a `thorough` search tries participles.
    pub(crate) fn earlier_member(&self, form: &str, thorough: bool) -> Facts {
        let member = |form: &str| self.lexicon.member(form, &self.grammar);
        let form = self.grammar.sandhi.respell(form.to_owned());
        let as_stem = || member(&self.grammar.member_form(&form)).filter(|(stem, _)| *stem == form);
        if let Some((stem, count)) = member(&form).or_else(as_stem) {
            return Facts { stem, count, inflection: None };
        }
        let mut count = 0.0_f64;
        if thorough && form.len() <= MAX_SOUNDS {
            self.each_root(&form, "", |hit, prefixes| {
                if self.grammar.verbs.derivation(hit.recipe).is_some_and(|rule| !rule.declensions.is_empty()) {
                    count = count.max(self.weigh(hit, prefixes).1 * self.grammar.ranking.free_as_last_member);
                }
            });
        }
        Facts { stem: form, count: count as f32, inflection: None }
    }

    /// The likeliest reading of `form` as a last member. Only a `thorough` search tries participles.
    pub(crate) fn last_member(&self, form: &str, thorough: bool) -> Facts {
        let (sandhi, names) = (&self.grammar.sandhi, &self.grammar.categories);
        let forms = sandhi.restorations(form).into_iter().filter(|_| form.len() <= MAX_SOUNDS);
        let forms: Vec<_> = forms.map(|(form, weight)| (sandhi.respell(form), weight)).collect();
        let best = |read: &dyn for<'a> Fn(&'a Self, &str, &mut Vec<Reading<'a>>)| {
            let readings = weighted(&forms, |form| {
                let mut readings = Vec::new();
                read(self, form, &mut readings);
                readings
            });
            let nouns = readings.into_iter().filter(|reading| matches!(reading.form, Form::Nominal { .. }));
            nouns.reduce(likelier)
        };
        let noun = best(&|own, form, readings| own.read_nouns(form, Position::LastMember, readings));
        let participle = thorough.then(|| best(&|own, form, readings| own.read_verbs(form, "", readings))).flatten();
        let participle = participle.map(|mut reading| {
            reading.weaken(self.grammar.ranking.free_as_last_member, Standing::Seen);
            reading
        });
        let found = noun.into_iter().chain(participle).reduce(likelier);
        match found.or_else(|| best(&|own, form, readings| own.guess(form, readings))) {
            Some(Reading { stem, form: Form::Nominal { gender, cell, .. }, count, standing, .. }) => {
                let inflection = [&names.cases[cell / NUMBERS], &names.numbers[cell % NUMBERS], names.gender(gender)];
                let count = if standing == Standing::Guessed { 0.0 } else { count as f32 };
                Facts { stem, count, inflection: Some(inflection.map(str::to_owned)) }
            }
            _ => Facts { stem: form.to_owned(), ..Facts::default() },
        }
    }

    /// All 0 for a stem that no list has.
    pub(crate) fn usage(&self, stem: &str) -> Usage<'_> {
        let Some((free, last)) = self.stem(stem).map(|stem| (stem.free, stem.last)) else { return Usage::default() };
        let total = free.iter().map(|count| count.seen).sum();
        let commonest = (0..GENDERS).rev().max_by(|&a, &b| free[a].seen.total_cmp(&free[b].seen));
        let commonest = commonest.filter(|&gender| free[gender].seen > 0.0);
        Usage {
            free: total,
            last: last.iter().sum(),
            gender: commonest.map(|gender| self.grammar.categories.gender(gender)),
            is_adjective: commonest.is_some_and(|gender| free[gender].seen < NOUN_SHARE * total),
        }
    }

    /// Whether the lists have `word` as it stands, as a verb, an indeclinable or a short noun.
    pub(crate) fn knows_whole(&self, word: &str) -> bool {
        let sandhi = &self.grammar.sandhi;
        let forms = sandhi.restorations(word).into_iter().filter(|_| word.len() <= MAX_SOUNDS);
        let forms: Vec<_> = forms.map(|(form, weight)| (sandhi.respell(form), weight)).collect();
        let readings = weighted(&forms, |form| self.read_simple(form));
        let is_trusted = |reading: &Reading<'_>| reading.count >= self.grammar.ranking.trusted;
        let may_be_compound = |it: &&Reading<'_>| {
            matches!(it.form, Form::Nominal { verb: None, .. }) && it.stem.len() >= SHORTEST_COMPOUND
        };
        readings.iter().filter(|it| !may_be_compound(it)).any(|it| it.standing >= Standing::Seen || is_trusted(it))
    }

    /// The names of the cases, the numbers and the genders.
    pub(crate) fn categories(&self) -> [&[String]; 3] {
        let names = &self.grammar.categories;
        [&names.cases, &names.numbers, &names.genders]
    }
}

fn likelier<'a>(a: Reading<'a>, b: Reading<'a>) -> Reading<'a> {
    if b.count > a.count { b } else { a }
}
