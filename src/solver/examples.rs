//! The example of a rule that proposes arcs, such as `rāmaḥ vanam gacchati => vanam of gacchati`.

use crate::rules::examples::Trial;
use crate::solver::chart::Chart;
use crate::solver::ranking::Tree;

/// How the rule `id` fares on the arc from the word `dep` to the word `head`, in a chart whose best parse is `best`.
pub(crate) fn try_arc(chart: &Chart<'_>, id: &str, (dep, head): (usize, Option<usize>), best: &Tree) -> Option<Trial> {
    let rules = &chart.grammar.rules;
    let rule = rules.iter().find(|rule| rule.id == id)?;
    let nodes = |word: usize| chart.live_nodes().filter(move |&node| chart.word_of(node) as usize == word);
    // The rule's own condition counts, even where a cheaper rule gets the same arc.
    let holds = |dep: u32, head: u32| {
        [&rule.on_dep, &rule.on_head, &rule.when].iter().all(|it| it.holds(chart, &[chart.node(dep), chart.node(head)]))
    };
    let fires = (rule.relation == 0) == head.is_none()
        && nodes(dep).any(|dep| head.map_or_else(|| holds(dep, dep), |head| nodes(head).any(|head| holds(dep, head))));
    let wins = best.words[dep].1.map(|arc| chart.arcs[arc]).is_some_and(|arc| {
        rules[arc.rule as usize].id == id && arc.head.map(|head| chart.word_of(head) as usize) == head
    });
    Some(Trial { fires, wins: Some(wins), gives: None })
}
