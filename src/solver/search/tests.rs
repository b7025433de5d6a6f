//! The search against a plain enumerator, on random lattices with random constraints.

use fastrand::Rng;

use super::*;

#[derive(Debug)]
struct Random {
    words: usize,
    edges: Vec<Edge>,
    pair_prices: Vec<Vec<Cost>>,
    needs: Vec<Vec<Need>>,
    /// For each need, which edges meet it.
    partners: Vec<Vec<bool>>,
}

impl Problem for Random {
    fn word_count(&self) -> usize {
        self.words
    }

    fn edges(&self) -> &[Edge] {
        &self.edges
    }

    fn pair_price(&self, a: usize, b: usize) -> Cost {
        assert!(!self.edges[a].is_loose && !self.edges[b].is_loose);
        self.pair_prices[a.max(b)][a.min(b)]
    }

    fn needs(&self, edge: usize) -> &[Need] {
        &self.needs[edge]
    }

    fn partners_key(&self, edge: usize, _: usize) -> u64 {
        self.edges[edge].dep.word.into()
    }

    fn meets(&self, _: usize, need: usize, partner: usize) -> bool {
        self.partners[need][partner]
    }
}

fn random_problem(rng: &mut Rng) -> Random {
    let words = rng.u32(1..=5);
    let word_of_node: Vec<u32> = (0..words).flat_map(|word| vec![word; rng.usize(1..=2)]).collect();
    let nodes: Vec<End> = word_of_node.iter().zip(0..).map(|(&word, node)| End { word, node }).collect();
    let (density, strictness) = (rng.u8(25..70), rng.u8(0..30));
    let mut edges = Vec::new();
    for &dep in &nodes {
        for head in nodes.iter().filter(|head| head.word != dep.word).map(|&head| Some(head)).chain([None, None]) {
            if rng.u8(..100) < density {
                edges.push(Edge { dep, head, cost: rng.i64(-10..30), is_loose: false });
            }
        }
        edges.push(Edge { dep, head: None, cost: rng.i64(0..3), is_loose: true });
    }
    let price = |rng: &mut Rng| if rng.u8(..3) == 0 { FORBIDDEN } else { rng.i64(1..25) };
    let pair_price = |rng: &mut Rng| if rng.u8(..100) < strictness { price(rng) } else { 0 };
    let pair_prices = (0..edges.len()).map(|edge| (0..edge).map(|_| pair_price(rng)).collect()).collect();
    let partners = (0..3).map(|_| edges.iter().map(|_| rng.u8(..4) == 0).collect()).collect();
    let needs =
        |rng: &mut Rng| (0..3).map(|id| Need { id, price: pair_price(rng) }).filter(|need| need.price > 0).collect();
    let needs = edges.iter().map(|_| needs(rng)).collect();
    Random { words: words as usize, edges, pair_prices, needs, partners }
}

/// The cost of choosing these edges, straight from the definition. `None` if they are no parse.
fn cost(problem: &Random, chosen: &[usize]) -> Option<Cost> {
    let edge = |word: u32| problem.edges[chosen[word as usize]];
    let mut prices = Vec::new();
    for (word, &own) in (0..).zip(chosen) {
        let mut ancestors = std::iter::successors(edge(word).head, |head| edge(head.word).head);
        if edge(word).head.is_some_and(|head| edge(head.word).dep != head) || ancestors.nth(chosen.len()).is_some() {
            return None;
        }
        prices.push(edge(word).cost);
        if edge(word).is_loose {
            continue;
        }
        let others = || chosen.iter().copied().filter(|&other| other != own && !problem.edges[other].is_loose);
        prices.extend(others().filter(|&other| other < own).map(|other| problem.pair_price(own, other)));
        let unmet = problem.needs(own).iter().filter(|need| !others().any(|other| problem.meets(own, need.id, other)));
        prices.extend(unmet.map(|need| need.price));
    }
    (!prices.contains(&FORBIDDEN)).then(|| prices.iter().sum())
}

/// Every parse, full or partial, each with its numbers of fragments and of loose words, the best first.
fn enumerate(problem: &Random) -> Vec<((usize, usize), Solution)> {
    let mut choices = vec![Vec::new()];
    for word in 0..problem.words as u32 {
        let options: Vec<usize> =
            (0..problem.edges.len()).filter(|&edge| problem.edges[edge].dep.word == word).collect();
        choices =
            choices.iter().flat_map(|chosen| options.iter().map(move |&edge| [chosen, &[edge][..]].concat())).collect();
    }
    let parse = |edges: Vec<usize>| {
        let count = |is: fn(&Edge) -> bool| edges.iter().filter(|&&edge| is(&problem.edges[edge])).count();
        let shape = (count(|edge| edge.head.is_none()), count(|edge| edge.is_loose));
        Some((shape, Solution { cost: cost(problem, &edges)?, edges }))
    };
    let mut parses: Vec<_> = choices.into_iter().filter_map(parse).collect();
    parses.sort();
    parses
}

