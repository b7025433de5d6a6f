//! Asking the rules which arcs a chart has.

use crate::rules::condition::Sieve;
use crate::rules::items::bits;
use crate::rules::rule::Force;
use crate::solver::chart::{Chart, MAX_ARCS, Proposal};
use crate::solver::grammar::Grammar;

impl Chart<'_> {
    /// `None` if there are too many.
    pub(super) fn propose(&self) -> Option<Vec<Proposal>> {
        let Grammar { rules, dep_sieve, head_sieve, .. } = self.grammar;
        let nodes: Vec<u32> = self.live_nodes().collect();
        let blocks = rules.len().div_ceil(64).max(1);
        let (mut proposing, mut with_head) = (vec![0_u64; blocks], vec![0_u64; blocks]);
        for (number, rule) in rules.iter().enumerate() {
            proposing[number / 64] |= u64::from(!rule.is_by_hand) << (number % 64);
            with_head[number / 64] |= u64::from(rule.relation != 0) << (number % 64);
        }
        // For each node, one bit for each of the `tried` rules that it passes.
        let sifted = |sieve: &Sieve, tried: &[u64]| {
            let mut sets = tried.repeat(nodes.len());
            sets.chunks_mut(blocks).zip(&nodes).for_each(|(set, &node)| sieve.sift(self, self.node(node), set));
            sets
        };
        let as_dep = sifted(dep_sieve, &proposing);
        for (block, wanted) in with_head.iter_mut().enumerate() {
            *wanted &= as_dep.chunks(blocks).fold(0, |all, rules| all | rules[block]);
        }
        let as_head = sifted(head_sieve, &with_head);
        let mut arcs: Vec<Proposal> = Vec::new();
        for (&dep, dep_rules) in nodes.iter().zip(as_dep.chunks(blocks)) {
            let first = arcs.len();
            for rule in
                dep_rules.iter().copied().enumerate().flat_map(members).filter(|&rule| rules[rule].relation == 0)
            {
                self.offer(&mut arcs, first, rule, (dep, None));
            }
            for (&head, head_rules) in nodes.iter().zip(as_head.chunks(blocks)) {
                if self.word_of(head) == self.word_of(dep) || self.pruning.excludes(dep, head) {
                    continue;
                }
                let first = arcs.len();
                let fitting = dep_rules.iter().zip(head_rules).map(|(dep, head)| dep & head);
                fitting
                    .enumerate()
                    .flat_map(members)
                    .for_each(|rule| self.offer(&mut arcs, first, rule, (dep, Some(head))));
            }
            if arcs.len() > MAX_ARCS {
                return None;
            }
        }
        // A rule that forbids has taken its arcs from the others.
        arcs.retain(|arc| rules[arc.rule as usize].force != Force::Forbids);
        Some(arcs)
    }

    /// Lets a rule propose its arc, unless a stronger one has it among those from `first` on, which join the same nodes.
    #[inline(always)]
    fn offer(&self, arcs: &mut Vec<Proposal>, first: usize, rule: usize, (dep, head): (u32, Option<u32>)) {
        let (rules, own) = (&self.grammar.rules, &self.grammar.rules[rule]);
        let holds = || head.is_none_or(|head| own.when.holds(self, &[self.node(dep), self.node(head)]));
        match arcs[first..].iter_mut().find(|arc| rules[arc.rule as usize].relation == own.relation) {
            None if holds() => arcs.push(Proposal { rule: rule as u32, dep, head, cost: own.cost() }),
            Some(arc) if own.cost() < arc.cost && own.force != Force::Fallback && holds() => arc.cost = own.cost(),
            _ => {}
        }
    }
}

/// The numbers of the bits that are set in the block with this number.
fn members((block, set): (usize, u64)) -> impl Iterator<Item = usize> {
    bits(set).map(move |bit| block * 64 + bit)
}
