//! What a branch's cheapest tree breaks, and how much any parse must pay to mend it.
//!
//! A parse costs at least the tree plus the slacks of its edges. For each flaw it must also pay
//! the flaw's price or use one of the edges that mend it. So the least of those can be added to
//! the bound and taken off those edges' slacks, one flaw after another.

use super::branch::{Branch, Brancher};
use super::{Cost, FORBIDDEN, Need, Problem};

/// The most edges that are found to share one flaw.
const MAX_FLAWED: usize = 8;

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
            let price = self.find_mending(branch, flaw, price, &mut mending);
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

    pub fn flaws(&mut self, branch: &Branch) -> Vec<(Cost, Flaw)> {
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
                let price = self.memory.pair_price(edge, other);
                if price > 0 {
                    flaws.push((price, Flaw::Pair(edge, other)));
                }
            }
            for &need in self.problem.needs(edge).iter().filter(|need| !branch.paid.contains(&(edge, need.id))) {
                if !tree.iter().copied().any(self.memory.partner_test(edge, need.id)) {
                    let price = if branch.required.contains(&(edge, need.id)) { FORBIDDEN } else { need.price };
                    flaws.push((price, Flaw::Unmet(edge, Need { price, ..need })));
                }
            }
        }
        flaws
    }

    /// Finds the places of live edges of which a parse must have one, or else pay the price that is returned.
    fn find_mending(&mut self, branch: &Branch, flaw: Flaw, mut price: Cost, places: &mut Vec<usize>) -> Cost {
        let (edges, problem) = (self.edges, self.problem);
        let edge_at = |place: usize| branch.live[place].edge as usize;
        let of_word = |word: u32| self.graph.edges_of[word as usize].clone();
        let rivals = |edge: usize| of_word(edges[edge].dep.word).filter(move |&place| edge_at(place) != edge);
        // The cheapest rival often has the same flaw, such as the same head under another relation.
        // It mends nothing, so it joins the flawed edges for as long as that raises the bound.
        let take_cheapest = |places: &mut Vec<usize>, price: &mut Cost, price_with: &dyn Fn(usize) -> Cost| {
            let at = (0..places.len()).min_by_key(|&at| branch.live[places[at]].slack)?;
            let (edge, slack) = (edge_at(places[at]), branch.live[places[at]].slack);
            let own = (slack < *price && !edges[edge].is_loose).then(|| price_with(edge)).filter(|&own| own > slack)?;
            *price = own.min(*price);
            places.swap_remove(at);
            Some(edge)
        };
        let mut flawed = std::mem::take(&mut self.flawed);
        places.clear();
        flawed.clear();
        let mut steps = 0;
        match flaw {
            Flaw::Analysis(edge) => {
                if let Some(head) = edges[edge].head {
                    places.extend(rivals(edge).filter(|&place| edges[edge_at(place)].head != Some(head)));
                    places.extend(of_word(head.word).filter(|&place| edges[edge_at(place)].dep == head));
                }
            }
            Flaw::Pair(a, b) => {
                places.extend(rivals(a).chain(rivals(b)));
                flawed.extend([a, b]);
                while flawed.len() < MAX_FLAWED {
                    let opposite = |edge: usize| {
                        flawed.iter().filter(move |&&other| edges[other].dep.word != edges[edge].dep.word)
                    };
                    let price_with = |edge: usize| {
                        opposite(edge).map(|&other| self.memory.pair_price(edge, other)).min().unwrap_or(0)
                    };
                    let Some(edge) = take_cheapest(places, &mut price, &price_with) else { break };
                    flawed.push(edge);
                    steps += places.len() + flawed.len();
                }
            }
            Flaw::Unmet(edge, need) => {
                places.extend(rivals(edge));
                flawed.push(edge);
                let partners_of = |edge: usize| {
                    let meets = self.memory.partner_test(edge, need.id);
                    branch
                        .live
                        .iter()
                        .enumerate()
                        .filter(move |(_, live)| meets(live.edge as usize))
                        .map(|(place, _)| place)
                };
                let mut partners: Vec<usize> = partners_of(edge).collect();
                price = partners.iter().map(|&place| branch.live[place].slack).fold(price, Cost::min);
                let price_with = |edge: usize| {
                    let own = problem
                        .needs(edge)
                        .iter()
                        .find(|own| own.id == need.id && !branch.paid.contains(&(edge, own.id)));
                    own.map_or(0, |own| own.price)
                };
                while flawed.len() < MAX_FLAWED / 2 {
                    let Some(edge) = take_cheapest(places, &mut price, &price_with) else { break };
                    flawed.push(edge);
                }
                partners.extend(flawed[1..].iter().flat_map(|&edge| partners_of(edge)));
                partners.sort_unstable();
                partners.dedup();
                steps += branch.live.len() * flawed.len();
                places.append(&mut partners);
            }
        }
        self.steps += (steps + places.len()) as u64;
        self.flawed = flawed;
        price
    }
}
