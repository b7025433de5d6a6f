//! Learning what each target form tends to be from the corpus at hand, with no tags and no gold.
//!
//! Pairs are held back a block at a time. A block is studied together with the counts of all before it, and then each
//! of its words is told its form's habit. Blocks are cut by count alone, so neither threads nor timing change a result.

mod counts;
mod guesses;

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{Projector, words};
use crate::error::Fault;
use crate::model::alignment::Pair;
use crate::solver::chart::MAX_WORDS;
use counts::{Counts, Endings, Lexicon, Sides};
use guesses::Evidence;

/// Rounds of expectation and maximisation. More change nothing that can be measured.
const ROUNDS: usize = 4;

struct Study<'p, I> {
    projector: &'p Projector,
    pairs: std::iter::Fuse<I>,
    ready: VecDeque<Result<Pair, Fault>>,
    lexicon: Lexicon,
    sides: Sides,
}

impl Projector {
    /// The same pairs and faults in the same order, with the habits of their words if the pack asks for them.
    pub(crate) fn study(
        &self,
        pairs: impl Iterator<Item = Result<Pair, Fault>>,
    ) -> impl Iterator<Item = Result<Pair, Fault>> {
        let sides = Sides::new(self.grammar.relations.len());
        Study { projector: self, pairs: pairs.fuse(), ready: VecDeque::new(), lexicon: Lexicon::default(), sides }
    }

    /// Gold pairs as a user would give them: see [`Pair::withholding`].
    pub(super) fn studied_without(&self, gold: &[&Pair], bare: bool, unaligned: bool) -> Vec<Pair> {
        self.study(gold.iter().map(|pair| Ok(pair.withholding(bare, unaligned)))).flatten().collect()
    }
}

impl<I: Iterator<Item = Result<Pair, Fault>>> Iterator for Study<'_, I> {
    type Item = Result<Pair, Fault>;

    fn next(&mut self) -> Option<Self::Item> {
        let size = self.projector.look_ahead();
        if size == 0 {
            return self.pairs.next();
        }
        if self.ready.is_empty() {
            self.ready.extend(self.pairs.by_ref().take(size));
            self.learn();
        }
        self.ready.pop_front()
    }
}

impl<I> Study<'_, I> {
    fn learn(&mut self) {
        let projector = self.projector;
        let mut numbers: FxHashMap<String, usize> = FxHashMap::default();
        let (mut forms, mut block) = (Vec::new(), Vec::new());
        // A pair that cannot be parsed teaches nothing, and is reported when its turn comes.
        for pair in self.ready.iter_mut().flatten().filter(|pair| pair.target.words.len() <= MAX_WORDS) {
            let Ok(source) = projector.source_trees(pair) else { continue };
            let number = |word: &crate::Word| {
                *numbers.entry(words::spelled(&word.form, &projector.rules.spelling)).or_insert_with_key(|form| {
                    forms.push(form.clone());
                    forms.len() - 1
                })
            };
            let numbered = pair.target.words.iter().map(number).collect();
            let evidence = Evidence::new(pair, &source, numbered, |name| projector.relation_named(name));
            block.push((pair, evidence));
        }
        let mut certain: (Vec<Counts>, Sides) =
            (forms.iter().map(|form| self.lexicon.take(form)).collect(), self.sides.clone());
        block.iter().for_each(|(_, evidence)| evidence.count_links(&mut certain.0, &mut certain.1));
        let mut known = certain.clone();
        for round in 0..ROUNDS {
            let mut next = certain.clone();
            for (_, evidence) in &mut block {
                // The few links of a form that is seldom aligned are mostly wrong, and would mislead the first round.
                evidence.weigh_guesses((round > 0).then_some((&known.0, &known.1)));
                evidence.count_guesses(&mut next.0, &mut next.1);
            }
            known = next;
        }
        let (counts, sides) = known;
        let endings = Endings::new(self.lexicon.iter().chain(forms.iter().map(String::as_str).zip(&counts)));
        let habits: Vec<_> =
            forms.iter().zip(&counts).map(|(form, it)| it.habit(endings.of(form, it), &sides)).collect();
        for (pair, evidence) in block {
            pair.habits = evidence.habits(&habits);
        }
        self.lexicon.keep(forms.into_iter().zip(counts));
        self.sides = sides;
    }
}
