//! The cheapest spanning tree of a small dense graph (Chu, Liu and Edmonds), with reduced costs.

use super::{Cost, FORBIDDEN};

/// Buffers for one sentence's graph. Vertex `words` is the root.
pub(super) struct Arborescence {
    words: usize,
    /// At `dep * (words + 1) + head`: an edge's cost before [`Arborescence::solve`]. After it, the
    /// least by which any tree with that edge exceeds the cheapest.
    pub costs: Vec<Cost>,
    /// The head of each word in the cheapest tree.
    pub heads: Vec<usize>,
    /// For each word, the largest group that holds it. Groups are words, then contracted cycles.
    top: Vec<usize>,
    groups: Vec<Group>,
    path: Vec<usize>,
}

#[derive(Clone, Copy, Default)]
struct Group {
    parent: Option<usize>,
    /// The dependent and head of the cheapest edge into the group.
    entry: (usize, usize),
    is_rooted: bool,
    is_overridden: bool,
}

impl Arborescence {
    pub fn new(words: usize) -> Self {
        let costs = vec![FORBIDDEN; words * (words + 1)];
        Self { words, costs, heads: vec![0; words], top: Vec::new(), groups: Vec::new(), path: Vec::new() }
    }

    /// The cost of the cheapest tree, if there is a tree.
    pub fn solve(&mut self) -> Option<Cost> {
        self.top.clear();
        self.top.extend(0..=self.words);
        self.groups.clear();
        self.groups.resize(self.words + 1, Group::default());
        self.groups[self.words].is_rooted = true;
        let mut total = 0;
        for word in 0..self.words {
            self.path.clear();
            let mut group = self.top[word];
            while !self.groups[group].is_rooted {
                total += self.choose_entry(group)?;
                self.path.push(group);
                group = self.top[self.groups[group].entry.1];
                if let Some(start) = self.path.iter().position(|&earlier| earlier == group) {
                    group = self.contract(start);
                }
            }
            self.path.iter().for_each(|&group| self.groups[group].is_rooted = true);
        }
        self.expand();
        Some(total)
    }

    /// Picks the cheapest edge into `group`, and takes its cost off all the edges into it.
    fn choose_entry(&mut self, group: usize) -> Option<Cost> {
        let members = if group < self.words { group..group + 1 } else { 0..self.words };
        let (width, top) = (self.words + 1, &self.top);
        let members = members.filter(|&word| top[word] == group);
        let mut cheapest = FORBIDDEN;
        for dep in members.clone() {
            for (head, (&cost, &owner)) in self.costs[dep * width..][..width].iter().zip(top).enumerate() {
                if cost < cheapest && owner != group {
                    (cheapest, self.groups[group].entry) = (cost, (dep, head));
                }
            }
        }
        if cheapest == FORBIDDEN {
            return None;
        }
        for dep in members {
            for (cost, &owner) in self.costs[dep * width..][..width].iter_mut().zip(top) {
                *cost -= if owner != group && *cost != FORBIDDEN { cheapest } else { 0 };
            }
        }
        Some(cheapest)
    }

    /// Makes one group of the cycle that is the path from `start` on.
    fn contract(&mut self, start: usize) -> usize {
        let cycle = self.groups.len();
        self.groups.push(Group::default());
        self.path.drain(start..).for_each(|member| self.groups[member].parent = Some(cycle));
        self.top.iter_mut().for_each(|top| *top = self.groups[*top].parent.unwrap_or(*top));
        cycle
    }

    /// An edge into a cycle replaces the entry of each inner group that it also enters.
    fn expand(&mut self) {
        for group in (0..self.groups.len()).rev().filter(|&group| group != self.words) {
            if self.groups[group].is_overridden {
                continue;
            }
            let (dep, head) = self.groups[group].entry;
            self.heads[dep] = head;
            let mut inner = dep;
            while inner != group {
                self.groups[inner].is_overridden = true;
                inner = self.groups[inner].parent.unwrap_or(group);
            }
        }
    }
}
