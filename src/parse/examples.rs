//! The examples that a rule carries, and running them.

use serde::Deserialize;

use crate::error::Fault;
use crate::model::lattice::{Description, Lattice, Slot};
use crate::model::sentence::{Sentence, Word};
use crate::parse::Parser;
use crate::parse::chart::Chart;
use crate::rules::{Pack, Text};

/// A sentence and an arc in it. Words are counted from 1, and a root has no `head`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Example {
    /// Words between spaces. `word=analysis/analysis` gives a word its analyses.
    pub text: Text,
    pub dep: usize,
    pub head: Option<usize>,
    /// The arc must also be in the best parse.
    #[serde(default)]
    pub wins: bool,
}

impl Example {
    /// The arcs of the chart that join the example's two words.
    pub fn arcs<'c>(&self, chart: &'c Chart<'_>) -> impl Iterator<Item = usize> + 'c {
        let (number, ends) = (|node: u32| chart.word_of(node) as usize + 1, (self.dep, self.head));
        (0..chart.arcs.len())
            .filter(move |&arc| (number(chart.arcs[arc].dep), chart.arcs[arc].head.map(number)) == ends)
    }

    /// What is wrong with the example of `rule`, which must fire on it or must not.
    /// `best` gives the arcs of the best parse.
    pub fn complaint(
        &self,
        chart: &Chart<'_>,
        rule: usize,
        must_fire: bool,
        best: impl FnOnce() -> Vec<usize>,
    ) -> Option<String> {
        let rules = &chart.grammar.rules;
        let (id, words) = (&rules[rule].id, chart.words.len());
        if self.head.into_iter().chain([self.dep]).any(|word| !(1..=words).contains(&word)) {
            return Some(format!("the example of `{id}` has {words} words, and `dep` and `head` count them from 1"));
        }
        let (own, nodes) = (&rules[rule], |word: usize| {
            chart.live_nodes().filter(move |&node| chart.word_of(node) as usize + 1 == word)
        });
        // The rule's own condition counts, even where a cheaper rule gets the same arc.
        let holds = |dep: u32, head: u32| {
            [&own.on_dep, &own.on_head, &own.on_both]
                .iter()
                .all(|part| part.holds(chart, &[chart.node(dep), chart.node(head)]))
        };
        let fires = (own.relation == 0) == self.head.is_none()
            && nodes(self.dep)
                .any(|dep| self.head.map_or_else(|| holds(dep, dep), |head| nodes(head).any(|head| holds(dep, head))));
        match (must_fire, fires) {
            (false, true) => Some(format!("noisy: `{id}` proposes the arc of its counterexample")),
            (true, false) => Some(format!("missing: `{id}` does not propose the arc of its example")),
            (true, true) if self.wins => {
                let best = best();
                let is_chosen =
                    self.arcs(chart).any(|arc| chart.arcs[arc].rule as usize == rule && best.contains(&arc));
                (!is_chosen).then(|| {
                    format!("wrong: `{id}` proposes the arc of its example, but the best parse does not have it")
                })
            }
            _ => None,
        }
    }

    fn lattice(&self) -> Lattice {
        let (mut sentence, mut slots) = (Sentence::default(), Vec::new());
        for (token, word) in self.text.get_ref().split_whitespace().enumerate() {
            let (form, tags) = word.split_once('=').unwrap_or((word, ""));
            sentence.words.push(Word { form: form.to_owned(), ..Word::default() });
            slots.push(Slot { token, description: Description::new(form, tags) });
        }
        Lattice { sentence, slots, file: "example".into(), line: 1 }
    }
}

impl Parser {
    /// Runs every rule's examples and counterexamples. Gives how many there are, and the failures.
    pub(crate) fn run_examples(&self, pack: &Pack) -> (usize, Vec<Fault>) {
        let (mut count, mut failures) = (0, Vec::new());
        for (at, rule) in self.grammar.rules.iter().enumerate() {
            for (examples, must_fire) in [(&rule.examples, true), (&rule.counterexamples, false)] {
                for example in examples {
                    count += 1;
                    let complaint = self.prepare(example.lattice(), self.reader.script).and_then(|prepared| {
                        let chart = self.chart(&prepared)?;
                        let best = || {
                            self.search(&chart, &self.weights, 1)
                                .ranked
                                .first()
                                .map(|tree| tree.arcs().collect())
                                .unwrap_or_default()
                        };
                        Ok(example.complaint(&chart, at, must_fire, best))
                    });
                    let complaint = complaint.unwrap_or_else(|fault| Some(fault.message().to_owned()));
                    failures.extend(complaint.map(|complaint| pack.fault(example.text.span(), complaint)));
                }
            }
        }
        (count, failures)
    }
}
