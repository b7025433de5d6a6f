//! The example of a projection rule: a sentence pair, and the target word in it that the rule is about.

use super::words::UPOS;
use super::{Projector, bridge, tagger};
use crate::error::Fault;
use crate::formats::alignment::{self, pharaoh};
use crate::job::{Example, Trial, Tried, WrittenRule};
use crate::model::alignment::Pair;
use crate::model::sentence::{Sentence, Word};
use crate::rules::condition::Condition;
use crate::rules::rule::Rule;
use crate::solver::examples::try_arc;

fn condition<'r, T>(rules: &'r [Rule<T>], id: &str) -> Option<&'r Condition> {
    rules.iter().find(|rule| rule.id == id).map(|rule| &rule.when)
}

impl Projector {
    /// Its pair, which may be one that `[pairs]` names, and its word and head.
    pub(super) fn read_example(&self, example: &Example) -> Result<(Pair, (usize, Option<usize>)), String> {
        let named = self.rules.pairs.iter().find(|(name, _)| name.get_ref() == example.input());
        let pair = read_pair(named.map_or(example.input(), |(_, text)| text.get_ref()))?;
        // An example is a corpus of its own.
        let pair = self.study([Ok(pair)].into_iter()).flatten().next().ok_or("the example is empty")?;
        let arc =
            example.word_and_head(&pair.target.words.iter().map(|word| word.form.as_str()).collect::<Vec<_>>())?;
        Ok((pair, arc))
    }

    pub(super) fn trial(&self, rule: &WrittenRule, example: &Example) -> Tried {
        let (pair, (word, head)) = self.read_example(example)?;
        let (cause, section) = (|fault: Fault| fault.message().to_owned(), rule.section.as_str());
        let prepared = if section == "tag" { self.untagged(&pair, true) } else { self.prepare(&pair, &self.weights) };
        let prepared = prepared.map_err(cause)?;
        if ["arc", "root"].contains(&section) {
            let chart = self.chart(&prepared).map_err(cause)?;
            return Ok(try_arc(&chart, &rule.id, (word, head), &self.ranker(&chart).best()));
        }
        let (view, at, rules) = (self.view(&prepared).map_err(cause)?, bridge::target(word), &self.rules);
        let has_next = word + 1 < pair.target.words.len();
        let mut sources = pair.links.iter().filter(|link| link.1 == word).map(|link| bridge::source(link.0));
        let fires = match section {
            "tag" => {
                rules.tags.iter().find(|it| it.id == rule.id).map(|it| !tagger::offered(it, &view, word).is_empty())
            }
            "phrase" => condition(&rules.phrases, &rule.id)
                .map(|when| has_next && when.holds(&view, &[at, bridge::target(word + 1)])),
            "alignment" => condition(&rules.alignments, &rule.id)
                .map(|when| sources.any(|source| when.holds(&view, &[source, at]))),
            _ => condition(&rules.constituents, &rule.id).map(|when| when.holds(&view, &[at])),
        };
        Ok(fires.map(Trial::of))
    }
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
    Ok(Pair {
        number: 1,
        source,
        target,
        links,
        file: "example".into(),
        line: 1,
        doubts: Vec::new(),
        habits: Vec::new(),
    })
}
