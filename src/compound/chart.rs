//! The search over all bracketings, with their types: a chart with a beam for each run of members.

use std::ops::Range;

use super::given_brackets::{Limit, Limits};
use super::scorer::Scorer;
use super::types::{TypeId, TypeSet, UNFINISHED, UNTYPED};
use super::weight_rows::Prices;
use super::world::{Node, Origin, Scene};
use crate::rules::condition::Ref;

/// The cost of a bracket that no rule allows, where it should be the last resort.
const LAST_RESORT: f32 = 1000.0;

/// In tuning, a rival that costs this much more than the best has no chance to speak of.
const RIVAL_WIDTH: f32 = 4.0;

/// One search.
pub(super) struct Request<'a> {
    pub limits: &'a Limits,
    /// How many analyses are wanted.
    pub best: usize,
    /// A given type on this run should get parts for which the rules allow it, if there are any.
    pub questioned: Option<Range<usize>>,
    /// In tuning, the gold analysis and the head start that a wrong bracket gets.
    pub handicap: Option<(&'a Limits, f32)>,
}

impl<'a> Request<'a> {
    pub fn new(limits: &'a Limits, best: usize) -> Self {
        Self { limits, best, questioned: None, handicap: None }
    }
}

/// How far a group is from the `gold` analysis.
pub(super) fn mistake(gold: &Limits, span: &Range<usize>, kind: TypeId) -> f32 {
    match gold.at(span) {
        Limit::Only(right) if right != kind => 0.6,
        Limit::Nothing => 1.0,
        _ => 0.0,
    }
}

struct Chart<'a, 's, P> {
    scene: &'a mut Scene<'s>,
    request: &'a Request<'a>,
    scorer: Scorer<'a, P>,
    /// The nodes over each run, cheapest first.
    cells: Vec<Range<u32>>,
    open: TypeSet,
    pairs: Vec<(f32, [Ref; 2])>,
    candidates: Vec<Node>,
}

/// The best analyses of all the members, cheapest first. There is at least one.
pub(super) fn search(scene: &mut Scene<'_>, prices: &impl Prices, request: &Request<'_>) -> Vec<Ref> {
    let (count, grammar) = (scene.members.len(), scene.grammar);
    let mut chart = Chart {
        scene,
        request,
        scorer: Scorer::new(grammar, prices),
        cells: vec![0..0; count * (count + 1)],
        open: grammar.types.open,
        pairs: Vec::with_capacity(16),
        candidates: Vec::with_capacity(32),
    };
    for at in 0..count {
        chart.cells[at * (count + 1) + at + 1] = at as u32..at as u32 + 1;
    }
    for span in (2..=count).flat_map(|length| (0..=count - length).map(move |start| start..start + length)) {
        let limit = match request.limits.at(&span) {
            Limit::Nothing => continue,
            Limit::Free if span.len() == count => Limit::Bracket,
            limit => limit,
        };
        chart.find_pairs(&span);
        chart.propose(&span, limit);
        chart.cells[span.start * (count + 1) + span.end] = chart.keep_best(span.len() == count);
    }
    chart.cell(0..count).collect()
}

impl<P: Prices> Chart<'_, '_, P> {
    fn cell(&self, span: Range<usize>) -> impl Iterator<Item = Ref> + use<P> {
        self.cells[span.start * (self.scene.members.len() + 1) + span.end].clone().map(Ref)
    }

    fn is_open(&self, node: &Node) -> bool {
        self.open >> node.kind & 1 == 1
    }

