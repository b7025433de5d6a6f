//! The cheapest spanning tree over words (Chu, Liu and Edmonds), with reduced costs.
//!
//! A root is so dear that all words end up in one cycle, after about as many contractions as there are
//! words. So a contraction looks only at each word's cheapest edge, and slacks are worked out at the end.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::Cost;
use super::branch::Live;

/// Buffers for one sentence. The vertex after the last word is the root.
pub(super) struct Arborescence {
    /// Where each word's edges stand among the live ones.
    pub edges_of: Vec<Range<usize>>,
    /// For each vertex, the largest group that holds it. Groups are vertices, then contracted cycles.
    top: Vec<usize>,
    groups: Vec<Group>,
    path: Vec<usize>,
    /// The words of the newest cycle.
    members: Vec<usize>,
    /// For each word: its cheapest edge that came from outside its group when it was looked for, and
    /// what its groups have taken off such edges.
    cheapest: Vec<Entry>,
    paid: Vec<Cost>,
    /// For each vertex, `blocks` numbers with a bit for each cycle that holds it, the inner ones first.
    cycles: Vec<u64>,
    blocks: usize,
}

#[derive(Clone, Copy)]
struct Entry {
    cost: Cost,
    place: usize,
    head: usize,
}

#[derive(Clone, Copy, Default)]
struct Group {
    parent: Option<usize>,
    /// The place of the cheapest edge into the group.
    entry: usize,
    /// What that took off every edge into the group. In the end, together with the groups around it.
    taken: Cost,
    is_rooted: bool,
    is_overridden: bool,
}

impl Arborescence {
    pub fn new(words: usize) -> Self {
        let (top, groups, path, members, cheapest, paid, cycles) = Default::default();
        Self {
            edges_of: vec![0..0; words],
            top,
            groups,
            path,
            members,
            cheapest,
            paid,
            cycles,
            blocks: words.div_ceil(64),
        }
    }

    /// Fills [`Arborescence::edges_of`].
    pub fn index(&mut self, live: &[Live]) {
        let mut end = 0;
        for (word, edges) in self.edges_of.iter_mut().enumerate() {
            let start = end;
            end += live[start..].iter().take_while(|edge| usize::from(edge.dep) == word).count();
            *edges = start..end;
        }
    }

    /// The cost of the cheapest tree, if there is a tree. Puts its edges into `tree`, and sets each edge's slack.
    pub fn solve(&mut self, live: &mut [Live], tree: &mut Vec<usize>) -> Option<Cost> {
        let words = self.edges_of.len();
        self.index(live);
        self.top.clear();
        self.top.extend(0..=words);
        self.cheapest.clear();
        for word in 0..words {
            self.cheapest.push(self.cheapest_from_outside(word, live)?);
        }
        self.paid.clear();
        self.paid.resize(words, 0);
        self.cycles.clear();
        self.cycles.resize((words + 1) * self.blocks, 0);
        self.groups.clear();
        self.groups.resize(words + 1, Group::default());
        self.groups[words].is_rooted = true;
        let mut total = 0;
        for word in 0..words {
            self.path.clear();
            let mut group = self.top[word];
            while !self.groups[group].is_rooted {
                total += self.choose_entry(group, live)?;
                self.path.push(group);
                group = self.top[usize::from(live[self.groups[group].entry].head)];
                if let Some(start) = self.path.iter().position(|&earlier| earlier == group) {
                    group = self.contract(start);
                }
            }
            self.path.iter().for_each(|&group| self.groups[group].is_rooted = true);
        }
        self.expand(live, tree);
        self.set_slacks(live);
        Some(total)
    }

