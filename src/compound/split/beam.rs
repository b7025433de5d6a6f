//! Finding the few pieces of a word that a likely split can have, without asking the lexicon about the rest.
//!
//! The search goes on from the place whose cost so far, with a hopeful guess at the rest, is least. It stops when that is
//! too far above the best split. The guess is no bound, so a split can be lost.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::RwLock;

use rustc_hash::FxHashMap;

use super::{LONGEST, Word};
use crate::compound::counts::{ANY, Table};
use crate::compound::members::REMEMBERED;
use crate::rules::items::symbol;
use crate::sanskrit::cuts::{Cut, Place};
use crate::sanskrit::sounds::{has_vowel, to_iast};

/// Any piece of up to so many sounds is remembered.
const COMMON_LENGTH: usize = 6;

/// A member, from one place to a cut.
#[derive(Clone, Copy)]
pub(super) struct Piece<'a> {
    pub from: usize,
    pub cut: &'a Cut<'a>,
    pub cost: f32,
    /// The lists lack it, and no participle has been looked for.
    is_unlisted: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Step {
    /// Reading all that follows a place as the last member.
    End,
    /// The same, once it is known that no list has the stem that it seems to have.
    EndUnlisted,
    GoOn,
}

pub(super) struct Beam<'a> {
    word: &'a Word<'a>,
    /// That of the word in one piece.
    stem: &'a str,
    memory: &'a PieceMemory,
    /// The cost of the cheapest way to each place.
    before: Vec<f32>,
    /// The least hoped-for cost comes first, in thousandths.
    waiting: BinaryHeap<(Reverse<i64>, usize, Step)>,
    is_done: Vec<[bool; 3]>,
    pieces: Vec<Piece<'a>>,
    spelt: String,
}

/// The pieces that have been met before the last and as the last: the cost of each, and whether it is unlisted.
#[derive(Default)]
pub(in crate::compound) struct PieceMemory([RwLock<ByText>; 2]);

type ByText = FxHashMap<Box<str>, (f32, bool)>;

impl PieceMemory {
    fn read(&self, word: &Word<'_>, piece: &str, is_last: bool) -> (f32, bool) {
        let all = &self.0[usize::from(is_last)];
        all.read().ok().and_then(|all| all.get(piece).copied()).unwrap_or_else(|| {
            let (cost, facts) = word.read(piece, is_last, is_last);
            let found = (cost, facts.count == 0.0 && !is_last);
            // A long piece that no list has will hardly come again.
            if let Some(Ok(mut all)) = (facts.count > 0.0 || piece.len() <= COMMON_LENGTH).then(|| all.write()) {
                if all.len() >= REMEMBERED {
                    all.clear();
                }
                all.insert(piece.into(), found);
            }
            found
        })
    }
}

impl<'a> Beam<'a> {
    pub fn new(word: &'a Word<'a>, stem: &'a str, memory: &'a PieceMemory) -> Self {
        let (end, waiting, pieces) = (word.cuts.end(), BinaryHeap::with_capacity(64), Vec::with_capacity(64));
        let (before, is_done) = (vec![f32::INFINITY; end + 1], vec![[false; 3]; end]);
        let mut beam = Self { word, stem, memory, before, waiting, is_done, pieces, spelt: String::new() };
        beam.before[0] = 0.0;
        beam.wait(0, Step::GoOn);
        beam
    }

    /// The cost of the cheapest split so far. The word in one piece is none, since weights often split a listed word.
    pub fn cheapest(&self) -> f32 {
        self.before[self.word.cuts.end()]
    }

    /// Searches on. Gives the pieces of the splits within `width` of the cheapest, in the order of their places, and
    /// the cost that those splits do not exceed.
    pub fn widen(&mut self, width: f32) -> (Vec<Piece<'a>>, f32) {
        while let Some(&(_, place, step)) = self.waiting.peek()
            && self.hope(place, step) <= self.cheapest() + width
        {
            self.waiting.pop();
            match step {
                _ if std::mem::replace(&mut self.is_done[place][step as usize], true) => {}
                Step::End if !self.ends_in_listed_stem(place) => self.wait(place, Step::EndUnlisted),
                _ => self.take(place, step != Step::GoOn),
            }
        }
        self.settle(width)
    }