    /// The cheapest pairs of parts for `span`. Longer left parts come first, so ties branch to the left.
    fn find_pairs(&mut self, span: &Range<usize>) {
        let mut pairs = std::mem::take(&mut self.pairs);
        pairs.clear();
        let most = self.scene.grammar.search.pairs.max(4 * (self.request.best - 1));
        let mut bound = f32::INFINITY;
        let trim = |pairs: &mut Vec<(f32, [Ref; 2])>| {
            pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
            pairs.truncate(most);
            pairs[most - 1].0
        };
        for middle in (span.start + 1..span.end).rev() {
            for right in self.cell(middle..span.end).filter(|&right| !self.is_open(self.scene.node(right))) {
                for left in self.cell(span.start..middle) {
                    let cost = self.scene.node(left).cost + self.scene.node(right).cost;
                    if cost >= bound {
                        break;
                    }
                    pairs.push((cost, [left, right]));
                }
                if pairs.len() >= 2 * most {
                    bound = trim(&mut pairs);
                }
            }
        }
        if pairs.len() > most {
            trim(&mut pairs);
        }
        pairs.sort_by_key(|(_, parts)| self.scene.node(parts[1]).span.len());
        self.pairs = pairs;
    }

    fn propose(&mut self, span: &Range<usize>, limit: Limit) {
        let (scene, request, types) = (&*self.scene, self.request, &self.scene.grammar.types);
        let width = match (request.best, request.handicap) {
            (1, _) => scene.grammar.search.width,
            (_, Some(_)) => RIVAL_WIDTH,
            _ => LAST_RESORT,
        };
        let (mut middle, mut cheapest) = (0, f32::INFINITY);
        self.candidates.clear();
        for &(inner, parts) in &self.pairs {
            let left = scene.node(parts[0]);
            // Only a type that can have many parts goes on from an open one, unless the line says so.
            let fitting = match self.open >> left.kind & 1 == 1 {
                true if left.kind != UNFINISHED => types.list[left.kind].closers,
                _ => TypeSet::MAX,
            };
            let wanted = match limit {
                Limit::Only(kind) => 1 << kind,
                Limit::Bracket => !self.open,
                _ => TypeSet::MAX,
            };
            self.scorer.look_at(scene, parts, middle != left.span.end);
            middle = left.span.end;
            let mut is_proposed = false;
            let mut offer = |kind: TypeId, origin: Origin, cost: f32| {
                let cost = cost - request.handicap.map_or(0.0, |(gold, margin)| margin * mistake(gold, span, kind));
                if inner + cost <= cheapest + width {
                    cheapest = if self.open >> kind & 1 == 1 { cheapest } else { cheapest.min(inner + cost) };
                    self.candidates.push(scene.group(parts, kind, origin, cost));
                }
            };
            self.scorer.proposals(wanted & fitting, |kind, origin, cost| {
                is_proposed |= self.open >> kind & 1 == 0 || limit == Limit::Only(kind);
                offer(kind, origin, cost);
            });
            match limit {
                _ if is_proposed => {}
                Limit::Only(kind) => {
                    let is_doubted = request.questioned.as_ref() == Some(span) || fitting >> kind & 1 == 0;
                    let cost = self.scorer.cost(kind) + if is_doubted { LAST_RESORT } else { 0.0 };
                    offer(kind, Origin::Unproposed(self.scorer.objection(kind)), cost);
                }
                _ => offer(UNTYPED, Origin::Unproposed(None), LAST_RESORT),
            }
        }
        self.candidates.retain(|node| node.cost <= cheapest + width);
    }

    /// Makes nodes of the best candidates. Those with the same type and head can only differ in cost later on.
    fn keep_best(&mut self, is_top: bool) -> Range<u32> {
        let (first, best) = (self.scene.nodes.len(), self.request.best);
        let beam = if is_top { best } else { self.scene.grammar.search.beam.max(best) };
        self.candidates.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        let mut closed = 0;
        for node in self.candidates.drain(..) {
            let is_alike = |kept: &&Node| (kept.kind, kept.head) == (node.kind, node.head);
            if closed < beam && self.scene.nodes[first..].iter().filter(is_alike).count() < best {
                closed += usize::from(self.open >> node.kind & 1 == 0);
                self.scene.add(node);
            }
        }
        first as u32..self.scene.nodes.len() as u32
    }
}
