//! What a reader chooses for a sentence: an analysis, an arc, or an arc that no rule proposes.

use crate::error::advice;
use crate::parse::{Parser, Prepared};
use crate::solver::chart::{Chart, Proposal};
use crate::sorting::Sorting;

/// A word of the chart, in one analysis or in any.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Reading {
    word: usize,
    analysis: Option<usize>,
}

/// `2.1` is analysis 1 of word 2. `2,karma,3` is an arc, where either word may name an analysis,
/// and `3,root` is the root. `+2,karma,3` makes the arc even if no rule proposes it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Choice {
    dep: Reading,
    /// The relation as it is printed, and the head.
    arc: Option<(String, Option<Reading>)>,
    is_forced: bool,
}

impl Choice {
    pub fn read(text: &str, parser: &Parser, prepared: &Prepared) -> Result<Self, String> {
        const USAGE: &str = "write WORD.ANALYSIS, or WORD,RELATION,HEAD, as in `2.1` or `2,karma,3`";
        let reading = |text: &str| {
            let (word, analysis) = text.split_once('.').map_or((text, None), |(word, analysis)| (word, Some(analysis)));
            let index =
                |number: &str| number.parse::<usize>().ok().and_then(|number| number.checked_sub(1)).ok_or(USAGE);
            let token = index(word)?;
            let word = prepared
                .lattice
                .slots
                .iter()
                .position(|slot| slot.token == token)
                .ok_or(format!("there is no word {word}"))?;
            let analysis = analysis.map(index).transpose()?;
            match prepared.words[word].list.len() {
                count if analysis >= Some(count) => Err(format!("word {} has {count} analyses", token + 1)),
                _ => Ok(Reading { word, analysis }),
            }
        };
        let relation = |name: &str| {
            let names = || parser.grammar.relations.iter().map(|relation| relation.printed.as_str());
            let unknown = || {
                format!(
                    "there is no relation `{name}`{}",
                    advice(name, names()).map(|help| format!("; {help}")).unwrap_or_default()
                )
            };
            names().find(|known| *known == name).map(str::to_owned).ok_or_else(unknown)
        };
        let (dep, arc) = match text.trim_start_matches('+').split(',').map(str::trim).collect::<Vec<_>>()[..] {
            [dep] if dep.contains('.') => (reading(dep)?, None),
            [dep, "root"] | [dep, "root", "0"] => (reading(dep)?, Some(("root".to_owned(), None))),
            [dep, name, head] if name != "root" => (reading(dep)?, Some((relation(name)?, Some(reading(head)?)))),
            _ => return Err(USAGE.to_owned()),
        };
        if arc.as_ref().and_then(|(_, head)| *head).is_some_and(|head| head.word == dep.word) {
            return Err("a word cannot be its own head".to_owned());
        }
        Ok(Self { dep, arc, is_forced: text.starts_with('+') })
    }

    /// The word of the chart that it is about.
    pub fn word(&self) -> usize {
        self.dep.word
    }

    /// Whether it chooses the word's arc, as against its analysis alone.
    pub fn is_of_arc(&self) -> bool {
        self.arc.is_some()
    }

    /// Whether a parse with this choice can have the analysis `node`, attached by `arc` or loose.
    pub fn allows(&self, chart: &Chart<'_>, node: u32, arc: Option<usize>) -> bool {
        if chart.word_of(node) as usize != self.dep.word {
            return true;
        }
        let is_chosen = |(relation, head): &(String, Option<Reading>)| {
            arc.map(|arc| &chart.arcs[arc]).is_some_and(|arc| {
                let has_head =
                    head.map_or(arc.head.is_none(), |head| arc.head.is_some_and(|node| head.covers(chart, node)));
                has_head
                    && chart.grammar.relations[chart.grammar.rules[arc.rule as usize].relation].printed == *relation
            })
        };
        self.dep.covers(chart, node) && self.arc.as_ref().is_none_or(is_chosen)
    }

    /// Adds a forced arc to the chart, between all the analyses that the choice leaves open.
    pub fn force(&self, chart: &mut Chart<'_>) {
        let (grammar, Some((relation, head))) = (chart.grammar, self.arc.as_ref().filter(|_| self.is_forced)) else {
            return;
        };
        let rule = grammar
            .rules
            .iter()
            .position(|rule| rule.is_by_hand && grammar.relations[rule.relation].printed == *relation);
        let Some(rule) = rule.map(|rule| rule as u32) else { return };
        let nodes =
            |reading: Reading| chart.live_nodes().filter(|&node| reading.covers(chart, node)).collect::<Vec<_>>();
        let heads: Vec<Option<u32>> = head.map_or(vec![None], |head| nodes(head).into_iter().map(Some).collect());
        let forced: Vec<Proposal> = nodes(self.dep)
            .into_iter()
            .flat_map(|dep| heads.iter().map(move |&head| Proposal { rule, dep, head, cost: 0.0 }))
            .collect();
        let is_replaced = |arc: &Proposal| forced.iter().any(|forced| forced.dep == arc.dep);
        chart.arcs.retain(|arc| !is_replaced(arc));
        chart.arcs.extend(forced);
        chart.arcs.order_by_key(|arc| arc.dep);
    }
}

impl Reading {
    fn covers(self, chart: &Chart<'_>, node: u32) -> bool {
        let nodes = &chart.words[self.word];
        nodes.contains(&node) && self.analysis.is_none_or(|analysis| node == nodes.start + analysis as u32)
    }
}
