//! The best parse of a hard sentence, by Lagrangian relaxation.
//!
//! Such a sentence has many small prices, and the cheapest tree escapes each by a rival that has others. So each flaw that a
//! tree shows becomes a [`Cut`], with a toll on the edges that bring it and a rebate on those that mend it. Tolls rise where
//! the tree has the flaw and fall where it has room to spare, which is subgradient ascent. No parse pays more in tolls than in
//! prices, so the tree is still a bound, and mostly a very close one. Its slacks then leave few edges for the exact search.

use super::branch::{Branch, Live};
use super::cuts::Cut;
use super::order::{FULL, Search};
use super::{Cost, FORBIDDEN, Limits, Problem};

/// For the trunk, and for a part that starts from its parent's tolls: how often the tolls move, and their first step in
/// hundredths of a stride.
const FIRST_ASCENT: (i64, Cost) = (40, 8);
const LATER_ASCENT: (i64, Cost) = (15, 6);
/// Steps of exact search for a part, before it is split.
const CORE_STEPS: u64 = 5_000;
/// A stride is so many times a gap between bound and parse that the exact search closes at once.
const SMALL_GAPS: Cost = 6;

/// Some of the full parses. The branch has the edges' own costs, and the floor and slacks of the best tolls.
#[derive(Clone)]
struct Part {
    branch: Branch,
    cuts: Vec<Cut>,
}

