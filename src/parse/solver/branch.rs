//! A set of parses: its bound, what its cheapest tree breaks, and how to split it.

use super::arborescence::Arborescence;
use super::{Cost, Edge, FORBIDDEN, Need, Problem};

/// An edge that may still be used.
#[derive(Debug, Clone, Copy)]
pub(super) struct Live {
    pub edge: u32,
    /// Its place in the matrix of words.
    cell: u32,
    /// With the prices that it is already known to bring.
    cost: Cost,
    /// The least by which a parse with this edge exceeds the bound.
    pub slack: Cost,
}

/// All the parses that can be made of some edges.
#[derive(Debug, Clone)]
pub(super) struct Branch {
    pub live: Vec<Live>,
    /// Words with one edge left, whose pair prices are in the costs of the other words' edges.
    is_fixed: Vec<bool>,
    /// Needs whose price is in their edge's cost, and needs that may no longer be paid for.
    paid: Vec<(usize, usize)>,
    required: Vec<(usize, usize)>,
    /// The cheapest tree, one edge for each word, and its cost.
    pub tree: Vec<usize>,
    tree_cost: Cost,
    /// No parse of the branch is cheaper.
    pub bound: Cost,
}

/// What is wrong with a branch's cheapest tree.
#[derive(Debug, Clone, Copy)]
pub(super) enum Flaw {
    /// The word is used in two analyses, one of which is `node`.
    Analysis {
        word: u32,
        node: u32,
    },
    /// The edge brings a price that its cost does not have yet.
    Unpriced(usize),
    Unmet(usize, Need),
}

/// Works on the branches of one problem, and counts the steps.
pub(super) struct Brancher<'p, P> {
    problem: &'p P,
    edges: &'p [Edge],
    graph: Arborescence,
    cheapest: Vec<(Cost, u32)>,
    is_node_live: Vec<bool>,
    pub steps: u64,
}

impl<'p, P: Problem> Brancher<'p, P> {
    pub fn new(problem: &'p P) -> Self {
        let (words, edges) = (problem.word_count(), problem.edges());
        let nodes =
            edges.iter().flat_map(|edge| [Some(edge.dep), edge.head]).flatten().map(|end| end.node as usize + 1);
        let is_node_live = vec![false; nodes.max().unwrap_or(0)];
        Self {
            problem,
            edges,
            graph: Arborescence::new(words),
            cheapest: vec![(0, 0); words * (words + 1)],
            is_node_live,
            steps: 0,
        }
    }

    /// Every parse.
    pub fn trunk(&mut self) -> Option<Branch> {
        let words = self.problem.word_count() as u32;
        let live = |(edge, number): (&Edge, u32)| {
            let cell = edge.dep.word * (words + 1) + edge.head.map_or(words, |head| head.word);
            Live { edge: number, cell, cost: edge.cost + edge.surcharge(), slack: 0 }
        };
        let (paid, required, tree) = Default::default();
        let (live, is_fixed) = (self.edges.iter().zip(0..).map(live).collect(), vec![false; words as usize]);
        self.bounded(Branch { live, is_fixed, paid, required, tree, tree_cost: 0, bound: Cost::MIN })
    }

    /// Finds the branch's cheapest tree and bound. `None` if it has no tree.
    pub fn bounded(&mut self, mut branch: Branch) -> Option<Branch> {
        self.steps += (branch.live.len() + self.cheapest.len()) as u64;
        self.is_node_live.fill(false);
        branch.live.iter().for_each(|live| self.is_node_live[self.edges[live.edge as usize].dep.node as usize] = true);
        self.cheapest.fill((FORBIDDEN, 0));
        branch.live.retain(|live| {
            let has_head = self.edges[live.edge as usize].head.is_none_or(|head| self.is_node_live[head.node as usize]);
            let cheapest = &mut self.cheapest[live.cell as usize];
            if has_head && live.cost < cheapest.0 {
                *cheapest = (live.cost, live.edge);
            }
            has_head
        });
        self.graph.costs.iter_mut().zip(&self.cheapest).for_each(|(cost, cheapest)| *cost = cheapest.0);
        branch.tree_cost = self.graph.solve()?;
        branch.bound = branch.bound.max(branch.tree_cost);
        for live in &mut branch.live {
            live.slack = live.cost - self.cheapest[live.cell as usize].0 + self.graph.costs[live.cell as usize];
        }
        let width = self.graph.heads.len() + 1;
        branch.tree.clear();
        branch.tree.extend(
            self.graph.heads.iter().enumerate().map(|(dep, head)| self.cheapest[dep * width + head].1 as usize),
        );
        Some(branch)
    }

