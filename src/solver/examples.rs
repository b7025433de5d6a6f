//! The example of a rule that proposes arcs, such as `rāmaḥ vanam gacchati => vanam of gacchati`.

use crate::rules::examples::{Example, Trial};
use crate::rules::rule::Force;
use crate::solver::chart::Chart;
use crate::solver::grammar::{Grammar, Rule};
use crate::solver::ranking::Tree;
use crate::solver::teach::GoldArc;

/// How the rule `id` fares on the arc from the word `dep` to the word `head`, in a chart whose best parse is `best`.
pub(crate) fn try_arc(chart: &Chart<'_>, id: &str, (dep, head): (usize, Option<usize>), best: &Tree) -> Option<Trial> {
    let rules = &chart.grammar.rules;
    let rule = rules.iter().find(|rule| rule.id == id)?;
    let fires = chart.holds_between(rule, dep, head);
    let wins =
        best.words.get(dep)?.1.is_some_and(|arc| (chart.rule(arc).relation, chart.head(arc)) == (rule.relation, head));
    Some(Trial { fires, wins: (rule.force != Force::Forbids).then_some(wins), gives: None })
}

impl<'a> Chart<'a> {
    /// Whether the rule's own condition holds of some analyses of the words, even if another rule gets the arc.
    fn holds_between(&self, rule: &Rule, dep: usize, head: Option<usize>) -> bool {
        let nodes = |word: usize| self.live_nodes().filter(move |&node| self.word_of(node) as usize == word);
        let holds = |dep: u32, head: u32| {
            [&rule.on_dep, &rule.on_head, &rule.when]
                .iter()
                .all(|it| it.holds(self, &[self.node(dep), self.node(head)]))
        };
        (rule.relation == 0) == head.is_none()
            && nodes(dep)
                .any(|dep| head.map_or_else(|| holds(dep, dep), |head| nodes(head).any(|head| holds(dep, head))))
    }

    /// A rule that forbids `relation` between the words.
    pub fn forbidding(&self, dep: usize, head: Option<usize>, relation: usize) -> Option<&'a Rule> {
        let mut rules =
            self.grammar.rules.iter().filter(|rule| rule.force == Force::Forbids && rule.relation == relation);
        rules.find(|rule| self.holds_between(rule, dep, head))
    }
}

impl Grammar {
    /// The examples that a fit learns from, each with its relation and as often as it is taught.
    pub fn promises(&self) -> impl Iterator<Item = (usize, &Example)> {
        let rules = self.rules.iter().filter(|rule| rule.force != Force::Forbids);
        let all =
            rules.flat_map(|rule| rule.examples.iter().filter(|it| it.is_promise()).map(|it| (rule.relation, it)));
        all.flat_map(|promise| std::iter::repeat_n(promise, self.schedule.examples.into()))
    }
}

/// The gold of an example with `words` words, which speaks of one of them.
pub(crate) fn gold_arcs(words: usize, (dep, head): (usize, Option<usize>), relation: usize) -> Vec<Option<GoldArc>> {
    (0..words).map(|word| (word == dep).then_some(GoldArc { head: head.map(|head| head as u32), relation })).collect()
}