    #[inline]
    fn cheapest_from_outside(&self, word: usize, live: &[Live]) -> Option<Entry> {
        let (edges, group) = (self.edges_of[word].clone(), self.top[word]);
        let mut cheapest = (Cost::MAX, 0);
        for (edge, place) in live[edges.clone()].iter().zip(edges) {
            let cost = select_unpredictable(self.top[usize::from(edge.head)] == group, Cost::MAX, edge.cost);
            cheapest = select_unpredictable(cost < cheapest.0, (cost, place), cheapest);
        }
        let (cost, place) = cheapest;
        (cost < Cost::MAX).then(|| Entry { cost, place, head: live[place].head.into() })
    }

    /// Picks the cheapest edge into `group`, and gives what is left of its cost.
    fn choose_entry(&mut self, group: usize, live: &[Live]) -> Option<Cost> {
        let words = self.edges_of.len();
        let members = if group < words { std::slice::from_ref(&group) } else { &self.members[..] };
        let mut least = (Cost::MAX, 0);
        for &word in members {
            if self.top[self.cheapest[word].head] == group {
                let nothing = Entry { cost: Cost::MAX, place: 0, head: words };
                self.cheapest[word] = self.cheapest_from_outside(word, live).unwrap_or(nothing);
            }
            let Entry { cost, place, .. } = self.cheapest[word];
            let left = select_unpredictable(cost == Cost::MAX, cost, cost.wrapping_sub(self.paid[word]));
            least = select_unpredictable(left < least.0, (left, place), least);
        }
        if least.0 == Cost::MAX {
            return None;
        }
        members.iter().for_each(|&word| self.paid[word] += least.0);
        (self.groups[group].taken, self.groups[group].entry) = least;
        Some(least.0)
    }

    /// Makes one group of the cycle that is the path from `start` on.
    fn contract(&mut self, start: usize) -> usize {
        let (cycle, words) = (self.groups.len(), self.edges_of.len());
        self.groups.push(Group::default());
        self.path.drain(start..).for_each(|member| self.groups[member].parent = Some(cycle));
        self.members.resize(words, 0);
        let (mut count, number) = (0, cycle - words - 1);
        for word in 0..words {
            let is_member = self.groups[self.top[word]].parent.is_some();
            self.top[word] = select_unpredictable(is_member, cycle, self.top[word]);
            self.cycles[word * self.blocks + number / 64] |= u64::from(is_member) << (number % 64);
            self.members[count] = word;
            count += usize::from(is_member);
        }
        self.members.truncate(count);
        cycle
    }

    /// An edge has lost what each group took that holds its dependent and not its head.
    fn set_slacks(&mut self, live: &mut [Live]) {
        let first_cycle = self.edges_of.len() + 1;
        for group in (first_cycle..self.groups.len()).rev() {
            self.groups[group].taken += self.groups[group].parent.map_or(0, |parent| self.groups[parent].taken);
        }
        for edge in live {
            let (dep, head) = (usize::from(edge.dep), usize::from(edge.head));
            let mut innermost = 0;
            for block in 0..self.blocks {
                let around_both = self.cycles[dep * self.blocks + block] & self.cycles[head * self.blocks + block];
                innermost += around_both.trailing_zeros() as usize;
                if block + 1 == self.blocks || around_both != 0 {
                    break;
                }
            }
            let spared = self.groups.get(first_cycle + innermost).map_or(0, |cycle| cycle.taken);
            edge.slack = edge.cost - self.paid[dep] + spared;
        }
    }

    /// An edge into a cycle replaces the entry of each inner group that it also enters.
    fn expand(&mut self, live: &[Live], tree: &mut Vec<usize>) {
        let words = self.edges_of.len();
        tree.resize(words, 0);
        for group in (0..self.groups.len()).rev().filter(|&group| group != words) {
            if self.groups[group].is_overridden {
                continue;
            }
            let entry = &live[self.groups[group].entry];
            let mut inner = usize::from(entry.dep);
            tree[inner] = entry.edge as usize;
            while inner != group {
                self.groups[inner].is_overridden = true;
                inner = self.groups[inner].parent.unwrap_or(group);
            }
        }
    }
}
