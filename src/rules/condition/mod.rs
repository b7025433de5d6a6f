//! The condition language: `syntax` parses it, `compile` checks it, and `program` and `evaluate` run it.
//!
//! The language itself knows only items and their places in a sentence. A job adds its own
//! links, ranges and measures in a [`Vocabulary`], and answers for them as a [`World`].

mod compare;
mod compile;
mod compiled;
mod evaluate;
mod program;
mod screen;
mod sieve;
pub(super) mod syntax;
#[cfg(test)]
mod tests;
pub(crate) mod trace;

use std::ops::Range;
use std::sync::atomic::AtomicU64;

pub(super) use compile::{Definition, Scope};
pub(crate) use compiled::{Condition, Memo, Number, Path, Quantifier, Term, Test};
pub(crate) use screen::{Candidates, Screen};
pub(crate) use sieve::Sieve;

use crate::rules::items::{Item, Sort};

/// How many variables a condition can have at once, its quantifiers' included.
pub(crate) const MAX_VARIABLES: usize = 8;

/// No range or measure takes more.
pub(crate) const MAX_ARGUMENTS: usize = 4;

/// A node or an arc. Only the job's [`World`] knows what the number means.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
pub(crate) struct Ref(pub u32);

/// The value of each variable.
type Bindings = [Ref; MAX_VARIABLES];

/// The variables of a condition, in the order in which their values are given.
pub(crate) type Variables<'a> = &'a [(&'a str, Sort)];

/// The words that a job adds to the language. A [`World`] is asked for each by its index here.
#[derive(Debug)]
pub(crate) struct Vocabulary {
    /// `x.next`: the name, what it is asked of, and what it leads to.
    pub links: &'static [(&'static str, Sort, Sort)],
    /// `some w in between(x, y)`: the name, its arguments, and what it holds.
    pub ranges: &'static [(&'static str, &'static [Sort], Sort)],
    /// The ranges that can be as long as the sentence. Only a few may stand inside each other.
    pub long_ranges: &'static [&'static str],
    /// `depth(x)`: the name and its arguments. As a condition, a measure holds if it is not 0.
    pub measures: &'static [(&'static str, &'static [Sort])],
}

impl Vocabulary {
    pub const NONE: Self = Self { links: &[], ranges: &[], long_ranges: &[], measures: &[] };

    /// This vocabulary, followed by `added`. It is never freed, so keep it in a `LazyLock`.
    pub fn extended(&self, added: &Self) -> Self {
        Self {
            links: [self.links, added.links].concat().leak(),
            ranges: [self.ranges, added.ranges].concat().leak(),
            long_ranges: [self.long_ranges, added.long_ranges].concat().leak(),
            measures: [self.measures, added.measures].concat().leak(),
        }
    }
}

/// The structure that conditions are evaluated on.
pub(crate) trait World {
    fn item(&self, at: Ref) -> &Item;

    /// The words that `at` covers, counted from 0.
    fn extent(&self, at: Ref) -> Range<i64>;

    /// Two references are `=` if this is the same for both.
    fn identity(&self, at: Ref) -> Ref {
        at
    }

    fn follow(&self, _link: usize, _from: Ref) -> Option<Ref> {
        None
    }

    /// Visits the members of a range in order until `visit` returns true, and says whether it did.
    fn any(&self, _range: usize, _arguments: &[Ref], _visit: &mut dyn FnMut(Ref) -> bool) -> bool {
        false
    }

    /// The members of a range as bits, if they are words of a sentence of up to 63, where word `n` is `Ref(n)`.
    fn words_in(&self, _range: usize, _arguments: &[Ref]) -> Option<u64> {
        None
    }

    /// The place of a [`Memo`], which holds 0 at first, and how many words there are. `about` is the value of its variable.
    fn memo(&self, _number: usize, _about: Option<Ref>) -> Option<(&AtomicU64, usize)> {
        None
    }

    fn measure(&self, _measure: usize, _arguments: &[Ref]) -> i64 {
        0
    }
}

/// A world of one item, for conditions that look at nothing else.
pub(crate) struct Alone<'a>(pub &'a Item);

impl World for Alone<'_> {
    fn item(&self, _: Ref) -> &Item {
        self.0
    }

    fn extent(&self, _: Ref) -> Range<i64> {
        0..1
    }
}
