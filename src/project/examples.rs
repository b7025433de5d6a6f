//! Listing a pack's rules, and running the examples that it gives them.

use std::ops::Range;

use super::rules::Rule;
use super::words::UPOS;
use super::{Projector, bridge};
use crate::error::Fault;
use crate::formats::alignment::{self, pharaoh};
use crate::model::alignment::Pair;
use crate::model::sentence::{Sentence, Word};
use crate::parse::chart::Chart;
use crate::parse::grammar;
use crate::rules::condition::Condition;
use crate::rules::{Pack, Text};

/// A rule of any section.
pub(crate) struct Listed<'a> {
    pub section: &'static str,
    pub id: &'a str,
    pub cite: Option<&'a str>,
    /// Where its id stands in the pack.
    pub span: Range<usize>,
    test: Test<'a>,
    cases: Vec<Case<'a>>,
}

/// What must hold of an example's word.
#[derive(Clone, Copy)]
enum Test<'a> {
    Arc(&'a grammar::Rule),
    Untagged(&'a Condition),
    Tagged(&'a Condition),
    WithNext(&'a Condition),
    WithSource(&'a Condition),
}

struct Case<'a> {
    text: &'a Text,
    /// Counted from 1.
    word: usize,
    head: Option<usize>,
    must_hold: bool,
}

/// How the examples of a pack fared.
#[derive(Debug, Default)]
pub(crate) struct Report {
    /// Examples and counterexamples.
    pub run: usize,
    /// Each marks its example in the pack's files.
    pub failures: Vec<Fault>,
}

fn signed<'a, T>(examples: &'a [T], counterexamples: &'a [T]) -> impl Iterator<Item = (&'a T, bool)> {
    examples.iter().map(|one| (one, true)).chain(counterexamples.iter().map(|one| (one, false)))
}

fn list<'a, T>(section: &'static str, rules: &'a [Rule<T>], test: fn(&'a Condition) -> Test<'a>) -> Vec<Listed<'a>> {
    let listed = |rule: &'a Rule<T>| {
        let cases = signed(&rule.examples, &rule.counterexamples).map(|(one, must_hold)| Case {
            text: &one.text,
            word: one.word,
            head: None,
            must_hold,
        });
        let (id, cite, span) = (rule.id.as_str(), rule.cite.as_deref(), rule.span.clone());
        Listed { section, id, cite, span, test: test(&rule.when), cases: cases.collect() }
    };
    rules.iter().map(listed).collect()
}

impl Projector {
    /// Every rule. Those of arcs and roots come first, in the order of the grammar's.
    pub(crate) fn catalogue(&self) -> Vec<Listed<'_>> {
        let arcs = self.grammar.rules.iter().map(|rule| {
            let cases = signed(&rule.examples, &rule.counterexamples).map(|(one, must_hold)| Case {
                text: &one.text,
                word: one.dep,
                head: one.head,
                must_hold,
            });
            let (id, cite, span) = (rule.id.as_str(), rule.cite.as_deref(), rule.span.clone());
            let section = if rule.relation == 0 { "root" } else { "arc" };
            Listed { section, id, cite, span, test: Test::Arc(rule), cases: cases.collect() }
        });
        let others = [
            list("tag", &self.rules.tags, Test::Untagged),
            list("phrase", &self.rules.phrases, Test::WithNext),
            list("alignment", &self.rules.alignments, Test::WithSource),
            list("constituent", &self.rules.constituents, Test::Tagged),
        ];
        arcs.chain(others.into_iter().flatten()).collect()
    }

    /// Checks that each rule applies in its `examples` and not in its `counterexamples`.
    /// `pack` is the one that this projector was made from.
    pub(crate) fn run_examples(&self, pack: &Pack) -> Report {
        let mut report = Report::default();
        for rule in self.catalogue() {
            let name = rule.cite.map_or(format!("`{}`", rule.id), |cite| format!("`{}` ({cite})", rule.id));
            for case in &rule.cases {
                report.run += 1;
                let message = match self.applies(rule.test, case) {
                    Ok(holds) if holds == case.must_hold => continue,
                    Ok(false) => format!("{name} does not apply in its example"),
                    Ok(true) => format!("{name} applies in its counterexample"),
                    Err(cause) => format!("an example of {name} cannot be read: {cause}"),
                };
                let place = pack.fault(rule.span.clone(), "");
                let help = format!("the rule is at {}:{}", place.file(), place.line().unwrap_or(1));
                report.failures.push(pack.fault(case.text.span(), message).with_help(help));
            }
        }
        report
    }

    fn applies(&self, test: Test<'_>, case: &Case<'_>) -> Result<bool, String> {
        let named = self.rules.pairs.iter().find(|(name, _)| name.get_ref() == case.text.get_ref());
        let pair = read_pair(named.map_or(case.text, |(_, text)| text).get_ref())?;
        let count = pair.target.words.len();
        let index = |number: usize| {
            number.checked_sub(1).filter(|&at| at < count).ok_or(format!("it has no word {number}, only {count}"))
        };
        let (word, head) = (index(case.word)?, case.head.map(index).transpose()?);
        let cause = |fault: Fault| fault.message().to_owned();
        let prepared = match test {
            Test::Untagged(_) => self.untagged(&pair, true),
            _ => self.prepare(&pair, &self.weights),
        };
        let prepared = prepared.map_err(cause)?;
        let chart = if let Test::Arc(_) = test { self.chart(&prepared) } else { self.view(&prepared) };
        let (chart, at) = (chart.map_err(cause)?, bridge::target(word));
        Ok(match test {
            Test::Arc(rule) => proposes(rule, &chart, word, head),
            Test::Untagged(when) | Test::Tagged(when) => when.holds(&chart, &[at]),
            Test::WithNext(when) => word + 1 < count && when.holds(&chart, &[at, bridge::target(word + 1)]),
            Test::WithSource(when) => {
                pair.links.iter().any(|link| link.1 == word && when.holds(&chart, &[bridge::source(link.0), at]))
            }
        })
    }
}

