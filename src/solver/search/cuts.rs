//! Flaws as linear inequalities, for the Lagrangian bound of `tolls`.

use super::branch::{Branch, Brancher, Live};
use super::flaws::Flaw;
use super::{Cost, Problem};

/// A hard constraint counts as a price of so many strides.
const HARD: Cost = 1_000;
/// A price below one in so many strides is not worth a cut.
const NEGLIGIBLE: Cost = 30;

/// In prices, a parse pays at least `price` times: its edges in `tolled`, less those in `rebated`, less `spared`.
/// The cuts of one kind never add up to more than the price that they share.
#[derive(Clone)]
pub(super) struct Cut {
    kind: Kind,
    pub tolled: Vec<u32>,
    pub rebated: Vec<u32>,
    pub spared: Cost,
    pub price: Cost,
    /// The multiplier, from 0 to `price`, and how it last moved.
    pub toll: Cost,
    pub pace: Cost,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    /// A word, and the analysis of its head.
    Analysis(u32, u32),
    /// Two words, the later first.
    Pair(u32, u32),
    /// A word, and the id of its need.
    Need(u32, usize),
}

impl<P: Problem> Brancher<'_, P> {
    /// Adds to `known`, which is in the order of kinds, a cut for what those leave of a flaw's price. It takes in the likely
    /// edges that have the same flaw at nearly that price, or else the tree would only step aside to one of them.
    pub fn add_cut(
        &mut self,
        branch: &Branch,
        known: &mut Vec<Cut>,
        (price, flaw): (Cost, Flaw),
        stride: Cost,
    ) -> Option<()> {
        let (edges, word_of) = (self.edges, |edge: usize| self.edges[edge].dep.word);
        let (kind, flawed) = match flaw {
            Flaw::Analysis(edge) => (Kind::Analysis(word_of(edge), edges[edge].head?.node), [edge; 2]),
            Flaw::Pair(a, b) => (Kind::Pair(word_of(a), word_of(b)), [a, b]),
            Flaw::Unmet(edge, need) => (Kind::Need(word_of(edge), need.id), [edge; 2]),
        };
        let first = known.partition_point(|cut| cut.kind < kind);
        let alike = &known[first..first + known[first..].iter().take_while(|cut| cut.kind == kind).count()];
        let left = |price: Cost, flawed: [usize; 2]| {
            let covering = alike.iter().filter(|cut| flawed.iter().all(|&edge| cut.tolled.contains(&(edge as u32))));
            covering.fold(price.min(stride.saturating_mul(HARD)), |left, cut| left - cut.price)
        };
        self.steps += 4;
        let mut price = Some(left(price, flawed)).filter(|left| *left > stride / NEGLIGIBLE)?;
        let of_word = |word: u32| &branch.live[self.graph.edges_of[word as usize].clone()];
        let is_rival = |live: &&Live| {
            let edge = live.edge as usize;
            live.slack < stride && !edges[edge].is_loose && !flawed.contains(&edge)
        };
        let (enough, mut steps) = (price / 10 * 7, 0);
        let (mut tolled, mut rebated) = (vec![flawed[0] as u32], Vec::new());
        match flaw {
            Flaw::Analysis(edge) => {
                let head = edges[edge].head?;
                let has_head =
                    |live: &&Live| live.edge as usize != edge && edges[live.edge as usize].head == Some(head);
                tolled.extend(of_word(word_of(edge)).iter().filter(has_head).map(|live| live.edge));
                rebated.extend(
                    of_word(head.word).iter().map(|live| live.edge).filter(|&it| edges[it as usize].dep == head),
                );
            }
            Flaw::Pair(a, b) => {
                tolled.push(b as u32);
                let mut rivals: Vec<&Live> =
                    of_word(word_of(a)).iter().chain(of_word(word_of(b))).filter(is_rival).collect();
                rivals.sort_unstable_by_key(|live| (live.slack, live.edge));
                for rival in rivals.into_iter().map(|live| live.edge as usize) {
                    let mut opposite = tolled.iter().map(|&it| it as usize).filter(|&it| word_of(it) != word_of(rival));
                    let with_all = opposite.try_fold(price, |least, other| {
                        steps += 2;
                        let own = left(
                            Some(self.memory.pair_price(rival, other)).filter(|own| *own > enough)?,
                            [rival, other],
                        );
                        (own > enough).then_some(least.min(own))
                    });
                    tolled.extend(with_all.map(|_| rival as u32));
                    price = with_all.unwrap_or(price);
                }
            }
            Flaw::Unmet(edge, need) => {
                let (meets, others) =
                    (self.memory.partner_test(edge, need.id), branch.live.iter().map(|live| live.edge));
                let strangers: Vec<u32>;
                (rebated, strangers) = others.partition(|&other| meets(other as usize));
                steps += branch.live.len();
                for rival in of_word(word_of(edge)).iter().filter(is_rival).map(|live| live.edge as usize) {
                    let own = self.problem.needs(rival).iter().find(|own| own.id == need.id);
                    let Some(own) = own.map(|own| left(own.price, [rival; 2])).filter(|own| *own > enough) else {
                        continue;
                    };
                    let is_alike =
                        self.problem.partners_key(edge, need.id) == self.problem.partners_key(rival, need.id) || {
                            let meets = self.memory.partner_test(rival, need.id);
                            !strangers.iter().inspect(|_| steps += 1).any(|&other| meets(other as usize))
                        };
                    if is_alike {
                        tolled.push(rival as u32);
                        price = price.min(own);
                    }
                }
            }
        }
        self.steps += steps as u64;
        let spared = matches!(flaw, Flaw::Pair(..)).into();
        known.insert(first, Cut { kind, tolled, rebated, spared, price, toll: 0, pace: 0 });
        Some(())
    }
}
