//! What is counted of forms, endings and word order, and the habits that follow from it.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::model::alignment::{Habit, Role};
use crate::project::words::UPOS;
use crate::sorting::Sorting;

/// Past this many forms the rarer half is forgotten, so that memory stays bounded on any corpus.
const MAX_FORMS: usize = 60_000;
/// A longer form is an address or the like, and is not kept from one block to the next.
const MAX_FORM_BYTES: usize = 100;
/// The lengths of the endings that speak for a form, the most telling first.
const ENDINGS: [usize; 4] = [4, 3, 2, 1];
/// An ending needs the votes of this many other forms.
const FORMS_FOR_AN_ENDING: f64 = 2.5;
/// A part of speech with fewer votes is noise.
const LEAST_VOTES: f64 = 0.1;
/// A form's own word order outweighs that of its relation after this many votes.
const VOTES_FOR_AN_ORDER: f64 = 4.0;

type Votes = [f64; UPOS.len()];
/// How often words stood after their heads, and before them.
type Order = [f64; 2];

/// All that is known of one form.
#[derive(Debug, Clone, Default)]
pub(super) struct Counts {
    pub occurrences: u32,
    pub aligned: u32,
    roles: Vec<(Role, f64)>,
    total: f64,
    order: Order,
}

/// The order of head and dependent in the target, for each relation of the source.
#[derive(Debug, Clone)]
pub(super) struct Sides(Vec<Order>);

impl Sides {
    pub fn new(relations: usize) -> Self {
        Self(vec![Order::default(); relations])
    }

    pub fn add(&mut self, role: Role, is_before: bool, votes: f64) {
        if let Some(relation) = role.relation {
            self.0[relation][usize::from(is_before)] += votes;
        }
    }

    /// The share of such words that stand before their heads: a half where nothing is known.
    pub fn before(&self, role: Role) -> f64 {
        let [after, before] = role.relation.map_or_else(Order::default, |relation| self.0[relation]);
        (before + 1.0) / (after + before + 2.0)
    }
}

impl Counts {
    pub fn add(&mut self, role: Role, is_before: Option<bool>, votes: f64) {
        match self.roles.iter_mut().find(|(known, _)| *known == role) {
            Some((_, sum)) => *sum += votes,
            None => self.roles.push((role, votes)),
        }
        self.total += votes;
        is_before.into_iter().for_each(|is_before| self.order[usize::from(is_before)] += votes);
    }

    /// How likely the form is to have this part of speech, with some doubt left for a rare form.
    pub fn likelihood(&self, upos: usize) -> f64 {
        let votes: f64 = self.roles.iter().filter(|(role, _)| role.upos == upos).map(|(_, votes)| votes).sum();
        (votes + 0.3) / (self.total + 1.2)
    }

    fn votes(&self) -> Votes {
        let mut votes = Votes::default();
        self.roles.iter().for_each(|(role, sum)| votes[role.upos] += sum);
        votes
    }

    /// Each form has one vote for its endings, since the words that need them are rare ones.
    fn votes_for_endings(&self) -> Votes {
        self.votes().map(|votes| votes / self.total.max(1.0))
    }

    /// The commonest role with that part of speech.
    fn role(&self, upos: usize) -> Option<Role> {
        let roles = self.roles.iter().filter(|(role, _)| role.upos == upos);
        roles.min_by(|a, b| b.1.total_cmp(&a.1)).map(|(role, _)| *role)
    }

    pub fn habit(&self, ending: Option<usize>, sides: &Sides) -> Habit {
        let votes = self.votes();
        let first = commonest(&votes, None);
        let usual = first.and_then(|upos| self.role(upos));
        let tenths = |part: f64, whole: f64| (10.0 * part / whole).round() as u8;
        let (expected, [after, before]) = (usual.map_or(0.5, |role| sides.before(role)), self.order);
        Habit {
            usual,
            second: commonest(&votes, first).and_then(|upos| self.role(upos)),
            ending: ending.map(|upos| Role { upos, relation: None }),
            guessed: None,
            occurrences: self.occurrences,
            usual_share: first.map_or(0, |upos| tenths(votes[upos], self.total)),
            aligned_share: tenths(self.aligned.into(), self.occurrences.into()),
            before_share: tenths(before + VOTES_FOR_AN_ORDER * expected, after + before + VOTES_FOR_AN_ORDER),
        }
    }
}

fn commonest(votes: &Votes, besides: Option<usize>) -> Option<usize> {
    let all = (0..votes.len()).filter(|&upos| Some(upos) != besides && votes[upos] >= LEAST_VOTES);
    all.min_by(|&a, &b| votes[b].total_cmp(&votes[a]))
}

/// The forms of earlier blocks. They are sorted, so that sums over them are the same on every machine.
#[derive(Default)]
pub(super) struct Lexicon(BTreeMap<String, Counts>);

impl Lexicon {
    pub fn take(&mut self, form: &str) -> Counts {
        self.0.remove(form).unwrap_or_default()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &Counts)> {
        self.0.iter().map(|(form, counts)| (form.as_str(), counts))
    }

    pub fn keep(&mut self, forms: impl Iterator<Item = (String, Counts)>) {
        self.0.extend(forms.filter(|(form, _)| form.len() <= MAX_FORM_BYTES));
        if self.0.len() > MAX_FORMS {
            let mut all: Vec<_> = std::mem::take(&mut self.0).into_iter().collect();
            all.order_by_key(|(_, counts)| std::cmp::Reverse(counts.occurrences));
            self.0.extend(all.into_iter().take(MAX_FORMS / 2));
        }
    }
}

/// The parts of speech of the forms that have each ending.
pub(super) struct Endings<'f>(FxHashMap<&'f str, Votes>);

impl<'f> Endings<'f> {
    pub fn new(forms: impl Iterator<Item = (&'f str, &'f Counts)>) -> Self {
        let mut all: FxHashMap<&str, Votes> = FxHashMap::default();
        for (form, counts) in forms {
            let own = counts.votes_for_endings();
            for ending in endings(form) {
                all.entry(ending).or_default().iter_mut().zip(own).for_each(|(sum, own)| *sum += own);
            }
        }
        Self(all)
    }

    /// The commonest part of speech of the other forms that share the longest well-attested ending.
    pub fn of(&self, form: &str, counts: &Counts) -> Option<usize> {
        let own = counts.votes_for_endings();
        let others = |all: &Votes| -> Votes { std::array::from_fn(|upos| all[upos] - own[upos]) };
        let mut votes = endings(form).filter_map(|ending| self.0.get(ending)).map(others);
        commonest(&votes.find(|votes| votes.iter().sum::<f64>() >= FORMS_FOR_AN_ENDING)?, None)
    }
}

/// An ending leaves at least one letter before it.
fn endings(form: &str) -> impl Iterator<Item = &str> {
    let start = |length: usize| form.char_indices().nth_back(length - 1).map(|(start, _)| start);
    ENDINGS.into_iter().filter_map(start).filter(|&start| start > 0).map(|start| &form[start..])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_lexicon_forgets_its_rare_forms() {
        let mut lexicon = Lexicon::default();
        let seen = |occurrences| Counts { occurrences, ..Counts::default() };
        lexicon.keep([("the".to_owned(), seen(9))].into_iter());
        lexicon.keep((0..2 * MAX_FORMS).map(|number| (number.to_string(), seen(1))));
        assert!(lexicon.iter().count() <= MAX_FORMS);
        assert_eq!(lexicon.take("the").occurrences, 9);
    }
}