    /// The costliest flaw of the branch's tree, and what the tree costs with all its prices.
    pub fn inspect(&mut self, branch: &Branch) -> (Option<Flaw>, Cost) {
        let tree = &branch.tree;
        for head in tree.iter().filter_map(|&edge| self.edges[edge].head) {
            let own = self.edges[tree[head.word as usize]].dep;
            if own != head {
                return (Some(Flaw::Analysis { word: own.word, node: own.node }), FORBIDDEN);
            }
        }
        self.steps += (tree.len() * tree.len()) as u64;
        let (mut worst, mut total) = ((0, None), branch.tree_cost);
        let mut note = |price: Cost, flaw: Flaw| {
            total = if price == FORBIDDEN || total == FORBIDDEN { FORBIDDEN } else { total + price };
            if price > worst.0 {
                worst = (price, Some(flaw));
            }
        };
        let attached = || tree.iter().copied().enumerate().filter(|&(_, edge)| !self.edges[edge].is_loose);
        for (word, edge) in attached() {
            if !branch.is_fixed[word] {
                for (_, other) in attached()
                    .take_while(|&(earlier, _)| earlier < word)
                    .filter(|&(earlier, _)| !branch.is_fixed[earlier])
                {
                    note(self.problem.pair_price(edge, other), Flaw::Unpriced(edge));
                }
            }
            for &need in self.problem.needs(edge).iter().filter(|need| !branch.paid.contains(&(edge, need.id))) {
                if !attached().any(|(_, other)| other != edge && self.problem.meets(edge, need.id, other)) {
                    let price = if branch.required.contains(&(edge, need.id)) { FORBIDDEN } else { need.price };
                    note(price, Flaw::Unmet(edge, Need { price, ..need }));
                }
            }
        }
        (worst.1, total)
    }

    /// Branches that between them hold each parse of `branch` once, and none of which has the flaw.
    pub fn split(&mut self, branch: Branch, flaw: Flaw) -> Vec<Branch> {
        let edges = self.edges;
        let halves = match flaw {
            Flaw::Analysis { word, node } => {
                let dep = |live: &Live| edges[live.edge as usize].dep;
                let with = branch.clone().keeping(|live| dep(live).word != word || dep(live).node == node);
                vec![with, branch.keeping(|live| dep(live).node != node)]
            }
            Flaw::Unpriced(edge) => self.with_and_without(branch, edge),
            Flaw::Unmet(edge, need) => self.split_on_need(branch, edge, need),
        };
        halves.into_iter().filter_map(|half| self.bounded(half)).collect()
    }

    fn with_and_without(&mut self, branch: Branch, edge: usize) -> Vec<Branch> {
        vec![self.fixing(branch.clone(), edge), branch.keeping(|live| live.edge as usize != edge)]
    }

    fn split_on_need(&mut self, mut branch: Branch, edge: usize, need: Need) -> Vec<Branch> {
        let word = self.edges[edge].dep.word;
        self.steps += branch.live.len() as u64;
        let is_partner = |live: &&Live| {
            let other = &self.edges[live.edge as usize];
            !other.is_loose && other.dep.word != word && self.problem.meets(edge, need.id, live.edge as usize)
        };
        let partners: Vec<Live> = branch.live.iter().filter(is_partner).copied().collect();
        let Some(nearest) = partners.iter().min_by_key(|partner| partner.slack) else {
            return vec![branch.paying(edge, need)];
        };
        if !branch.is_fixed[word as usize] {
            let mut halves = self.with_and_without(branch, edge);
            halves[0].raise_bound(nearest.slack.min(need.price));
            return halves;
        }
        let mut parts = vec![self.fixing(branch.clone(), nearest.edge as usize)];
        if need.price != FORBIDDEN {
            let is_other = |live: &Live| partners.binary_search_by_key(&live.edge, |partner| partner.edge).is_err();
            parts.push(branch.clone().keeping(is_other).paying(edge, need));
        }
        if let Some(slack) =
            partners.iter().filter(|partner| partner.edge != nearest.edge).map(|partner| partner.slack).min()
        {
            branch.required.push((edge, need.id));
            branch.raise_bound(slack);
            parts.push(branch.keeping(|live| live.edge != nearest.edge));
        }
        parts
    }

    /// The parses of `branch` that have `edge`.
    fn fixing(&mut self, mut branch: Branch, edge: usize) -> Branch {
        let chosen = self.edges[edge];
        self.steps += 2 * branch.live.len() as u64;
        let was_fixed = std::mem::replace(&mut branch.is_fixed[chosen.dep.word as usize], true);
        branch.live.retain_mut(|live| {
            let other = &self.edges[live.edge as usize];
            if other.dep.word == chosen.dep.word {
                return live.edge as usize == edge;
            }
            if chosen.head.is_some_and(|head| head.word == other.dep.word && head != other.dep) {
                return false;
            }
            if was_fixed || chosen.is_loose || other.is_loose || branch.is_fixed[other.dep.word as usize] {
                return true;
            }
            let price = self.problem.pair_price(edge, live.edge as usize);
            live.cost += price;
            price != FORBIDDEN
        });
        branch
    }
}

impl Branch {
    pub fn keeping(mut self, keep: impl FnMut(&Live) -> bool) -> Self {
        self.live.retain(keep);
        self
    }

    /// Drops the edges that no parse cheaper than `limit` has.
    pub fn narrow(&mut self, limit: Cost) {
        self.live.retain(|live| self.tree_cost + live.slack < limit);
    }

    fn raise_bound(&mut self, over_tree: Cost) {
        self.bound = self.bound.max(self.tree_cost + over_tree);
    }

    fn paying(mut self, edge: usize, need: Need) -> Self {
        if need.price == FORBIDDEN {
            return self.keeping(|live| live.edge as usize != edge);
        }
        self.live.iter_mut().filter(|live| live.edge as usize == edge).for_each(|live| live.cost += need.price);
        self.paid.push((edge, need.id));
        self
    }
}