#[test]
fn the_search_and_the_enumerator_agree() {
    let (mut full_parses, mut partial_parses) = (0, 0);
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let problem = random_problem(rng);
        let all = enumerate(&problem);
        let full: Vec<Solution> =
            all.iter().filter(|(shape, _)| *shape == (1, 0)).map(|(_, parse)| parse.clone()).collect();
        full_parses += full.len();
        partial_parses += usize::from(full.is_empty());
        for parses in [1, 3, usize::MAX] {
            let found = solve(
                &problem,
                Limits { parses, steps: u64::MAX, plain_steps: seed % 2 * 500, stride: rng.i64(1..20) },
            );
            assert!(found.is_proven);
            let expected =
                if full.is_empty() { std::slice::from_ref(&all[0].1) } else { &full[..parses.min(full.len())] };
            let costs = |parses: &[Solution]| parses.iter().map(|parse| parse.cost).collect::<Vec<_>>();
            assert_eq!(costs(&found.ranked), costs(expected), "seed {seed}, {parses} wanted");
            assert!(
                found.ranked.iter().all(|parse| all.iter().any(|(shape, known)| known == parse && *shape == all[0].0)),
                "seed {seed}"
            );
            if !full.is_empty() {
                assert_eq!(found.ranked, expected, "seed {seed}");
            }
        }
    }
    assert!(full_parses > 2_000 && partial_parses > 50, "{full_parses} full, {partial_parses} partial");
}

#[test]
fn a_spent_budget_gives_a_real_parse_and_claims_no_more_than_it_knows() {
    let mut unproven = 0;
    for seed in 0..200 {
        let problem = random_problem(&mut Rng::with_seed(seed));
        let found = solve(&problem, Limits { parses: 1, steps: 150, plain_steps: 50, stride: 5 });
        let best = &found.ranked[0];
        assert_eq!(cost(&problem, &best.edges), Some(best.cost), "seed {seed}");
        if found.is_proven {
            assert_eq!(best.cost, enumerate(&problem)[0].1.cost, "seed {seed}");
        }
        unproven += usize::from(!found.is_proven);
    }
    assert!(unproven > 20, "{unproven}");
}

/// What the compact display offers is exactly what the remaining parses have, so no choice is a dead end.
#[test]
fn supported_edges_are_those_of_the_enumerated_parses_after_every_choice() {
    let mut choices_made = 0;
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let mut problem = random_problem(rng);
        for choices in 0.. {
            let all = enumerate(&problem);
            let remaining: Vec<&Solution> =
                all.iter().filter(|(shape, _)| *shape == all[0].0).map(|(_, parse)| parse).collect();
            let found = supports(&problem, &remaining[0].edges, u64::MAX);
            let expected = |edge: usize| {
                if remaining.iter().any(|parse| parse.edges.contains(&edge)) {
                    Support::InSomeParse
                } else {
                    Support::InNone
                }
            };
            assert_eq!(found.of_edge, (0..problem.edges.len()).map(expected).collect::<Vec<_>>(), "seed {seed}");
            assert!(found.witnesses <= remaining.len(), "seed {seed}");
            let is_open = |&edge: &usize| {
                problem.edges[edge].head.is_some()
                    && expected(edge) == Support::InSomeParse
                    && remaining.iter().any(|parse| !parse.edges.contains(&edge))
            };
            let Some(chosen) =
                rng.choice((0..problem.edges.len()).filter(is_open).collect::<Vec<_>>()).filter(|_| all[0].0 == (1, 0))
            else {
                break;
            };
            assert!(choices < problem.words - 1, "seed {seed}: n - 1 choices are enough");
            choices_made += 1;
            // An unmeetable need rules an edge out, and a loose edge is in no full parse.
            problem.partners.push(vec![false; problem.edges.len()]);
            let rivals = (0..problem.edges.len())
                .filter(|&edge| edge != chosen && problem.edges[edge].dep.word == problem.edges[chosen].dep.word);
            rivals
                .collect::<Vec<_>>()
                .into_iter()
                .for_each(|edge| problem.needs[edge].push(Need { id: 3, price: FORBIDDEN }));
        }
    }
    assert!(choices_made > 100, "{choices_made}");
}
