//! Nesting the words of a dependency tree so that no brackets cross.

use std::ops::Range;

/// A dependency tree in which each crossing arc is lifted until it crosses none. Words count from 0.
pub(super) struct Layout {
    pub root: usize,
    pub heads: Vec<Option<usize>>,
    /// For each word, those whose phrases stand directly in its own, in order: its dependents, and displaced words.
    pub members: Vec<Vec<usize>>,
    /// For each word, its dependents that stand elsewhere.
    pub away: Vec<Vec<usize>>,
    pub is_displaced: Vec<bool>,
}

impl Layout {
    /// `heads` must make one tree.
    pub fn new(heads: Vec<Option<usize>>) -> Self {
        let count = heads.len();
        let root = heads.iter().position(Option::is_none).unwrap_or(0);
        // For each word, the words under it that have found no phrase to stand in yet.
        let mut waiting = vec![Vec::new(); count];
        for (word, head) in heads.iter().enumerate() {
            head.iter().for_each(|&head| waiting[head].push(word));
        }
        let mut order = vec![root];
        for done in 0..count {
            order.extend(order.get(done).map_or(&[][..], |&word| &waiting[word]));
        }
        let (members, away) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        let mut layout = Self { root, heads, members, away, is_displaced: vec![false; count] };
        let mut spans: Vec<Range<usize>> = (0..count).map(|word| word..word + 1).collect();
        for word in order.into_iter().rev() {
            let mut left = std::mem::take(&mut waiting[word]);
            left.sort_unstable();
            let mut right = left.split_off(left.partition_point(|&other| other < word));
            right.reverse();
            while let Some(next) = left.pop_if(|next| spans[*next].end == spans[word].start) {
                spans[word].start = spans[next].start;
                layout.take_in(word, next);
            }
            while let Some(next) = right.pop_if(|next| spans[*next].start == spans[word].end) {
                spans[word].end = spans[next].end;
                layout.take_in(word, next);
            }
            layout.members[word].sort_unstable();
            layout.heads[word].iter().for_each(|&head| waiting[head].extend(left.iter().chain(&right)));
        }
        layout
    }

    fn take_in(&mut self, host: usize, word: usize) {
        self.members[host].push(word);
        if let Some(head) = self.heads[word].filter(|&head| head != host) {
            self.is_displaced[word] = true;
            self.away[head].push(word);
        }
    }
}
