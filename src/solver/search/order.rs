//! The order in which branches are searched, and when to stop.

use std::cmp::{Ordering, Reverse};
use std::collections::{BTreeSet, BinaryHeap};

use super::branch::{Branch, Brancher, Live};
use super::flaws::Flaw;
use super::{Cost, Edge, FORBIDDEN, FRAGMENT, LOOSE, Limits, Problem, Solution, Solutions, Support};
use crate::sorting::Sorting;

/// Every full parse costs less than this, and every partial one more.
pub(super) const FULL: Cost = FRAGMENT + LOOSE / 2;
/// When the budget runs out, a good parse is looked for among this many edges of each word.
const SHORT_LIST: usize = 12;

pub(super) struct Search<'p, P> {
    pub brancher: Brancher<'p, P>,
    pub edges: &'p [Edge],
    wanted: usize,
    /// Parses that tie with the worst one wanted are looked at too, so that the same ones win however many are wanted.
    orders_ties: bool,
    /// The best so far, with their surcharges.
    found: BTreeSet<Solution>,
}

/// A branch that waits to be split. The greatest has the lowest bound, and of those is the newest.
struct Open {
    branch: Branch,
    flaw: Flaw,
    opened_at: u64,
}

impl Ord for Open {
    fn cmp(&self, other: &Self) -> Ordering {
        (Reverse(self.branch.bound), self.opened_at).cmp(&(Reverse(other.branch.bound), other.opened_at))
    }
}

impl PartialOrd for Open {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Open {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Open {}

/// The cheapest parses of `problem`.
pub(crate) fn solve(problem: &impl Problem, limits: Limits) -> Solutions {
    let (brancher, edges) = (Brancher::new(problem), problem.edges());
    let mut search =
        Search { brancher, edges, wanted: limits.parses.max(1), orders_ties: true, found: Default::default() };
    let mut is_proven = true;
    if let Some(trunk) = search.brancher.trunk(|_| true) {
        is_proven = search.prove(&trunk, Limits { steps: limits.steps - limits.steps / 8, ..limits });
        if !is_proven && (search.wanted > 1 || search.limit() >= FULL) {
            search.approximate(trunk, limits.steps);
        }
    }
    let without_surcharges = |mut solution: Solution| {
        solution.cost -= solution.edges.iter().map(|&edge| edges[edge].surcharge()).sum::<Cost>();
        solution
    };
    Solutions {
        ranked: search.found.into_iter().map(without_surcharges).collect(),
        is_proven,
        steps: search.brancher.steps,
    }
}

/// A parse under `ceiling` that has `edge` and no edge known to be in none. Also gives whether the
/// search came to its end, and its steps.
pub(super) fn any_parse(
    problem: &impl Problem,
    edge: usize,
    known: &[Support],
    ceiling: Cost,
    budget: u64,
) -> (Option<Vec<usize>>, bool, u64) {
    let (brancher, edges) = (Brancher::new(problem), problem.edges());
    let mut search = Search { brancher, edges, wanted: 1, orders_ties: false, found: BTreeSet::new() };
    let is_possible = |other: usize| {
        known[other] != Support::InNone && (other == edge || edges[other].dep.word != edges[edge].dep.word)
    };
    let is_finished = search.brancher.trunk(is_possible).is_none_or(|trunk| search.explore(trunk, ceiling, budget));
    let parse = search.found.pop_first().filter(|parse| parse.cost < ceiling).map(|parse| parse.edges);
    (parse, is_finished, search.brancher.steps)
}

impl<P: Problem> Search<'_, P> {
    /// What a parse must cost less than to be of interest.
    pub(super) fn limit(&self) -> Cost {
        match self.found.last() {
            None => FORBIDDEN,
            Some(worst) if worst.cost >= FULL => worst.cost,
            Some(worst) if self.found.len() == self.wanted => worst.cost + Cost::from(self.orders_ties),
            Some(_) => FULL,
        }
    }

    pub(super) fn record(&mut self, cost: Cost, tree: &[usize]) {
        if cost >= self.limit() {
            return;
        }
        self.found.insert(Solution { cost, edges: tree.to_vec() });
        while self.found.len() > self.wanted
            || (self.found.len() > 1 && self.found.last().is_some_and(|worst| worst.cost >= FULL))
        {
            self.found.pop_last();
        }
    }

    /// False if the budget ran out.
    fn prove(&mut self, trunk: &Branch, limits: Limits) -> bool {
        // Tolls take some time to settle, and they find only the one best full parse.
        if self.wanted == 1 && limits.steps > limits.plain_steps {
            if self.deepen(trunk, limits.stride, limits.plain_steps) {
                return true;
            }
            let is_finished = self.search_with_tolls(trunk, limits);
            if !is_finished || self.limit() < FULL {
                return is_finished;
            }
        }
        self.deepen(trunk, limits.stride, limits.steps)
    }

