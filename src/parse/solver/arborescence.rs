//! The cheapest spanning tree over words (Chu, Liu and Edmonds), with reduced costs.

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
}

#[derive(Clone, Copy, Default)]
struct Group {
    parent: Option<usize>,
    /// The place of the cheapest edge into the group.
    entry: usize,
    is_rooted: bool,
    is_overridden: bool,
}

impl Arborescence {
    pub fn new(words: usize) -> Self {
        Self { edges_of: vec![0..0; words], top: Vec::new(), groups: Vec::new(), path: Vec::new() }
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
        live.iter_mut().for_each(|edge| edge.slack = edge.cost);
        self.top.clear();
        self.top.extend(0..=words);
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
        Some(total)
    }

    /// Picks the cheapest edge into `group`, and takes its slack off all the edges into it.
    fn choose_entry(&mut self, group: usize, live: &mut [Live]) -> Option<Cost> {
        let (words, top) = (self.edges_of.len(), &self.top);
        let members = if group < words { group..group + 1 } else { 0..words };
        let members = members.filter(|&word| top[word] == group).map(|word| self.edges_of[word].clone());
        let mut cheapest = (Cost::MAX, 0);
        for edges in members.clone() {
            for (edge, place) in live[edges.clone()].iter().zip(edges) {
                if edge.slack < cheapest.0 && top[usize::from(edge.head)] != group {
                    cheapest = (edge.slack, place);
                }
            }
        }
        if cheapest.0 == Cost::MAX {
            return None;
        }
        for edges in members {
            for edge in &mut live[edges] {
                edge.slack -= if top[usize::from(edge.head)] == group { 0 } else { cheapest.0 };
            }
        }
        self.groups[group].entry = cheapest.1;
        Some(cheapest.0)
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
