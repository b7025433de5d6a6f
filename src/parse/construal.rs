//! A sentence with one analysis and one arc for each word, whether the parser chose them or people did.

use std::ops::Range;
use std::sync::Arc;

use crate::formats::script::Script;
use crate::model::lattice::{Answer, Description};
use crate::parse::output::Parse;
use crate::parse::words::{Analyses, Origin};
use crate::parse::{Parser, Prepared};
use crate::rules::condition::{Ref, World};
use crate::rules::items::Item;
use crate::solver::chart::{Chart, Entry, FOREIGN, cross, names};
use crate::solver::relations::arc_item;

/// One word of a construed sentence.
#[derive(Clone)]
pub(crate) struct Construed {
    /// With sandhi undone, in the input's script. A supplied word has its brackets.
    pub form: String,
    /// Its analysis in the pack's script, if that has a tag.
    pub tag: String,
    pub item: Item,
    /// A place among the words. `None` for a root, and for a word that nobody has attached.
    pub head: Option<usize>,
    /// An index of the pack's relations, if it is one of them.
    pub relation: Option<usize>,
}

impl Parser {
    pub(crate) fn construe(&self, prepared: &Prepared, parse: &Parse<'_>) -> Vec<Construed> {
        let words = prepared.lattice.slots.iter().zip(&parse.slots).map(|(slot, chosen)| Construed {
            form: plain_form(&slot.description, chosen.analysis.plain),
            tag: chosen.tag.to_owned(),
            item: chosen.analysis.item.clone(),
            head: chosen.attachment.head,
            relation: chosen.attachment.rule.map(|rule| self.grammar.rules[rule].relation),
        });
        words.collect()
    }

    /// A word with `tag` as its one analysis, if the pack can read that.
    pub(super) fn settled(&self, word: &Description, tag: &str, script: Option<Script>) -> Option<Arc<Analyses>> {
        let settled = Description { tags: tag.to_owned(), ..word.clone() };
        let analyses = self.reader.analyses(&settled, script, &self.grammar.schema).ok();
        analyses.filter(|analyses| analyses.origin == Origin::Input && analyses.list.len() == 1)
    }

    /// The sentence as `answers` annotate it. Where they give no analysis a word has that of `parsed`, or its first.
    pub(crate) fn construe_given(
        &self,
        prepared: &Prepared,
        answers: &[Answer],
        parsed: &[Construed],
    ) -> Vec<Construed> {
        let word = |(at, answer): (usize, &Answer)| {
            let description = &prepared.lattice.slots[at].description;
            let given = self.settled(description, &answer.tag, prepared.script);
            let analysis = &given.as_ref().unwrap_or(&prepared.words[at]).list[0];
            let (tag, item) = match parsed.get(at).filter(|_| given.is_none()) {
                Some(parsed) => (parsed.tag.clone(), parsed.item.clone()),
                None => (analysis.tag.clone(), analysis.item.clone()),
            };
            let (head, relation) = match &answer.arc {
                Some((Some(head), name)) => (Some(*head), self.relation_named(name)),
                Some((None, _)) => (None, Some(0)),
                None => (None, None),
            };
            Construed { form: plain_form(description, 0), tag, item, head, relation }
        };
        answers.iter().enumerate().map(word).collect()
    }
}

fn plain_form(description: &Description, plain: usize) -> String {
    let form = description.plain.get(plain).map_or(&description.form, |plain| &plain.form);
    if description.is_supplied { format!("({form})") } else { form.clone() }
}

/// A construed sentence as conditions see it. The arc of a word has the word's number, marked as foreign.
pub(super) struct Scene<'a> {
    chart: Chart<'a>,
    words: &'a [Construed],
    arcs: Vec<Item>,
}

impl<'a> Scene<'a> {
    /// `None` for a sentence that is too long to parse.
    pub fn new(parser: &'a Parser, words: &'a [Construed]) -> Option<Self> {
        let (grammar, schema) = (&parser.grammar, &parser.grammar.schema);
        let entries: Vec<_> = words.iter().map(|word| Entry { any: &word.item, analyses: vec![&word.item] }).collect();
        let arc = |word: &Construed| {
            let relation = word.relation.map(|relation| &grammar.relations[relation]);
            arc_item(schema, relation, relation.map_or("", |relation| &relation.printed), "")
        };
        let chart = Chart::of_words(grammar, &entries, None).ok()?;
        Some(Self { chart, words, arcs: words.iter().map(arc).collect() })
    }

    /// The values of `dep`, `head` and `arc` for the arc of `word`.
    pub fn variables(word: usize, head: usize) -> [Ref; 3] {
        [Ref(word as u32), Ref(head as u32), Ref(FOREIGN | word as u32)]
    }

    /// The word that `at` attaches, if it is an arc.
    fn dependent(at: Ref) -> Option<usize> {
        (at.0 & FOREIGN != 0).then_some((at.0 ^ FOREIGN) as usize)
    }

    /// The first and the last word of an arc.
    fn ends(&self, at: Ref) -> Option<(u32, u32)> {
        let word = Self::dependent(at)?;
        let head = self.words[word].head.unwrap_or(word);
        Some((word.min(head) as u32, word.max(head) as u32))
    }
}

impl World for Scene<'_> {
    fn item(&self, at: Ref) -> &Item {
        Self::dependent(at).map_or_else(|| self.chart.item(at), |word| &self.arcs[word])
    }

    fn extent(&self, at: Ref) -> Range<i64> {
        self.ends(at).map_or_else(|| self.chart.extent(at), |(first, last)| i64::from(first)..i64::from(last) + 1)
    }

    fn identity(&self, at: Ref) -> Ref {
        self.chart.identity(at)
    }

    fn follow(&self, link: usize, from: Ref) -> Option<Ref> {
        match (link, Self::dependent(from)) {
            (names::DEP, Some(word)) => Some(Ref(word as u32)),
            (names::HEAD, Some(word)) => self.words[word].head.map(|head| Ref(head as u32)),
            _ => self.chart.follow(link, from),
        }
    }

    fn any(&self, range: usize, arguments: &[Ref], visit: &mut dyn FnMut(Ref) -> bool) -> bool {
        match range {
            names::ARCS => (0..self.words.len() as u32).any(|word| visit(Ref(FOREIGN | word))),
            _ => self.chart.any(range, arguments, visit),
        }
    }

    fn measure(&self, measure: usize, arguments: &[Ref]) -> i64 {
        match (measure, arguments) {
            (names::CROSSES, &[a, b]) => self.ends(a).zip(self.ends(b)).is_some_and(|(a, b)| cross(a, b)).into(),
            _ => self.chart.measure(measure, arguments),
        }
    }
}
