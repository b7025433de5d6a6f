//! Readings of a word as a listed noun, pronoun, numeral or indeclinable.

use super::Analyzer;
use super::reading::{Form, Reading, Standing};
use super::tags::{GENDERS, Gender, NUMBERS};
use super::word_list::Stem;
use crate::sanskrit::sounds::has;

/// Where a word stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    Free,
    LastMember,
    /// Either of them.
    Any,
}

impl Analyzer {
    /// Calls `take` with each stem, declension and cell that would give `word`.
    pub(super) fn each_stem(&self, word: &str, mut take: impl FnMut(&str, usize, usize)) {
        let mut stem = String::with_capacity(word.len() + 8);
        let (declensions, mut spelt) = (&self.grammar.declensions, None);
        declensions.each_cut(word, |length, declension, cell| {
            if spelt.replace((length, declension)) != Some((length, declension)) {
                stem.clear();
                stem.extend([&word[..word.len() - length], &declensions.all[declension].ending]);
            }
            take(&stem, declension, cell);
        });
    }

    pub(super) fn declension_of(&self, stem: &str, entry: Option<&Stem>, gender: Gender) -> Option<usize> {
        let declensions = &self.grammar.declensions;
        let named = entry.and_then(|entry| entry.declension);
        named.filter(|&at| declensions.all[at].genders.contains(&gender)).or_else(|| declensions.of(stem, gender))
    }

    pub(super) fn read_nouns<'a>(&'a self, word: &str, position: Position, readings: &mut Vec<Reading<'a>>) {
        let declensions = &self.grammar.declensions;
        // Cuts that follow each other mostly leave the same stem.
        let (mut last, mut last_entry, mut sources) = (String::new(), None, Vec::new());
        self.each_stem(word, |stem, declension, cell| {
            if stem != last {
                last.replace_range(.., stem);
                last_entry = self.stem(stem);
                sources.clear();
                sources.extend(declensions.sources(stem).filter_map(|(source, weight)| {
                    Some((self.stem(&source).filter(|_| !declensions.is_closed(&source))?, source, weight))
                }));
            }
            let entry = last_entry.as_deref();
            if entry.is_none() && (sources.is_empty() || !declensions.all[declension].fits(stem)) {
                return;
            }
            if position == Position::Free && has(&self.grammar.compounds.suffixes, stem) {
                return;
            }
            for &gender in &declensions.all[declension].genders {
                if self.declension_of(stem, entry, gender) != Some(declension) {
                    continue;
                }
                let own = entry.map(|entry| self.count_in_gender(stem, entry, gender, position));
                let related = sources.iter().filter_map(|&(ref entry, ref source, weight)| {
                    // A stem that has this gender itself takes an unusual one only at the end of a compound.
                    let is_needed =
                        weight >= 1.0 || position != Position::Free || declensions.of(source, gender).is_none();
                    let (count, standing) = self.count_in_gender(source, entry, gender, position);
                    is_needed.then_some((count * weight, if weight < 1.0 { Standing::Unseen } else { standing }))
                });
                let best = own.into_iter().chain(related).reduce(|a, b| (a.0.max(b.0), a.1.max(b.1)));
                if let Some((count, standing)) = best.filter(|(count, _)| *count > 0.0) {
                    let form = Form::Nominal { declension, gender, cell, verb: None };
                    let is_closed = !declensions.all[declension].kind.is_empty();
                    let (share, at_most) = self.share_of_cell(gender, cell);
                    let standing = if is_closed { standing } else { standing.min(at_most) };
                    readings.push(Reading::new(stem, form, count * share, standing));
                }
            }
        });
    }

    /// A cell's share of its paradigm, and the most that can speak for a reading in it.
    pub(super) fn share_of_cell(&self, gender: Gender, cell: usize) -> (f64, Standing) {
        let share = self.lexicon.priors.noun_cells[gender][cell];
        let names = &self.grammar.categories;
        let form = [names.gender(gender), &names.cases[cell / NUMBERS]];
        (
            share,
            if self.grammar.ranking.rare_forms.iter().any(|rare| *rare == form) {
                Standing::Unseen
            } else {
                Standing::Pinned
            },
        )
    }

    fn count_in_gender(&self, stem: &str, entry: &Stem, gender: Gender, position: Position) -> (f64, Standing) {
        let (ranking, is_closed) = (&self.grammar.ranking, self.grammar.declensions.is_closed(stem));
        let counts: [f64; GENDERS + 1] = std::array::from_fn(|gender| {
            let (free, last) = (f64::from(entry.free[gender].seen), f64::from(entry.last[gender]));
            match position {
                Position::Free => free + last * ranking.new_gender_of_noun,
                Position::Any => free + last,
                Position::LastMember if is_closed => last + free * ranking.odd_last_member,
                Position::LastMember => last + free * ranking.free_as_last_member,
            }
        });
        let (total, most) = (counts.iter().sum::<f64>(), counts.into_iter().fold(0.0, f64::max));
        let share = match position {
            _ if is_closed => 0.0,
            Position::LastMember => ranking.new_gender_in_compound,
            _ if most < 0.9 * total => ranking.new_gender_of_adjective,
            // A stem that was seen once or twice may well be an adjective.
            _ => ranking.new_gender_of_noun + ranking.new_gender_of_adjective / (1.0 + total),
        };
        // A gender that is very rare for its stem is as likely a slip in the corpus as a fact.
        let is_stray = counts[gender] < total * ranking.cut_unseen && !is_closed && !entry.free[gender].is_pinned;
        let standing = match position {
            _ if is_stray => Standing::Unseen,
            Position::Free | Position::Any => Standing::of(entry.free[gender]),
            Position::LastMember => Standing::Seen,
        };
        (counts[gender].max(total * share), standing)
    }

    pub(super) fn read_indeclinables<'a>(&'a self, word: &str, readings: &mut Vec<Reading<'a>>) {
        if let Some(&count) = self.lexicon.indeclinables.get(word, &self.grammar).as_deref() {
            readings.push(Reading::new(
                word,
                Form::Indeclinable { suffix: "" },
                count.seen.into(),
                Standing::of(count),
            ));
        }
        for (tag, count) in self.lexicon.irregular.get(word, &self.grammar).into_iter().flat_map(|it| it.into_owned().0)
        {
            readings.push(Reading::new("", Form::Irregular { tag }, count.seen.into(), Standing::of(count)));
        }
    }

    pub(super) fn read_adverbs<'a>(&'a self, word: &str, readings: &mut Vec<Reading<'a>>) {
        for rule in &self.grammar.adverbs {
            let Some(base) = word.strip_suffix(&*rule.ending).filter(|base| base.len() > 2) else { continue };
            let stem = self.lexicon.member(base, &self.grammar).map_or_else(|| base.to_owned(), |(stem, _)| stem);
            let Some(entry) = self.stem(&stem) else { continue };
            let count = entry.free.iter().map(|count| f64::from(count.seen)).sum::<f64>() * rule.likelihood;
            readings.push(Reading::new(stem, Form::Indeclinable { suffix: &rule.tag }, count, Standing::Unseen));
        }
    }
}
