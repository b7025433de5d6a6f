//! Inflection on request, and the lexicon as the compound job needs it.

use super::Analyzer;
use super::tags::{GENDERS, Gender, NO_GENDER, NOUN_CELLS, place};
use crate::error::Error;
use crate::formats::script::Script;
use crate::rules::catalogue::WrittenRule;
use crate::rules::examples::{Example, Trial, Tried};
use crate::sanskrit::sounds::{from_iast, sounds_of, to_iast};

/// The shortest listed stem that is taken for the last member of an unknown one.
const SHORTEST_HEAD: usize = 4;

impl Analyzer {
    /// The forms of `stem` in one case and number, the usual one first, in the script of the stem.
    ///
    /// Case, number and gender are spelt as in the pack's tags. Without a gender, the stem gets that of
    /// [`Analyzer::gender`]. The stem need not be listed, and hyphens in it are kept. The list is empty if
    /// no declension fits the stem, or it lacks the form.
    ///
    /// # Errors
    /// The pack has no such case, number or gender.
    pub fn inflect(
        &self,
        stem: &str,
        script: Script,
        gender: Option<&str>,
        case: &str,
        number: &str,
    ) -> Result<Vec<String>, Error> {
        let (names, declensions) = (&self.grammar.categories, &self.grammar.declensions);
        let unknown = |what: String| Error::Usage(format!("the lexicon has no {what}"));
        let cell = names.noun_cell(case, number).ok_or_else(|| unknown(format!("case `{case}` in `{number}`")))?;
        let gender = gender.map(|name| place(&names.genders, name).ok_or_else(|| unknown(format!("gender `{name}`"))));
        let Some(sounds) = sounds_of(stem, script) else { return Ok(Vec::new()) };
        let (front, last) = sounds.split_at(sounds.rfind('-').map_or(0, |at| at + 1));
        let Some(gender) = gender.transpose()?.or_else(|| self.likeliest_gender(last)) else { return Ok(Vec::new()) };
        let Some((last, declension)) = self.stem_in_gender(last, gender) else { return Ok(Vec::new()) };
        let forms = declensions.inflect(&last, declension, cell, &self.grammar.sandhi).into_iter();
        Ok(forms.map(|form| Script::Slp1.convert(&[front, &form].concat(), script)).collect())
    }

    /// The commonest gender of `stem`. An unknown stem has that of its last member, or else of its ending.
    pub fn gender(&self, stem: &str, script: Script) -> Option<&str> {
        let gender = self.likeliest_gender(sounds_of(stem, script)?.rsplit('-').next()?)?;
        self.grammar.categories.genders.get(gender).map(String::as_str)
    }

    /// The example of a declension is a stem, and its result some of the stem's forms.
    pub(crate) fn try_example(&self, rule: &WrittenRule, example: &Example) -> Tried {
        let (declensions, sandhi) = (&self.grammar.declensions, &self.grammar.sandhi);
        let Some(at) = declensions.all.iter().position(|own| own.id == rule.id && rule.section == "declension") else {
            return sandhi.try_example(rule, example);
        };
        let stem = from_iast(example.input())?;
        if !stem.ends_with(&declensions.all[at].ending) {
            return Ok(Some(Trial::of(false)));
        }
        let forms = (0..NOUN_CELLS).flat_map(|cell| declensions.inflect(&stem, at, cell, sandhi));
        let forms: Vec<String> = forms.map(|form| to_iast(&form)).collect();
        let has_all =
            example.result().unwrap_or_default().split_whitespace().all(|it| forms.iter().any(|form| form == it));
        Ok(Some(Trial { gives: (!has_all).then(|| forms.join(" ")), ..Trial::of(true) }))
    }

    fn likeliest_gender(&self, stem: &str) -> Option<Gender> {
        let stem = self.grammar.sandhi.respell(stem.to_owned());
        let starts = 0..=stem.len().saturating_sub(SHORTEST_HEAD);
        let entry = starts.into_iter().find_map(|start| self.stem(&stem[start..]));
        let entry = entry.as_deref();
        let count = |gender: Gender| match entry {
            Some(entry) => f64::from(entry.free[gender].seen + entry.last[gender] / 100.0),
            None => self.count_of_unknown(&stem, gender),
        };
        let possible = (0..=GENDERS).rev().filter(|&gender| self.declension_of(&stem, entry, gender).is_some());
        possible.max_by(|&a, &b| count(a).total_cmp(&count(b)))
    }

    /// The stem that stands for `stem` in `gender`, such as its feminine, with its declension.
    fn stem_in_gender(&self, stem: &str, gender: Gender) -> Option<(String, usize)> {
        let declensions = &self.grammar.declensions;
        let entry = |stem: &str| self.stem(&self.grammar.sandhi.respell(stem.to_owned()));
        let seen = |stem: &str| entry(stem).map_or(0.0, |entry| entry.free[gender].seen + entry.last[gender]);
        let own = declensions.of(stem, NO_GENDER).or_else(|| self.declension_of(stem, entry(stem).as_deref(), gender));
        // bhagavat has the feminine bhagavatī, although nouns in t such as sarit are feminine as they are.
        let has_other_genders = declensions.derived(stem, gender).any(|derived| seen(&derived) > seen(stem));
        // ahan has a table of its own, however much commoner aha is at the end of compounds.
        let is_named = |at: usize| declensions.all[at].whole_stems().any(|named| named == stem);
        if let Some(declension) = own.filter(|&at| !has_other_genders || is_named(at)) {
            return Some((stem.to_owned(), declension));
        }
        let derived = declensions.derived(stem, gender).reduce(|a, b| if seen(&b) > seen(&a) { b } else { a })?;
        declensions.of(&derived, gender).map(|declension| (derived, declension))
    }
}
