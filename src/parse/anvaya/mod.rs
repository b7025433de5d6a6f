//! A sentence for its reader: `[[order]]` rules put its words in prose order, and `[plain_words]` says what each is.

mod agreement;

use std::cmp::Reverse;

use serde::Deserialize;
use toml::Spanned;

use crate::error::Error;
use crate::job::{Example, Trial, Tried, Wanted};
use crate::model::lattice::Answer;
use crate::parse::Parser;
use crate::parse::construal::{Construed, Scene};
use crate::rules::condition::{Alone, Condition, Ref};
use crate::rules::items::Sort;
use crate::rules::rule::Rule;
use crate::rules::{Compiler, Text};
use crate::solver::grammar::DEP_HEAD_ARC;
use crate::sorting::Sorting;

pub(super) const ORDER: &str = "order";
pub(super) const SECTIONS: [&str; 2] = [ORDER, "plain_words"];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    place: Spanned<i32>,
}

pub(super) struct ReadingRules {
    /// Each with its place. A pack's own come before those that it inherits.
    order: Vec<Rule<i32>>,
    plain_words: Vec<(String, Condition)>,
}

/// The prose order of a sentence.
pub(crate) struct Anvaya<'p> {
    /// The places of its words in the text.
    pub order: Vec<usize>,
    /// For each word of the text, the id of the rule that has placed it.
    pub rules: Vec<Option<&'p str>>,
}

impl ReadingRules {
    pub fn compile(compiler: &mut Compiler<'_>) -> Self {
        let mut order = compiler.compiled((ORDER, "when examples"), DEP_HEAD_ARC, |compiler, _, Written { place }| {
            if *place.get_ref() == 0 {
                compiler.reject(place.span(), "0 is the head's own place; write a number below it or above it");
            }
            place.into_inner()
        });
        order.order_by_key(|rule| Reverse(rule.layer));
        let written = compiler.named::<Text>("plain_words").into_iter();
        let plain =
            |(words, when): (Text, Text)| (words.into_inner(), compiler.condition(&when, &[("word", Sort::Node)]));
        Self { order, plain_words: written.map(plain).collect() }
    }
}

impl Anvaya<'_> {
    pub fn line(&self, words: &[Construed]) -> String {
        self.order.iter().map(|&word| words[word].form.as_str()).collect::<Vec<_>>().join(" ")
    }
}

impl Parser {
    /// Without rules, prose order would pass for the pack's and be only the text's.
    pub(crate) fn require_prose_order(&self) -> Result<(), Error> {
        let lacking = || Error::Usage("the pack has no [[order]] rule, and so no prose order".into());
        if self.reading.order.is_empty() { Err(lacking()) } else { Ok(()) }
    }

    /// Each word stands among the phrases of its dependents, which are sorted by their places.
    pub(crate) fn anvaya(&self, words: &[Construed]) -> Anvaya<'_> {
        let scene = Scene::new(self, words);
        let rule = |(word, own): (usize, &Construed)| {
            let (scene, values) = (scene.as_ref()?, Scene::variables(word, own.head?));
            self.reading.order.iter().find(|rule| rule.when.holds(scene, &values))
        };
        let rules: Vec<_> = words.iter().enumerate().map(rule).collect();
        // A word without a rule has the place of its head, and so stays on its own side of it.
        let mut phrases: Vec<Vec<(i32, usize)>> = (0..words.len()).map(|word| vec![(0, word)]).collect();
        for (word, head) in words.iter().enumerate().filter_map(|(word, own)| Some((word, own.head?))) {
            phrases[head].push((rules[word].map_or(0, |rule| rule.then), word));
        }
        phrases.iter_mut().for_each(|phrase| phrase.sort_unstable());
        // Annotation may go round in a circle, which no root leads to.
        let (mut order, roots) = (Vec::new(), (0..words.len()).filter(|&word| words[word].head.is_none()));
        roots.chain(0..words.len()).for_each(|word| write_phrase(word, &mut phrases, &mut order));
        Anvaya { order, rules: rules.into_iter().map(|rule| Some(rule?.id.as_str())).collect() }
    }

    /// What `[plain_words]` says of a word's analysis.
    pub(crate) fn plain_words(&self, word: &Construed) -> Vec<&str> {
        let fitting = self.reading.plain_words.iter().filter(|(_, when)| when.holds(&Alone(&word.item), &[Ref(0)]));
        fitting.map(|(words, _)| words.as_str()).collect()
    }

    /// An example of the `[[order]]` rule `id` is a sentence and its prose order. After a `|` it can give its arcs,
    /// and then holds whatever the weights are.
    pub(super) fn try_order(&self, id: &str, example: &Example) -> Tried {
        let (text, arcs) = example.input().split_once(" | ").unwrap_or((example.input(), ""));
        let (prepared, forms) = self.read_words(text)?;
        let mut words = self.construe_given(&prepared, &vec![Answer::default(); forms.len()], &[]);
        if arcs.is_empty() {
            let narrowed = self.narrow(&prepared, &[""; 0]).map_err(|fault| fault.message().to_owned())?;
            narrowed.parses().take(1).for_each(|parse| words = self.construe(&prepared, &parse));
        }
        for arc in arcs.split_whitespace() {
            let Wanted { first, label, second } = Wanted::read(arc, &forms)?;
            let relation = self.grammar.relations.iter().position(|relation| relation.name == label);
            let unknown = || format!("there is no relation `{label}`");
            (words[first].head, words[first].relation) = (second, Some(relation.ok_or_else(unknown)?));
        }
        let anvaya = self.anvaya(&words);
        let line = anvaya.line(&words);
        let is_other = example.result().is_some_and(|result| result.split_whitespace().ne(line.split(' ')));
        let gives = (is_other && !example.is_counter).then_some(line);
        Ok(Some(Trial { fires: anvaya.rules.contains(&Some(id)), wins: None, gives }))
    }
}

/// Takes the phrase of `head` out of `phrases`, so that no word is written twice.
fn write_phrase(head: usize, phrases: &mut [Vec<(i32, usize)>], order: &mut Vec<usize>) {
    for (_, word) in std::mem::take(&mut phrases[head]) {
        if word != head {
            write_phrase(word, phrases, order);
        } else if !order.contains(&word) {
            order.push(word);
        }
    }
}
