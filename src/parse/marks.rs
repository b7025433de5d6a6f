//! The punctuation of a sentence, as conditions see it. It is no part of the search, and stands between the words.

use std::ops::Range;
use std::sync::{Arc, LazyLock};

use crate::model::lattice::{Lattice, Slot};
use crate::parse::Parser;
use crate::rules::condition::{Ref, Vocabulary, World};
use crate::rules::items::Item;
use crate::rules::items::Sort::Node;
use crate::solver::chart::{self, FOREIGN};

/// The words of conditions in a parse pack.
pub(super) static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| {
    chart::VOCABULARY.extended(&Vocabulary {
        links: &[("punct_before", Node, Node), ("punct_after", Node, Node)],
        ranges: &[("punctuation", &[Node, Node], Node)],
        long_ranges: &["punctuation", "arcs"],
        measures: &[],
    })
});

/// The index of `punct_before` among the links that are added.
pub(crate) const BEFORE: usize = 0;

/// Each mark with the number of words before it, in order.
#[derive(Clone)]
pub(crate) struct Marks(Vec<(u32, Arc<Item>)>);

/// The tokens of a sentence that are part of no word, each with the number of words before it.
pub(super) fn tokens_between(slots: &[Slot], count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..=slots.len()).flat_map(move |gap| {
        let start = gap.checked_sub(1).map_or(0, |before| slots[before].tokens().end);
        (start..slots.get(gap).map_or(count, |after| after.tokens().start)).map(move |token| (token, gap))
    })
}

impl Parser {
    pub(super) fn marks(&self, Lattice { sentence, slots, .. }: &Lattice) -> Marks {
        let mark = |(token, gap): (usize, usize)| {
            let form = &sentence.words[token].form;
            (gap as u32, self.mark_items.get(form, || self.reader.unanalysed(form, "", None, &self.grammar.schema)))
        };
        Marks(tokens_between(slots, sentence.words.len()).map(mark).collect())
    }
}

impl Marks {
    fn place(&self, at: Ref) -> Option<usize> {
        (at.0 & FOREIGN != 0).then_some((at.0 ^ FOREIGN) as usize).filter(|&place| place < self.0.len())
    }

    /// How many marks stand before a word or mark, and how many stand before its end.
    fn around(&self, at: Ref) -> (usize, usize) {
        let before_word = || self.0.partition_point(|(gap, _)| *gap <= at.0);
        self.place(at).map_or_else(|| (before_word(), before_word()), |place| (place, place + 1))
    }
}

impl World for Marks {
    fn item(&self, at: Ref) -> &Item {
        static NOTHING: LazyLock<Item> = LazyLock::new(Item::default);
        self.place(at).map_or(&NOTHING, |place| &self.0[place].1)
    }

    /// A mark covers no word.
    fn extent(&self, at: Ref) -> Range<i64> {
        match self.place(at) {
            Some(place) => self.0[place].0.into()..self.0[place].0.into(),
            None => at.0.into()..i64::from(at.0) + 1,
        }
    }

    fn follow(&self, link: usize, from: Ref) -> Option<Ref> {
        let ((before, after), words) = (self.around(from), self.extent(from));
        let (place, gap) = if link == BEFORE { (before.checked_sub(1)?, words.start) } else { (after, words.end) };
        (i64::from(self.0.get(place)?.0) == gap).then_some(Ref(FOREIGN | place as u32))
    }

    fn any(&self, _: usize, arguments: &[Ref], visit: &mut dyn FnMut(Ref) -> bool) -> bool {
        let &[a, b] = arguments else { return false };
        let (a, b) = (self.around(a), self.around(b));
        (a.1.min(b.1)..a.0.max(b.0)).any(|place| visit(Ref(FOREIGN | place as u32)))
    }
}
