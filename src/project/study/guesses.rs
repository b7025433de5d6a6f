//! What one pair says of its target words: their links, and for the unaligned ones a guess among the unaligned source words.
//!
//! A source word is expected near the translation of its head. Over a corpus, that tells which form goes with articles
//! and which with prepositions, although no link joins them.

use super::counts::{Counts, Sides};
use crate::model::alignment::{Habit, Pair, Role};
use crate::model::sentence::{Sentence, Word};
use crate::project::pdpa::SourceTree;
use crate::project::words::{UPOS, upos_of};

/// A source word is looked for this many words from where it is expected,
const REACH: usize = 5;
/// and is less likely by this factor at each further word.
const DECAY: f64 = 0.5;
/// The factor for a source word whose head is unaligned too.
const ADRIFT: f64 = 0.2;
const CLAUSE_OPENERS: [&str; 2] = ["SCONJ", "PRON"];
/// The weight of a target word's translating nothing.
const NOTHING: f64 = 0.04;
/// The likelihood of any part of speech before anything is known, and of another than the input gives.
const UNKNOWN: f64 = 0.25;
const CONTRADICTED: f64 = 0.02;
/// How often the guesses are rescaled, so that no word on either side has more than one in all.
const BALANCINGS: usize = 3;
/// A guess that is less likely than this is not told to the rules.
const LIKELY: f64 = 0.4;

/// A source word that a target word may stand for.
struct Match {
    source: usize,
    target: usize,
    role: Role,
    /// Whether the target word comes before the translation of the source word's head.
    is_before: Option<bool>,
    /// What the places of the two say.
    prior: f64,
    votes: f64,
}

pub(super) struct Evidence {
    /// For each target word: the number of its form, its given tag, and whether it is aligned.
    forms: Vec<usize>,
    given: Vec<Option<usize>>,
    is_aligned: Vec<bool>,
    source_count: usize,
    links: Vec<Match>,
    guesses: Vec<Match>,
}

fn is_mark(word: &Word) -> bool {
    !word.form.contains(char::is_alphanumeric)
}

impl Evidence {
    pub fn new(pair: &Pair, source: &Sentence, forms: Vec<usize>, relation: impl Fn(&str) -> Option<usize>) -> Self {
        let (words, tree) = (&pair.target.words, SourceTree::new(source));
        let role = |word: &Word| Some(Role { upos: upos_of(word)?, relation: relation(&word.relation) });
        let roles: Vec<Option<Role>> = source.words.iter().map(role).collect();
        let (mut targets, mut link_counts) = (vec![Vec::new(); roles.len()], vec![0_usize; words.len()]);
        for &(from, to) in pair.links.iter().filter(|link| is_mark(&source.words[link.0]) == is_mark(&words[link.1])) {
            targets[from].push(to);
            link_counts[to] += 1;
        }
        let own_span = |all: &Vec<usize>| Some((*all.first()?, *all.last()?));
        let spans = tree.widened(targets.iter().map(own_span).collect());
        let (mut links, mut guesses) = (Vec::new(), Vec::new());
        for (from, role) in roles.iter().enumerate().filter_map(|(from, role)| Some((from, (*role)?))) {
            let parent = tree.parents[from];
            let head = parent.and_then(|parent| targets[parent].first().copied());
            let joined = |target: usize, prior: f64| {
                let is_before = head.filter(|&head| head != target).map(|head| target < head);
                Match { source: from, target, role, is_before, prior, votes: prior }
            };
            links.extend(
                targets[from].iter().map(|&to| joined(to, 1.0 / (targets[from].len() * link_counts[to]) as f64)),
            );
            if !targets[from].is_empty() || is_mark(&source.words[from]) {
                continue;
            }
            // A word stands by its head. One that opens a clause, or whose head is unaligned, may stand at a phrase's edge.
            let is_at_edge = head.is_none() || CLAUSE_OPENERS.contains(&UPOS[role.upos]);
            let span = spans[from].or_else(|| spans[parent?]).filter(|_| is_at_edge);
            let scale = if head.is_some() { 1.0 } else { ADRIFT };
            let is_free = |&to: &usize| link_counts[to] == 0 && !is_mark(&words[to]);
            guesses.extend((0..words.len()).filter(is_free).filter_map(|to| {
                let outside = span.and_then(|(first, last)| first.checked_sub(to).or(to.checked_sub(last)));
                let distance = outside.into_iter().chain(head.map(|head| head.abs_diff(to))).min()?;
                (distance <= REACH).then(|| joined(to, scale * DECAY.powi(distance as i32 - 1)))
            }));
        }
        let (given, is_aligned) = (words.iter().map(upos_of).collect(), link_counts.iter().map(|&it| it > 0).collect());
        Self { forms, given, is_aligned, source_count: roles.len(), links, guesses }
    }

    pub fn count_links(&self, counts: &mut [Counts], sides: &mut Sides) {
        for (&form, &is_aligned) in self.forms.iter().zip(&self.is_aligned) {
            counts[form].occurrences = counts[form].occurrences.saturating_add(1);
            counts[form].aligned = counts[form].aligned.saturating_add(is_aligned.into());
        }
        self.count(&self.links, counts, sides);
    }

    pub fn count_guesses(&self, counts: &mut [Counts], sides: &mut Sides) {
        self.count(&self.guesses, counts, sides);
    }

    fn count(&self, matches: &[Match], counts: &mut [Counts], sides: &mut Sides) {
        for it in matches {
            counts[self.forms[it.target]].add(it.role, it.is_before, it.votes);
            it.is_before.into_iter().for_each(|is_before| sides.add(it.role, is_before, it.votes));
        }
    }

    /// Gives each guess its probability, by its place and by what is `known` of forms and word order.
    pub fn weigh_guesses(&mut self, known: Option<(&Vec<Counts>, &Sides)>) {
        for guess in &mut self.guesses {
            let of_form = match self.given[guess.target] {
                Some(upos) if upos == guess.role.upos => 1.0,
                Some(_) => CONTRADICTED,
                None => {
                    known.map_or(UNKNOWN, |(counts, _)| counts[self.forms[guess.target]].likelihood(guess.role.upos))
                }
            };
            let before = known.map_or(0.5, |(_, sides)| sides.before(guess.role));
            let of_side = guess.is_before.map_or(0.5, |is_before| if is_before { before } else { 1.0 - before });
            guess.votes = guess.prior * of_form * 2.0 * of_side;
        }
        let (mut of_target, mut of_source) = (vec![NOTHING; self.forms.len()], vec![1.0; self.source_count]);
        for _ in 0..BALANCINGS {
            of_target.fill(NOTHING);
            self.guesses.iter().for_each(|guess| of_target[guess.target] += guess.votes / of_source[guess.source]);
            of_source.fill(1.0);
            self.guesses.iter().for_each(|guess| of_source[guess.source] += guess.votes / of_target[guess.target]);
        }
        self.guesses.iter_mut().for_each(|guess| guess.votes /= of_target[guess.target] * of_source[guess.source]);
    }

    /// The habit of each word, from those of the `forms`, with its own likeliest guess.
    pub fn habits(&self, forms: &[Habit]) -> Vec<Habit> {
        let mut habits: Vec<Habit> = self.forms.iter().map(|&form| forms[form]).collect();
        let mut best = vec![LIKELY; habits.len()];
        for guess in &self.guesses {
            if guess.votes > best[guess.target] {
                (best[guess.target], habits[guess.target].guessed) = (guess.votes, Some(guess.source));
            }
        }
        habits
    }
}
