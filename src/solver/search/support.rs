//! Which edges stand in at least one parse, found without listing the parses.
//!
//! One parse vouches for its own edges, and for every edge that can take the place of one of
//! them. Only for an edge that nothing has vouched for is there a search, with prices ignored.

use super::order::any_parse;
use super::{Cost, Edge, FORBIDDEN, Need, Problem};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Support {
    InSomeParse,
    InNone,
    /// The budget ran out.
    Unknown,
}

#[derive(Debug)]
pub(crate) struct Supports {
    pub of_edge: Vec<Support>,
    /// There are at least this many parses.
    pub witnesses: usize,
}

/// The problem with only what is forbidden, so that any parse is a cheapest one.
struct Hard<'p, P> {
    problem: &'p P,
    edges: Vec<Edge>,
    needs: Vec<Vec<Need>>,
}

impl<P: Problem> Problem for Hard<'_, P> {
    fn word_count(&self) -> usize {
        self.problem.word_count()
    }

    fn edges(&self) -> &[Edge] {
        &self.edges
    }

    fn pair_price(&self, a: usize, b: usize) -> Cost {
        if self.problem.pair_price(a, b) == FORBIDDEN { FORBIDDEN } else { 0 }
    }

    fn needs(&self, edge: usize) -> &[Need] {
        &self.needs[edge]
    }

    fn meets(&self, edge: usize, need: usize, partner: usize) -> bool {
        self.problem.meets(edge, need, partner)
    }
}

/// The support of each edge among the parses that are in as few fragments as `best`.
pub(crate) fn supports(problem: &impl Problem, best: &[usize], mut steps: u64) -> Supports {
    let edges: Vec<Edge> = problem.edges().iter().map(|edge| Edge { cost: 0, ..*edge }).collect();
    let hard_needs = |edge: usize| {
        if edges[edge].is_loose { &[] } else { problem.needs(edge) }
            .iter()
            .filter(|need| need.price == FORBIDDEN)
            .copied()
            .collect()
    };
    let hard = Hard { problem, needs: (0..edges.len()).map(hard_needs).collect(), edges };
    let ceiling = best.iter().map(|&edge| hard.edges[edge].surcharge()).sum::<Cost>() + 1;
    let mut found = Supports { of_edge: vec![Support::Unknown; hard.edges.len()], witnesses: 0 };
    hard.vouch(best.to_vec(), &mut found);
    // A short search for every edge first, so that one hard edge cannot use up the budget.
    for most in [steps / 200, steps] {
        for edge in 0..hard.edges.len() {
            if found.of_edge[edge] != Support::Unknown || steps == 0 {
                continue;
            }
            let (parse, is_proven, used) = any_parse(&hard, edge, &found.of_edge, ceiling, most.min(steps));
            steps = steps.saturating_sub(used);
            match parse {
                Some(parse) => hard.vouch(parse, &mut found),
                None if is_proven => found.of_edge[edge] = Support::InNone,
                None => {}
            }
        }
    }
    found
}

impl<P: Problem> Hard<'_, P> {
    fn vouch(&self, mut parse: Vec<usize>, found: &mut Supports) {
        parse.iter().for_each(|&edge| found.of_edge[edge] = Support::InSomeParse);
        found.witnesses += 1;
        for edge in 0..self.edges.len() {
            let word = self.edges[edge].dep.word as usize;
            if found.of_edge[edge] == Support::Unknown
                && self.edges[edge].surcharge() == self.edges[parse[word]].surcharge()
            {
                let own = std::mem::replace(&mut parse[word], edge);
                if self.is_still_a_parse(&parse, word) {
                    found.of_edge[edge] = Support::InSomeParse;
                    found.witnesses += 1;
                }
                parse[word] = own;
            }
        }
    }

    /// Whether a parse is one after the edge of `word` has changed.
    fn is_still_a_parse(&self, parse: &[usize], word: usize) -> bool {
        let edge_of = |word: u32| &self.edges[parse[word as usize]];
        let (new, attached) =
            (&self.edges[parse[word]], || parse.iter().copied().filter(|&edge| !self.edges[edge].is_loose));
        let is_met =
            |edge: usize, need: &Need| attached().any(|other| other != edge && self.meets(edge, need.id, other));
        [new]
            .into_iter()
            .chain(parse.iter().map(|&edge| &self.edges[edge]))
            .filter_map(|edge| edge.head)
            .all(|head| edge_of(head.word).dep == head)
            && std::iter::successors(new.head, |head| edge_of(head.word).head).all(|head| head.word != new.dep.word)
            && (new.is_loose
                || attached().all(|other| other == parse[word] || self.pair_price(parse[word], other) == 0))
            && attached().all(|edge| self.needs[edge].iter().all(|need| is_met(edge, need)))
    }
}