impl<P: Problem> Search<'_, P> {
    /// Looks for the best full parse. False if the budget ran out.
    pub(super) fn search_with_tolls(&mut self, trunk: &Branch, limits: Limits) -> bool {
        self.brancher.memory.start();
        let mut waiting = vec![Part { branch: trunk.clone(), cuts: Vec::new() }];
        let mut ascent = FIRST_ASCENT;
        while let Some(lowest) = (0..waiting.len()).rev().min_by_key(|&at| waiting[at].branch.bound) {
            let mut part = waiting.remove(lowest);
            if part.branch.bound >= self.limit().min(FULL) {
                break;
            }
            if self.brancher.steps > limits.steps {
                return false;
            }
            part.branch.narrow(self.limit().min(FULL));
            let Some(uses) = self.ascend(&mut part, std::mem::replace(&mut ascent, LATER_ASCENT), limits.stride) else {
                continue;
            };
            if !self.search_core(&part.branch, limits.stride) {
                part.branch.narrow(self.limit().min(FULL));
                match self.halves(&part, &uses) {
                    Some(halves) => waiting.extend(halves),
                    None if self.search_under(&part.branch, FULL, limits.steps) => {}
                    None => return false,
                }
            }
        }
        true
    }

    /// Moves the tolls `rounds` times. Gives how much the trees used each edge, the later ones more. `None` if there is no tree.
    fn ascend(
        &mut self,
        Part { branch, cuts }: &mut Part,
        (rounds, step): (i64, Cost),
        stride: Cost,
    ) -> Option<Vec<i64>> {
        let mut step = (stride * step / 100).max(1);
        *branch = Branch { bound: branch.bound, ..self.brancher.bounded(branch.clone())? };
        let (mut tolled, mut uses) = (branch.clone(), vec![0; self.edges.len()]);
        let (mut tolls, mut marks) = (vec![0; self.edges.len()], vec![false; self.edges.len()]);
        branch.live.iter().for_each(|live| marks[live.edge as usize] = true);
        cuts.retain_mut(|cut| {
            [&mut cut.tolled, &mut cut.rebated].into_iter().for_each(|all| all.retain(|&edge| marks[edge as usize]));
            cut.tolled.len() as Cost > cut.spared
        });
        cuts.iter().for_each(|cut| charge(&mut tolls, cut, cut.toll));
        marks.fill(false);
        for round in 1..=rounds {
            if round % 8 == 0 && self.limit() < FULL {
                branch.narrow(self.limit());
                tolled.live.clone_from(&branch.live);
            }
            let with_tolls = tolled.live.iter_mut().zip(&branch.live);
            with_tolls.for_each(|(tolled, own)| tolled.cost = own.cost + tolls[own.edge as usize]);
            let cost = self.brancher.graph.solve(&mut tolled.live, &mut tolled.tree)?;
            let floor = cost - cuts.iter().map(|cut| cut.toll * cut.spared).sum::<Cost>();
            self.brancher.steps += 2 * tolled.live.len() as u64;
            if floor > branch.floor {
                (branch.floor, branch.bound) = (floor, branch.bound.max(floor));
                branch.live.iter_mut().zip(&tolled.live).for_each(|(own, tolled)| own.slack = tolled.slack);
            }
            let flaws = self.brancher.flaws(&tolled);
            let own = cost - tolled.tree.iter().map(|&edge| tolls[edge]).sum::<Cost>();
            let whole = flaws.iter().try_fold(own, |sum, (price, _)| (*price != FORBIDDEN).then_some(sum + price));
            self.record(whole.unwrap_or(FORBIDDEN), &tolled.tree);
            if self.limit() <= branch.floor + stride / SMALL_GAPS {
                break;
            }
            for flaw in flaws {
                self.brancher.add_cut(&tolled, cuts, flaw, stride);
            }
            tolled.tree.iter().for_each(|&edge| (marks[edge], uses[edge]) = (true, uses[edge] + round));
            for cut in cuts.iter_mut() {
                let chosen = |edges: &[u32]| edges.iter().filter(|&&edge| marks[edge as usize]).count() as Cost;
                let excess = (chosen(&cut.tolled) - chosen(&cut.rebated) - cut.spared).max(-1);
                // Momentum keeps a toll from swinging with every tree.
                cut.pace = cut.pace * 7 / 10 + excess * step;
                let change = (cut.toll + cut.pace).clamp(0, cut.price) - cut.toll;
                cut.toll += change;
                charge(&mut tolls, cut, change);
                self.brancher.steps += (cut.tolled.len() + cut.rebated.len()) as u64 / 4;
            }
            tolled.tree.iter().for_each(|&edge| marks[edge] = false);
            step -= step / 20;
        }
        Some(uses)
    }

    /// A short exact search among the edges of least slack, and then among more. True if it has settled the branch.
    fn search_core(&mut self, branch: &Branch, stride: Cost) -> bool {
        let (budget, mut width) = (self.brancher.steps + CORE_STEPS, (stride / SMALL_GAPS).max(1));
        loop {
            let limit = self.limit().min(FULL);
            let ceiling = if width > 16 * stride { limit } else { limit.min(branch.floor + width) };
            let mut core = branch.clone();
            core.narrow(ceiling);
            // A parse above the ceiling is not the best, but it is something to beat.
            if !self.search_under(&core, limit.min(ceiling + 2 * width), budget) {
                return false;
            }
            if self.limit().min(FULL) <= ceiling {
                return true;
            }
            width *= 2;
        }
    }

    fn search_under(&mut self, branch: &Branch, ceiling: Cost, budget: u64) -> bool {
        self.brancher
            .bounded(Branch { bound: Cost::MIN, ..branch.clone() })
            .is_none_or(|it| self.explore(it, ceiling, budget))
    }

    /// Splits the parses on what the trees have been least sure of: whether a word has some analysis, head or edge.
    /// `None` if they were sure of everything.
    fn halves(&self, part: &Part, uses: &[i64]) -> Option<[Part; 2]> {
        let edge = |live: &Live| self.edges[live.edge as usize];
        let traits: [&dyn Fn(&Live) -> u32; 3] = [&|it| edge(it).dep.node, &|it| it.head.into(), &|it| it.edge];
        let mut best = None::<(i64, usize, Live)>;
        for word in part.branch.live.chunk_by(|a, b| a.dep == b.dep) {
            let used = || word.iter().filter(|live| uses[live.edge as usize] > 0);
            let all: i64 = used().map(|live| uses[live.edge as usize]).sum();
            // What becomes of a word with many dependents settles much else.
            let below =
                part.branch.live.iter().filter(|live| live.head == word[0].dep).map(|live| uses[live.edge as usize]);
            let weight = 10 + 25 * below.sum::<i64>() / all.max(1);
            for (kind, live) in (0..traits.len()).flat_map(|kind| used().map(move |live| (kind, live))) {
                let with = used()
                    .filter(|it| traits[kind](it) == traits[kind](live))
                    .map(|it| uses[it.edge as usize])
                    .sum::<i64>();
                let doubt = with.min(all - with) * weight * if kind == 0 { 3 } else { 2 };
                if doubt > best.map_or(0, |(most, ..)| most) {
                    best = Some((doubt, kind, *live));
                }
            }
        }
        let (_, kind, sample) = best?;
        Some([false, true].map(|is_with| {
            let is_kept = |it: &Live| it.dep != sample.dep || (traits[kind](it) == traits[kind](&sample)) == is_with;
            Part { branch: part.branch.clone().keeping(is_kept), cuts: part.cuts.clone() }
        }))
    }
}

fn charge(tolls: &mut [Cost], cut: &Cut, amount: Cost) {
    if amount != 0 {
        cut.tolled.iter().for_each(|&edge| tolls[edge as usize] += amount);
        cut.rebated.iter().for_each(|&edge| tolls[edge as usize] -= amount);
    }
}