    /// Searches under a rising ceiling, because a low one leaves few edges. True if the result is proven.
    fn deepen(&mut self, trunk: &Branch, stride: Cost, budget: u64) -> bool {
        let rising = [2, 4, 6, 9, 14, 24, 48].map(|strides| trunk.bound + stride * strides);
        let rising = rising.into_iter().filter(|_| self.wanted < usize::MAX).collect::<Vec<_>>();
        for ceiling in rising.into_iter().chain([FULL, FORBIDDEN]) {
            if !self.explore(trunk.clone(), ceiling, budget) {
                return false;
            }
            if self.limit() <= ceiling {
                break;
            }
        }
        true
    }

    /// Lowest bound first. False if the budget ran out.
    pub(super) fn explore(&mut self, trunk: Branch, ceiling: Cost, budget: u64) -> bool {
        let mut waiting: BinaryHeap<Open> = self.open(trunk, ceiling).into_iter().collect();
        while let Some(lowest) = waiting.pop().filter(|lowest| lowest.branch.bound < self.limit()) {
            if self.brancher.steps > budget {
                return false;
            }
            waiting.extend(self.parts(lowest, ceiling));
        }
        true
    }

    /// Records the branch's tree if it is a parse. `None` if nothing is left to find in the branch.
    fn open(&mut self, mut branch: Branch, ceiling: Cost) -> Option<Open> {
        if branch.bound >= self.limit().min(ceiling) {
            return None;
        }
        branch.narrow(self.limit().min(ceiling));
        let (flaw, cost) = self.brancher.inspect(&mut branch);
        self.record(cost, &branch.tree);
        if branch.bound >= self.limit().min(ceiling) {
            return None;
        }
        branch.narrow(self.limit().min(ceiling));
        branch.live.shrink_to_fit();
        // A flawless tree is the branch's best parse. The next best differ from it in some word.
        let undecided = || {
            let own = |live: &Live| branch.tree[usize::from(live.dep)];
            let rival = branch.live.iter().filter(|live| own(live) != live.edge as usize).min_by_key(|live| live.slack);
            rival.map(|rival| Flaw::Pair(own(rival), own(rival)))
        };
        Some(Open { flaw: flaw.or_else(undecided)?, opened_at: self.brancher.steps, branch })
    }

    fn parts(&mut self, Open { branch, flaw, .. }: Open, ceiling: Cost) -> Vec<Open> {
        self.brancher.split(branch, flaw).into_iter().filter_map(|part| self.open(part, ceiling)).collect()
    }

    /// Spends what is left of the budget on each word's likeliest edges.
    fn approximate(&mut self, trunk: Branch, budget: u64) {
        let edges = self.edges;
        let mut kept: Vec<u32> = Vec::new();
        for word in trunk.live.chunk_by(|a, b| a.dep == b.dep) {
            let mut word = word.to_vec();
            word.order_by_key(|live| (edges[live.edge as usize].head.is_some(), live.slack));
            let headless = word.iter().filter(|live| edges[live.edge as usize].head.is_none()).count();
            kept.extend(word.iter().take(headless + SHORT_LIST).map(|live| live.edge));
        }
        kept.sort_unstable();
        let mut all_loose: Vec<usize> = (0..edges.len()).filter(|&edge| edges[edge].is_loose).collect();
        all_loose.dedup_by_key(|edge| edges[*edge].dep.word);
        if all_loose.len() == trunk.tree.len() {
            self.record(all_loose.iter().map(|&edge| edges[edge].cost + edges[edge].surcharge()).sum(), &all_loose);
        }
        let short = self.brancher.bounded(trunk.keeping(|live| kept.binary_search(&live.edge).is_ok()));
        // Each descent starts from the lowest bound, since a bad choice is as often early as late.
        // The first is finished whatever the budget, so that there is a real parse to give.
        let mut waiting: BinaryHeap<Open> = short.and_then(|short| self.open(short, FORBIDDEN)).into_iter().collect();
        while let Some(lowest) = waiting.pop() {
            let mut next = Some(lowest).filter(|lowest| lowest.branch.bound < self.limit());
            while let Some(open) = next {
                let mut parts = self.parts(open, FORBIDDEN);
                parts.sort();
                next = parts.pop();
                // Past the budget there is no next descent to keep them for.
                if self.brancher.steps <= budget {
                    waiting.extend(parts);
                }
            }
            if self.brancher.steps > budget {
                break;
            }
        }
    }
}