    fn hope(&self, place: usize, step: Step) -> f32 {
        let (settings, cuts) = (&self.word.grammar.split.settings, &self.word.cuts);
        let members = match step {
            Step::End => settings.hoped_member,
            Step::EndUnlisted => settings.hoped_unlisted,
            Step::GoOn => 2.0 * settings.hoped_member,
        };
        self.before[place] + members + (cuts.text.len() - cuts.places[place].at) as f32 * settings.hoped_sound
    }

    fn wait(&mut self, place: usize, step: Step) {
        self.waiting.push((Reverse((1000.0 * self.hope(place, step)) as i64), place, step));
    }

    /// Reading an inflected word is slow. But a last member ends as the word does, so its stem is mostly the end of the word's.
    fn ends_in_listed_stem(&mut self, place: usize) -> bool {
        let (Word { grammar, counts, cuts }, stem) = (self.word, &mut self.spelt);
        let Place { at, restored } = cuts.places[place];
        stem.clear();
        stem.extend([restored, self.stem.get(at..).unwrap_or_default()]);
        let is_listed = |stem: &str| Some(grammar.lexicon.usage(stem)).is_some_and(|it| it.free + it.last > 0.0);
        let is_counted = |stem| [Table::Heads, Table::Splits].iter().any(|&it| counts.get(it, ANY, stem) > 0.0);
        let mut others = grammar.split.settings.other_stems.iter().filter_map(|pair| pair.at_end(stem));
        is_listed(stem) || others.any(|other| is_listed(&other)) || is_counted(symbol(&to_iast(stem)))
    }

    fn reach(&mut self, place: usize, cost: f32) {
        if cost < self.before[place] {
            self.before[place] = cost;
            for step in [Step::End, Step::GoOn].into_iter().filter(|_| place < self.word.cuts.end()) {
                self.wait(place, step);
            }
        }
    }

    fn take(&mut self, from: usize, is_last: bool) {
        let (word, cuts, first) = (self.word, &self.word.cuts, self.pieces.len());
        let leaves_vowel = |Place { at, restored }| has_vowel(&cuts.text[at..]) || has_vowel(restored);
        let fits = |cut: &Cut<'_>| if is_last { cut.to == cuts.end() } else { leaves_vowel(cuts.places[cut.to]) };
        for (_, cut) in cuts.after(from, LONGEST).filter(|(_, cut)| fits(cut)) {
            cuts.spell(cuts.text, from, cut, &mut self.spelt);
            if !word.allows(&self.spelt, from, cut) {
                continue;
            }
            // Cuts at one sound often differ only in how the next member begins.
            let mut near = self.pieces[first..].iter().rev().take_while(|it| it.cut.at == cut.at);
            let same = near.find(|it| it.cut.left == cut.left).map(|it| (it.cost, it.is_unlisted));
            let (cost, is_unlisted) = same.unwrap_or_else(|| self.memory.read(word, &self.spelt, is_last));
            self.pieces.push(Piece { from, cut, cost, is_unlisted });
            self.reach(cut.to, self.before[from] + cost);
        }
    }

    /// Looks for participles where one could matter, and leaves out the pieces that no likely split has.
    fn settle(&mut self, width: f32) -> (Vec<Piece<'a>>, f32) {
        let (word, cuts, bound) = (self.word, &self.word.cuts, self.cheapest() + width);
        let (mut pieces, mut after) = (std::mem::take(&mut self.pieces), vec![f32::INFINITY; cuts.end() + 1]);
        after[cuts.end()] = 0.0;
        pieces.sort_by_key(|piece| piece.from);
        for Piece { from, cut, cost, is_unlisted } in pieces.iter_mut().rev() {
            let hope = self.before[*from] + 2.0 * word.grammar.split.settings.hoped_member + after[cut.to];
            if hope <= bound && std::mem::take(is_unlisted) {
                cuts.spell(cuts.text, *from, cut, &mut self.spelt);
                *cost = word.cost(&self.spelt, false);
            }
            after[*from] = after[*from].min(*cost + after[cut.to]);
        }
        pieces.iter().for_each(|it| self.reach(it.cut.to, self.before[it.from] + it.cost));
        // Sums in another order may differ in their last bits.
        let limit = self.cheapest() + width + 1e-4 * (1.0 + self.cheapest().abs());
        self.pieces = pieces;
        let likely = self.pieces.iter().filter(|it| self.before[it.from] + it.cost + after[it.cut.to] <= limit);
        (likely.copied().collect(), limit)
    }
}
