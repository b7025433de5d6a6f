//! What `eval` reports of any job: its figures, and what is commonly taken for what.

use std::collections::BTreeMap;
use std::fmt::Write;

use serde::Serialize;
use serde_json::{Map, Value, json};

use crate::model::sentence::Sentence;
use crate::sorting::Sorting;

const SHOWN: usize = 10;
const SAMPLES: usize = 2;

pub(crate) struct Scored {
    /// The job's own tables.
    pub text: String,
    /// The main figures come first.
    pub figures: Vec<(&'static str, f64)>,
    pub confusions: Confusions,
}

#[derive(Debug, Serialize)]
struct Sample {
    word: String,
    sentence: String,
}

/// For a gold label, the label found, and whether the head is right: how often, and the first few cases.
#[derive(Debug, Default)]
pub(crate) struct Confusions(BTreeMap<(String, String, bool), (usize, Vec<Sample>)>);

impl Confusions {
    /// Notes a decision, unless it is right.
    pub fn add(&mut self, [gold, found]: [&str; 2], has_head: bool, word: &str, sentence: impl FnOnce() -> String) {
        if gold != found || !has_head {
            let (count, samples) = self.0.entry((gold.to_owned(), found.to_owned(), has_head)).or_default();
            *count += 1;
            samples.extend((samples.len() < SAMPLES).then(|| Sample { word: word.to_owned(), sentence: sentence() }));
        }
    }

    pub fn add_trees(&mut self, gold: &Sentence, found: &Sentence) {
        for (right, own) in gold.words.iter().zip(&found.words) {
            let [right_arc, own_arc] = [right, own].map(super::attachment::attachment);
            self.add([right_arc.1, own_arc.1], right_arc.0 == own_arc.0, &right.form, || forms(gold));
        }
    }

    fn commonest(&self) -> impl Iterator<Item = (&(String, String, bool), &(usize, Vec<Sample>))> {
        let mut all: Vec<_> = self.0.iter().collect();
        all.order_by_key(|(_, (count, _))| std::cmp::Reverse(*count));
        all.into_iter().take(SHOWN)
    }
}

pub(crate) fn forms(sentence: &Sentence) -> String {
    sentence.words.iter().map(|word| word.form.as_str()).collect::<Vec<_>>().join(" ")
}

impl Scored {
    /// The first two figures.
    pub fn headline(&self) -> &[(&'static str, f64)] {
        &self.figures[..self.figures.len().min(2)]
    }

    pub fn write(&self) -> String {
        let mut text = self.text.clone()
            + if self.confusions.0.is_empty() { "" } else { "\nCommonest confusions, as gold → found\n" };
        for ((gold, found, has_head), (count, samples)) in self.confusions.commonest() {
            let labels = if gold == found { gold.clone() } else { format!("{gold} → {found}") };
            let _ = writeln!(text, "{count:6}  {labels}{}", if *has_head { "" } else { ", to another head" });
            text.extend(samples.iter().map(|Sample { word, sentence }| format!("          {word}  in: {sentence}\n")));
        }
        text
    }

    pub fn json(&self) -> String {
        let figures: Map<_, _> =
            self.figures.iter().map(|(name, it)| ((*name).to_owned(), json!((it * 100.0).round() / 100.0))).collect();
        let confusions = self.confusions.commonest().map(|((gold, found, has_head), (count, samples))| {
            json!({ "gold": gold, "found": found, "right_head": has_head, "count": count, "samples": samples })
        });
        format!("{}\n", json!({ "format": 1, "scores": figures, "confusions": confusions.collect::<Vec<Value>>() }))
    }
}