fn proposes(rule: &grammar::Rule, chart: &Chart<'_>, dep: usize, head: Option<usize>) -> bool {
    let nodes = |word: usize| chart.words[word].clone().map(|node| chart.node(node));
    let holds = |values: [_; 2]| [&rule.on_dep, &rule.on_head, &rule.on_both].iter().all(|it| it.holds(chart, &values));
    head.is_none() == (rule.relation == 0)
        && nodes(dep).any(|node| nodes(head.unwrap_or(dep)).any(|above| holds([node, above])))
}

/// `target ||| source ||| alignments`, or the target alone. A target word is `form` or `form/UPOS`,
/// and a source word is `form/tag/head/relation`.
fn read_pair(text: &str) -> Result<Pair, String> {
    let mut parts = text.split("|||");
    let mut words = || parts.next().unwrap_or_default().split_whitespace();
    let target = words().map(|written| {
        let tagged = written.rsplit_once('/').filter(|(_, upos)| UPOS.contains(upos));
        let (form, upos) = tagged.unwrap_or((written, ""));
        Word { form: form.to_owned(), upos: upos.to_owned(), ..Word::default() }
    });
    let target = Sentence { words: target.collect(), ..Sentence::default() };
    let source = words().map(|written| {
        let [relation, head, tag, form] = written.rsplitn(4, '/').collect::<Vec<_>>()[..] else {
            return Err(format!("write the source word `{written}` as form/tag/head/relation"));
        };
        let (upos, xpos) = if UPOS.contains(&tag) { (tag, "") } else { ("", tag) };
        let [form, upos, xpos, relation] = [form, upos, xpos, relation].map(str::to_owned);
        Ok(Word { form, upos, xpos, relation, head: head.parse().ok(), ..Word::default() })
    });
    let source = Sentence { words: source.collect::<Result<_, _>>()?, ..Sentence::default() };
    let links = pharaoh::read(&words().collect::<Vec<_>>().join(" "), source.words.len(), target.words.len())?;
    let source = alignment::dependencies(source)?;
    Ok(Pair { number: 1, source, target, links, file: "example".into(), line: 1, doubts: Vec::new() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_rule_of_the_built_in_packs_has_examples_and_passes_them() {
        for name in ["en-hi-link", "en-hi", "en-fr"] {
            let pack = Pack::load(name).unwrap();
            let projector = Projector::new(&pack, true).unwrap();
            let failures: Vec<String> = projector.run_examples(&pack).failures.iter().map(Fault::to_string).collect();
            assert!(failures.is_empty(), "{}", failures.join("\n"));
            let bare = projector.catalogue().into_iter().filter(|rule| rule.cases.is_empty());
            assert_eq!(bare.map(|rule| rule.id).collect::<Vec<_>>(), [""; 0]);
        }
    }

    #[test]
    fn missing_noisy_and_unreadable_examples_are_told_apart_with_their_lines() {
        let folder = tempfile::tempdir().unwrap();
        let text = "format = 1\njob = 'project'\n[[root]]\nid = 'r'\nwhen = 'dep.source'\nexamples = [\n\
                    { text = 'a', dep = 1 },\n{ text = 'a ||| b/X/0/root ||| 0-0', dep = 1 },\n{ text = 'a', dep = 2 }]\n\
                    counterexamples = [{ text = 'a ||| b/X/0/root ||| 0-0', dep = 1 }]";
        std::fs::write(folder.path().join("pack.toml"), text).unwrap();
        let pack = Pack::load(folder.path().to_str().unwrap()).unwrap();
        let report = Projector::new(&pack, true).unwrap().run_examples(&pack);
        let failures: Vec<_> = report.failures.iter().map(|fault| (fault.line().unwrap(), fault.message())).collect();
        let unreadable = "an example of `r` cannot be read: it has no word 2, only 1";
        let (missing, noisy) = ("`r` does not apply in its example", "`r` applies in its counterexample");
        assert_eq!((report.run, failures), (4, vec![(7, missing), (9, unreadable), (10, noisy)]));
    }
}
