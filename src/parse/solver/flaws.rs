//! What a branch's cheapest tree breaks, and how much any parse must pay to mend it.
//!
//! A parse costs at least the tree plus the slacks of its edges. For each flaw it must also pay
//! the flaw's price or use one of the edges that mend it. So the least of those can be added to
//! the bound and taken off those edges' slacks, one flaw after another.

use super::branch::{Branch, Brancher, Live};
use super::{Cost, FORBIDDEN, Need, Problem};

#[derive(Debug, Clone, Copy)]
pub(super) enum Flaw {
    /// The edge's head is in another analysis than the edge is for.
    Analysis(usize),
    /// The two edges bring a price that their costs do not have yet.
    Pair(usize, usize),
    Unmet(usize, Need),
}

impl<P: Problem> Brancher<'_, P> {
    /// Raises the branch's bound by its tree's flaws. Gives the flaw that is dearest to mend, and
    /// what the tree costs with all its prices.
    pub fn inspect(&mut self, branch: &mut Branch) -> (Option<Flaw>, Cost) {
        let mut flaws = self.flaws(branch);
        let prices = flaws.iter().map(|(price, _)| *price);
        let cost = prices
            .fold(branch.floor, |total, price| if total.max(price) == FORBIDDEN { FORBIDDEN } else { total + price });
        flaws.sort_by_key(|(price, _)| std::cmp::Reverse(*price));
        self.graph.index(&branch.live);
        let (mut dearest, mut mending) = (None, std::mem::take(&mut self.places));
        for (price, flaw) in flaws {
            self.find_mending(branch, flaw, &mut mending);
            let least = mending.iter().map(|&place| branch.live[place].slack).fold(price, Cost::min);
            if least == FORBIDDEN || branch.floor > FORBIDDEN / 2 {
                branch.bound = FORBIDDEN;
                break;
            }
            mending.iter().for_each(|&place| branch.live[place].slack -= least);
            branch.floor += least;
            if dearest.is_none_or(|(most, _)| least > most) {
                dearest = Some((least, flaw));
            }
        }
        self.places = mending;
        branch.bound = branch.bound.max(branch.floor);
        (dearest.map(|(_, flaw)| flaw), cost)
    }

    fn flaws(&mut self, branch: &Branch) -> Vec<(Cost, Flaw)> {
        let (tree, edges) = (&branch.tree, self.edges);
        self.steps += (tree.len() * tree.len() / 2) as u64;
        let mut flaws = Vec::new();
        for (word, &edge) in tree.iter().enumerate().filter(|&(_, &edge)| !edges[edge].is_loose) {
            if edges[edge].head.is_some_and(|head| edges[tree[head.word as usize]].dep != head) {
                flaws.push((FORBIDDEN, Flaw::Analysis(edge)));
            }
            let is_open = |earlier: &usize| {
                !branch.is_fixed[word] && !branch.is_fixed[*earlier] && !edges[tree[*earlier]].is_loose
            };
            for other in (0..word).filter(is_open).map(|earlier| tree[earlier]) {
                let price = self.problem.pair_price(edge, other);
                if price > 0 {
                    flaws.push((price, Flaw::Pair(edge, other)));
                }
            }
            for &need in self.problem.needs(edge).iter().filter(|need| !branch.paid.contains(&(edge, need.id))) {
                if !tree.iter().any(|&other| self.is_partner(edge, need, other)) {
                    let price = if branch.required.contains(&(edge, need.id)) { FORBIDDEN } else { need.price };
                    flaws.push((price, Flaw::Unmet(edge, Need { price, ..need })));
                }
            }
        }
        flaws
    }

    /// The places of the live edges of which a parse without the flaw must have one.
    fn find_mending(&mut self, branch: &Branch, flaw: Flaw, places: &mut Vec<usize>) {
        let edges = self.edges;
        let edge_at = |place: usize| branch.live[place].edge as usize;
        let of_word = |word: u32| self.graph.edges_of[word as usize].clone();
        let rivals = |edge: usize| of_word(edges[edge].dep.word).filter(move |&place| edge_at(place) != edge);
        places.clear();
        match flaw {
            Flaw::Analysis(edge) => {
                let Some(head) = edges[edge].head else { return };
                places.extend(rivals(edge).filter(|&place| edges[edge_at(place)].head != Some(head)));
                places.extend(of_word(head.word).filter(|&place| edges[edge_at(place)].dep == head));
            }
            Flaw::Pair(a, b) => places.extend(rivals(a).chain(rivals(b))),
            Flaw::Unmet(edge, need) => {
                let is_partner = |(_, live): &(usize, &Live)| self.is_partner(edge, need, live.edge as usize);
                places.extend(
                    rivals(edge).chain(branch.live.iter().enumerate().filter(is_partner).map(|(place, _)| place)),
                );
                self.steps += branch.live.len() as u64;
            }
        }
        self.steps += places.len() as u64;
    }
}
