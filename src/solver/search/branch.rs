//! A set of parses: its bound, and how to split it.

use super::arborescence::Arborescence;
use super::flaws::Flaw;
use super::memory::Memory;
use super::{Cost, Edge, FORBIDDEN, Need, Problem};

/// After this many steps a search starts to remember what the problem answers.
const STEPS_BEFORE_MEMORY: u64 = 15_000;

/// An edge that may still be used.
#[derive(Debug, Clone, Copy)]
pub(super) struct Live {
    pub edge: u32,
    /// Its words. The root is the word after the last.
    pub dep: u16,
    pub head: u16,
    /// With the prices that it is already known to bring.
    pub cost: Cost,
    /// The least by which a parse with this edge exceeds the branch's floor.
    pub slack: Cost,
}

/// All the parses that can be made of some edges.
#[derive(Debug, Clone)]
pub(super) struct Branch {
    pub live: Vec<Live>,
    /// Words with one edge left, whose pair prices are in the costs of the other words' edges.
    pub is_fixed: Vec<bool>,
    /// Needs whose price is in their edge's cost, and needs that may no longer be paid for.
    pub paid: Vec<(usize, usize)>,
    pub required: Vec<(usize, usize)>,
    /// The cheapest tree, one edge for each word.
    pub tree: Vec<usize>,
    /// What slacks are counted from: the cost of that tree, until its flaws are added.
    pub floor: Cost,
    /// No parse of the branch is cheaper.
    pub bound: Cost,
}

/// Works on the branches of one problem, and counts the steps.
pub(super) struct Brancher<'p, P> {
    pub problem: &'p P,
    pub edges: &'p [Edge],
    pub graph: Arborescence,
    pub memory: Memory<'p, P>,
    /// Buffers: places among the live edges, and edges.
    pub places: Vec<usize>,
    pub flawed: Vec<usize>,
    is_node_live: Vec<bool>,
    pub steps: u64,
}

impl<'p, P: Problem> Brancher<'p, P> {
    pub fn new(problem: &'p P) -> Self {
        let (graph, edges) = (Arborescence::new(problem.word_count()), problem.edges());
        let nodes = edges
            .iter()
            .map(|edge| edge.head.map_or(0, |head| head.node).max(edge.dep.node) as usize + 1)
            .max()
            .unwrap_or(0);
        Self {
            problem,
            edges,
            graph,
            memory: Memory::new(problem),
            places: Vec::new(),
            flawed: Vec::new(),
            is_node_live: vec![false; nodes],
            steps: 0,
        }
    }

    /// Every parse of the edges that are kept.
    pub fn trunk(&mut self, keep: impl Fn(usize) -> bool) -> Option<Branch> {
        let words = self.problem.word_count();
        let live = |(edge, number): (&Edge, u32)| {
            let (dep, head) = (edge.dep.word as u16, edge.head.map_or(words as u16, |head| head.word as u16));
            Live { edge: number, dep, head, cost: edge.cost + edge.surcharge(), slack: 0 }
        };
        let (paid, required, tree) = Default::default();
        let (live, is_fixed) = (
            self.edges.iter().zip(0..).filter(|(_, edge)| keep(*edge as usize)).map(live).collect(),
            vec![false; words],
        );
        self.bounded(Branch { live, is_fixed, paid, required, tree, floor: 0, bound: Cost::MIN })
    }

    /// Finds the branch's cheapest tree and bound. `None` if it has no tree.
    pub fn bounded(&mut self, mut branch: Branch) -> Option<Branch> {
        self.steps += 2 * branch.live.len() as u64;
        if self.steps > STEPS_BEFORE_MEMORY || cfg!(test) {
            self.memory.start();
        }
        self.is_node_live.fill(false);
        branch.live.iter().for_each(|live| self.is_node_live[self.edges[live.edge as usize].dep.node as usize] = true);
        branch.live.retain(|live| {
            self.edges[live.edge as usize].head.is_none_or(|head| self.is_node_live[head.node as usize])
        });
        branch.floor = self.graph.solve(&mut branch.live, &mut branch.tree)?;
        branch.bound = branch.bound.max(branch.floor);
        Some(branch)
    }

    /// Branches that between them hold each parse of `branch` once, and none of which has the flaw.
    pub fn split(&mut self, branch: Branch, flaw: Flaw) -> Vec<Branch> {
        let edges = self.edges;
        let parts = match flaw {
            Flaw::Analysis(edge) => {
                let wanted = edges[edge].head.unwrap_or(edges[edge].dep);
                let dep = |live: &Live| edges[live.edge as usize].dep;
                let with = branch.clone().keeping(|live| dep(live).word != wanted.word || dep(live) == wanted);
                vec![with, branch.keeping(|live| dep(live) != wanted)]
            }
            // The surer edge is the likelier to be fixed, and then prices the other's rivals too.
            Flaw::Pair(a, b) if self.lead(&branch, a) < self.lead(&branch, b) => self.with_and_without(branch, b),
            Flaw::Pair(edge, _) => self.with_and_without(branch, edge),
            Flaw::Unmet(edge, need) => self.split_on_need(branch, edge, need),
        };
        parts.into_iter().filter_map(|part| self.bounded(part)).collect()
    }

    /// The least slack among the other edges of `edge`'s word.
    fn lead(&self, branch: &Branch, edge: usize) -> Cost {
        let word = self.edges[edge].dep.word as u16;
        let rivals = branch.live[branch.live.partition_point(|live| live.dep < word)..]
            .iter()
            .take_while(|live| live.dep == word);
        rivals.filter(|live| live.edge as usize != edge).map(|live| live.slack).min().unwrap_or(FORBIDDEN)
    }

    fn with_and_without(&mut self, branch: Branch, edge: usize) -> Vec<Branch> {
        if self.lead(&branch, edge) == FORBIDDEN {
            return vec![self.fixing(branch, edge)];
        }
        vec![self.fixing(branch.clone(), edge), branch.keeping(|live| live.edge as usize != edge)]
    }

    fn split_on_need(&mut self, mut branch: Branch, edge: usize, need: Need) -> Vec<Branch> {
        self.steps += branch.live.len() as u64;
        let partners: Vec<Live> = {
            let meets = self.memory.partner_test(edge, need.id);
            branch.live.iter().filter(|live| meets(live.edge as usize)).copied().collect()
        };
        let Some(nearest) = partners.iter().min_by_key(|partner| partner.slack) else {
            return vec![branch.paying(edge, need)];
        };
        if !branch.is_fixed[self.edges[edge].dep.word as usize] {
            return self.with_and_without(branch, edge);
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
            branch.bound = branch.bound.max(branch.floor + slack);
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
            let price = self.memory.pair_price(edge, live.edge as usize);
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
        self.live.retain(|live| self.floor + live.slack < limit);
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
